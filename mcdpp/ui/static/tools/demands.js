// Adds a demand between two nodes, and deletes the selected one.

import { historyOf, inspect } from "./controls.js";

export function demandTool(viewer) {
  const { picture, send } = viewer;
  const join = (from, to) => {
    viewer.mark(null);
    if (to && to.id !== from.id) send({ kind: "add_demand", source: from.id, target: to.id });
  };
  const follow = (from, point) => {
    const node = picture.thingAt(point, { nodesOnly: true })?.node;
    picture.gesture = { from, to: node?.screen ?? point, joins: Boolean(node) };
    picture.redraw();
  };
  return {
    ...historyOf(viewer),
    click(thing) {
      const from = picture.marked?.node;
      if (from && thing?.node) return join(from, thing.node);
      viewer.mark(thing?.node ? thing : null);
      viewer.select(thing?.line?.index ?? null);
    },
    hover: (point) => picture.marked?.node && follow(picture.marked.node, point),
    drag: follow,
    drop: (from, point) => join(from, picture.thingAt(point, { nodesOnly: true })?.node),
    remove() {
      const line = picture.chosenLine;
      if (line) send({ kind: "delete_demand", index: line.index, source: line.source, target: line.target });
    },
    marked(thing) {
      viewer.hint.textContent = thing?.node ? `Now click the other end of the line from ${thing.node.id}.`
        : "Click two nodes to add a line. Click a line to select it.";
      inspect(viewer, picture.chosenLine?.title);
    },
  };
}
