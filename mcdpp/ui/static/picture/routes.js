// Paints the lines of a VPN: their routes, where they ran before, and as arcs those that have no route.

import { stroke } from "./strokes.js";

const FADED = 0.16;
const FEW = 8;

export const routeWidth = ({ emphasis, scene }) => 3.4 * Math.min(1.2, emphasis * 1.3) * scene.magnification;
export const alphaOf = ({ highlighted }, { index }) => (!highlighted.size || highlighted.has(index) ? 1 : FADED);

export function paintLines(context, picture) {
  const { theme, size, highlighted, hovered, chosenLine, routes } = picture;
  for (const { lines, line } of picture.traces) {
    const alpha = 0.5 * (line ? alphaOf(picture, line) : 1);
    stroke(context, lines, { colour: line?.colour ?? theme.node, width: routeWidth(picture), dash: [0.6, 1.9], alpha });
  }
  for (const route of routes.filter((some) => some.hasMoved && alphaOf(picture, some) === 1)) paintGlow(context, picture, route);
  const thinning = Math.min(1, 0.35 + 16 / picture.demands.length);
  for (const demand of picture.demands) {
    const isLit = highlighted.has(demand.index) || demand === hovered?.line;
    const width = isLit ? Math.max(2, 2.6 * size) : 2.2 * size * thinning;
    const alpha = isLit ? 1 : highlighted.size ? 0.2 : thinning;
    stroke(context, [demand], { colour: theme.accent, width, dash: [3, 2.5], alpha });
  }
  const rank = (route) =>
    4 * (route === chosenLine || route === hovered?.line) + 2 * highlighted.has(route.index) + route.hasMoved;
  const stacked = routes.toSorted((a, b) => rank(a) - rank(b));
  for (const route of stacked) paintRoute(context, picture, route, rank(route));
  if (routes.length <= FEW && picture.spots.some(({ kind }) => kind !== "cut")) paintCovered(context, picture, stacked);
}

/** Lines in one street cover each other from afar. In dashes over its own colour, a line shows only there. */
function paintCovered(context, picture, routes) {
  for (const route of routes.slice(0, -1).filter((some) => !some.dash.length && alphaOf(picture, some) === 1)) {
    stroke(context, route.lanes, { colour: route.colour, dash: [2.5, 2.5], cap: "butt" });
  }
}

function paintGlow(context, picture, { lanes, colour }) {
  // As one stroke, since overlapping pieces would show darker.
  const isWhole = lanes.every((lane) => !lane.hop || lane.joint.length);
  const pieces = isWhole ? [{ course: lanes.flatMap((lane) => lane.course) }] : lanes;
  stroke(context, pieces, { colour, width: routeWidth(picture) + 10, alpha: 0.3 });
}

function paintRoute(context, picture, route, rank) {
  const { theme, size, highlighted } = picture;
  const [full, alpha] = [routeWidth(picture), rank >= 4 ? 1 : alphaOf(picture, route)];
  // A few lines that are picked out get their full width, even in a thin bundle.
  const isBold = rank >= 4 || (rank >= 2 && highlighted.size <= 4)
    || (route.hasMoved && picture.scene.moved.length <= 4 && alpha === 1);
  const pieces = route.lanes.map(({ joint, course, width }) =>
    ({ course: [...joint, ...course], width: isBold ? Math.max(full, 2.6) * (rank >= 4 ? 1.4 : 1) : width }));
  if (route.isDown) return stroke(context, pieces, { colour: theme.alert, dash: [1.2, 2] });
  if (!route.hasMoved && alpha === 1 && size > 0.6) {
    const cased = route.lanes.filter((lane) => lane.width === full);
    stroke(context, cased, { colour: theme.paper, width: full + 2, cap: "butt" });
  }
  stroke(context, pieces, { colour: route.colour, dash: route.dash, alpha });
}
