// Builds elements. Text always goes in as text nodes, never as markup.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const ICONS = {
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  picture: "M12 4v11M7 11l5 5 5-5M5 20h14",
  undo: "M9 5 4 10l5 5M4 10h10a5 5 0 0 1 0 10h-3",
  redo: "M15 5l5 5-5 5M20 10H10a5 5 0 0 0 0 10h3",
};

export function iconButton(icon, label, onclick, ...text) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
  svg.setAttribute("viewBox", "0 0 24 24");
  path.setAttribute("d", ICONS[icon]);
  return element("button", { type: "button", title: label, ariaLabel: label, onclick }, svg, ...text);
}

/** A component's cleanup. Streamlit also calls it when a newer render overtakes one, so it has to check. */
export const onceRemoved = (parent, cleanUp) => () => setTimeout(() => parent.isConnected || cleanUp());

/** A height that is given in pixels at the theme's font size, and grows with the font on a large screen. */
export const scaled = (pixels) => `${pixels / 15}rem`;

export const amount = (value) =>
  value.toLocaleString("en", value < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 });

/** The colours of the theme in force at `node`. */
export function themeAt(node) {
  const style = getComputedStyle(node);
  const read = (name) => style.getPropertyValue(`--st-${name}`).trim();
  const [red, green, blue] = style.color.match(/[\d.]+/g).map(Number);
  const dark = red + green + blue > 384;
  return {
    font: style.fontFamily,
    text: style.color,
    accent: read("link-color"),
    alert: read("red-color"),
    group: dark ? "#d9b25f" : "#b98a2b",
    avoided: dark ? "#f0a04b" : "#c2620a",
    ...(dark
      ? { paper: "#151d29", sea: "#0e141d", border: "#2c394b", link: "#5f7088", node: "#93a3b8", grid: "#263243" }
      : { paper: "#ffffff", sea: "#e9f0f6", border: "#d3dbe4", link: "#9eabba", node: "#64748b", grid: "#e6ebf1" }),
  };
}
