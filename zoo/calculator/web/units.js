// Numbers as people type and read them. Everywhere else they are in the zoo's units: mm, MPa, kN and %.

import { QUANTITIES } from "./data.js";

const POUND = 4.4482216152605;
const US_UNITS = { mm: ["in", 25.4], MPa: ["psi", POUND / 25.4 ** 2], kN: ["kip", POUND] };
const KSI = ["ksi", (1000 * POUND) / 25.4 ** 2];

export const quantityOf = (name) => (Object.hasOwn(QUANTITIES, name) ? QUANTITIES[name] : undefined);

/** Return a quantity's unit in a system, and its size in the zoo's unit. */
export function unitOf(name, system) {
  const own = quantityOf(name)?.unit ?? "";
  if (system !== "us") return [own, 1];
  return ["fy", "fyv", "fyh"].includes(name) ? KSI : (US_UNITS[own] ?? [own, 1]);
}

export const short = (value, figures = 5) => String(Number(value.toPrecision(figures)));

/** Write a result with its trailing zeros. */
export function figuresOf(name, value, system) {
  const shown = value / unitOf(name, system)[1];
  if (!Number.isFinite(shown)) return "–";
  return shown >= 100 && shown < 1e6 ? shown.toFixed(0) : shown.toPrecision(3);
}

export const resultText = (name, value, system) => `${figuresOf(name, value, system)}\u00a0${unitOf(name, system)[0]}`;

export function inputText(name, value, system) {
  const [unit, size] = unitOf(name, system);
  return `${short(value / size)}\u00a0${unit}`.trim();
}

export const isGrouped = (text) => /^[+-]?[1-9]\d{0,2}(,\d{3})+$/.test(text);

/** Return a number, nothing for a blank, or else the text itself. 4,000 could be two numbers, so it is neither. */
export function parsed(typed) {
  const text = typed.trim().replace("−", "-");
  if (!text) return undefined;
  const value = Number(text.replace(",", "."));
  const plain = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(text);
  return plain && !isGrouped(text) && Number.isFinite(value) ? value : text;
}
