// What the user has chosen and typed. No control loses a typed value: it stays here while its field is out of sight.

import { impossible } from "./checks.js";
import { FAMILIES, OUTDATES } from "./data.js";
import { has } from "./members.js";
import { storedValue } from "./typing.js";
import { rounded } from "./units.js";

// Bars stand for a ratio if they give it to within this share.
const SAME_RATIO = 0.03;
// A column's longitudinal steel is all of it, and a beam's only that in tension.
const OF_ONE_SHAPE = ["rho_l", "bars_l"];

/**
 * - `values`: by field, a number in the zoo's units, or text that is no number. A blank field has no entry.
 * - `fromExample`: the fields that still hold the example's value.
 * - `byParts`: the ratios that are typed as their parts, such as bars and spacing.
 * - `atSwitch`: for each of those, what its parts gave when they came into sight.
 * - `ofOtherShape`: the values that were typed for a beam and mean something else in a column, or the reverse.
 * - `model`, `sweep`, `plotted`: the model that is worked out, the input that is varied, and the models in that chart.
 */
export const state = { units: "si" };

// The members that were cleared, the latest last.
const cleared = [];

export const groups = () => FAMILIES[state.family].groups;
export const isColumn = () => FAMILIES[state.family].shape === "column";
export const isByParts = (group) => state.byParts.has(group.parts?.ratio);

export function fieldsOf(group) {
  if (!isByParts(group)) return group.fields;
  const others = group.fields.filter((name) => name !== group.parts.ratio);
  return [...new Set([...group.parts.fields, ...others])];
}

export const visibleFields = () => groups().flatMap(fieldsOf);
export const isTyped = (name) => has(state.values, name) && !state.fromExample.has(name);
const hasTyped = () => Object.keys(state.values).some(isTyped) || Object.keys(state.ofOtherShape).length > 0;

/** Return the parts that only this way of typing a group's ratio asks for. The first is the amount. */
export const ownParts = ({ parts, fields }) => parts.fields.filter((name) => !fields.includes(name));

/** Return what was typed under another family, and has no field in this one. */
export function typedOutOfSight() {
  const here = groups().flatMap((group) => [...group.fields, ...(group.parts?.fields ?? [])]);
  return Object.keys(state.values).filter((name) => isTyped(name) && state.values[name] !== 0 && !here.includes(name));
}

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
  const member = { name: "", values: {}, fromExample: new Set(), byParts: new Set(), atSwitch: {}, ofOtherShape: {} };
  Object.assign(state, { family, ...member, model: "", sweep: "a", plotted: null });
}

export function openExample(family) {
  openBlank(family);
  state.values = { ...FAMILIES[family].example };
  state.fromExample = new Set(Object.keys(state.values));
}

/** Change the family and take the member along. What it does not give stays blank. */
export function moveTo(family) {
  if (FAMILIES[family].shape !== FAMILIES[state.family].shape) {
    const typed = Object.fromEntries(OF_ONE_SHAPE.filter(isTyped).map((name) => [name, state.values[name]]));
    for (const name of OF_ONE_SHAPE) setField(name, state.ofOtherShape[name]);
    state.ofOtherShape = typed;
  }
  Object.assign(state, { family, model: "", plotted: null });
}

/** Change the family. Its own example takes the place only of another example. */
export function openFamily(family) {
  const { name } = state;
  if (hasTyped() || !state.fromExample.size) return moveTo(family);
  openExample(family);
  state.name = name;
}

const snapshot = () => structuredClone({ ...state, units: undefined });
export const canUndo = () => cleared.length > 0;

/** Start again by `open`, which is `openBlank` or `openExample`, so that it can be undone. */
export function startAgain(open) {
  if (hasTyped() || state.name || (!canUndo() && state.fromExample.size)) cleared.push(snapshot());
  open(state.family);
}

/** Bring back the member that was cleared last. What has been typed since takes the last place in the queue. */
export function undo() {
  if (hasTyped()) cleared.unshift(snapshot());
  Object.assign(state, cleared.pop(), { units: state.units });
}

/** Return the ratio that some parts give, or undefined while one of them is blank or wrong. */
export function ratioFrom(parts, values) {
  if (values[parts.fields[0]] === 0) return 0;
  const isSound = (name) => typeof values[name] === "number" && !impossible(name, values);
  return parts.sources.every(isSound) ? parts.value(values) : undefined;
}

export const sameRatio = (found, ratio) => Math.abs(found - ratio) <= SAME_RATIO * ratio;

/** Ask for a ratio by its parts. The example's come back only if they give the same ratio, and typed ones always. */
export function switchToParts(group) {
  const { parts } = group;
  const ratio = state.values[parts.ratio];
  const [amount] = parts.fields;
  const agree = sameRatio(ratioFrom(parts, state.values), ratio);
  if (parts.sources.length === 1 && typeof ratio === "number") {
    // A single part, such as a dosage, is the ratio in another unit.
    const same = rounded(ratio / parts.value({ [amount]: 1 }), 5);
    if (!(Math.abs(state.values[amount] - same) <= 1e-4 * same)) setField(amount, same);
    if (state.fromExample.has(parts.ratio)) state.fromExample.add(amount);
  } else if (!agree && !ownParts(group).some(isTyped)) {
    for (const name of ownParts(group)) setField(name, undefined);
    if (ratio === 0) setField(amount, 0);
  }
  state.byParts.add(parts.ratio);
  state.atSwitch[parts.ratio] = ratioFrom(parts, state.values);
}

/** Ask for the ratio itself. It is the one that was there, unless its parts have since been made to give another. */
export function switchToRatio({ parts }) {
  const ratio = ratioFrom(parts, state.values);
  const changed = ratio !== state.atSwitch[parts.ratio] || !has(state.values, parts.ratio);
  state.byParts.delete(parts.ratio);
  if (!changed) return;
  if (Number.isFinite(ratio)) {
    setField(parts.ratio, rounded(ratio, 5));
    if (ratio > 0 && parts.fields.some((name) => state.fromExample.has(name))) state.fromExample.add(parts.ratio);
  } else if (!isTyped(parts.ratio)) setField(parts.ratio, undefined);
}
