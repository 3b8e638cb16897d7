// Numbers as engineers type them: 42,5 or 4 000 or 1 1/8, #8 for a bar, and 30 MPa.

import { TYPED_UNITS } from "./data.js";
import { quantityOf, unitOf } from "./units.js";

const DECIMAL = /^(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
// 1.200 and 4,000 have either thousands or three decimals.
const THOUSANDS_OR_DECIMALS = /^[1-9]\d{0,2}[.,]\d{3}$/;
// 4 000, 1'200.5, 1,200,000 and 1.200,5: one mark between all thousands, and another before any decimals.
const THOUSANDS = /^[1-9]\d{0,2}(?<mark>[ '’.,])\d{3}(\k<mark>\d{3})*((?!\k<mark>)[.,]\d+)?$/;
const FRACTION = /^((?<whole>\d+)[ -])?(?<above>\d+)\/(?<below>[1-9]\d*)$/;
const NUMBER_AND_UNIT = /^(?<number>[+-]?[\d '’.,/-]*\d[.,]?(e[+-]?\d+)?) ?(?<unit>[^\d '’.,/+-].*)?$/i;
// The diameter in inches of each bar size of ASTM A615.
const US_BARS = {
  3: 0.375,
  4: 0.5,
  5: 0.625,
  6: 0.75,
  7: 0.875,
  8: 1,
  9: 1.128,
  10: 1.27,
  11: 1.41,
  14: 1.693,
  18: 2.257,
};

/** Spell ⅞ as 7/8, and every kind of space or minus sign in one way. */
function tidied(typed) {
  const spelt = typed.replace(/[¼-¾⅐-⅞]/g, (fraction) => ` ${fraction.normalize("NFKC").replace("⁄", "/")}`);
  return spelt.replace(/\s+/g, " ").replace("−", "-").trim();
}

function barSize(size, system) {
  if (!Object.hasOwn(US_BARS, size)) return { problem: "The US bar sizes are #3 to #11, #14 and #18." };
  if (size === "10" && system === "si") return { problem: "#10 is 32.3 mm as a US size, and 9.5 mm as a metric one." };
  return { value: 25.4 * US_BARS[size] };
}

/** Whether a real member could have a value: within the usual span, or near the span that a model was tested on. */
function isLikely(name, value) {
  const { usual, tested } = quantityOf(name);
  if (!tested) return value >= usual[0] && value <= usual[1];
  const [low, high] = tested;
  return value >= Math.min(low / 10, low * 10) && value <= Math.max(high / 10, high * 10);
}

/** Take the one reading of a number like 1.200 that a real member could have, or else ask. */
function likelyReading(digits, name, factor) {
  const whole = digits.replace(/[.,]/, "");
  const readings = [Number(whole) * factor, Number(digits.replace(",", ".")) * factor];
  const likely = readings.filter((value) => isLikely(name, value));
  if (likely.length === 1) return { value: likely[0] };
  return {
    problem: `The separator could mean thousands or decimals. Write ${whole} for thousands, or ${digits}0 for decimals.`,
  };
}

function unsigned(digits) {
  if (DECIMAL.test(digits)) return Number(digits.replace(",", "."));
  const mark = digits.match(THOUSANDS)?.groups.mark;
  if (mark) return Number(digits.replaceAll(mark, "").replace(",", "."));
  const { whole = 0, above, below } = digits.match(FRACTION)?.groups ?? {};
  return Number(whole) + Number(above) / Number(below);
}

const folded = (unit) =>
  unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s.^*·()[\]]/g, "");

/** Return the size of a unit that was typed after a number, if it suits the field. A user's column has only its own. */
function sizeOf(typedUnit, name) {
  const { unit, own } = quantityOf(name);
  if (own) return typedUnit === unit ? 1 : undefined;
  const sizes = TYPED_UNITS[unit] ?? {};
  return Object.hasOwn(sizes, folded(typedUnit)) ? sizes[folded(typedUnit)] : undefined;
}

/** Return a field's `value` in the zoo's unit, or the `problem` with its text, or neither for a blank. */
export function readNumber(typed, name, system) {
  const text = tidied(typed);
  if (!text) return {};
  if (quantityOf(name).isBar && text.startsWith("#")) return barSize(text.slice(1).trim(), system);
  const { number = text, unit } = text.match(NUMBER_AND_UNIT)?.groups ?? {};
  const shown = unitOf(name, system);
  const size = unit ? sizeOf(unit, name) : shown.size;
  if (!size)
    return { problem: `This cannot be in ${unit}. Type ${shown.unit ? `it in ${shown.unit}` : "the number alone"}.` };
  const digits = number.replace(/^[+-] ?/, "");
  const factor = (number.startsWith("-") ? -1 : 1) * size;
  if (THOUSANDS_OR_DECIMALS.test(digits)) return likelyReading(digits, name, factor);
  const value = unsigned(digits) * factor;
  return Number.isFinite(value) ? { value } : { problem: "This is not a number." };
}

/** Return what the page keeps of a field: a number, nothing for a blank, or else the text itself. */
export function storedValue(typed, name, system) {
  const { value, problem } = readNumber(typed, name, system);
  return problem ? typed.trim() : value;
}
