// Each line's number, on a stretch of its own where it has one. In a crowd, those that matter come first.

import { clipped, pointAlong } from "./lines.js";
import { alphaOf } from "./routes.js";

const HEIGHT = 16;
const LANES_TRIED = 6;
/** On a thinner lane, nobody could tell which line of the bundle a number means. */
const THINNEST = 1.2;
const SHARES = [0.5, 0.3, 0.7];

export const isUrgent = ({ highlighted }, line) => highlighted.has(line.index) || line.hasMoved || line.isDown;

/** Returns the box of each number that found room. */
export function paintNumbers(context, picture, lines, room, air) {
  const { theme, scene: { magnification } } = picture;
  const height = HEIGHT * magnification;
  const drawn = [];
  context.save();
  Object.assign(context, { font: `700 ${11 * magnification}px ${theme.font}`, textAlign: "center", lineWidth: 1.5, strokeStyle: theme.paper });
  for (const line of lines.filter((some) => alphaOf(picture, some) === 1)) {
    const text = String(line.index + 1);
    const width = Math.max(HEIGHT, 7 + 6.5 * text.length) * magnification;
    const boxes = placesOn(line, picture.view, isUrgent(picture, line) ? 0 : THINNEST).map(({ x, y }) => ({ x: x - width / 2, y: y - height / 2, width, height }));
    const box = boxes.find((some) => room.isFree(some));
    if (!box) continue;
    room.take(box, air);
    const colour = line.isDown ? theme.alert : (line.colour ?? theme.accent);
    Object.assign(context, { fillStyle: colour, globalAlpha: 1 });
    context.beginPath();
    context.roundRect(box.x, box.y, width, height, height / 2);
    context.stroke();
    context.fill();
    context.fillStyle = isLight(context.fillStyle) ? "#16202e" : "#fff";
    context.fillText(text, box.x + width / 2, box.y + height / 2 + 0.5);
    drawn.push({ text, line, ...box });
  }
  context.restore();
  return drawn;
}

function placesOn({ lanes, course }, view, thinnest) {
  const span = ({ course: points }) => Math.hypot(points[0].x - points.at(-1).x, points[0].y - points.at(-1).y);
  const worth = (lane) => Math.min(span(lane), 120) / lane.link.lanes.length;
  const courses = lanes?.filter((lane) => lane.width >= thinnest && view.shows(lane.course)).sort((a, b) => worth(b) - worth(a))
    .slice(0, LANES_TRIED).map((lane) => lane.course);
  return (courses ?? [course]).flatMap((points) => clipped(points, view)).flatMap((points) => SHARES.map((share) => pointAlong(points, share)));
}

function isLight(hex) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue > 150;
}
