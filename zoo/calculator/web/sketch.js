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

function fibres(x, y, width, height) {
  return Array.from({ length: 70 }, (_, index) => {
    const [px, py] = [x + 4 + ((index * 0.7549) % 1) * (width - 8), y + 4 + ((index * 0.5698) % 1) * (height - 8)];
    const [dx, dy] = [3 * Math.cos(index * 2.4), 3 * Math.sin(index * 2.4)];
    return stroke("dimension", [px - dx, py - dy], [px + dx, py + dy]);
  });
}

function beam(member, { b, h, d, a }) {
  const [support, load] = [member.plate_support ?? 0, member.plate_load ?? 0];
  const [before, after] = [support / 2 + 0.15 * h, load / 2 + 0.15 * h];
  const scale = Math.min(280 / (before + a + after + b), 135 / h);
  const [left, top] = [22, 48 + (135 - h * scale) / 2];
  const [foot, head, right] = [before, before + a, before + a + after].map((x) => left + x * scale);
  const [steel, bottom, section] = [top + d * scale, top + h * scale, right + 38];
  const [cover, width] = [Math.min(4, (h * scale) / 6), b * scale];
  const plate = (middle, length, y) => box("plate", middle - (length * scale) / 2, y, length * scale, 3);
  const layers = spaced(top + (h * scale) / 6, steel - 4, member.spacing_h * scale);
  return [
    box("concrete", left, top, right - left, h * scale),
    member.fiber_volume > 0 && fibres(left, top, right - left, h * scale),
    member.rho_v > 0 &&
      spaced(foot, head, member.tie_spacing * scale).map((x) => stroke("web", [x, top + cover], [x, steel])),
    member.rho_h > 0 && layers.map((y) => stroke("web", [left + cover, y], [right, y])),
    stroke("bar", [left + cover, steel], [right, steel]),
    member.rho_v > 0 && caption(foot + 0.55 * (head - foot), top + 15, rho("v")),
    member.rho_h > 0 && caption(left + 4, layers[Math.floor(layers.length / 2)] - 2, rho("h"), "start"),
    caption((foot + head) / 2, steel - 5, rho("l")),
    [
      plate(foot, support, bottom),
      plate(head, load, top - 3),
      arrow(foot, bottom + 4, 0, -1),
      arrow(head, top - 4, 0, 1),
    ],
    caption(foot - 7, bottom + 24, "V", "end"),
    support > 0 && caption(foot + (support * scale) / 2 + 5, bottom + 13, "support plate", "start"),
    load > 0 && caption(head - (load * scale) / 2 - 5, top - 6, "loading plate", "end"),
    across(foot, head, bottom + 33, "a"),
    down(right + 12, top, steel, "d"),
    box("concrete", section, top, width, h * scale),
    stroke("bar", [section + width / 6, steel], [section + (5 * width) / 6, steel]),
    across(section, section + width, bottom + 12, "b"),
    down(section + width + 12, top, bottom, "h"),
  ];
}

function column(member, { b, h, d, a }) {
  const scale = Math.min(135 / a, 105 / h, 110 / b);
  const [left, base, width, depth] = [65, 180, h * scale, b * scale];
  const [top, section, cover] = [base - a * scale, left + width + 70, Math.min(h - d, h / 2) * scale];
  const [upper, middle] = [base - depth - 15, left + width / 2];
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
    (shape === "column" ? column : beam)(member, sizes),
    !whole && caption(0, 12, "Not to scale: a size is blank.", "start"),
  );
}
