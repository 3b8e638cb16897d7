// Quantities and numbers as people read them. Everywhere else they are in the zoo's units: mm, MPa, kN and %.

import { QUANTITIES } from "./data.js";

const RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export const quantityOf = (name) => (Object.hasOwn(QUANTITIES, name) ? QUANTITIES[name] : undefined);

/** Return what a sentence calls a quantity: "a/d" for a_d. */
export const called = (name) => quantityOf(name)?.called ?? name;
export const listed = (names) => names.map(called).join(", ");

/** Write the column names in one of the library's texts as the form does: ρl for rho_l. */
export const inWords = (text) => text.replace(/\b[a-z]+(_[a-z]+)+\b/g, called);

/** Return a quantity's unit in a system, and its size in the zoo's unit. */
export function unitOf(name, system) {
  const quantity = quantityOf(name);
  const [unit, size] = system === "us" && quantity?.us ? quantity.us : [quantity?.unit ?? "", 1];
  return { unit, size };
}

/** Write a column's or an axis's heading: "V (kN)". */
export function headingOf(name, system) {
  const { unit } = unitOf(name, system);
  return unit ? `${called(name)} (${unit})` : called(name);
}

export const rounded = (value, figures) => Number(value.toPrecision(figures));

/** Turn 1.5e-7 into 1.5 × 10⁻⁷. */
function withoutE(text) {
  const [digits, exponent] = text.split("e");
  if (!exponent) return digits;
  const power = exponent.replace("+", "").replace("-", "⁻");
  return `${digits}\u00a0×\u00a010${power.replace(/\d/g, (digit) => RAISED_DIGITS[digit])}`;
}

export const short = (value, figures = 5) => withoutE(String(rounded(value, figures)));

/** Write a result with its trailing zeros. */
export function figuresOf(name, value, system) {
  const shown = value / unitOf(name, system).size;
  if (!Number.isFinite(shown)) return "–";
  return shown >= 99.95 && shown < 1e9 ? shown.toFixed(0) : withoutE(shown.toPrecision(3));
}

const withUnit = (text, name, system) => `${text}\u00a0${unitOf(name, system).unit}`.trim();

export const resultText = (name, value, system) => withUnit(figuresOf(name, value, system), name, system);

export function inputText(name, value, system, figures = 5) {
  return withUnit(short(value / unitOf(name, system).size, figures), name, system);
}
