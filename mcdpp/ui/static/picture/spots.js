// Places on the ground: where lines come near, a gap in the drawing, a cut. And the scale bar.

import { disc, stroke } from "./strokes.js";

const RING = 13;
const MOST_LABELLED = 40;
const BAR_PIXELS = 130;

export const spotColour = ({ kind }, theme) => ({ closest: theme.node, gap: theme.avoided })[kind] ?? theme.alert;

/** Sets the `course` of each spot, and the `screen` position and `reach` of its ring. */
export function placeSpots({ spots, view, projection }) {
  for (const spot of spots) {
    const [a, b] = (spot.course = [spot.world[0], spot.world.at(-1)].map(view.toScreen));
    spot.screen = { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 };
    spot.reach = spot.radius ? Math.max(3, (spot.radius * view.scale) / projection.metresAt(spot.world[0])) : RING;
  }
}

export function paintSpots(context, { spots, theme, view, hovered }) {
  const seen = spots.filter(({ course, reach }) => view.shows(course, reach));
  for (const spot of seen) {
    const { screen, reach, course, kind } = spot;
    const colour = spotColour(spot, theme);
    disc(context, screen, reach, colour, spot === hovered?.spot ? 0.4 : kind === "closest" ? 0 : 0.16);
    Object.assign(context, { strokeStyle: colour, lineWidth: kind === "closest" ? 1.2 : 2 });
    context.stroke();
    if (kind !== "cut") stroke(context, [{ course }], { colour, width: 2, dash: kind === "gap" ? [1.5, 2.5] : [] });
  }
  return seen.slice(0, MOST_LABELLED);
}

/** Returns the bar's `metres` and `pixels`. It is true at the middle of the view. */
export function paintScaleBar(context, { view, projection, theme }) {
  const aPixel = projection.metresAt(view.toWorld({ x: view.width / 2, y: view.height / 2 })) / view.scale;
  const power = 10 ** Math.floor(Math.log10(aPixel * BAR_PIXELS));
  const metres = power * [5, 2, 1].find((times) => times === 1 || times * power <= aPixel * BAR_PIXELS);
  const [right, y, pixels] = [view.width - 14, view.height - 52, metres / aPixel];
  const course = [{ x: right - pixels, y: y - 5 }, { x: right - pixels, y }, { x: right, y }, { x: right, y: y - 5 }];
  stroke(context, [{ course }], { colour: theme.paper, width: 4.5 });
  stroke(context, [{ course }], { colour: theme.text, width: 1.3, alpha: 0.8 });
  const text = metres < 1000 ? `${metres} m` : `${(metres / 1000).toLocaleString("en")} km`;
  Object.assign(context, { font: `12px ${theme.font}`, textAlign: "center", textBaseline: "bottom", lineWidth: 3.5 });
  Object.assign(context, { strokeStyle: theme.paper, fillStyle: theme.text });
  context.strokeText(text, right - pixels / 2, y - 3);
  context.fillText(text, right - pixels / 2, y - 3);
  return { metres, pixels, box: { x: right - pixels, y: y - 18, width: pixels, height: 20 } };
}
