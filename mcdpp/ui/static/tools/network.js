// Draws and edits nodes and links.

import { field, historyOf, inspect, modesOf, serviceBox } from "./controls.js";

export function networkTool(viewer, network) {
  const { picture, send } = viewer;
  const history = historyOf(viewer);
  const mode = modesOf(viewer, [
    ["Edit", "Click to edit. Drag a node onto another to link. Double-click to add a node."],
    ["Add nodes", "Click to add a node. Drag it to move it, or onto another to link.", "crosshair"],
    ["Arrange", "Drag a node to move it, also where the network is dense."],
  ], network.nodes.length ? 0 : 1);
  const addNode = (point) => send({ kind: "add_node", name: unused("N", picture.nodes), ...picture.coordinatesAt(point) });
  const targetAt = (from, point) => {
    const node = mode.name !== "Arrange" && picture.thingAt(point, { nodesOnly: true })?.node;
    return node && node.id !== from.id ? node : null;
  };
  return {
    ...history,
    get cursor() {
      return mode.cursor;
    },
    click(thing, point) {
      if (!thing && !picture.marked && mode.name === "Add nodes") return addNode(point);
      viewer.mark(thing?.link ? { link: thing.link } : thing);
      const cost = thing?.link && viewer.inspector.querySelector("input");
      if (cost) Object.assign(cost, { isUntouched: true }).focus({ preventScroll: true });
    },
    doubleClick: (thing, point) => !thing && mode.name === "Edit" && addNode(point),
    drag(from, point) {
      const node = targetAt(from, point);
      picture.gesture = { from, to: node?.screen ?? point, joins: Boolean(node) };
      picture.hovered = node && { node };
      picture.redraw();
    },
    drop(from, point) {
      const node = targetAt(from, point);
      viewer.mark(null);
      if (node) send({ kind: "add_link", link_id: unused("L", picture.links), source: from.id, target: node.id });
      else send({ kind: "move_node", name: from.id, ...picture.coordinatesAt(point) });
    },
    remove() {
      const { node, link } = picture.marked ?? {};
      viewer.mark(null);
      if (node) send({ kind: "delete_node", name: node.id });
      if (link) send({ kind: "delete_link", link_id: link.id });
    },
    marked(thing) {
      if (thing?.node) inspectNode(viewer, thing.node);
      else if (thing?.link) inspectLink(viewer, thing.link);
      else inspect(viewer, null);
    },
  };
}

function inspectNode(viewer, node) {
  let name = node.id;
  const act = (kind, key) => (value) => viewer.send({ kind, name, [key]: value });
  const rename = (text) => {
    const isFree = !viewer.picture.nodes.has(text);
    act("rename_node", "new_name")(text);
    if (isFree) name = text;
  };
  inspect(viewer, "Node", [
    field(viewer, "Name", { value: name, required: true }, rename),
    field(viewer, "Risk groups", { value: node.groups ?? "", placeholder: "Building 1" }, act("set_node_groups", "text")),
  ], serviceBox(viewer, node, act("set_node_service", "in_service")));
}

function inspectLink(viewer, link) {
  const act = (kind, key) => (value) => viewer.send({ kind, link_id: link.id, [key]: value });
  inspect(viewer, `Link ${link.id}: ${link.from.id} – ${link.to.id}`, [
    field(viewer, "Cost", { value: link.cost ?? "", required: true, inputMode: "decimal" }, act("set_cost", "cost")),
    field(viewer, "Capacity", { value: link.capacity ?? "", placeholder: "No limit; or 10G" }, act("set_link", "capacity")),
    field(viewer, "Risk groups", { value: link.groups ?? "", placeholder: "Duct 1; Bridge" }, act("set_groups", "text")),
  ], serviceBox(viewer, link, act("set_link_service", "in_service")));
}

export function unused(prefix, taken, number = taken.size + 1) {
  while (taken.has(`${prefix}${number}`)) number++;
  return `${prefix}${number}`;
}
