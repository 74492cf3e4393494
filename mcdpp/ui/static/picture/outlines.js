// Country outlines behind a network that has longitudes and latitudes.

import { loadJson } from "../libraries.js";
import { boundsOf, mercator } from "./projection.js";

const FINE_BELOW = mercator.toWorld(110, 0).x;
const shapesByDetail = new Map();

export function paintOutlines(context, view, projection, theme, onLoaded) {
  const shapes = shapesOf(view.width / view.scale < FINE_BELOW ? "50m" : "110m", onLoaded);
  paintShapes(context, view, theme, shapes, 0);
  if (projection.west > -180) paintShapes(context, view, theme, shapes, projection.turn * view.scale);
}

function paintShapes(context, view, theme, shapes, shift) {
  const from = view.toWorld({ x: -shift, y: 0 });
  const to = view.toWorld({ x: view.width - shift, y: view.height });
  context.save();
  context.translate(view.origin.x + shift, view.origin.y);
  context.scale(view.scale, view.scale);
  Object.assign(context, { fillStyle: theme.paper, strokeStyle: theme.border, lineWidth: 1 / view.scale });
  const seen = shapes.filter((s) => s.right > from.x && s.left < to.x && s.bottom > from.y && s.top < to.y);
  for (const { path } of seen) context.fill(path);
  for (const { path } of seen) context.stroke(path);
  context.restore();
}

function shapesOf(detail, onLoaded) {
  if (shapesByDetail.has(detail)) return shapesByDetail.get(detail);
  loadJson(`outlines/countries-${detail}.json`).then((topology) => {
    if (!shapesByDetail.has(detail)) shapesByDetail.set(detail, decode(topology));
    onLoaded();
  });
  return shapesByDetail.values().next().value ?? [];
}

/** One shape for the outer ring of each polygon in a TopoJSON topology. */
function decode({ arcs, transform: { scale, translate }, objects }) {
  const lines = arcs.map((steps) => {
    let [x, y] = [0, 0];
    return steps.map(([dx, dy]) => [(x += dx) * scale[0] + translate[0], (y += dy) * scale[1] + translate[1]]);
  });
  return objects.countries.geometries
    .filter((country) => country.properties.name !== "Antarctica")
    .flatMap((country) => (country.type === "Polygon" ? [country.arcs] : country.arcs))
    .map(([ring]) => shapeOf(ring.flatMap((index) => (index < 0 ? [...lines[~index]].reverse() : lines[index]))));
}

function shapeOf(ring) {
  // A ring that crosses the antimeridian is continued eastwards, or it would streak across the map.
  const crosses = ring.some(([lon], i) => i && Math.abs(lon - ring[i - 1][0]) > 180);
  const points = ring.map(([lon, lat]) => {
    const { x, y } = mercator.toWorld(lon, lat);
    return { x: crosses && lon < 0 ? x + mercator.turn : x, y };
  });
  const path = new Path2D();
  for (const { x, y } of points) path.lineTo(x, y);
  path.closePath();
  return { path, ...boundsOf(points) };
}
