// The chart of one input varied.

import { completedFor } from "./answers.js";
import { predict } from "./assess.js";
import { chartWidth, colourOf, sweepChart } from "./charts.js";
import { impossible } from "./checks.js";
import { MEASURES } from "./data.js";
import { fill, html } from "./dom.js";
import { meaningOf } from "./form.js";
import { has } from "./members.js";
import { groups, state } from "./state.js";
import { called, quantityOf } from "./units.js";
import { measureOf } from "./wording.js";

const POINTS = 60;
// These grow with the effective depth, so that the member keeps its shape and the size effect shows.
const WITH_DEPTH = ["h", "a", "clear_span", "plate_load", "plate_support"];
// For each input of which a member may have none, the span to show then.
const SPANS_FROM_ZERO = { rho_v: [0, 1], rho_h: [0, 1], fiber_volume: [0, 1], axial_load: [0, 1000] };

/** A custom table may have a column d too. */
const isEffectiveDepth = (name) => name === "d" && !quantityOf(name).own;

function spanOf(name, value) {
  const { tested, own } = quantityOf(name);
  if (tested && tested[0] < tested[1]) return [Math.min(tested[0], value), Math.max(tested[1], value)];
  if (value < 0) return [2.5 * value, -value];
  if (!own && has(SPANS_FROM_ZERO, name)) return value ? [0, 4 * value] : SPANS_FROM_ZERO[name];
  return value ? [value / 3, 2.5 * value] : [0, 1];
}

function withInput(member, input, value) {
  const varied = { ...member, [input]: value };
  if (!isEffectiveDepth(input)) return varied;
  for (const name of WITH_DEPTH) {
    if (has(member, name)) varied[name] *= value / member.d;
  }
  return varied;
}

function curveOf(model, member, input, [low, high], measure) {
  return Array.from({ length: POINTS + 1 }, (_, index) => {
    const x = low + ((high - low) * index) / POINTS;
    const varied = withInput(member, input, x);
    if (Object.keys(varied).some((name) => impossible(name, varied))) return { x };
    const result = predict(model, completedFor(model, varied).completed);
    return { x, y: result.strengths?.[measure], outside: result.inRange === false };
  });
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

function sweepCaption(input, member) {
  const parts = ["The other inputs stay as they are."];
  if (isEffectiveDepth(input)) parts[0] = "The other lengths, except the width, grow with d.";
  if (groups().some((group) => group.parts && has(member, group.parts.ratio)))
    parts.push("The steel ratios stay the same.");
  return html("p", { class: "muted" }, [...parts, "A line is dashed outside its model's range."].join(" "));
}

export function showSweep(plotted, member, update) {
  const inputs = groups().flatMap((group) => group.fields.filter((name) => has(member, name)));
  const input = inputs.includes(state.sweep) ? state.sweep : inputs[0];
  if (!input) return fill("sweep");
  const measure = isEffectiveDepth(input) ? "v" : (measureOf(...plotted) ?? MEASURES[0]);
  const span = spanOf(input, member[input]);
  const curves = plotted.map(({ model }) => curveOf(model, member, input, span, measure));
  const key = ({ model }, index) =>
    html("span", {}, html("b", { style: `color: ${colourOf(index)}` }, "━ "), model.name);
  const chart = { curves, input, span, current: member[input], measure, system: state.units, width: chartWidth() };
  fill(
    "sweep",
    html("h2", {}, "One input varied"),
    inputChoice(inputs, input, update),
    html("div", { class: "legend" }, plotted.map(key)),
    plotted.length ? sweepChart(chart) : html("p", {}, "Tick a model in the table to plot it."),
    sweepCaption(input, member),
  );
}
