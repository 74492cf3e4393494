// The course of links and demands on the screen, as lists of points.

const PARALLEL_GAP = 22;
const ARC_STEPS = 14;

/** Gives lines that would cover each other each a `bend` of its own, centred on 0. */
export function fanOut(lines) {
  const groups = new Map();
  for (const line of lines) {
    const pair = JSON.stringify([...[line.from.id, line.to.id].sort(), line.drawn?.corners, line.drawn?.xs.length]);
    if (!groups.has(pair)) groups.set(pair, []);
    groups.get(pair).push(line);
  }
  for (const group of groups.values()) {
    group.forEach((line, index) =>
      Object.assign(line, { bend: index - (group.length - 1) / 2, parallels: group.length - 1 }));
  }
  return lines;
}

/** `sag` bows the line by that share of its length. */
export function courseOf(line, view, sag = 0) {
  const [a, b] = [line.from.screen, line.to.screen];
  if (!line.bend && !sag && !line.drawn) return [a, b];
  // Of a course that is out of sight, the ends will do.
  if (line.drawn && !view.shows([a, b, ...line.drawn.corners.map(view.toScreen)], PARALLEL_GAP)) return [a, b];
  const drawn = line.drawn?.pointsAt(view.scale).map(view.toScreen);
  if (drawn && !line.bend) return withEnds(drawn, a, b, view);
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const offset = (line.bend * PARALLEL_GAP + sag * length) * (line.from.id < line.to.id ? 1 : -1);
  const [dx, dy] = [((a.y - b.y) / length) * offset, ((b.x - a.x) / length) * offset];
  const inner = drawn?.length > 2
    ? drawn.slice(1, -1)
    : Array.from({ length: ARC_STEPS - 1 }, (_, i) => between(a, b, (i + 1) / ARC_STEPS));
  const bowed = inner.map(({ x, y }, i) => {
    const share = (i + 1) / (inner.length + 1);
    const height = 4 * share * (1 - share);
    return { x: x + dx * height, y: y + dy * height };
  });
  return [a, ...bowed, b];
}

/** A course may stop some metres short of its node. One that has left the map stays there. */
function withEnds(course, a, b, { turn }) {
  const isApart = (p, q) => Math.hypot(p.x - q.x, p.y - q.y) > 1 && Math.abs(p.x - q.x) < turn / 2;
  if (isApart(a, course[0])) course.unshift(a);
  if (isApart(b, course.at(-1))) course.push(b);
  return course.length > 1 ? course : [a, b];
}

/** The stretches of `course` that lie within `margin` of a view. */
export function clipped(course, { width, height }, margin = 0) {
  const runs = [];
  let isOpen = false;
  for (let i = 1; i < course.length; i++) {
    const [a, b] = [course[i - 1], course[i]];
    let [enters, leaves] = [0, 1];
    for (const [start, step, size] of [[a.x, b.x - a.x, width], [a.y, b.y - a.y, height]]) {
      const [low, high] = [(-margin - start) / step, (size + margin - start) / step];
      [enters, leaves] = [Math.max(enters, Math.min(low, high)), Math.min(leaves, Math.max(low, high))];
    }
    if (enters <= leaves && !isOpen) runs.push([between(a, b, enters)]);
    if (enters <= leaves) runs.at(-1).push(between(a, b, leaves));
    isOpen = enters <= leaves && leaves === 1;
  }
  return runs;
}

const stepAt = (course, i) => Math.hypot(course[i].x - course[i - 1].x, course[i].y - course[i - 1].y);
export const lengthOf = (course) => course.reduce((sum, _, i) => sum + (i && stepAt(course, i)), 0);

export const middleOf = (course) => pointAlong(course, 0.5);

export function pointAlong(course, share) {
  let [i, left] = [1, share * lengthOf(course)];
  while (i < course.length - 1 && left > stepAt(course, i)) left -= stepAt(course, i++);
  return between(course[i - 1], course[i], left / (stepAt(course, i) || 1));
}

export function distanceTo(course, point) {
  let nearest = Infinity;
  for (let i = 1; i < course.length; i++) {
    const [a, b] = [course[i - 1], course[i]];
    const along = (point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y);
    const foot = between(a, b, Math.max(0, Math.min(1, along / ((b.x - a.x) ** 2 + (b.y - a.y) ** 2 || 1))));
    nearest = Math.min(nearest, Math.hypot(point.x - foot.x, point.y - foot.y));
  }
  return nearest;
}

const between = (a, b, share) => ({ x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share });
