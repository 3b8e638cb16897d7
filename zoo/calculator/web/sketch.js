// The member to scale: an elevation of one shear span, and the section.

import { svg } from "./dom.js";

const [SHEET_WIDTH, SHEET_HEIGHT] = [380, 235];

const box = (style, x, y, width, height) => svg("rect", { class: style, x, y, width, height });
const stroke = (style, ...points) => svg("polyline", { class: style, points: points.join(" ") });
const caption = (x, y, text, anchor = "middle") => svg("text", { x, y, "text-anchor": anchor }, text);
const rho = (index) => ["ρ", svg("tspan", { dy: 3, "font-size": 9 }, index)];

function across(from, to, y, text, offset = 13) {
  const ends = [from, to].map((x) => stroke("dimension", [x, y - 4], [x, y + 4]));
  return [ends, stroke("dimension", [from, y], [to, y]), caption((from + to) / 2, y + offset, text)];
}

function down(x, from, to, text) {
  const ends = [from, to].map((y) => stroke("dimension", [x - 4, y], [x + 4, y]));
  return [ends, stroke("dimension", [x, from], [x, to]), caption(x + 4, (from + to) / 2 + 4, text, "start")];
}

/** An arrow that ends at a point, coming along a direction. */
function arrow(x, y, dx, dy) {
  const barb = (side) => [x - 6 * dx + 4 * side * dy, y - 6 * dy + 4 * side * dx];
  return [stroke("force", [x - 22 * dx, y - 22 * dy], [x, y]), stroke("force", barb(1), [x, y], barb(-1))];
}

/** Return the places of bars between two ends. Where no spacing is given they are only symbols. */
function spaced(from, to, spacing) {
  const gap = Math.max(spacing || (to - from) / 4, 3);
  return Array.from({ length: Math.max(Math.floor((to - from) / gap), 0) + 1 }, (_, index) => from + index * gap);
}

/** Scatter short strokes evenly, and the same way each time: steps of irrational size never repeat. */
function fibres(x, y, width, height) {
  return Array.from({ length: 70 }, (_, index) => {
    const px = x + 4 + ((index * 0.7549) % 1) * (width - 8);
    const py = y + 4 + ((index * 0.5698) % 1) * (height - 8);
    const [dx, dy] = [3 * Math.cos(index * 2.4), 3 * Math.sin(index * 2.4)];
    return stroke("dimension", [px - dx, py - dy], [px + dx, py + dy]);
  });
}

function beam(member, { b, h, d, a }) {
  const support = member.plate_support ?? 0;
  const load = member.plate_load ?? 0;
  // The lengths that are drawn before the support and after the load.
  const before = support / 2 + 0.15 * h;
  const after = load / 2 + 0.15 * h;
  const scale = Math.min(280 / (before + a + after + b), 135 / h);
  // From here on, places on the sheet: first across it, then down.
  const left = 22;
  const reactionAt = left + before * scale;
  const loadAt = reactionAt + a * scale;
  const right = loadAt + after * scale;
  const section = right + 38;
  const width = b * scale;
  const top = 48 + (135 - h * scale) / 2;
  const steel = top + d * scale;
  const bottom = top + h * scale;
  const cover = Math.min(4, (h * scale) / 6);
  const plate = (middle, length, y) => box("plate", middle - (length * scale) / 2, y, length * scale, 3);
  const layers = spaced(top + (h * scale) / 6, steel - 4, member.spacing_h * scale);
  return [
    box("concrete", left, top, right - left, h * scale),
    member.fiber_volume > 0 && fibres(left, top, right - left, h * scale),
    member.rho_v > 0 &&
      spaced(reactionAt, loadAt, member.tie_spacing * scale).map((x) => stroke("web", [x, top + cover], [x, steel])),
    member.rho_h > 0 && layers.map((y) => stroke("web", [left + cover, y], [right, y])),
    stroke("bar", [left + cover, steel], [right, steel]),
    member.rho_v > 0 && caption(reactionAt + 0.55 * (loadAt - reactionAt), top + 15, rho("v")),
    member.rho_h > 0 && caption(left + 4, layers[Math.floor(layers.length / 2)] - 2, rho("h"), "start"),
    caption((reactionAt + loadAt) / 2, steel - 5, rho("l")),
    [
      plate(reactionAt, support, bottom),
      plate(loadAt, load, top - 3),
      arrow(reactionAt, bottom + 4, 0, -1),
      arrow(loadAt, top - 4, 0, 1),
    ],
    caption(reactionAt - 7, bottom + 24, "V", "end"),
    support > 0 && caption(reactionAt + (support * scale) / 2 + 5, bottom + 13, "support plate", "start"),
    load > 0 && caption(loadAt - (load * scale) / 2 - 5, top - 6, "loading plate", "end"),
    across(reactionAt, loadAt, bottom + 33, "a"),
    down(right + 12, top, steel, "d"),
    box("concrete", section, top, width, h * scale),
    stroke("bar", [section + width / 6, steel], [section + (5 * width) / 6, steel]),
    across(section, section + width, bottom + 12, "b"),
    down(section + width + 12, top, bottom, "h"),
  ];
}

function column(member, { b, h, d, a }) {
  const scale = Math.min(135 / a, 105 / h, 110 / b);
  // Places on the sheet: first of the elevation, then of the section.
  const left = 65;
  const width = h * scale;
  const middle = left + width / 2;
  const base = 180;
  const top = base - a * scale;
  const cover = Math.min(h - d, h / 2) * scale;
  const section = left + width + 70;
  const depth = b * scale;
  const upper = base - depth - 15;
  const ties = spaced(top + 4, base, member.tie_spacing * scale);
  return [
    box("concrete", left - 25, base, width + 50, 12),
    box("concrete", left, top, width, a * scale),
    member.rho_v > 0 && ties.map((y) => stroke("web", [left + cover, y], [left + width - cover, y])),
    [left + cover, left + width - cover].map((x) => stroke("bar", [x, top], [x, base + 9])),
    member.rho_v > 0 && caption(middle, (top + base) / 2, rho("v")),
    [arrow(middle, top - 2, 0, 1), caption(middle + 7, top - 14, "axial load", "start")],
    [arrow(left - 2, top, 1, 0), caption(left - 28, top + 4, "V", "end")],
    down(left + width + 14, top, base, "a"),
    across(left, left + width, base + 22, "h"),
    box("concrete", section, upper, width, depth),
    [section + cover, section + width - cover].map((x) =>
      stroke("bar", [x, upper + depth / 7], [x, upper + (6 * depth) / 7]),
    ),
    caption(section + width / 2, upper + depth / 2 + 4, rho("l")),
    across(section + cover, section + width, upper - 10, "d", -5),
    across(section, section + width, upper + depth + 12, "h"),
    down(section + width + 12, upper, upper + depth, "b"),
  ];
}

/** Return the sketch. A size that is blank gets a usual proportion, and the sketch then says so. */
export function sketch(shape, member) {
  const d = member.d ?? 0.9 * (member.h ?? 500);
  const sizes = { d, h: member.h ?? d / 0.9, b: member.b ?? d / 2, a: member.a ?? 2 * d };
  const whole = Object.keys(sizes).every((name) => name in member);
  return svg(
    "svg",
    { viewBox: `0 0 ${SHEET_WIDTH} ${SHEET_HEIGHT}`, role: "img", "aria-label": "The member's elevation and section" },
    shape === "column" ? column(member, sizes) : beam(member, sizes),
    !whole && caption(0, 12, "Not to scale: a size is blank.", "start"),
  );
}
