// Draws the charts that web/parts.py describes, lets a file be dropped on an upload form,
// and opens unfold's controls to the keyboard.
const PALETTE = ["#0284c7", "#f59e0b", "#10b981", "#e11d48", "#8b5cf6", "#94a3b8"];

function drawChart(box) {
  const chart = JSON.parse(box.querySelector("script").textContent);
  const series = Object.entries(chart.series);
  const [along, across] = chart.horizontal ? ["y", "x"] : ["x", "y"];
  const ticks = { color: "#7b8494" };
  new Chart(box.querySelector("canvas"), {
    type: "bar",
    data: {
      labels: chart.labels,
      datasets: series.map(([label, data], place) => ({
        label,
        data,
        xAxisID: "x",
        yAxisID: "y",
        maxBarThickness: 36,
        backgroundColor: PALETTE[(chart.colours[label] ?? place) % PALETTE.length],
      })),
    },
    options: {
      animation: false,
      locale: "en-GB",
      maintainAspectRatio: false,
      indexAxis: along,
      onClick: (event, [bar]) => bar && chart.links.length && location.assign(chart.links[bar.index]),
      plugins: { legend: { display: series.length > 1, position: "bottom", labels: { boxWidth: 12, ...ticks } } },
      scales: {
        [along]: { stacked: chart.stacked, grid: { display: false }, ticks: { autoSkip: false, ...ticks } },
        captions: {
          display: Boolean(chart.captions),
          type: "category",
          axis: "y",
          position: "right",
          offset: true,
          labels: chart.captions ?? [],
          grid: { display: false },
          border: { display: false },
          ticks: { autoSkip: false, crossAlign: "far", ...ticks },
        },
        [across]: {
          stacked: chart.stacked,
          max: chart.unit === "%" ? 100 : undefined,
          grid: { color: "#94a3b833" },
          title: { display: true, text: chart.unit, ...ticks },
          ticks: { maxRotation: 0, ...ticks },
        },
      },
    },
  });
}

function acceptDrops(zone) {
  const input = zone.querySelector("input");
  const checkSize = () =>
    input.setCustomValidity(input.files[0]?.size > input.dataset.largest ? input.dataset.tooLarge : "");
  input.addEventListener("change", checkSize);
  zone.addEventListener("dragover", (event) => {
    event.preventDefault();
    zone.classList.add("over");
  });
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    if (event.dataTransfer.files.length === 1) input.files = event.dataTransfer.files;
    checkSize();
  });
}

// Unfold makes some controls out of elements that the keyboard cannot reach.
function openToKeyboard(control) {
  control.tabIndex = 0;
  control.setAttribute("role", "button");
  control.addEventListener("keydown", (event) => {
    if (event.target !== control || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    control.click();
    if (control.getAttribute("x-on:click").includes("filterOpen")) {
      setTimeout(() => document.querySelector("#changelist-filter a[href]")?.focus(), 100);
    }
  });
}

document.addEventListener("DOMContentLoaded", () => {
  const controls = "[x-on\\:click]:not(a[href], button, input, label, [tabindex], #changelist-filter-close)";
  document.querySelectorAll(controls).forEach(openToKeyboard);
  document.querySelectorAll(".sk-chart").forEach(drawChart);
  document.querySelectorAll(".sk-field:has(input[type=file])").forEach(acceptDrops);
  // Unfold would write a chosen file's name into the nearest text field, or fail where there is none.
  for (const input of document.querySelectorAll("input[type=file]")) {
    input.addEventListener("change", (event) => event.stopImmediatePropagation());
  }
});
