// Draws a stock's charts when it is first shown, and works its warming control. It computes
// nothing: every value is in the page already, and the page reads without this script.
"use strict";

const EMPTY_PLOTS = JSON.parse(document.getElementById("plots").textContent);
// The Bokeh plot in each chart's box.
const plots = new Map();
const opened = new Set();

function fill(plot, layers) {
  for (const [name, columns] of Object.entries(layers)) {
    const withGaps = Object.entries(columns).map(([key, values]) => [key, values.map((v) => v ?? NaN)]);
    plot.document.get_model_by_name(name).data = Object.fromEntries(withGaps);
  }
}

async function draw(box, chart) {
  const views = await Bokeh.embed.embed_item(structuredClone(EMPTY_PLOTS[chart.plot]), box);
  const plot = [...views][0].model;
  if (chart.top) plot.y_range.end = chart.top;
  const isFront = (renderer) => renderer.data_source.name === chart.front;
  plot.renderers = [...plot.renderers].sort((a, b) => isFront(a) - isFront(b));
  fill(plot, chart.layers);
  plots.set(box, plot);
}

function connect(stock, slider, chart) {
  const plot = plots.get(stock.querySelector('[data-chart="warming"]'));
  const show = () => {
    for (const cell of stock.querySelectorAll("[data-level]")) {
      cell.hidden = ![slider.value, slider.dataset.today].includes(cell.dataset.level);
    }
    const heading = stock.querySelector(`th[data-level="${slider.value}"]`).textContent;
    stock.querySelector("output").textContent = heading;
    slider.setAttribute("aria-valuetext", heading);
    fill(plot, chart.levels[slider.value]);
  };
  slider.addEventListener("input", show);
  show();
}

async function openChosenStock() {
  const stock = document.querySelector(".stock:target, .stock.only");
  if (!stock || opened.has(stock)) return;
  opened.add(stock);
  const charts = JSON.parse(stock.querySelector("script").textContent);
  for (const box of stock.querySelectorAll("[data-chart]")) {
    await draw(box, charts[box.dataset.chart]);
  }
  if (charts.warming) connect(stock, stock.querySelector("input"), charts.warming);
  stock.classList.add("drawn");
}

document.documentElement.classList.add("scripted");
addEventListener("hashchange", openChosenStock);
addEventListener("load", openChosenStock);
