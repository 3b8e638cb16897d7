// The member that the form describes. Steel that is half typed is asked for, and never taken as none.

import { beamFamilies } from "./answers.js";
import { impossible } from "./checks.js";
import { AMOUNTS } from "./data.js";
import { has } from "./members.js";
import { groups, isByParts, isColumn, ownParts, ratioFrom, state, visibleFields } from "./state.js";
import { readNumber } from "./typing.js";
import { called, listed } from "./units.js";

const isFilled = (name) => has(state.values, name);

/** Return what to ask of a ratio's parts, by field. They may all be blank only if the ratio is blank too. */
function partsWanted(group) {
  const { ratio, fields, sources } = group.parts;
  const [amount, ...others] = ownParts(group);
  if (state.values[amount] === 0) {
    const left = others.filter(isFilled);
    return left.length ? [[amount, `Give the number, or if there are none, clear: ${listed(left)}.`]] : [];
  }
  if (![ratio, amount, ...others].some(isFilled)) return [];
  const blank = [...new Set([...fields, ...sources])].filter((name) => !isFilled(name));
  return blank.map((name) => [name, `Give this too: ${called(ratio)} follows from it.`]);
}

/** A beam that names no stirrups is taken to have none. Ask instead, if that matters and their steel is given. */
function stirrupsWanted(member) {
  const group = groups().find(({ parts }) => parts?.ratio === "rho_v");
  if (!group || isColumn() || has(member, "rho_v")) return [];
  const described = Object.keys(member).filter((name) => AMOUNTS[name] === "rho_v");
  const [without, withThem] = [0, 1].map((rho_v) => beamFamilies({ ...member, rho_v })[0]);
  if (!described.length || without === withThem) return [];
  const field = isByParts(group) ? ownParts(group)[0] : "rho_v";
  return [[field, `Give this too, or 0 if there are no stirrups, since you gave ${listed(described)}.`]];
}

/** Return the member that the visible fields describe, and the `errors` that stop it, by field. */
export function readMember() {
  const given = visibleFields().filter(isFilled);
  const member = {};
  const errors = new Map();
  for (const name of given) {
    const value = state.values[name];
    if (typeof value === "number") member[name] = value;
    else errors.set(name, readNumber(value, name, state.units).problem ?? "Type this again, in these units.");
  }
  for (const group of groups().filter(isByParts)) {
    for (const [name, request] of partsWanted(group)) errors.set(name, request);
    const ratio = ratioFrom(group.parts, member);
    if (ratio === undefined) continue;
    member[group.parts.ratio] = ratio;
    if (ratio > 100) errors.set(group.parts.fields.at(-1), "So much steel does not fit in the section.");
  }
  for (const name of given.filter((each) => has(member, each))) {
    const cause = impossible(name, member);
    if (cause) errors.set(name, cause);
  }
  return { member, errors: errors.size ? errors : new Map(stirrupsWanted(member)) };
}
