// What follows from a member's inputs: the rules of zoo.quantities.

import { AMOUNTS, RULES } from "./data.js";
import { quantityOf } from "./units.js";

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

/** Whether a quantity is a property of steel or fibres of which the member has none. */
export const isNeedless = (name, member) => has(AMOUNTS, name) && member[AMOUNTS[name]] === 0;

/** Return the rules, and a zero for each needless property that is blank. */
function usableRules(member) {
  const needless = Object.keys(AMOUNTS).filter((name) => !has(member, name) && isNeedless(name, member));
  const meaning = "not needed, since the member has none of this steel";
  return [...needless.map((name) => ({ ...constantRule(name, 0, false), meaning })), ...RULES];
}

/** Return the fewest rules that give a quantity, in order, or null. */
function route(name, known, rules) {
  if (has(known, name)) return [];
  const others = rules.filter((rule) => rule.name !== name);
  let best = null;
  for (const rule of rules.filter((each) => each.name === name)) {
    const routes = rule.sources.map((source) => route(source, known, others));
    if (routes.includes(null)) continue;
    const steps = [...new Set(routes.flat()), rule];
    if (!best || steps.length < best.length) best = steps;
  }
  return best;
}

/**
 * Return the member's `values` with all that is asked for, the `rules` that gave the required ones, and those of them
 * that are `missing`. A required value may be assumed, but an optional one must follow exactly.
 */
export function derive(member, required, optional = []) {
  const usable = usableRules(member);
  const exact = usable.filter((rule) => !rule.assumed);
  const values = { ...member };
  const work = (name, allowed) => {
    const steps = route(name, values, allowed) ?? [];
    for (const rule of steps) values[rule.name] = rule.value(values);
    return steps;
  };
  const missing = required.filter((name) => !route(name, member, usable));
  const rules = required.flatMap((name) => work(name, usable));
  for (const name of optional) work(name, exact);
  return { values, rules, missing };
}

export const exactValues = (member, names) => derive(member, [], names).values;
export const isMissing = (name, member) => derive(member, [name]).missing.length > 0;

/** Whether a member meets a condition. A comparison with a value that it does not give is false. */
export const holds = (condition, member) => condition.value(exactValues(member, condition.sources)) > 0;

/** Return the blank fields behind a quantity that cannot be had. */
export function blanksBehind(name, member, fields) {
  const everyField = Object.fromEntries(fields.map((field) => [field, 1]));
  const rules = route(name, everyField, RULES) ?? [];
  const sources = [name, ...rules.flatMap((rule) => rule.sources)];
  const blank = sources.filter((source) => fields.includes(source) && isMissing(source, member));
  return blank.length ? blank : [name];
}

/** Return the rule that turns one measure of strength into another. */
export const conversion = (from, to) => RULES.find((rule) => rule.name === to && rule.sources.includes(from));

/** Return a strength in another measure, or NaN if the member's values do not tell. */
export function converted(strength, from, to, values) {
  return from === to ? strength : strength * conversion(from, to).value({ ...values, [from]: 1 });
}
