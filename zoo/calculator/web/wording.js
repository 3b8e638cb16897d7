// A result in words.

import { ADVICE, MEASURES } from "./data.js";
import { html, sentence } from "./dom.js";
import { blanksBehind } from "./members.js";
import { groups, state } from "./state.js";
import { called, inputText, listed, resultText } from "./units.js";

export const cautionLine = (text) => html("p", { class: "caution" }, sentence(text));
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const amount = (name, value) => resultText(name, value, state.units);

/** Return the measure to lead with: a force if any result has one. */
export function measureOf(...results) {
  return MEASURES.find((name) => results.some((result) => result.strengths?.[name] > 0));
}

/** Write "V = 370 kN". */
export function strengthText(result) {
  const measure = measureOf(result);
  if (!measure) return "No strength";
  if (result.setApart === "impossible") return "No possible strength";
  return `${measure} = ${amount(measure, result.strengths[measure])}`;
}

/** Write the interval's ends, or nothing if none can be promised. */
export function intervalText(result) {
  const measure = measureOf(result);
  if (!measure || !result.interval || result.setApart === "impossible") return "";
  return result.interval.map((factor) => amount(measure, factor * result.strengths[measure])).join(" to ");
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

function limitsText({ name, low, high }) {
  const [least, most] = [low, high].map((end) => inputText(name, end, state.units));
  if (low === high) return least;
  if (!Number.isFinite(low)) return `at most ${most}`;
  return Number.isFinite(high) ? `${least} to ${most}` : `at least ${least}`;
}

function rangeReason(limit) {
  return `${called(limit.name)} is ${inputText(limit.name, limit.value, state.units)}, not ${limitsText(limit)}`;
}

/** Write "loading plate = 0.15 d = 150 mm". */
function ruleText(rule, values) {
  const value = inputText(rule.name, values[rule.name], state.units, 4);
  const expression = rule.sources.length ? `${rule.text.replaceAll("*", " ")} = ` : "";
  return `${called(rule.name)} = ${expression}${value}`;
}

/** Return a sentence for the inputs that were filled in for a recommended model, and one for those that it assumes. */
export function assumptionsOf({ cautious, rules, inputs }) {
  const stated = (some) => some.map((rule) => ruleText(rule, inputs)).join("; ");
  const assumed = rules.filter((rule) => rule.assumed);
  const lines = [];
  if (cautious.length)
    lines.push(`${ADVICE.assumedCautiously}: ${stated(cautious)}. Give the real values for a more accurate result.`);
  if (assumed.length) lines.push(`Not given, and so assumed: ${stated(assumed)}.`);
  return lines;
}

/** Return all the cautions that must stand beside one model's strength. */
export function cautionsOf({ model, output, outside, unchecked, cautions }) {
  const texts = [];
  if (Number.isNaN(output)) texts.push("the model gives no positive strength for this member");
  if (outside.length) {
    const reasons = outside.map(rangeReason).join("; ");
    texts.push(`the member is outside the model's range: ${reasons}${model.interval ? `, ${ADVICE.noCoverage}` : ""}`);
  }
  texts.push(...cautions);
  if (model.unverified) texts.push(ADVICE.unverified);
  if (model.sizeless) texts.push(ADVICE.sizeless);
  if (unchecked.length) texts.push(`its range could not be checked for ${listed(unchecked)}`);
  return texts;
}

/** Return the assumptions, the track record and the cautions, as paragraphs. */
export function judgementOf(result) {
  const assumptions = assumptionsOf(result).map((text) => html("p", { class: "assumed" }, text));
  const record = html("p", { class: "record" }, result.record.summary);
  const cautions = cautionsOf(result).map(cautionLine);
  // A good record must not come before the reason why it does not apply.
  return result.inRange === false ? [cautions, assumptions, record] : [assumptions, record, cautions];
}

function bendingText({ strengths }) {
  const known = MEASURES.filter((name) => strengths[name] > 0);
  const shear = known.map((name) => `${name} = ${amount(name, strengths[name])}`).join(", ");
  return shear && `The section fails in bending at about ${shear} (main steel only, no strain hardening).`;
}

function resemblanceText({ tests, series, leftOut }) {
  if (!tests && !leftOut.length) return ""; // a caution says that there are none
  const source = series ? ` from ${series} series` : "";
  const opening = `${counted(tests, "training test")}${source} ${tests === 1 ? "resembles" : "resemble"} this member`;
  if (!leftOut.length) return `${opening} in all its inputs together.`;
  return `${opening}, leaving out ${listed(leftOut)}, which those tests do not give.`;
}

/** Say at what shear the member fails in bending, and how many training tests resemble it. */
export function remarksOf({ bending, resemblance }) {
  return [bending && bendingText(bending), resemblance && resemblanceText(resemblance)].filter(Boolean);
}
