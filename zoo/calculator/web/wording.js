// Strengths, inputs and the library's texts, in the user's units and in the form's words.

import { MEASURES, WORDS } from "./data.js";
import { html, sentence } from "./dom.js";
import { blanksBehind } from "./members.js";
import { groups, state } from "./state.js";
import { called, figuresOf, inputText, listed, resultText } from "./units.js";

/** Fill in one of the texts that `shearzoo predict` prints. */
export const said = (key, values) => WORDS[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);

export const cautionLine = (text) => html("p", { class: "caution" }, sentence(text));
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const amount = (name, value) => resultText(name, value, state.units);
export const named = (name, value) => `${name} = ${amount(name, value)}`;

/** Write "253 to 365 kN", or one value alone. */
export function spanText(name, values) {
  const leading = values.slice(0, -1).map((value) => figuresOf(name, value, state.units));
  return [...leading, amount(name, values.at(-1))].join(" to ");
}

/** Return the measure to lead with: a force if any result has one. */
export function measureOf(...results) {
  return MEASURES.find((name) => results.some((result) => result.strengths?.[name] > 0));
}

/** Write "V = 370 kN". */
export function strengthText(result) {
  const measure = measureOf(result);
  if (!measure) return "No strength";
  return result.setApart === "impossible" ? "No possible strength" : named(measure, result.strengths[measure]);
}

/** Say what the interval is, or nothing if there is none. */
export function intervalText(result) {
  const measure = measureOf(result);
  if (!measure || !result.interval || result.setApart === "impossible") return "";
  const ends = result.interval.map((factor) => factor * result.strengths[measure]);
  return said(result.trusted ? "interval" : "rough_interval", { percent: 90, span: spanText(measure, ends) });
}

/** Return the blank fields that keep some models from running. */
export function blanksOf(...results) {
  const fields = groups().flatMap((group) => group.fields);
  const blanks = results.flatMap(({ model, missing, member }) => {
    const mustBeGiven = missing.filter((name) => !model.cautiousRules.some((rule) => rule.name === name));
    return (mustBeGiven.length ? mustBeGiven : missing).flatMap((name) => blanksBehind(name, member, fields));
  });
  return listed([...new Set(blanks)]);
}

/** Write "fc is 150 MPa, not 11 MPa to 120 MPa". */
export function limitText({ name, value, low, high }) {
  const text = (number) => inputText(name, number, state.units);
  let form = Number.isFinite(high) ? "between" : "at_least";
  if (!Number.isFinite(low)) form = "at_most";
  const limits = low === high ? text(low) : said(form, { low: text(low), high: text(high) });
  return said("beyond", { name: called(name), value: text(value), limits });
}

/** Write "loading plate = 0.15 d = 150 mm". */
export function ruleText(rule, values) {
  const value = inputText(rule.name, values[rule.name], state.units, 4);
  const expression = rule.sources.length ? `${rule.text.replaceAll("*", " ")} = ` : "";
  return `${called(rule.name)} = ${expression}${value}`;
}
