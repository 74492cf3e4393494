// Adds a demand between two nodes, and deletes the selected one. On the map, it places sites off the network.

import { historyOf, inspect, modesOf } from "./controls.js";
import { askForSite } from "./site.js";

const LINES_HINT = "Click two nodes to add a line. Click a line to select it.";
const SITE_HINT = "Click where the building is. It is joined by lead-ins.";

export function demandTool(viewer, network) {
  const { picture, send } = viewer;
  const history = historyOf(viewer);
  const mode = network.onMap ? modesOf(viewer, [["Add lines", LINES_HINT], ["New site", SITE_HINT, "crosshair"]]) : {};
  const placesSites = () => mode.name === "New site";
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
    ...history,
    get cursor() {
      return mode.cursor;
    },
    get picksPlace() {
      return placesSites();
    },
    click(thing, point) {
      if (placesSites()) return askForSite(viewer, point, () => mode.choose(0));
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
        : placesSites() ? SITE_HINT : LINES_HINT;
      picture.draftSite = null;
      inspect(viewer, picture.chosenLine?.title);
    },
  };
}
