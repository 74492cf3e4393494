// The lines of an offer as a plain table. Streamlit's grid has small type and many controls, and is slow to load.

import { element } from "./dom.js";

export default function render({ parentElement, data, setStateValue }) {
  const table = parentElement.querySelector("table") ?? parentElement.appendChild(element("table", { ariaLabel: "Lines" }));
  const content = JSON.stringify([data.headings, data.lines]);
  if (content !== table.content) {
    table.content = content;
    const headings = element("tr", {}, ...data.headings.map((text) => element("th", {}, text)));
    table.replaceChildren(element("thead", {}, headings), element("tbody", {}, ...data.lines.map(row)));
  }
  const rows = [...table.tBodies[0].rows];
  for (const [index, each] of rows.entries()) {
    each.querySelector("button").ariaPressed = String(index === data.chosen);
    // The time tells a second click on a line from the first.
    each.onclick = () => setStateValue("click", { line: index === data.chosen ? null : index, at: Date.now() });
  }
}

function row({ swatch, name, isDown, figures }) {
  const state = isDown ? [element("strong", {}, "down")] : [];
  const title = element("button", { type: "button" }, element("img", { src: swatch, alt: "" }), name, ...state);
  return element("tr", {}, element("td", {}, title), ...figures.map((text) => element("td", {}, text)));
}
