// The two charts, drawn as SVG at the width that they are shown in.

import { byId, svg } from "./dom.js";
import { headingOf, short, unitOf } from "./units.js";

export const MARKS = { mean: "●", nominal: "■", design: "▲" };
const COLOURS = ["#0b6aa8", "#c4500a", "#00795a", "#a8487f", "#1c2530", "#8a7400", "#5d55c4", "#3d97a8"];
// Sizes in pixels.
const LETTER_WIDTH = 6.7;
const ROW_HEIGHT = 18;
const TICK_GAP = 65;
const MOST_TICKS = 20;

export const colourOf = (index) => COLOURS[index % COLOURS.length];
export const chartWidth = () => Math.max(byId("output").clientWidth, 280);

/** Return the least of 1, 2 and 5 times a power of ten that reaches a value. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find((each) => each * power >= least) * power;
}

/** Return an axis over a span in the zoo's units, with round ticks in the user's. */
function axis(name, system, [low, high], [from, to]) {
  const { size } = unitOf(name, system);
  const gaps = Math.max(Math.abs(to - from) / TICK_GAP, 4.5);
  const step = roundStep((high - low) / size / gaps) * size;
  const place = (value) => from + ((value - low) / (high - low)) * (to - from);
  const ticks = [];
  for (let count = Math.ceil(low / step); count * step <= high && ticks.length < MOST_TICKS; count++) {
    ticks.push({ at: place(count * step), text: short((count * step) / size, 6) });
  }
  return { place, ticks, title: headingOf(name, system) };
}

const segment = (style, x1, y1, x2, y2) => svg("line", { class: style, x1, y1, x2, y2 });
const note = (x, y, text, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, text);
const frame = (width, height, label, ...parts) =>
  svg("svg", { viewBox: `0 0 ${width} ${height}`, width: "100%", role: "img", "aria-label": label }, parts);

function marker(kind, x, y) {
  const shapes = {
    mean: `M${x - 5} ${y}a5 5 0 1 0 10 0a5 5 0 1 0 -10 0`,
    nominal: `M${x - 4.5} ${y - 4.5}h9v9h-9z`,
    design: `M${x} ${y - 6}l6 11h-12z`,
  };
  return svg("path", { d: shapes[kind], class: kind, fill: "currentColor" });
}

/** One line for each model, with the lead's interval behind all, and across them the `limit` of bending if near. */
export function strengthChart({ results, lead, limit, measure, system, width }) {
  const strength = (result) => result.strengths[measure];
  const ends = (result) => (result.interval ?? []).map((factor) => factor * strength(result));
  const greatest = 1.06 * Math.max(...results.map(strength), ...results.flatMap(ends));
  const showsLimit = limit < 1.3 * greatest;
  const longestName = Math.max(...results.map((result) => result.model.name.length));
  const left = Math.min(20 + LETTER_WIDTH * longestName, 0.48 * width);
  const right = width - 16;
  const top = 20;
  const bottom = top + 8 + ROW_HEIGHT * results.length;
  const x = axis(measure, system, [0, showsLimit ? Math.max(greatest, 1.04 * limit) : greatest], [left, right]);
  const room = Math.round((left - 4) / LETTER_WIDTH);
  const row = (result, index) => {
    const { name, kind } = result.model;
    const y = top + 13 + ROW_HEIGHT * index;
    const [from, to] = ends(result).map(x.place);
    return [
      segment("grid", left, y, right, y),
      note(left - 6, y + 4, name.length > room ? `…${name.slice(1 - room)}` : name, "end"),
      result.interval && segment("interval", from, y, to, y),
      marker(kind, x.place(strength(result)), y),
    ];
  };
  const [low, high] = results.includes(lead) ? ends(lead).map(x.place) : [];
  return frame(
    width,
    bottom + 36,
    "The strength by each model. The table below has the numbers.",
    low && svg("rect", { class: "band", x: low, y: top, width: high - low, height: bottom - top }),
    x.ticks.map(({ at, text }) => [segment("grid", at, top, at, bottom), note(at, bottom + 14, text)]),
    results.map(row),
    showsLimit && [
      segment("limit", x.place(limit), top - 4, x.place(limit), bottom),
      note(x.place(limit), top - 8, "fails in bending", "end"),
    ],
    note((left + width) / 2, bottom + 31, x.title),
  );
}

/** Return the path through those stretches of a curve that are out of range, or through those that are in it. */
function stretches(points, outside, x, y) {
  const isDrawn = (point) => Number.isFinite(point?.y);
  const commands = points.map((point, index) => {
    if (!isDrawn(point)) return "";
    const before = points[index - 1];
    const joined = isDrawn(before) && (point.outside || before.outside) === outside;
    return `${joined ? "L" : "M"}${x.place(point.x)} ${y.place(point.y)}`;
  });
  return commands.join("");
}

/** Each curve is a list of points `{ x, y, outside }`. It is dashed where the member is out of its model's range. */
export function sweepChart({ curves, input, span, current, measure, system, width }) {
  const height = 300;
  const left = 62;
  const right = width - 16;
  const top = 26;
  const bottom = height - 38;
  const strengths = curves.flat().map((point) => point.y);
  const x = axis(input, system, span, [left, right]);
  const y = axis(measure, system, [0, 1.05 * Math.max(1e-9, ...strengths.filter(Number.isFinite))], [bottom, top]);
  const paths = curves.map((points, index) => [
    svg("path", { class: "curve", stroke: colourOf(index), d: stretches(points, false, x, y) }),
    svg("path", { class: "curve outside", stroke: colourOf(index), d: stretches(points, true, x, y) }),
  ]);
  return frame(
    width,
    height,
    `${y.title} against ${x.title}`,
    x.ticks.map(({ at, text }) => [segment("grid", at, top, at, bottom), note(at, bottom + 15, text)]),
    y.ticks.map(({ at, text }) => [segment("grid", left, at, right, at), note(left - 6, at + 4, text, "end")]),
    segment("current", x.place(current), top - 4, x.place(current), bottom),
    paths,
    note(Math.min(Math.max(x.place(current), 110), width - 42), top - 9, "this member"),
    note(0, 12, y.title, "start"),
    note((left + width) / 2, height - 5, x.title),
  );
}
