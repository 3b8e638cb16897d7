// The page's address, which holds the member. Links of earlier releases must keep opening.

import { FAMILIES } from "./data.js";
import { has } from "./members.js";
import { openBlank, openExample, setField, state, visibleFields } from "./state.js";
import { storedValue } from "./typing.js";

// A number in a link is in the zoo's units, as JavaScript writes it.
const LINKED_NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;
// As in a spreadsheet, this marks text. Without it a field's unclear 1.200 would come back as the number 1.2.
const TEXT_MARK = "'";

export function writeAddress() {
  const address = new URLSearchParams({ _family: state.family, _units: state.units });
  if (state.name) address.set("_name", state.name);
  for (const name of visibleFields()) {
    const value = state.values[name];
    if (!has(state.values, name)) address.set(name, "");
    else address.set(name, typeof value === "string" ? TEXT_MARK + value : value);
  }
  for (const ratio of state.byParts) address.append("_bars", ratio);
  for (const name of visibleFields()) {
    if (state.fromExample.has(name)) address.append("_example", name);
  }
  if (state.model) address.set("_model", state.model);
  address.set("_sweep", state.sweep);
  for (const name of state.plotted ?? []) address.append("_plot", name);
  try {
    history.replaceState(null, "", `#${address}`);
  } catch {
    // Some browsers limit how often the address may change. The next change brings it up to date.
  }
}

function linkedValue(text, name) {
  if (text.startsWith(TEXT_MARK)) return text.slice(TEXT_MARK.length);
  if (LINKED_NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
  return storedValue(text, name, state.units);
}

/** A link that gives any input gives them all: what it leaves out is blank, and not the example's. */
export function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const family = has(FAMILIES, address.get("_family")) ? address.get("_family") : Object.keys(FAMILIES)[0];
  const byParts = new Set(address.getAll("_bars"));
  state.units = address.get("_units") === "us" ? "us" : "si";
  openBlank(family);
  state.byParts = byParts;
  if (visibleFields().some((name) => address.has(name))) {
    for (const name of visibleFields()) setField(name, linkedValue(address.get(name) ?? "", name));
    state.fromExample = new Set(address.getAll("_example").filter((name) => has(state.values, name)));
  } else {
    openExample(family);
    state.byParts = byParts;
  }
  state.name = address.get("_name") ?? "";
  state.model = address.get("_model") ?? "";
  state.sweep = address.get("_sweep") ?? "a";
  state.plotted = address.has("_plot") ? address.getAll("_plot") : null;
}
