// The two charts, drawn as SVG at the width that they are shown in.

import { svg } from "./dom.js";
import { short, unitOf } from "./units.js";

export const MARKS = { mean: "●", nominal: "■", design: "▲" };
export const COLOURS = ["#0b6aa8", "#c4500a", "#00795a", "#a8487f", "#1c2530", "#8a7400", "#5d55c4", "#3d97a8"];

/** Return an axis over a span in the zoo's units, with round ticks in the user's. */
function axis(name, system, [low, high], [from, to]) {
  const [unit, size] = unitOf(name, system);
  const rough = (high - low) / size / Math.max(Math.abs(to - from) / 65, 4.5);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((each) => each * power >= rough) * power;
  const place = (value) => from + ((value - low) / (high - low)) * (to - from);
  const ticks = [];
  for (let count = Math.ceil(low / size / step); count * step * size <= high && ticks.length < 20; count++) {
    ticks.push({ at: place(count * step * size), text: short(count * step, 6) });
  }
  return { place, ticks, title: unit ? `${name} (${unit})` : name };
}

const rule = (style, x1, y1, x2, y2) => svg("line", { class: style, x1, y1, x2, y2 });
const note = (x, y, text, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, text);
const frame = (width, height, label, ...parts) =>
  svg("svg", { viewBox: `0 0 ${width} ${height}`, width: "100%", role: "img", "aria-label": label }, parts);

function mark(kind, x, y) {
  const shapes = {
    mean: `M${x - 5} ${y}a5 5 0 1 0 10 0a5 5 0 1 0 -10 0`,
    nominal: `M${x - 4.5} ${y - 4.5}h9v9h-9z`,
    design: `M${x} ${y - 6}l6 11h-12z`,
  };
  return svg("path", { d: shapes[kind], class: kind, fill: "currentColor" });
}

/** One line for each model, with the leader's interval behind all and any limit of bending across them. */
export function strengthChart({ results, lead, limit, measure, system, width }) {
  const ends = (result) => (result?.interval ?? []).map((factor) => factor * result[measure]);
  const most = 1.06 * Math.max(...results.flatMap((result) => [result[measure], ...ends(result)]));
  const left = Math.min(12 + 6.7 * Math.max(...results.map((result) => result.model.name.length)), 0.48 * width);
  const [top, bottom] = [20, 28 + 18 * results.length];
  const x = axis(measure, system, [0, limit < 1.3 * most ? Math.max(most, 1.04 * limit) : most], [left, width - 16]);
  const [low, high] = results.includes(lead) ? ends(lead).map(x.place) : [];
  const room = Math.floor((left - 4) / 6.3);
  const lines = results.map((result, index) => {
    const [y, { name, kind }] = [top + 13 + 18 * index, result.model];
    const [from, to] = ends(result).map(x.place);
    return [
      rule("grid", left, y, width - 16, y),
      note(left - 6, y + 4, name.length > room ? `…${name.slice(1 - room)}` : name, "end"),
      from && svg("line", { x1: from, x2: to, y1: y, y2: y, stroke: COLOURS[0], "stroke-width": 2 }),
      mark(kind, x.place(result[measure]), y),
    ];
  });
  return frame(
    width,
    bottom + 36,
    "The strength by each model. The table below has the numbers.",
    low && svg("rect", { class: "band", x: low, y: top, width: high - low, height: bottom - top }),
    x.ticks.map(({ at, text }) => [rule("grid", at, top, at, bottom), note(at, bottom + 14, text)]),
    lines,
    limit < 1.3 * most && [
      rule("limit", x.place(limit), top - 4, x.place(limit), bottom),
      note(x.place(limit), top - 8, "fails in bending", "end"),
    ],
    note((left + width) / 2, bottom + 31, x.title),
  );
}

/** Each curve is a list of points `{ x, y, outside }`. It is dashed where the member is out of its model's range. */
export function sweepChart({ curves, input, span, current, measure, system, width }) {
  const [height, left, top] = [300, 56, 26];
  const heights = curves.flat().map((point) => point.y);
  const x = axis(input, system, span, [left, width - 16]);
  const y = axis(measure, system, [0, 1.05 * Math.max(1e-9, ...heights.filter(Number.isFinite))], [height - 38, top]);
  const paths = curves.flatMap((points, index) =>
    [false, true].map((outside) => {
      const drawn = (point) => Number.isFinite(point?.y);
      const joins = (at) => drawn(points[at - 1]) && (points[at].outside || points[at - 1].outside) === outside;
      const move = (point, at) =>
        drawn(point) ? `${joins(at) ? "L" : "M"}${x.place(point.x)} ${y.place(point.y)}` : "";
      const style = { fill: "none", stroke: COLOURS[index % COLOURS.length], "stroke-width": outside ? 1.2 : 2.2 };
      return svg("path", { d: points.map(move).join(""), ...style, "stroke-dasharray": outside && "4 4" });
    }),
  );
  return frame(
    width,
    height,
    `${y.title} against ${x.title}`,
    x.ticks.map(({ at, text }) => [rule("grid", at, top, at, height - 38), note(at, height - 23, text)]),
    y.ticks.map(({ at, text }) => [rule("grid", left, at, width - 16, at), note(left - 6, at + 4, text, "end")]),
    svg("line", { x1: x.place(current), x2: x.place(current), y1: top - 4, y2: height - 38, stroke: "#6d7680" }),
    paths,
    note(Math.max(x.place(current), 110), top - 9, "this member"),
    note(0, 12, y.title, "start"),
    note((left + width) / 2, height - 5, x.title),
  );
}
