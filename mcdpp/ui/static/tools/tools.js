// What the pointer does on each page. A tool turns gestures into the actions of canvas/actions.py.

import { historyOf, modesOf } from "./controls.js";
import { demandTool } from "./demands.js";
import { networkTool } from "./network.js";

const FAIL_HINT = "Click a link, a node or the name of a risk group to fail it.";

export const TOOLS = {
  view: viewTool,
  network: networkTool,
  demands: demandTool,
  rules: ruleTool,
  sites: pointingTool("Click nodes to pick them as sites, in order.", ({ node }) =>
    node && { kind: "pick_site", name: node.id }),
  groups: pointingTool("Click links and nodes to add them to the risk group, or to take them out.", (thing) =>
    ({ kind: "group", ...namesOf(thing) })),
  diversity: pointingTool("Click lines to add them to the diversity group, or to take them out.", ({ line }) =>
    line && { kind: "pick_line", index: line.index }, { takesLines: true }),
  failures: failureTool,
  gaps: pointingTool("", ({ spot }) => spot && { kind: "close_gap", name: spot.name }, { edits: false }),
  cuts: pointingTool("Click anything to cut it.", failure, { edits: false }),
  outages: pointingTool("Click a link of a route to see the detour without it.", failure, { edits: false }),
};

function namesOf({ node, link, group }) {
  return { node: node?.id, link: link?.id, group: group?.name };
}

function failure(thing) {
  return { kind: "fail", ...namesOf(thing) };
}

/** Reports what is clicked, and leaves the meaning to the server. */
function pointingTool(hint, actionOn, { edits = true, takesLines = false } = {}) {
  return (viewer) => {
    viewer.hint.textContent = hint;
    return {
      ...(edits && historyOf(viewer)),
      takesLines,
      click(thing) {
        viewer.mark(null);
        const action = actionOn(thing ?? {});
        if (action) viewer.send(action);
      },
    };
  };
}

function failureTool(viewer, network) {
  const pointing = pointingTool(FAIL_HINT, failure, { edits: false })(viewer);
  if (!network.onMap) return pointing;
  const mode = modesOf(viewer, [["Fail", FAIL_HINT], ["Cut", "Click anywhere to cut all that lies around it.", "crosshair"]]);
  return {
    get cursor() {
      return mode.cursor;
    },
    click: (thing, point) =>
      (mode.name === "Cut" ? viewer.send({ kind: "cut", ...viewer.picture.coordinatesAt(point) }) : pointing.click(thing)),
    get picksPlace() {
      return mode.name === "Cut";
    },
  };
}

function viewTool(viewer) {
  return {
    click(thing) {
      viewer.mark(thing?.node ? thing : null);
      const through = viewer.picture.routes.filter((route) => route.passes.has(thing?.node?.id));
      viewer.select((through.length === 1 ? through[0] : thing?.line)?.index ?? null);
    },
  };
}

function ruleTool(viewer) {
  const mode = modesOf(viewer, [
    ["Avoid", "Click a line's number to choose it. Click nodes and links for it to avoid."],
    ["Go via", "Click the nodes that the line must pass, in order."],
  ]);
  return {
    ...historyOf(viewer),
    keepsSelection: true,
    click(thing) {
      viewer.mark(null);
      if (mode.name === "Go via" && thing?.node) viewer.send({ kind: "rule", via: thing.node.id });
      else if (mode.name === "Avoid" && thing) viewer.send({ kind: "rule", ...namesOf(thing) });
    },
  };
}
