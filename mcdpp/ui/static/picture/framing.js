// Where the camera stands until the user moves it.

import { boundsOf, MAX_SCALE } from "./projection.js";

const MARGIN = 52;
const MANY_NODES = 200;
const LEAST_SHARE = 0.25;
const LEAST_SHARE_IF_DRAWN = 0.002;

/** All of a small network. In a large one the routes or why there are none, and a chosen route if it is tiny. */
export function framing(picture) {
  const { nodes, routes, demands, marks, chosenRoute, projection, scene, container } = picture;
  const boxOf = (some, links = []) =>
    boundsOf([...some.map((node) => node.world), ...links.flatMap((link) => link.drawn?.corners ?? [])]);
  const linksOf = (lines) => lines.flatMap((line) => line.lanes.map((lane) => lane.link));
  const scaleFor = ({ left, right, top, bottom }) => Math.min(
    Math.max(container.clientWidth - 2.4 * MARGIN, MARGIN) / (right - left),
    Math.max(container.clientHeight - 2 * MARGIN, MARGIN) / (bottom - top),
  );
  const home = boundsOf(projection.home.map(({ x, y }) => projection.toWorld(x, y)));
  let box = nodes.size ? boxOf([...nodes.values()], [...picture.links.values()]) : home;
  let scale = Number.isFinite(scaleFor(box)) ? scaleFor(box) : scaleFor(home);
  // A drawn map has detail at any zoom, so an order in one town fills the picture.
  const leastShare = routes.length && picture.courses.size ? LEAST_SHARE_IF_DRAWN : LEAST_SHARE;
  const closeIn = (part) => ([box, scale] = [part, Math.min(scaleFor(part), scale / leastShare)]);

  const blamed = demands.filter(({ index }) => scene.highlighted?.includes(index));
  const ends = [...blamed, ...marks.alertLinks].flatMap(({ from, to }) => [from, to]);
  if (nodes.size > MANY_NODES && (routes.length || blamed.length) && !picture.showsAll) {
    const matters = (node) => (routes.length ? node.routes.length : node.isAlert);
    closeIn(boxOf([...[...nodes.values()].filter(matters), ...(routes.length ? [] : ends)], linksOf(routes)));
    const chosen = chosenRoute && boxOf([...nodes.values()].filter((node) => node.isLit), linksOf([chosenRoute]));
    if (chosen && scaleFor(chosen) > scale / LEAST_SHARE) closeIn(chosen);
  }
  return { position: { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 }, scale: Math.min(scale, MAX_SCALE) };
}
