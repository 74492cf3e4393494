// Paints in screen pixels, so that lines and nodes keep their size at every zoom.

import { paintOutlines } from "./outlines.js";

const FADED = 0.16;

export function paintBelowNodes(context, picture) {
  const { view, theme, scene, marked, marks, hovered, size } = picture;
  context.fillStyle = picture.onMap ? theme.sea : theme.paper;
  context.fillRect(0, 0, view.width, view.height);
  if (picture.onMap) paintOutlines(context, view, theme, () => picture.redraw());
  Object.assign(context, { lineCap: "round", lineJoin: "round" });

  const inBackground = picture.routes.length || picture.demands.length;
  const width = Math.min(1.2, 1.5 * size) * (inBackground ? 1.1 : 1.6);
  paintGroups(context, picture);
  stroke(context, marks.alertLinks, { colour: theme.alert, width: 7 + 6 * size, alpha: 0.5 });
  const isOut = (link) => link.isOut || link.from.isOut || link.to.isOut;
  const plain = { colour: theme.link, width, alpha: inBackground ? 0.8 : 1 };
  stroke(context, picture.visibleLinks.filter((link) => !isOut(link)), plain);
  stroke(context, picture.visibleLinks.filter(isOut), { ...plain, dash: [1, 3.5] });
  if (!picture.routes.length) stroke(context, marks.pinnedLinks, { colour: theme.node, width: 4.5 });
  for (const demand of picture.demands) {
    const isChosen = scene.chosenDemands.includes(demand.index);
    const alpha = isChosen || !scene.chosenDemands.length ? 1 : 0.25;
    const width = isChosen ? Math.max(2, 2.6 * size) : 2.2 * size;
    stroke(context, [demand], { colour: theme.accent, width, dash: [3, 2.5], alpha });
  }

  const chosen = picture.chosenRoute;
  for (const route of picture.routes) {
    if (route !== chosen) paintRoute(context, picture, route, route === hovered?.route ? 5 : 3.4, chosen ? FADED : 1);
  }
  if (chosen) paintRoute(context, picture, chosen, 5.5, 1);
  stroke(context, marks.pinnedLinks, { colour: theme.paper, width: 2.2, dash: [0.01, 3.2] });

  for (const [thing, alpha] of [[hovered?.route ? null : hovered, 0.35], [marked, 0.9]]) {
    const line = thing?.link ?? thing?.demand;
    if (line?.course) stroke(context, [line], { colour: theme.accent, width: 5, alpha });
  }
}

/** A risk group is a band around its links, like the duct that it often is. */
function paintGroups(context, { groups, theme, size, scene }) {
  const hasChoice = groups.some((group) => group.isChosen);
  for (const { lines, colour, isAlert, isChosen } of groups) {
    const alpha = isAlert ? 0.4 : isChosen ? 0.6 : hasChoice ? 0.15 : scene.routes.length ? 0.25 : 0.32;
    const width = (isAlert || isChosen ? 8 : 3) + 11 * size;
    stroke(context, lines, { colour: isAlert ? theme.alert : (colour ?? theme.group), width, alpha });
  }
}

function paintRoute(context, { theme, size, emphasis, routes }, route, width, alpha) {
  width *= Math.min(1.2, emphasis * 1.3);
  if (route.isDown) return stroke(context, route.lines, { colour: theme.alert, width: width + 0.6, dash: [1.2, 2] });
  if (routes.some((other) => other.isDown)) alpha = Math.min(alpha, 0.5);
  if (alpha === 1 && size > 0.6) stroke(context, route.lines, { colour: theme.paper, width: width + 2.5 });
  stroke(context, route.lines, { colour: route.colour, width, dash: route.dash, alpha });
}

export function stroke(context, lines, { colour, width, dash = [], alpha = 1 }) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  context.setLineDash(dash.map((length) => length * width));
  // One stroke a line is many times faster than one path of thousands.
  for (const { course } of lines) {
    context.beginPath();
    for (const { x, y } of course) context.lineTo(x, y);
    context.stroke();
  }
  context.setLineDash([]);
  context.globalAlpha = 1;
}

export const radiusOf = (node, { size, emphasis, isView }) =>
  node.isSite ? 7 * emphasis : (isView ? 3 : 4.4) * size;

export function paintNode(context, picture, node) {
  const { theme, marked, hovered, chosenRoute } = picture;
  const radius = radiusOf(node, picture);
  if (node.isAlert) disc(context, node.screen, radius + 8, theme.alert, 0.45);
  if (node === marked?.node || node.isPicked) disc(context, node.screen, radius + 7, theme.accent, 0.45);
  else if (node === hovered?.node) disc(context, node.screen, radius + 6, theme.accent, 0.22);
  const alpha = chosenRoute && !chosenRoute.passes.has(node.id) ? 0.35 : 1;
  if (picture.size > 0.9 || node.isSite) disc(context, node.screen, radius + 1.4, theme.paper, 1);
  const route = chosenRoute ? alpha === 1 && chosenRoute : node.route;
  disc(context, node.screen, radius, node.isSite ? theme.text : (route?.colour ?? theme.node), alpha);
  if (node.isSite) disc(context, node.screen, radius * 0.4, theme.paper, 1);
}

/** The line that follows the pointer while a link or demand is being drawn, or a node moved. */
export function paintGesture(context, { gesture, theme }) {
  if (!gesture) return;
  const course = [gesture.from.screen, gesture.to];
  stroke(context, [{ course }], { colour: theme.accent, width: 2.5, dash: gesture.joins ? [] : [1.5, 2.5] });
  disc(context, gesture.to, 6, theme.accent, 0.7);
}

export function disc(context, { x, y }, radius, colour, alpha) {
  Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  context.globalAlpha = 1;
}
