// What follows from a member's inputs, and what is wrong with them: the rules of zoo.quantities.

import { AMOUNTS, RULES } from "./data.js";
import { inputText, isGrouped, quantityOf } from "./units.js";

export const has = Object.hasOwn;

export const constantRule = (name, value, assumed) => ({
  name,
  assumed,
  sources: [],
  tree: value,
  text: String(value),
  unit: quantityOf(name)?.unit ?? "",
  value: () => value,
});

/** Return the rules, and a zero strength for any steel that the member does not have. */
function usableRules(member) {
  const unneeded = Object.keys(AMOUNTS).filter((name) => !has(member, name) && member[AMOUNTS[name]] === 0);
  return [...unneeded.map((name) => constantRule(name, 0, false)), ...RULES];
}

/** Return the fewest rules that give a quantity, in order, or null. */
function route(name, known, rules) {
  if (has(known, name)) return [];
  const others = rules.filter((rule) => rule.name !== name);
  let best = null;
  for (const rule of rules.filter((each) => each.name === name)) {
    const routes = rule.sources.map((source) => route(source, known, others));
    const steps = routes.includes(null) ? null : [...new Set(routes.flat()), rule];
    if (steps && (!best || steps.length < best.length)) best = steps;
  }
  return best;
}

/** Return the member's `values` with all that is asked for, the `rules` that gave them, and what is `missing`. */
export function derive(member, required, optional = []) {
  const usable = usableRules(member);
  const exact = usable.filter((rule) => !rule.assumed);
  const [values, rules] = [{ ...member }, []];
  const take = (name, allowed) => {
    const steps = route(name, values, allowed) ?? [];
    for (const rule of steps) values[rule.name] = rule.value(values);
    return steps;
  };
  const missing = required.filter((name) => !route(name, member, usable));
  for (const name of required) rules.push(...take(name, usable));
  for (const name of optional) take(name, exact);
  return { values, rules, missing };
}

/** Return the blank fields behind a quantity that cannot be had. */
export function blanksBehind(name, member, fields) {
  const rules = route(name, Object.fromEntries(fields.map((field) => [field, 1])), RULES) ?? [];
  const sources = [name, ...rules.flatMap((rule) => rule.sources)];
  const blank = sources.filter((source) => fields.includes(source) && derive(member, [source]).missing.length);
  return blank.length ? blank : [name];
}

/** Return what turns one measure of strength into another, or NaN if the member does not tell. */
export function strengthRatio(values, own, target) {
  if (own === target) return 1;
  const rule = RULES.find((each) => each.name === target && each.sources.includes(own));
  return rule.value({ ...values, [own]: 1 });
}

/** Return why a value is one that no member can have, or nothing. */
export function impossible(name, member) {
  const [value, quantity] = [member[name], quantityOf(name)];
  if (typeof value === "string") {
    return isGrouped(value)
      ? "Write it without a comma: that could mark thousands or decimals."
      : "This is not a number.";
  }
  if (!quantity) return "";
  if (quantity.sign === "positive" && value <= 0) return "It must be positive.";
  if (quantity.sign === "not negative" && value < 0) return "It must not be negative.";
  if (value > quantity.most) return `It must not exceed ${quantity.most}.`;
  if (name === "d" && member.h > 0 && value > member.h) return "It must not exceed the overall depth h.";
  return value === 0 && member[AMOUNTS[name]] > 0 ? `It must be positive, since ${AMOUNTS[name]} is.` : "";
}

/** Return why a value is possible but unlike any real member's, as a wrong unit makes it. */
export function suspicious(name, member, system) {
  const [value, [least, most] = []] = [member[name], quantityOf(name)?.usual];
  if (value < least && value !== 0)
    return `Check the unit: real members have at least ${inputText(name, least, system)}.`;
  if (value > most) return `Check the unit: real members have at most ${inputText(name, most, system)}.`;
  return name === "h" && value > 2 * member.d ? "Check the unit: this is more than twice d." : "";
}
