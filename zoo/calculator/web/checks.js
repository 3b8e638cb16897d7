// What is wrong with a member's inputs, or doubtful.

import { AMOUNTS, CHECKS } from "./data.js";
import { has, holds } from "./members.js";
import { called, inputText, quantityOf } from "./units.js";

const failed = (checks, name, member) => checks.find(({ field, when }) => field === name && holds(when, member))?.text;

/** Return why a number is one that no member can have, or nothing. */
export function impossible(name, member) {
  const value = member[name];
  const { sign, most } = quantityOf(name);
  if (sign === "positive" && value <= 0) return "It must be positive.";
  if (sign === "not negative" && value < 0) return "It must not be negative.";
  if (value > most) return `It must not exceed ${most}.`;
  if (value === 0 && has(AMOUNTS, name) && member[AMOUNTS[name]] > 0) {
    return `It must be positive, because ${called(AMOUNTS[name])} is above 0.`;
  }
  return failed(CHECKS.conflicts, name, member) ?? "";
}

/** Return why a number is possible but unlike any real member's, or at odds with another input; or nothing. */
export function doubtful(name, member, system) {
  const value = member[name];
  const [least, most] = quantityOf(name).usual;
  const limit = (end) => inputText(name, end, system, 3);
  if (value < least && value !== 0) return `Check the unit: real members have at least ${limit(least)}.`;
  if (value > most) return `Check the unit: real members have at most ${limit(most)}.`;
  return failed(CHECKS.doubts, name, member) ?? "";
}
