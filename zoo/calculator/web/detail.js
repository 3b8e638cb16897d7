// One model's worked calculation.

import { judgementOf, paragraphOf } from "./brief.js";
import { MEASURES } from "./data.js";
import { fill, html } from "./dom.js";
import { filledIn, leaves, operator, pieces, symbol, typeset } from "./mathml.js";
import { conversion } from "./members.js";
import { state } from "./state.js";
import { inputText, inWords, short, unitOf } from "./units.js";

// An expression with more numbers and names than this gets a second line for its filled-in form.
const ONE_LINE = 4;

function valueText(value, unit) {
  if (!Number.isFinite(value)) return "undefined";
  const degrees = unit === "rad" ? ` = ${((value * 180) / Math.PI).toFixed(2)}°` : "";
  return `${short(value)} ${unit}${degrees}`;
}

/** Show a step as its expression, then with the numbers filled in, then as its value. */
function workedStep({ name, tree, meaning, unit }, values) {
  const equals = () => operator("=");
  const general = typeof tree === "number" ? [symbol(name)] : [symbol(name), equals(), ...pieces(tree)];
  const filled = filledIn(tree, values);
  const worthFilling = Array.isArray(tree) && JSON.stringify(filled) !== JSON.stringify(tree);
  return html(
    "div",
    { class: "step" },
    html("div", { class: "muted" }, inWords(meaning ?? "")),
    html(
      "div",
      { class: "equation" },
      typeset(general),
      worthFilling && [leaves(tree) > ONE_LINE && html("br"), typeset([equals(), ...pieces(filled)])],
      typeset([equals()]),
      html("span", { class: "result" }, valueText(values[name], unit)),
    ),
  );
}

function inputSteps({ cautious, rules, inputs }) {
  return [
    ...cautious.map((rule) => workedStep({ ...rule, meaning: "assumed, on the safe side" }, inputs)),
    ...rules.map((rule) => workedStep({ ...rule, meaning: rule.assumed ? "assumed" : rule.meaning }, inputs)),
  ];
}

function modelSteps({ model, steps, output }) {
  if (model.steps.length) return model.steps.map((step) => workedStep(step, steps));
  const strength = Number.isNaN(output) ? "no strength" : `${model.output} = ${inputText(model.output, output, "si")}`;
  return html(
    "p",
    {},
    `This model averages many neural networks, so there are no steps to show. It gives ${strength}.`,
  );
}

function conversionSteps({ model, values, output, strengths }) {
  const known = { ...values, [model.output]: output, ...strengths };
  const others = MEASURES.filter((name) => name !== model.output && strengths[name] > 0);
  return others.map((name) => workedStep(conversion(model.output, name), known));
}

/** Return all that is said of a result, or only what its brief form leaves out, if that is `saidAbove`. */
function remarksOn(result, saidAbove) {
  const above = saidAbove ? judgementOf(result).map(({ cause }) => cause) : [];
  const lines = judgementOf(result, { inFull: true }).filter(({ cause }) => !above.includes(cause));
  const reasons = saidAbove && !result.unlikeTheTests ? result.record.optimism.join(" ") : "";
  return [lines.map(paragraphOf), reasons && html("p", { class: "muted" }, reasons)];
}

/** `saidAbove` is true of the lead, whose track record and cautions are already on the first screen. */
export function showDetail(result, saidAbove) {
  const { name, facts } = result.model;
  const inOtherUnits = unitOf(MEASURES[0], state.units).size !== 1;
  fill(
    "detail",
    html("h2", {}, `Calculation: ${name}`),
    inOtherUnits && html("p", { class: "muted" }, "The steps are in the formula's own units: mm, MPa, kN and %."),
    inputSteps(result),
    modelSteps(result),
    conversionSteps(result),
    remarksOn(result, saidAbove),
    html(
      "dl",
      { class: "facts" },
      facts.map(([label, text]) => [html("dt", {}, label), html("dd", {}, inWords(text))]),
    ),
  );
}
