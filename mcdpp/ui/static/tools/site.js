// Asks for the name of a site that was clicked onto the map, and for what its lead-ins cost.

import { element } from "../dom.js";
import { unused } from "./network.js";

export function askForSite(viewer, point, onPlaced) {
  const { picture, inspector, stage } = viewer;
  const place = picture.coordinatesAt(point);
  const name = element("input", { value: unused("Site ", picture.nodes, 1), required: true, ariaLabel: "Name" });
  const cost = element("input", {
    value: picture.scene.leadInCost, placeholder: "As the links", inputMode: "decimal", ariaLabel: "Cost of a km of lead-in",
  });
  const close = () => {
    stage.focus({ preventScroll: true });
    viewer.mark(null);
  };
  const add = () => {
    const site = name.value.trim();
    name.setCustomValidity(picture.nodes.has(site) ? "A node has this name." : site ? "" : "A site needs a name.");
    if (!name.reportValidity()) return;
    onPlaced();
    close();
    viewer.send({ kind: "place_site", name: site, ...place, cost: cost.value });
    viewer.mark({ node: picture.nodes.get(site) });
  };
  name.oninput = () => name.setCustomValidity("");
  name.onkeydown = cost.onkeydown = (event) => {
    event.stopPropagation();
    ({ Enter: add, Escape: close })[event.key]?.();
  };
  const row = (label, input) => element("label", {}, element("span", {}, label), input);
  inspector.replaceChildren(
    element("strong", {}, "New site"), row("Name", name), row("Cost a km", cost),
    element("div", {}, element("button", { onclick: close }, "Cancel"), element("button", { onclick: add }, "Add site")),
  );
  inspector.hidden = false;
  picture.draftSite = picture.view.toWorld(point);
  picture.redraw();
  name.focus({ preventScroll: true });
  name.select();
}
