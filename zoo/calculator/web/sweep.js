// The chart of one input varied.

import { completedFor } from "./answers.js";
import { exceedsConcrete, predict } from "./assess.js";
import { chartWidth, colourOf, sweepChart } from "./charts.js";
import { impossible } from "./checks.js";
import { MEASURES } from "./data.js";
import { fill, html } from "./dom.js";
import { meaningOf } from "./form.js";
import { exactValues, has } from "./members.js";
import { groups, isColumn, state } from "./state.js";
import { called, inputText, listed, quantityOf } from "./units.js";
import { measureOf } from "./wording.js";

const POINTS = 60;
// These grow with the member's depth, so that it keeps its shape and the size effect shows.
const WITH_DEPTH = ["h", "d", "a", "clear_span", "plate_load", "plate_support", "tie_spacing"];
// Two measures of one concrete.
const CONCRETE = ["fc", "fcu"];
// The ratios that the caption gives, where they are held.
const RATIOS = ["a_d", "axial_ratio"];
// The chart ends at this many times the greatest strength of a middling model.
const HEADROOM = 3;
// For each input of which a member may have none, the span to show then.
const SPANS_FROM_ZERO = { rho_v: [0, 1], rho_h: [0, 1], fiber_volume: [0, 1], axial_load: [0, 1000] };

/** A custom table may have a column d too. */
const isDepth = (name) => (name === "d" || (name === "h" && isColumn())) && !quantityOf(name).own;

function spanOf(name, value) {
  const { tested, own } = quantityOf(name);
  if (tested && tested[0] < tested[1]) return [Math.min(tested[0], value), Math.max(tested[1], value)];
  if (value < 0) return [2.5 * value, -value];
  if (!own && has(SPANS_FROM_ZERO, name)) return value ? [0, 4 * value] : SPANS_FROM_ZERO[name];
  return value ? [value / 3, 2.5 * value] : [0, 1];
}

/** Return the inputs that change in proportion with one. The axial load follows the section, to keep its stress. */
function followersOf(input, member) {
  if (quantityOf(input).own) return [];
  const names = [
    ...(isDepth(input) ? WITH_DEPTH : []),
    ...(isDepth(input) || input === "b" ? ["axial_load"] : []),
    ...(CONCRETE.includes(input) ? CONCRETE : []),
  ];
  return names.filter((name) => name !== input && member[name]);
}

function withInput(member, input, value) {
  const varied = { ...member, [input]: value };
  for (const name of followersOf(input, member)) varied[name] *= value / member[input];
  return varied;
}

/** A point has no `y` where the member is impossible, and is `absurd` where the strength is. */
function curveOf(model, member, input, [low, high], measure) {
  return Array.from({ length: POINTS + 1 }, (_, index) => {
    const x = low + ((high - low) * index) / POINTS;
    const varied = withInput(member, input, x);
    if (Object.keys(varied).some((name) => impossible(name, varied))) return { x };
    const result = predict(model, completedFor(model, varied).completed);
    if (result.missing.length) return { x };
    return {
      x,
      y: result.strengths[measure],
      outside: result.inRange === false,
      absurd: exceedsConcrete(result, varied),
    };
  });
}

const heightsOf = (curve) => curve.filter(({ y, absurd }) => y > 0 && !absurd).map(({ y }) => y);

/** Return the greatest strength to draw, so that one wild model cannot flatten the others. */
function ceilingOf(curves, plotted) {
  const tops = curves.map((curve) => Math.max(0, ...heightsOf(curve)));
  const sound = tops.filter((top, index) => top > 0 && !plotted[index].setApart);
  const judges = (sound.length ? sound : tops.filter(Boolean)).sort((x, y) => x - y);
  return HEADROOM * judges[Math.floor((judges.length - 1) / 2)];
}

/** Say why a curve is flat, or not all there. */
function curveNote({ model, rules }, curve, input, isDrawn) {
  const heights = heightsOf(curve);
  if (!heights.length) return "gives no possible strength here";
  if (curve.some((point) => point.y > 0 && !isDrawn(point))) return "runs off the chart";
  if (Math.max(...heights) - Math.min(...heights) > 1e-9 * heights[0]) return "";
  if (isDepth(input)) return "has no size effect here";
  const read = [...model.needs, ...Object.keys(model.defaults), ...rules.flatMap((rule) => rule.sources)];
  return read.includes(input) ? `does not change with ${called(input)} here` : `does not use ${called(input)}`;
}

function inputChoice(inputs, chosen, update) {
  const label = (name) => (quantityOf(name).lettered ? `${called(name)}: ${meaningOf(name)}` : called(name));
  const options = inputs.map((name) => html("option", { value: name, selected: name === chosen }, label(name)));
  const change = (event) => {
    state.sweep = event.target.value;
    update();
  };
  return html("p", { class: "screen" }, html("label", {}, "Vary ", html("select", { id: "swept", change }, options)));
}

/** Say what changes with the input, and what is held. */
function sweepCaption(input, inputs, member) {
  const followers = followersOf(input, member).filter((name) => inputs.includes(name));
  const [before, after] = [member, withInput(member, input, 2 * member[input] + 1)].map((each) =>
    exactValues(each, RATIOS),
  );
  const ratios = followers.length ? RATIOS.filter((name) => Math.abs(after[name] / before[name] - 1) < 1e-9) : [];
  const held = [
    ...ratios.map((name) => `${called(name)} = ${inputText(name, before[name], "si", 3)}`),
    ...inputs.filter((name) => name !== input && !followers.includes(name)).map(called),
  ];
  const parts = [
    followers.length && `In proportion with ${called(input)}: ${listed(followers)}.`,
    held.length && `Held: ${held.join(", ")}.`,
    "A line is dashed outside its model's range.",
  ];
  return html("p", { id: "held", class: "muted" }, parts.filter(Boolean).join(" "));
}

export function showSweep(plotted, member, update) {
  const inputs = groups().flatMap((group) => group.fields.filter((name) => has(member, name)));
  const input = inputs.includes(state.sweep) ? state.sweep : inputs[0];
  if (!input) return fill("sweep");
  const measure = isDepth(input) ? "v" : (measureOf(...plotted) ?? MEASURES[0]);
  const span = spanOf(input, member[input]);
  const whole = plotted.map(({ model }) => curveOf(model, member, input, span, measure));
  const ceiling = ceilingOf(whole, plotted);
  const isDrawn = ({ y, absurd }) => y <= ceiling && !absurd;
  const curves = whole.map((curve) => curve.map((point) => (isDrawn(point) ? point : { x: point.x })));
  const key = (result, index) => {
    const note = curveNote(result, whole[index], input, isDrawn);
    const line = html("b", { style: `color: ${colourOf(index)}` }, "━ ");
    return html("span", {}, line, result.model.name, note && html("span", { class: "muted" }, ` (${note})`));
  };
  const chart = { curves, input, span, current: member[input], measure, system: state.units, width: chartWidth() };
  fill(
    "sweep",
    html("h2", {}, "One input varied"),
    inputChoice(inputs, input, update),
    html("div", { class: "legend" }, plotted.map(key)),
    plotted.length ? sweepChart(chart) : html("p", {}, "Tick a model in the table to plot it."),
    sweepCaption(input, inputs, member),
  );
}
