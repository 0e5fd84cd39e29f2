// Draws the plots that web/plots.py describes, in the palette of site.js.
const PLOT_STYLES = {
  dots: { pointRadius: 3.5 },
  rings: { pointRadius: 4.5, backgroundColor: "transparent", borderWidth: 2 },
  crosses: { pointRadius: 6, pointStyle: "crossRot", borderWidth: 2 },
  line: { showLine: true, pointRadius: 0, pointStyle: "line", borderWidth: 2 },
  dashes: { showLine: true, pointRadius: 0, pointStyle: "line", borderWidth: 2, borderDash: [6, 4] },
  intervals: { showLine: true, pointRadius: 6, pointStyle: "line", borderWidth: 2 },
};

function datasetOf({ name, style, points, colour }) {
  const gapAfter = (place) => (style === "intervals" && place % 2 ? [{ x: points[place][0], y: null }] : []);
  const data = points.flatMap(([x, y], place) => [{ x, y }, ...gapAfter(place)]);
  const drawn = PLOT_STYLES[style === "line" && points.length === 1 ? "dots" : style]; // one point makes no line
  return { label: name, data, borderColor: PALETTE[colour], backgroundColor: PALETTE[colour], ...drawn };
}

function drawPlot(box) {
  const plot = JSON.parse(box.querySelector("script").textContent);
  const ink = { color: "#7b8494" };
  const scale = (text) => ({ grid: { color: "#94a3b833" }, title: { display: Boolean(text), text, ...ink }, ticks: ink });
  const named = {
    min: -0.5,
    max: plot.labels.length - 0.5,
    grid: { display: false },
    afterBuildTicks: (axis) => (axis.ticks = plot.labels.map((_, value) => ({ value }))),
    ticks: { autoSkip: false, callback: (place) => plot.labels[place], ...ink },
  };
  const label = (item) => `${item.dataset.label}: ${Number(item.parsed.y.toPrecision(4))} ${plot.unit}`;
  new Chart(box.querySelector("canvas"), {
    type: "scatter",
    data: { datasets: plot.series.filter((series) => series.points.length).map(datasetOf) },
    options: {
      animation: false,
      devicePixelRatio: Math.max(devicePixelRatio, 2), // sharp on paper too
      locale: "en-GB",
      maintainAspectRatio: false,
      plugins: {
        legend: { position: "bottom", labels: { usePointStyle: true, boxHeight: 8, ...ink } },
        tooltip: { callbacks: { label } },
      },
      scales: { x: plot.labels.length ? named : scale(plot.along), y: scale(plot.unit) },
    },
  });
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".sk-plot").forEach(drawPlot));
