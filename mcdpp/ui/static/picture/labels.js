// Labels that never overlap: the most important go first, and one that finds no room is left out.

import { amount } from "../dom.js";
import { bundleWidth } from "./lanes.js";
import { middleOf } from "./lines.js";
import { isUrgent, paintNumbers } from "./numbers.js";
import { radiusOf } from "./paint.js";
import { CELL, Room } from "./room.js";
import { spotColour } from "./spots.js";

const PIXELS_PER_NAME = 3500;
const PIXELS_PER_JUNCTION = 25000;
const PIXELS_PER_COST = 9000;
const MAX_LABELS = 400;
const MAX_CHARACTERS = 28;
const MAX_HUBS = 8;
const HUB_LINES = 10;
const FEW_LINES = 4;
const MANY_LINES = 40;

/** Returns the box and text of each of the `labels` and the lines' `numbers` that it drew. */
export function paintLabels(context, picture, spots) {
  const { view, theme, marked, chosenRoute, highlighted, visibleNodes, visibleLinks } = picture;
  const area = view.width * view.height;
  const room = new Room(view);
  if (picture.scaleBar) room.take(picture.scaleBar.box);
  for (const box of picture.coveredBoxes()) room.take(box);
  const hasSpace = visibleNodes.filter((node) => !node.isJunction).length * PIXELS_PER_NAME < area;
  // A junction's number tells little, so it waits until the map is nearly empty.
  const namesJunctions = visibleNodes.length * PIXELS_PER_JUNCTION < area;
  const bottleneck = new Set(picture.routes.length ? [] : picture.marks.alertLinks.flatMap(({ from, to }) => [from, to]));
  const rank = (node) =>
    node === marked?.node || node.isPicked || node.isAlert || bottleneck.has(node) ? 4
    : node.isLit && (node.isSite || (highlighted.size <= FEW_LINES && !node.isJunction)) ? 2 + node.isSite
    : node.isSite ? 1 : 0;
  // A drawn map is long, thin lines, with room beside them for more names.
  const namesNodes = hasSpace || (picture.courses.size && visibleNodes.length * PIXELS_PER_NAME < 2.5 * area);
  const named = visibleNodes.filter((node) => (node.isJunction ? namesJunctions : namesNodes) || rank(node));
  named.sort((a, b) => rank(b) - rank(a) || b.ends - a.ends || b.degree - a.degree);
  const keepClear = (node) => {
    const radius = Math.max(1, radiusOf(node, picture) - 1);
    room.take({ x: node.screen.x - radius, y: node.screen.y - radius, width: 2 * radius, height: 2 * radius });
  };

  const drawn = [];
  // In a crowded picture, labels keep their distance, or they would hide the routes.
  const isCrowded = picture.emphasis < 0.55 || (picture.routes.length > 2 * MANY_LINES && picture.size < 1);
  const air = isCrowded && !highlighted.size ? 14 : 0;
  const height = Math.round((view.height > 700 ? 15 : 13) * picture.scene.magnification);
  Object.assign(context, { textBaseline: "middle", textAlign: "left", lineJoin: "round", lineWidth: 3.5 });
  const write = (text, { font, colour, alpha = 1, group, isHub }, corners) => {
    context.font = `${font} ${theme.font}`;
    const width = context.measureText(text).width;
    const box = corners(width).map(([x, y]) => ({ x, y, width, height })).find((b) => room.isFree(b));
    if (!box) return;
    room.take(box, isHub ? 0 : air);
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
      isHub: node.ends >= HUB_LINES,
      alpha: highlighted.size && rank(node) < 2 ? 0.45 : 1,
    };
    const name = shortened(node.id);
    write(node.isPicked ? `${node.isPicked} · ${name}` : name, style, (width) => [
      [x - width / 2, y - gap - height], [x + gap, y - height / 2],
      [x - width / 2, y + gap], [x - gap - width, y - height / 2],
      [x + gap / 2, y - gap - height], [x - gap / 2 - width, y + gap],
    ]);
  };
  for (const spot of spots.filter((some) => some.label)) {
    const [{ x, y }, gap] = [spot.screen, spot.reach + CELL];
    write(spot.label, { font: `600 ${height}px`, colour: spotColour(spot, theme) }, (width) => [
      [x - width / 2, y - gap - height], [x - width / 2, y + gap], [x + gap, y - height / 2], [x - gap - width, y - height / 2],
    ]);
  }
  for (const group of picture.groups.filter(({ isNamed }) => isNamed)) {
    const style = { font: `italic 600 ${height}px`, colour: group.isAlert ? theme.alert : theme.text, group };
    const middles = [...group.lines.map((link) => middleOf(link.course)), ...group.members.map((node) => node.screen)];
    write(shortened(group.name), style, (width) => middles.flatMap(({ x, y }) =>
      [[x - width / 2, y - height - 22], [x - width / 2, y + 22]]));
  }
  // An important label may cover a lesser node, but never the other way round.
  const lines = [...picture.routes, ...picture.demands.filter((line) => !picture.isAboutLinks || isUrgent(picture, line))];
  const numbers = [];
  const number = (some, distance) => numbers.push(...paintNumbers(context, picture, some, room, distance));
  const [important, lesser] = [named.filter(rank), named.filter((node) => !rank(node))];
  const hubs = important.slice(0, MAX_HUBS).filter((node) => node.ends >= HUB_LINES);
  hubs.forEach(keepClear);
  hubs.forEach(label);
  important.forEach(keepClear);
  for (const box of picture.signs) room.take(box);
  number(lines.filter((line) => isUrgent(picture, line)), 0);
  const others = lines.filter((line) => !isUrgent(picture, line));
  // In a crowd, the names of the other sites would leave the numbers no room.
  if (air) number(others, air);
  important.filter((node) => !hubs.includes(node)).slice(0, MAX_LABELS).forEach(label);
  lesser.forEach(keepClear);
  if (!air) number(others, others.length > MANY_LINES ? 8 : 1);
  lesser.slice(0, MAX_LABELS).forEach(label);

  const few = visibleLinks.length * PIXELS_PER_COST < area && (picture.isAboutLinks || !picture.demands.length);
  const showsLoad = (link) => link.load?.percent != null && picture.scene.tool !== "network";
  const loaded = visibleLinks.filter(showsLoad).sort((a, b) => b.load.percent - a.load.percent);
  const loads = loaded.length * PIXELS_PER_NAME < area ? loaded : loaded.filter((link) => picture.marks.fullLinks.includes(link));
  for (const link of new Set(chosenRoute?.lanes.map((lane) => lane.link) ?? [...loads, ...(few ? visibleLinks : [])])) {
    if (link.cost === undefined) continue;
    const { x, y } = middleOf(link.course);
    const across = Math.atan2(link.to.screen.x - link.from.screen.x, link.from.screen.y - link.to.screen.y);
    // Parallel links have their costs on the line, where it is plain which is whose.
    const sides = link.parallels && !link.lanes.length ? [0] : [-1, 1];
    const isFull = showsLoad(link) && picture.marks.fullLinks.includes(link);
    const colour = isFull ? theme.avoided : chosenRoute ? theme.text : theme.node;
    const aside = bundleWidth(link) / 2 + (link.lanes.length ? 6 : 0);
    const text = showsLoad(link) ? `${Math.round(link.load.percent)} %` : amount(link.cost);
    write(text, { font: `${isFull ? 600 : 400} ${height - 1}px`, colour }, (width) => sides.map((side) => [
      x - width / 2 + side * Math.cos(across) * (width / 2 + 6 + aside),
      y - height / 2 + side * Math.sin(across) * (height / 2 + 4 + aside),
    ]));
  }
  context.globalAlpha = 1;
  return { labels: drawn, numbers };
}

const shortened = (name) => (name.length > MAX_CHARACTERS ? `${name.slice(0, MAX_CHARACTERS - 1)}…` : name);
