// Paints the lines of a VPN: their routes, where they ran before, and as arcs those that have no route.

import { stroke } from "./strokes.js";

const FADED = 0.16;

export const routeWidth = ({ emphasis }) => 3.4 * Math.min(1.2, emphasis * 1.3);
export const alphaOf = ({ highlighted }, { index }) => (!highlighted.size || highlighted.has(index) ? 1 : FADED);

export function paintLines(context, picture) {
  const { theme, size, highlighted, hovered, chosenLine, routes } = picture;
  for (const { lines, colour } of picture.traces) {
    stroke(context, lines, { colour: colour ?? theme.node, width: routeWidth(picture), dash: [0.6, 1.9], alpha: 0.45 });
  }
  const thinning = Math.min(1, 0.35 + 16 / picture.demands.length);
  for (const demand of picture.demands) {
    const isLit = highlighted.has(demand.index) || demand === hovered?.line;
    const width = isLit ? Math.max(2, 2.6 * size) : 2.2 * size * thinning;
    const alpha = isLit ? 1 : highlighted.size ? 0.2 : thinning;
    stroke(context, [demand], { colour: theme.accent, width, dash: [3, 2.5], alpha });
  }
  const rank = (route) =>
    4 * (route === chosenLine || route === hovered?.line) + 2 * highlighted.has(route.index) + route.hasMoved;
  for (const route of routes.toSorted((a, b) => rank(a) - rank(b))) paintRoute(context, picture, route, rank(route));
}

function paintRoute(context, picture, route, rank) {
  const { theme, size, highlighted } = picture;
  const [full, alpha] = [routeWidth(picture), rank >= 4 ? 1 : alphaOf(picture, route)];
  // A few lines that are picked out get their full width, even in a bundle: the others are faded.
  const isBold = rank >= 4 || (rank >= 2 && highlighted.size <= 4);
  const pieces = route.lanes.map(({ joint, course, width }) =>
    ({ course: [...joint, ...course], width: isBold ? Math.max(full, 2.6) * (rank >= 4 ? 1.4 : 1.1) : width }));
  if (route.isDown) return stroke(context, pieces, { colour: theme.alert, dash: [1.2, 2] });
  if (route.hasMoved && alpha === 1) {
    const whole = route.lanes.every((lane) => !lane.hop || lane.joint.length);
    const glow = whole ? [{ course: route.lanes.flatMap((lane) => lane.course) }] : pieces;
    stroke(context, glow, { colour: route.colour, width: full + 9, alpha: 0.28 });
  } else if (alpha === 1 && size > 0.6) {
    const cased = route.lanes.filter((lane) => lane.width === full);
    stroke(context, cased, { colour: theme.paper, width: full + 2, cap: "butt" });
  }
  stroke(context, pieces, { colour: route.colour, dash: route.dash, alpha });
}
