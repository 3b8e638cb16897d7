// One model's worked calculation, and the chart of one input varied.

import { predict } from "./assess.js";
import { COLOURS, sweepChart } from "./charts.js";
import { RULES } from "./data.js";
import { fill, html } from "./dom.js";
import { meaningOf } from "./form.js";
import { filledIn, leaves, operator, pieces, symbol, typeset } from "./mathml.js";
import { has, impossible } from "./members.js";
import { cautionLine, cautionsOf, chartWidth, measureOf } from "./results.js";
import { groups, state } from "./state.js";
import { quantityOf, short } from "./units.js";

const POINTS = 60;
// These grow with d, so that the member keeps its shape and the size effect shows.
const WITH_DEPTH = ["h", "a", "clear_span", "plate_load", "plate_support"];

function workedStep({ name, tree, meaning, unit }, values) {
  const [value, filled] = [values[name], filledIn(tree, values)];
  const degrees = unit === "rad" ? ` = ${((value * 180) / Math.PI).toFixed(2)}°` : "";
  const result = html(
    "span",
    { class: "result" },
    Number.isFinite(value) ? `${short(value)} ${unit}${degrees}` : "undefined",
  );
  const equals = () => operator("=");
  const plain = !Array.isArray(tree) || JSON.stringify(filled) === JSON.stringify(tree);
  const general = typeset(typeof tree === "number" ? [symbol(name)] : [symbol(name), equals(), ...pieces(tree)]);
  return html(
    "div",
    { class: "step" },
    html("div", { class: "muted" }, meaning),
    html(
      "div",
      { class: "equation" },
      general,
      !plain && [leaves(tree) > 4 && html("br"), typeset([equals(), ...pieces(filled)])],
      typeset([equals()]),
      result,
    ),
  );
}

export function showDetail(result) {
  const { model, rules, inputs, steps } = result;
  const derived = rules.map((rule) =>
    workedStep({ ...rule, meaning: rule.assumed ? "assumed" : rule.meaning }, inputs),
  );
  const strengths = { ...result.values, [model.output]: result.own, v: result.v, V: result.V };
  const conversions = RULES.filter((rule) => ["v", "V"].includes(rule.name) && rule.sources.includes(model.output));
  fill(
    "detail",
    html("h2", {}, `Calculation: ${model.name}`),
    state.units === "us" &&
      html("p", { class: "muted" }, "The steps are in the formula's own units: mm, MPa, kN and %."),
    derived,
    model.steps.map((step) => workedStep(step, steps)),
    !model.steps.length &&
      html(
        "p",
        {},
        `An ensemble of networks has no steps to read. It gives ${model.output} = ${short(result.own)} ${quantityOf(model.output).unit}.`,
      ),
    conversions.filter((rule) => strengths[rule.name] > 0).map((rule) => workedStep(rule, strengths)),
    cautionsOf(result).map(cautionLine),
    html(
      "dl",
      { class: "facts" },
      model.facts.map(([label, text]) => [html("dt", {}, label), html("dd", {}, text)]),
    ),
  );
}

function spanOf(name, value) {
  if (name === "axial_load" && !value) return [0, 1000];
  if (value < 0) return [2.5 * value, -value];
  const mayVanish = ["rho_v", "rho_h", "fiber_volume", "axial_load"].includes(name);
  return [mayVanish ? 0 : value / 3, value ? (mayVanish ? 4 : 2.5) * value : 1];
}

function curveOf(model, member, input, [low, high], measure) {
  return Array.from({ length: POINTS + 1 }, (_, index) => {
    const x = low + ((high - low) * index) / POINTS;
    const varied = { ...member, [input]: x };
    for (const name of input === "d" ? WITH_DEPTH.filter((each) => has(member, each)) : [])
      varied[name] *= x / member.d;
    if (Object.keys(varied).some((name) => impossible(name, varied))) return { x };
    const result = predict(model, varied);
    return { x, y: result[measure], outside: result.inRange === false };
  });
}

export function showSweep(plotted, member, update) {
  const inputs = groups().flatMap((group) => group.fields.filter((name) => has(member, name)));
  const input = inputs.includes(state.sweep) ? state.sweep : inputs[0];
  if (!input) return fill("sweep");
  const measure = input === "d" || !plotted.map(measureOf).includes("V") ? "v" : "V";
  const span = spanOf(input, member[input]);
  const curves = plotted.map(({ model }) => curveOf(model, member, input, span, measure));
  const option = (name) => html("option", { value: name, selected: name === input }, `${name}: ${meaningOf(name)}`);
  const change = (event) => {
    state.sweep = event.target.value;
    update();
  };
  const key = ({ model }, index) =>
    html("span", {}, html("b", { style: `color: ${COLOURS[index % COLOURS.length]}` }, "━ "), model.name);
  const chart = { curves, input, span, current: member[input], measure, system: state.units, width: chartWidth() };
  const held = input === "d" ? "The other lengths, except the width, grow with d" : "The other inputs stay as they are";
  fill(
    "sweep",
    html("h2", {}, "One input varied"),
    html(
      "p",
      { class: "screen" },
      html("label", {}, "Vary ", html("select", { id: "swept", change }, inputs.map(option))),
    ),
    html("div", { class: "legend" }, plotted.map(key)),
    plotted.length ? sweepChart(chart) : html("p", {}, "Tick a model in the table to plot it."),
    html("p", { class: "muted" }, `${held}. Steel keeps its ratio. A dashed line is out of that model's range.`),
  );
}
