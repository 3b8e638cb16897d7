// What the user has chosen and typed, and its copy in the page's address.

import { FAMILIES, MODELS } from "./data.js";
import { has, impossible } from "./members.js";
import { parsed } from "./units.js";

/** `values` are numbers in the zoo's units, or text that is no number. `bars` names the steel given as bars. */
export const state = { family: "", units: "si", values: {}, bars: new Set(), model: "", sweep: "a", plotted: null };

const typed = new Map();

export const groups = () => FAMILIES[state.family].groups;
export const isColumn = () => FAMILIES[state.family].shape === "column";
export const familyModels = () => MODELS.filter((model) => model.family === state.family);
export const asBars = (group) => state.bars.has(group.bars?.ratio);

export function fieldsOf(group) {
  return asBars(group) ? [...new Set([...group.bars.fields, ...group.fields.slice(1)])] : group.fields;
}

export function openExample(family) {
  const values = { ...FAMILIES[family].example };
  Object.assign(state, { family, values, bars: new Set(), model: "", sweep: "a", plotted: null });
}

/** Change the family, and come back to what was typed for it before. */
export function openFamily(family) {
  const { units: _, ...member } = state;
  typed.set(state.family, member);
  openExample(family);
  Object.assign(state, typed.get(family));
}

/** Return the member that the visible fields describe, and the `errors` that stop it, by field. */
export function readMember() {
  const fields = groups().flatMap(fieldsOf);
  const given = fields.filter((name) => has(state.values, name) && state.values[name] !== undefined);
  const member = Object.fromEntries(given.map((name) => [name, state.values[name]]));
  const errors = new Map();
  for (const { bars } of groups().filter(asBars)) {
    const sound = bars.sources.every((name) => has(member, name) && !impossible(name, member));
    if (!sound && member[bars.fields[0]] !== 0) continue;
    member[bars.ratio] = sound ? bars.value(member) : 0;
    if (!(member[bars.ratio] <= 100)) errors.set(bars.fields.at(-1), "These bars do not fit in the section.");
  }
  for (const name of given) {
    const cause = impossible(name, member);
    if (cause) errors.set(name, cause);
  }
  return { member, errors };
}

export function writeAddress() {
  const address = new URLSearchParams({ _family: state.family, _units: state.units });
  for (const name of groups().flatMap(fieldsOf)) address.set(name, state.values[name] ?? "");
  for (const ratio of state.bars) address.append("_bars", ratio);
  if (state.model) address.set("_model", state.model);
  address.set("_sweep", state.sweep);
  for (const name of state.plotted ?? []) address.append("_plot", name);
  try {
    history.replaceState(null, "", `#${address}`);
  } catch {
    // Some browsers limit how often the address may change. The next change brings it up to date.
  }
}

/** A link that gives any input gives them all: what it leaves out is blank, and not the example's. */
export function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  openExample(has(FAMILIES, address.get("_family")) ? address.get("_family") : Object.keys(FAMILIES)[0]);
  state.units = address.get("_units") === "us" ? "us" : "si";
  state.bars = new Set(address.getAll("_bars"));
  state.model = address.get("_model") ?? "";
  state.sweep = address.get("_sweep") ?? "a";
  state.plotted = address.has("_plot") ? address.getAll("_plot") : null;
  const fields = groups().flatMap(fieldsOf);
  if (fields.some((name) => address.has(name))) {
    for (const name of fields) state.values[name] = parsed(address.get(name) ?? "");
  }
}
