// Lines that share a link run side by side on it, in the order that spares them needless crossings.

/** Gives each route a lane on each of its links, and each link its lanes from left to right. */
export function assignLanes(routes, links) {
  for (const link of links.values()) link.lanes = [];
  for (const route of routes) {
    // A link can be missing for the moment between its deletion and the new answer.
    route.lanes = route.links.flatMap((id, hop) => {
      const link = links.get(id);
      return link ? [{ route, link, isForward: link.from.id === route.nodes[hop] }] : [];
    });
    route.lanes.forEach((lane, hop) => Object.assign(lane, { hop }).link.lanes.push(lane));
  }
  for (const link of links.values()) link.lanes.sort(leftToRight);
}

/**
 * Sets the `course` and `width` of every lane. A bundle grows with the root of its lines, and the thickest takes at
 * most `room`: from afar, hundreds of lines read as a map of flows, and they part as the camera comes closer.
 */
export function placeLanes(routes, width, room) {
  const pitch = width + 1;
  const most = routes.reduce((count, { lanes }) => Math.max(count, ...lanes.map(({ link }) => link.lanes.length)), 1);
  const unit = Math.min(2 * pitch, room / Math.sqrt(most));
  for (const { lanes } of routes) {
    for (const lane of lanes) {
      const count = lane.link.lanes.length;
      const gap = (lane.link.gap = Math.min(pitch, unit / Math.sqrt(count)));
      const course = shifted(lane.link.course, (lane.link.lanes.indexOf(lane) - (count - 1) / 2) * gap);
      lane.course = lane.isForward ? course : course.reverse();
      lane.width = gap < pitch ? Math.min(width, gap > 2 ? 0.8 * gap : gap) : width;
      const before = lanes[lane.hop - 1];
      lane.joint = before && endOf(before, 1) === endOf(lane, -1) ? [before.course.at(-1)] : [];
    }
  }
}

/** How much wider the lines on a link are than one line. */
export const bundleWidth = ({ lanes, gap }) => (lanes.length > 1 ? (lanes.length - 1) * gap : 0);

const endOf = ({ link, isForward }, way) => (isForward === way > 0 ? link.to : link.from);

/** Follows two routes to where they part. The one that turns off to the right keeps right. */
function leftToRight(a, b) {
  if (a.route.index > b.route.index) return -leftToRight(b, a);
  const [along, step] = [a.isForward ? 1 : -1, a.isForward === b.isForward ? 1 : -1];
  const [ours, theirs] = [a.route.lanes, b.route.lanes];
  for (const way of [1, -1]) {
    let [i, j] = [a.hop, b.hop];
    while (ours[i + way] && ours[i + way].link === theirs[j + way * step]?.link) [i, j] = [i + way, j + way * step];
    const [from, fork] = [endOf(ours[i], -way), endOf(ours[i], way)];
    const difference = turn(from, fork, ours[i + way]?.link) - turn(from, fork, theirs[j + way * step]?.link);
    if (difference) return difference * way * along;
  }
  return along;
}

function turn({ world: from }, fork, next) {
  if (!next) return 0;
  const [at, to] = [fork.world, (next.from === fork ? next.to : next.from).world];
  const [ax, ay, bx, by] = [at.x - from.x, at.y - from.y, to.x - at.x, to.y - at.y];
  return Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
}

/** `course` moved to its right, and cut back at both ends so that the lanes of a bend meet without a loop. */
function shifted(course, offset) {
  if (!offset) return [...course];
  const last = course.length - 1;
  return course.map(({ x, y }, i) => {
    const [a, b] = [course[Math.max(0, i - 1)], course[Math.min(last, i + 1)]];
    const length = Math.hypot(b.x - a.x, b.y - a.y) || 1;
    const [dx, dy] = [(b.x - a.x) / length, (b.y - a.y) / length];
    const inwards = Math.min(0.6 * Math.abs(offset), length / 4) * (i === 0 ? 1 : i === last ? -1 : 0);
    return { x: x - dy * offset + dx * inwards, y: y + dx * offset + dy * inwards };
  });
}
