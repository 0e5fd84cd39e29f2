// Draws the charts that web/parts.py describes, lets a file be dropped on an upload form,
// saves a table as CSV, and opens unfold's controls to the keyboard.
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
      locale: document.documentElement.lang,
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

// As it is shown. A text that a spreadsheet would run as a formula gets an apostrophe.
function saveTable(card) {
  const field = (cell) => {
    const text = cell.innerText.replace(/\s*\n\s*/g, " ").trim();
    return `"${text.replace(/^(?=[=+@]|-\D)/, "'").replaceAll('"', '""')}"`;
  };
  const lines = [...card.querySelectorAll("tr")].map((row) => [...row.cells].map(field).join(","));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob(["\ufeff", lines.join("\r\n"), "\r\n"], { type: "text/csv" }));
  link.download = `${card.querySelector("h2").innerText}.csv`;
  link.click();
}

// The server refuses a viewer's changes. This only saves them from filling in a form in vain.
function closeToViewer(form) {
  for (const control of form.querySelectorAll("button:not([type=button]), input, select, textarea")) {
    control.disabled = true;
    control.title = "A viewer cannot change anything.";
  }
}

// In unfold's tables of forms, only the column's header names a control.
function nameByColumn(control) {
  const cell = control.closest("td");
  const name = cell.dataset.label || cell.closest("table").tHead?.rows[0].cells[cell.cellIndex]?.innerText;
  if (!control.labels?.length) control.setAttribute("aria-label", name?.trim() || control.name);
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
  document.querySelectorAll("td :is(input, select, textarea):not([aria-label])").forEach(nameByColumn);
  document.querySelectorAll(".sk-chart").forEach(drawChart);
  document.querySelectorAll(".sk-field:has(input[type=file])").forEach(acceptDrops);
  document.querySelectorAll(".sk-viewer .sk-page form[method=post]:not([data-reads])").forEach(closeToViewer);
  for (const button of document.querySelectorAll(".sk-save")) {
    button.addEventListener("click", () => saveTable(button.closest("section")));
  }
  for (const button of document.querySelectorAll("[data-confirm]")) {
    button.addEventListener("click", (event) => confirm(button.dataset.confirm) || event.preventDefault());
  }
  document.querySelector("a[data-starts-itself]")?.click();
  // Unfold would write a chosen file's name into the nearest text field, or fail where there is none.
  for (const input of document.querySelectorAll("input[type=file]")) {
    input.addEventListener("change", (event) => event.stopImmediatePropagation());
  }
});
