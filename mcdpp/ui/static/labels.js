// Labels that never overlap: the most important go first, and one that finds no room is left out.

import { amount } from "./dom.js";
import { middleOf } from "./lines.js";
import { radiusOf } from "./paint.js";

const CELL = 4;
const PIXELS_PER_NAME = 3500;
const PIXELS_PER_COST = 9000;
const MAX_LABELS = 400;
const MAX_CHARACTERS = 28;

/** Returns the box and text of each label that it drew. */
export function paintLabels(context, picture) {
  const { view, theme, marked, chosenRoute, visibleNodes, visibleLinks } = picture;
  const area = view.width * view.height;
  const room = new Room(view);
  const hasSpace = visibleNodes.length * PIXELS_PER_NAME < area;
  const bottleneck = new Set(picture.routes.length ? [] : picture.marks.alertLinks.flatMap(({ from, to }) => [from, to]));
  const rank = (node) =>
    node === marked?.node || node.isPicked || node.isAlert || bottleneck.has(node) ? 4
    : chosenRoute?.passes.has(node.id) ? 2 + node.isSite
    : node.isSite ? 1 : 0;
  const named = visibleNodes.filter((node) => hasSpace || rank(node));
  named.sort((a, b) => rank(b) - rank(a) || b.degree - a.degree);
  const keepClear = (node) => {
    const radius = Math.max(1, radiusOf(node, picture) - 1);
    room.take({ x: node.screen.x - radius, y: node.screen.y - radius, width: 2 * radius, height: 2 * radius });
  };

  const drawn = [];
  // In a crowded picture, labels keep their distance, or they would hide the routes.
  const air = !chosenRoute && picture.emphasis < 0.55 ? 14 : 0;
  const height = view.height > 700 ? 15 : 13;
  Object.assign(context, { textBaseline: "middle", textAlign: "left", lineJoin: "round", lineWidth: 3.5 });
  const write = (text, { font, colour, alpha = 1, group }, corners) => {
    context.font = `${font} ${theme.font}`;
    const width = context.measureText(text).width;
    const box = corners(width).map(([x, y]) => ({ x, y, width, height })).find((b) => room.isFree(b));
    if (!box) return;
    room.take({ x: box.x - air, y: box.y - air, width: width + 2 * air, height: height + 2 * air });
    Object.assign(context, { strokeStyle: theme.paper, fillStyle: colour, globalAlpha: alpha });
    context.strokeText(text, box.x, box.y + height / 2);
    context.fillText(text, box.x, box.y + height / 2);
    drawn.push({ text, group, ...box });
  };

  const label = (node) => {
    const { x, y } = node.screen;
    const gap = radiusOf(node, picture) + CELL;
    const strong = node.isSite || rank(node) > 1;
    const style = {
      font: strong ? `600 ${height + 1}px` : `${height - 1}px`,
      colour: strong ? theme.text : theme.node,
      alpha: chosenRoute && rank(node) < 2 ? 0.45 : 1,
    };
    const name = shortened(node.id);
    write(node.isPicked ? `${node.isPicked} · ${name}` : name, style, (width) => [
      [x - width / 2, y - gap - height], [x + gap, y - height / 2],
      [x - width / 2, y + gap], [x - gap - width, y - height / 2],
      [x + gap / 2, y - gap - height], [x - gap / 2 - width, y + gap],
    ]);
  };
  for (const group of picture.groups.filter(({ isNamed }) => isNamed)) {
    const style = { font: `italic 600 ${height}px`, colour: group.isAlert ? theme.alert : theme.text, group };
    const middles = group.lines.map((link) => middleOf(link.course));
    write(shortened(group.name), style, (width) => middles.flatMap(({ x, y }) =>
      [[x - width / 2, y - height - 22], [x - width / 2, y + 22]]));
  }
  // An important label may cover a lesser node, but never the other way round.
  for (const group of [named.filter(rank), named.filter((node) => !rank(node))]) {
    group.forEach(keepClear);
    group.slice(0, MAX_LABELS).forEach(label);
  }

  const few = visibleLinks.length * PIXELS_PER_COST < area && !picture.demands.length;
  for (const link of chosenRoute?.lines ?? (few ? visibleLinks : [])) {
    if (link.cost === undefined) continue;
    const { x, y } = middleOf(link.course);
    const across = Math.atan2(link.to.screen.x - link.from.screen.x, link.from.screen.y - link.to.screen.y);
    // Parallel links have their costs on the line, where it is plain which is whose.
    const sides = link.parallels ? [0] : [-1, 1];
    const style = { font: `${height - 1}px`, colour: chosenRoute ? theme.text : theme.node };
    write(amount(link.cost), style, (width) => sides.map((side) => [
      x - width / 2 + side * Math.cos(across) * (width / 2 + 6),
      y - height / 2 + side * Math.sin(across) * (height / 2 + 4),
    ]));
  }
  context.globalAlpha = 1;
  return drawn;
}

const shortened = (name) => (name.length > MAX_CHARACTERS ? `${name.slice(0, MAX_CHARACTERS - 1)}…` : name);

/** Which parts of the canvas are taken, on a coarse grid. */
class Room {
  constructor({ width, height }) {
    Object.assign(this, { width, height, columns: Math.ceil(width / CELL) + 1 });
    this.taken = new Set();
  }

  isFree(box) {
    const inside = box.x >= 0 && box.y >= 0 && box.x + box.width <= this.width && box.y + box.height <= this.height;
    return inside && !this.cells(box).some((cell) => this.taken.has(cell));
  }

  take(box) {
    for (const cell of this.cells(box)) this.taken.add(cell);
  }

  cells({ x, y, width, height }) {
    const cells = [];
    const right = Math.min(x + width, this.width);
    for (let row = Math.floor(y / CELL); row * CELL < y + height; row++) {
      for (let column = Math.max(0, Math.floor(x / CELL)); column * CELL < right; column++) {
        cells.push(row * this.columns + column);
      }
    }
    return cells;
  }
}
