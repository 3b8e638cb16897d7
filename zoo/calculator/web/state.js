// What the user has chosen and typed, and the member that it describes.

import { impossible } from "./checks.js";
import { FAMILIES, OUTDATES } from "./data.js";
import { has } from "./members.js";
import { readNumber, storedValue } from "./typing.js";
import { rounded } from "./units.js";

// Bars stand for a ratio if they give it to within this share.
const SAME_RATIO = 0.03;

/**
 * - `values`: by field, a number in the zoo's units, or text that is no number. A blank field has no entry.
 * - `fromExample`: the fields that still hold the example's value.
 * - `byParts`: the ratios that are typed as their parts, such as bars and spacing.
 * - `model`, `sweep`, `plotted`: the model that is worked out, the input that is varied, and the models in that chart.
 */
export const state = { units: "si" };

// What was typed for each family that is not open.
const putAside = new Map();

export const groups = () => FAMILIES[state.family].groups;
export const isColumn = () => FAMILIES[state.family].shape === "column";
export const isByParts = (group) => state.byParts.has(group.parts?.ratio);

export function fieldsOf(group) {
  if (!isByParts(group)) return group.fields;
  const others = group.fields.filter((name) => name !== group.parts.ratio);
  return [...new Set([...group.parts.fields, ...others])];
}

export const visibleFields = () => groups().flatMap(fieldsOf);

/** Set a field, or blank it with undefined. */
export function setField(name, value) {
  if (value === undefined) delete state.values[name];
  else state.values[name] = value;
  state.fromExample.delete(name);
}

/** Take what the user typed in a field. Return the other fields that this blanks. */
export function typeIn(name, text) {
  setField(name, storedValue(text, name, state.units));
  const outdated = has(OUTDATES, name) ? OUTDATES[name].filter((each) => state.fromExample.has(each)) : [];
  for (const each of outdated) setField(each, undefined);
  return outdated;
}

export function openBlank(family) {
  const member = { name: "", values: {}, fromExample: new Set(), byParts: new Set() };
  Object.assign(state, { family, ...member, model: "", sweep: "a", plotted: null });
}

export function openExample(family) {
  openBlank(family);
  state.values = { ...FAMILIES[family].example };
  state.fromExample = new Set(Object.keys(state.values));
}

/** Change the family, and come back to what was typed for it before. */
export function openFamily(family) {
  const { units: _, ...typed } = state;
  putAside.set(state.family, typed);
  openExample(family);
  Object.assign(state, putAside.get(family));
}

/** Change the family and take the member along. What it does not give stays blank. */
export function moveTo(family) {
  const before = { ...state };
  const carried = visibleFields();
  // A column's longitudinal steel is all of it, and a beam's only that in tension.
  const dropped = FAMILIES[family].shape === FAMILIES[state.family].shape ? [] : ["rho_l", "bars_l"];
  openFamily(family);
  openBlank(family);
  state.name = before.name;
  state.byParts = new Set(before.byParts);
  for (const name of carried.filter((each) => !dropped.includes(each))) {
    setField(name, before.values[name]);
    if (before.fromExample.has(name)) state.fromExample.add(name);
  }
}

/** Return the ratio that some parts give, or undefined while one of them is blank or wrong. */
function ratioFrom(parts, values) {
  if (values[parts.fields[0]] === 0) return 0;
  const isSound = (name) => typeof values[name] === "number" && !impossible(name, values);
  return parts.sources.every(isSound) ? parts.value(values) : undefined;
}

/** Ask for a ratio by its parts. Those that were out of sight come back only if they give the same ratio. */
export function switchToParts({ parts, fields }) {
  const ratio = state.values[parts.ratio];
  const agree = Math.abs(ratioFrom(parts, state.values) - ratio) <= SAME_RATIO * ratio;
  state.byParts.add(parts.ratio);
  if (agree) return;
  for (const name of parts.fields.filter((each) => !fields.includes(each))) setField(name, undefined);
  const [amount] = parts.fields;
  if (ratio === 0) setField(amount, 0);
  else if (parts.sources.length === 1 && ratio > 0) {
    // A single part, such as a dosage, is the ratio in another unit.
    setField(amount, rounded(ratio / parts.value({ [amount]: 1 }), 5));
    if (state.fromExample.has(parts.ratio)) state.fromExample.add(amount);
  }
}

/** Ask for the ratio itself, starting from what its parts give. */
export function switchToRatio({ parts }) {
  const ratio = ratioFrom(parts, state.values);
  setField(parts.ratio, Number.isFinite(ratio) ? rounded(ratio, 5) : undefined);
  if (ratio > 0 && parts.fields.some((name) => state.fromExample.has(name))) state.fromExample.add(parts.ratio);
  state.byParts.delete(parts.ratio);
}

/** Return the member that the visible fields describe, and the `errors` that stop it, by field. */
export function readMember() {
  const given = visibleFields().filter((name) => has(state.values, name));
  const member = {};
  const errors = new Map();
  for (const name of given) {
    const value = state.values[name];
    if (typeof value === "number") member[name] = value;
    else errors.set(name, readNumber(value, name, state.units).problem ?? "Type this again, in these units.");
  }
  for (const { parts } of groups().filter(isByParts)) {
    const ratio = ratioFrom(parts, member);
    if (ratio === undefined) continue;
    member[parts.ratio] = ratio;
    if (ratio > 100) errors.set(parts.fields.at(-1), "So much steel does not fit in the section.");
  }
  for (const name of given.filter((each) => has(member, each))) {
    const cause = impossible(name, member);
    if (cause) errors.set(name, cause);
  }
  return { member, errors };
}
