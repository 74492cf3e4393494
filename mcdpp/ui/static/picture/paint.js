// Paints in screen pixels, so that lines and nodes keep their size at every zoom.

import { bundleWidth } from "./lanes.js";
import { paintOutlines } from "./outlines.js";
import { paintLines, routeWidth } from "./routes.js";
import { disc, stroke } from "./strokes.js";

const MANY_COURSES = 1500;

export function paintBelowNodes(context, picture) {
  const { view, theme, marked, marks, hovered, size } = picture;
  const hasOutlines = picture.onMap && !view.isLocal;
  context.fillStyle = hasOutlines ? theme.sea : theme.paper;
  context.fillRect(0, 0, view.width, view.height);
  if (hasOutlines) paintOutlines(context, view, picture.projection, theme, () => picture.redraw());
  context.lineJoin = "round";

  const inBackground = picture.routes.length || picture.demands.length;
  // A winding course must not look like a border, however many short links the map has.
  const isBold = picture.courses.size && picture.visibleLinks.length < MANY_COURSES;
  const width = (isBold ? 1.4 : Math.min(1.2, 1.5 * size)) * (inBackground && picture.isView ? 1.1 : 1.5);
  paintGroups(context, picture);
  for (const { lines, colour } of picture.parts) band(context, lines, 4 + 3 * size, colour, 0.5);
  band(context, marks.fullLinks, 4 + 4 * size, theme.avoided, 0.35);
  band(context, marks.alertLinks, 7 + 6 * size, theme.alert, 0.5);
  for (const [thing, alpha] of [[picture.isView && hovered?.line ? null : hovered, 0.3], [marked, 0.6]]) {
    if (thing?.link) band(context, [thing.link], 9 + 4 * size, theme.accent, alpha);
  }
  const isOut = (link) => link.isOut || link.from.isOut || link.to.isOut;
  const plain = { colour: theme.link, width, alpha: inBackground ? 0.8 : 1 };
  const bare = picture.visibleLinks.filter((link) => link.lanes.length < 2);
  stroke(context, bare.filter((link) => !isOut(link) && !link.isUnbuilt), plain);
  stroke(context, bare.filter((link) => link.isUnbuilt && !link.lanes.length), { ...plain, width: 2, dash: [3, 2], cap: "butt" });
  stroke(context, bare.filter(isOut), { ...plain, dash: [1, 3.5] });
  if (!picture.routes.length) stroke(context, marks.pinnedLinks, { colour: theme.node, width: 4.5 });
  paintLines(context, picture);
  // White bars across whatever runs on a link that is still to be built.
  const unbuilt = marks.unbuiltLinks.filter((link) => link.lanes.length);
  for (const link of unbuilt) {
    const width = bundleWidth(link) + 2 * routeWidth(picture);
    stroke(context, [link], { colour: theme.paper, width, dash: [4 / width, 6 / width], cap: "butt" });
  }
  const pins = picture.routes.length
    ? picture.routes.filter((route) => route.isPinned).flatMap((route) => route.lanes.filter((lane) => lane.width > 2))
    : marks.pinnedLinks;
  stroke(context, pins, { colour: theme.paper, width: 2, dash: [0.01, 3.4] });
}

/** Around links, wide enough to show beside the lines on them. */
function band(context, links, margin, colour, alpha) {
  stroke(context, links.map((link) => ({ course: link.course, width: margin + bundleWidth(link) })), { colour, alpha });
}

/** A risk group is a band around its links, like the duct that it often is, and a halo around its nodes. */
function paintGroups(context, { groups, theme, size, scene }) {
  const hasChoice = groups.some((group) => group.isChosen);
  for (const { lines, members, colour, isAlert, isChosen } of groups) {
    const alpha = isAlert ? 0.4 : isChosen ? 0.6 : hasChoice ? 0.15 : scene.routes.length ? 0.25 : 0.32;
    const [margin, paint] = [(isAlert || isChosen ? 8 : 3) + 11 * size, isAlert ? theme.alert : (colour ?? theme.group)];
    band(context, lines, margin, paint, alpha);
    for (const node of members) disc(context, node.screen, 4 + margin * 0.6, paint, alpha);
  }
}

export const radiusOf = (node, { size, emphasis, isView, scene }) =>
  (node.isSite ? 7 * emphasis : (isView ? 3 : 4.4) * size * (node.isJunction ? 0.65 : 1)) * scene.magnification;

export function paintNode(context, picture, node) {
  const { theme, marked, hovered, highlighted } = picture;
  const radius = radiusOf(node, picture);
  if (node.isAlert) disc(context, node.screen, radius + 8 * picture.scene.magnification, theme.alert, 0.45);
  if (node === marked?.node || node.isPicked) disc(context, node.screen, radius + 7, theme.accent, 0.45);
  else if (node === hovered?.node) disc(context, node.screen, radius + 6, theme.accent, 0.22);
  const alpha = highlighted.size && !node.isLit && picture.routes.length ? 0.35 : 1;
  if (picture.size > 0.9 || node.isSite) disc(context, node.screen, radius + 1.4, theme.paper, 1);
  const colour = node.routes.length === 1 && alpha === 1 ? node.routes[0].colour : theme.node;
  disc(context, node.screen, radius, node.isSite ? theme.text : colour, alpha);
  if (node.isSite) disc(context, node.screen, radius * 0.4, theme.paper, 1);
}

/** The line that follows the pointer while a link or demand is being drawn, or a node moved; and a site to be. */
export function paintGesture(context, { gesture, draftSite, view, theme }) {
  if (draftSite) disc(context, view.toScreen(draftSite), 7, theme.accent, 0.8);
  if (!gesture) return;
  const course = [gesture.from.screen, gesture.to];
  stroke(context, [{ course }], { colour: theme.accent, width: 2.5, dash: gesture.joins ? [] : [1.5, 2.5] });
  disc(context, gesture.to, 6, theme.accent, 0.7);
}
