// Expressions set as MathML. Browsers do not break it across lines, so a long one comes as many short pieces.

import { SYMBOLS } from "./data.js";
import { mathml } from "./dom.js";
import { rounded } from "./units.js";

// The most leaves in a piece that cannot be broken.
const WHOLE = 7;
// How tightly each operator holds its operands. An operand that binds less tightly gets brackets.
const BINDING = {
  where: 0,
  or: 0,
  and: 1,
  "<": 2,
  "≤": 2,
  ">": 2,
  "≥": 2,
  "+": 3,
  "-": 3,
  neg: 3,
  "*": 4,
  "/": 4,
  "^": 5,
};
const SHOWN_AS = { "-": "−", "*": "·", log: "ln", atan: "arctan" };

const row = (pieces) => mathml("mrow", {}, pieces);
const words = (text) => mathml("mtext", {}, text.replaceAll(" ", "\u00a0"));
export const leaves = (tree) => (Array.isArray(tree) ? tree.slice(1).reduce((sum, each) => sum + leaves(each), 0) : 1);
const fence = (sign, stretchy) => mathml("mo", { stretchy: String(stretchy), lspace: "0", rspace: "0" }, sign);

export const operator = (sign) => mathml("mo", { form: "infix", lspace: "0.22em", rspace: "0.22em" }, sign);

export function symbol(name) {
  if (name === "pi") return mathml("mi", {}, "π");
  const [letter, index] = Object.hasOwn(SYMBOLS, name) ? SYMBOLS[name] : [name, ""];
  const stem = mathml("mi", {}, letter.replace("′", ""));
  const below = mathml("mi", { mathvariant: "normal" }, index);
  if (letter.includes("′")) return mathml("msubsup", {}, stem, below, mathml("mo", {}, "′"));
  return index ? mathml("msub", {}, stem, below) : stem;
}

function numeral(value) {
  const [digits, exponent] = String(rounded(value, 6)).replaceAll("-", "−").split("e");
  const number = (text) => mathml("mn", {}, text);
  if (!exponent) return number(digits);
  return row([number(digits), operator("×"), mathml("msup", {}, number("10"), number(exponent.replace("+", "")))]);
}

const isFraction = (tree) => tree[0] === "/" && Math.max(leaves(tree[1]), leaves(tree[2])) <= WHOLE;

function binding(tree) {
  if (typeof tree === "number") return tree < 0 || String(rounded(tree, 6)).includes("e") ? 3 : 6;
  if (!Array.isArray(tree)) return 6;
  return isFraction(tree) ? 5 : (BINDING[tree[0]] ?? 6);
}

function bracketed(inside, tree, [open, close] = "()") {
  const whole = leaves(tree) <= WHOLE - 2;
  const parts = [fence(open, whole), ...inside, fence(close, whole)];
  return whole ? [row(parts)] : parts;
}

const operand = (tree, least) => (binding(tree) >= least ? pieces(tree) : bracketed(pieces(tree), tree));
const between = (parts, joint) => parts.flatMap((part, index) => (index ? [joint(), ...part] : part));

function raised(base, exponent) {
  return [...base.slice(0, -1), mathml("msup", {}, base.at(-1), row(pieces(exponent)))];
}

export function pieces(tree) {
  if (!Array.isArray(tree)) return [typeof tree === "number" ? numeral(tree) : symbol(tree)];
  const [head, ...operands] = tree;
  const [first, second, third] = operands;
  const sign = SHOWN_AS[head] ?? head;
  if (isFraction(tree)) return [mathml("mfrac", {}, row(pieces(first)), row(pieces(second)))];
  if (head === "^") return raised(operand(first, 6), second);
  if (head === "neg") return [fence("−", false), ...operand(first, 4)];
  if (head === "abs") return bracketed(pieces(first), first, "||");
  if (head === "sqrt")
    return leaves(first) <= WHOLE ? [mathml("msqrt", {}, pieces(first))] : raised(operand(first, 6), 0.5);
  if (head === "where") {
    return [...operand(second, 1), words("  if  "), ...pieces(first), words(",  otherwise  "), ...pieces(third)];
  }
  if (head === "and" || head === "or")
    return between(
      operands.map((each) => operand(each, 1)),
      () => words(` ${head} `),
    );
  if (head in BINDING) return [...operand(first, BINDING[head]), operator(sign), ...operand(second, BINDING[head] + 1)];
  const inside = between(
    operands.map((each) => operand(each, 1)),
    () => words(", "),
  );
  const [opening, ...rest] = bracketed(inside, tree);
  return [row([mathml("mi", {}, sign), opening]), ...rest];
}

/** Return an expression with numbers in place of its variables. */
export function filledIn(tree, values) {
  if (Array.isArray(tree)) return [tree[0], ...tree.slice(1).map((each) => filledIn(each, values))];
  return typeof tree === "string" && tree !== "pi" ? rounded(values[tree], 5) : tree;
}

export const typeset = (parts) => parts.map((part) => mathml("math", { displaystyle: "true" }, part));
