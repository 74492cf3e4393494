// Signs on nodes and links, for what is out of service, avoided or failed; and the legend of all marks.

import { element } from "../dom.js";
import { middleOf } from "./lines.js";
import { spotColour } from "./spots.js";
import { disc, stroke } from "./strokes.js";

const CROSS = [[-1, -1, 1, 1], [-1, 1, 1, -1]];
const BAR = [[-1.3, 0, 1.3, 0]];
const TICK = [[-1.1, 0.1, -0.3, 0.9], [-0.3, 0.9, 1.1, -0.8]];

const SPOT_NAMES = { near: "Too near", closest: "Closest approach", pinch: "Pinch point", gap: "Gap", cut: "Cut" };

/** Returns the boxes of those on links, which no number may cover. */
export function paintSigns(context, { marks, theme, scene, nodes, groups, emphasis }) {
  const radius = (4.5 + 3.5 * emphasis) * scene.magnification;
  const boxes = [];
  const paint = (signNodes, links, colour, strokes) => {
    const middles = links.map((link) => middleOf(link.course));
    for (const { x, y } of middles) boxes.push({ x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius });
    for (const { x, y } of [...signNodes.map((node) => node.screen), ...middles]) {
      disc(context, { x, y }, radius + 1.5, theme.paper, 1);
      disc(context, { x, y }, radius, colour, 1);
      const at = (dx, dy) => ({ x: x + 0.38 * radius * dx, y: y + 0.38 * radius * dy });
      const lines = strokes.map(([a, b, c, d]) => ({ course: [at(a, b), at(c, d)] }));
      stroke(context, lines, { colour: theme.paper, width: 2 });
    }
  };
  paint(marks.outNodes, marks.outLinks, theme.node, CROSS);
  paint(marks.avoidedNodes, marks.avoidedLinks, theme.avoided, BAR);
  paint(marks.viaNodes, [], theme.accent, TICK);
  if (scene.alert === "Failed") {
    const alerted = groups.filter((group) => group.isAlert);
    const failed = scene.alertNodes.map((id) => nodes.get(id)).filter(Boolean);
    const links = [...marks.alertLinks, ...alerted.flatMap((group) => group.lines)];
    paint([...failed, ...alerted.flatMap((group) => group.members)], links, theme.alert, CROSS);
  }
  return boxes;
}

/** One entry for each kind of mark that the picture has. canvas.css draws the samples. */
export function legendOf(picture) {
  const { marks, scene, groups, routes, traces, parts, spots, theme } = picture;
  const hasAlerts = marks.alertLinks.length || scene.alertNodes.length || groups.some((group) => group.isAlert);
  const entries = [
    [hasAlerts && scene.alert, scene.alert === "Failed" ? "cross" : "band", theme.alert, scene.alert],
    [routes.some((route) => route.isDown), "dashes", theme.alert, "Line down"],
    [scene.cutOff.length, "band", theme.alert, "Site cut off"],
    [routes.some((route) => route.hasMoved), "glow", theme.node, "Moved"],
    [traces.length, "dashes faint", theme.node, "Earlier route"],
    [marks.fullLinks.length, "band", theme.avoided, "90 % full or more"],
    [marks.viaNodes.length, "ticked", theme.accent, "Via"],
    [groups.some((group) => !group.isAlert), "band", groups[0]?.colour ?? theme.group, "Risk group"],
    [marks.outLinks.length || marks.outNodes.length, "cross", theme.node, "Out of service"],
    [marks.avoidedLinks.length || marks.avoidedNodes.length, "barred", theme.avoided, "Avoided"],
    [marks.pinnedLinks.length || routes.some((route) => route.isPinned), "dots", theme.node, "Pinned"],
    [marks.unbuiltLinks.length, "dashes", theme.node, "Still to be built"],
    [parts.length, "band", parts[0]?.colour, "Separate part"],
  ];
  const sample = (className, colour) => element("i", { className, style: `--mark: ${colour}` });
  const visits = Object.keys(SPOT_NAMES).map((kind) => spots.filter((spot) => spot.kind === kind));
  const buttons = visits.filter((some) => some.length).map((some) =>
    element("button", { title: some[1] ? "Zoom to the next" : "Zoom there", onclick: () => picture.visitNext(some) },
      sample("ring", spotColour(some[0], theme)), SPOT_NAMES[some[0].kind]));
  return [...buttons, ...entries.filter(([isShown]) => isShown).map(([, className, colour, text]) =>
    element("span", {}, sample(className, colour), text))];
}
