// The course of links and demands on the screen, as lists of points.

const PARALLEL_GAP = 22;
const ARC_STEPS = 14;

/** Gives lines between the same two nodes each a `bend` of its own, centred on 0. */
export function fanOut(lines) {
  const groups = new Map();
  for (const line of lines) {
    const pair = JSON.stringify([line.from.id, line.to.id].sort());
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
  if (!line.bend && !sag && !line.through) return [a, b];
  const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
  const offset = (line.bend * PARALLEL_GAP + sag * length) * (line.from.id < line.to.id ? 1 : -1);
  const [dx, dy] = [((a.y - b.y) / length) * offset, ((b.x - a.x) / length) * offset];
  const inner = line.through
    ? line.through.map(view.toScreen)
    : Array.from({ length: ARC_STEPS - 1 }, (_, i) => between(a, b, (i + 1) / ARC_STEPS));
  const bowed = inner.map(({ x, y }, i) => {
    const share = (i + 1) / (inner.length + 1);
    const height = 4 * share * (1 - share);
    return { x: x + dx * height, y: y + dy * height };
  });
  return [a, ...bowed, b];
}

export const middleOf = (course) => pointAlong(course, 0.5);

/** By the share of the course's points, which will do for placing a label. */
export function pointAlong(course, share) {
  const at = share * (course.length - 1);
  return between(course[Math.floor(at)], course[Math.ceil(at)], at % 1);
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
