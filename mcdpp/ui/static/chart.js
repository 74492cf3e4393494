// A Plotly figure that is updated in place. st.plotly_chart would remount it, which flickers and loses the zoom.

import { element, onceRemoved, themeAt } from "./dom.js";
import { loadScript } from "./libraries.js";

// Plotly takes the browser a second or more to read, and the picture beside the chart should not wait for that.
await import("./canvas.js");
await new Promise((resolve) => setTimeout(resolve, 300));
await loadScript("plotly.js");

const CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };

export default function render({ parentElement, data }) {
  if (!parentElement.isConnected) return undefined;
  const chart = parentElement.querySelector(".mcdpp-chart") ?? mount(parentElement);
  chart.classList.toggle("small", data.isSmall);
  chart.figure = data.figure;
  drawSoon(chart);
  return onceRemoved(parentElement, () => {
    chart.resizing.disconnect();
    // Plotly's pending steps fail on a purged plot.
    chart.drawing?.then(() => Plotly.purge(chart.plot));
  });
}

function mount(parent) {
  const chart = parent.appendChild(element("div", { className: "mcdpp-chart", plot: element("div") }));
  chart.buttons = ["End game", "Whole run"].map((view) =>
    element("button", { onclick: () => setView(chart, view) }, view));
  Object.assign(chart, { view: "End game", zoom: {}, resizing: new ResizeObserver(() => drawSoon(chart)) });
  chart.append(chart.plot, element("div", { className: "views" }, ...chart.buttons));
  chart.resizing.observe(chart);
  return chart;
}

function setView(chart, view) {
  Object.assign(chart, { view, zoom: {} });
  draw(chart);
}

/** Plotly gives an element its events with the first drawing. */
function listen(chart) {
  chart.plot.on("plotly_doubleclick", () => setView(chart, chart.view));
  chart.plot.on("plotly_relayout", (change) => {
    const moved = ["xaxis", "yaxis"].filter((axis) => Object.keys(change).some((key) => key.startsWith(axis)));
    for (const axis of moved) chart.zoom[axis] = [...chart.plot.layout[axis].range];
    draw(chart);
  });
  // An update in the middle of a drag would cancel the drag.
  chart.plot.addEventListener("pointerdown", () => {
    chart.isHeld = true;
    const release = () => setTimeout(() => ((chart.isHeld = false), draw(chart)), 50);
    window.addEventListener("pointerup", release, { once: true });
  });
}

/** Once, however often it is asked for, and after the rest of the page has been painted. */
function drawSoon(chart) {
  if (chart.isDue) return;
  chart.isDue = true;
  requestAnimationFrame(() => setTimeout(() => ((chart.isDue = false), draw(chart))));
}

function draw(chart) {
  if (chart.isHeld || !chart.isConnected || !chart.clientWidth) return;
  const top = Math.round(chart.getBoundingClientRect().top + (chart.closest(".st-key-side")?.scrollTop ?? 0));
  chart.style.setProperty("--top", `${top}px`);
  const { data, layout } = JSON.parse(chart.figure);
  const theme = themeAt(chart);
  const size = 0.88 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  if (chart.view === "Whole run") Object.assign(layout.yaxis, { range: undefined, autorange: true });
  for (const axis of ["xaxis", "yaxis"]) {
    const title = { ...layout[axis].title, standoff: 10, font: { size } };
    Object.assign(layout[axis], { title, gridcolor: theme.grid, automargin: true, ticklabelstandoff: 4 });
    if (chart.zoom[axis]) Object.assign(layout[axis], { range: [...chart.zoom[axis]], autorange: false });
  }
  const isZoomed = Object.keys(chart.zoom).length > 0;
  for (const button of chart.buttons) button.ariaPressed = String(!isZoomed && button.textContent === chart.view);
  const isFirst = !chart.drawing;
  chart.drawing = Plotly.react(chart.plot, data, {
    ...layout,
    width: chart.clientWidth,
    height: chart.clientHeight,
    font: { family: theme.font, color: theme.text, size },
    hoverlabel: { bgcolor: theme.paper, bordercolor: theme.border, font: { color: theme.text } },
    paper_bgcolor: theme.paper,
    plot_bgcolor: theme.paper,
    legend: { ...layout.legend, uirevision: "kept" },
  }, CONFIG);
  if (isFirst) listen(chart);
}
