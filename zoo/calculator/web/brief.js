// What must stand beside one model's strength: each thing once, and the gravest first. It is the twin of cli/brief.py.

import { computed } from "./assess.js";
import { ADVICE, BENDING, FAMILIES, MEASURES } from "./data.js";
import { html, sentence } from "./dom.js";
import { has } from "./members.js";
import { inWords, listed, rounded } from "./units.js";
import { blanksOf, limitText, measureOf, named, ruleText, said, spanText } from "./wording.js";

// The cautions that have a place of their own in the order.
const PLACED = [ADVICE.impossible, ADVICE.unfamiliar, ADVICE.bendsFirst];

const assumedBy = ({ rules }) => rules.filter((rule) => rule.assumed);

/** Return the ways in which the member is unlike those that the model knows. They make one caution. */
function beyondTheTests({ model, record, cautions, outside, extrapolations }) {
  const clauses = [];
  if (record.untested) clauses.push(said("untested", { kind: record.untested }));
  else if (cautions.includes(ADVICE.unfamiliar)) clauses.push(ADVICE.unfamiliar);
  if (outside.length) {
    const noInterval = model.interval ? `, ${ADVICE.noCoverage}` : "";
    clauses.push(said("outside", { reasons: outside.map(limitText).join("; ") }) + noInterval);
  }
  return [...clauses, ...extrapolations];
}

function bendsFirst(result, greatest) {
  const measure = measureOf(result);
  const shear = result.bending?.strengths[measure];
  if (!result.cautions.includes(ADVICE.bendsFirst) && !(shear < greatest)) return "";
  return shear > 0 ? said("bends_first", { shear: named(measure, shear) }) : ADVICE.bendsFirst;
}

/** Return each caution as its cause and its text. */
function cautionsOf(result, greatest, record) {
  const { model, cautions, extrapolations, setApart } = result;
  const worded = (clause) => clause && sentence(clause);
  const noStrength = cautions.includes(ADVICE.impossible) ? ADVICE.impossible : said("no_strength");
  const others = cautions.filter((text) => !PLACED.includes(text) && !extrapolations.includes(text));
  const unchecked = result.unchecked.filter((name) => !assumedBy(result).some((rule) => rule.name === name));
  return [
    ["impossible", setApart === "impossible" && sentence(noStrength)],
    ...model.ownCautions.map((note) => [note, inWords(note)]),
    ["extrapolated", beyondTheTests(result).map(sentence).join(" ")],
    ["over_predicts", result.record.overPredicts && (record || sentence(said("over_predicts")))],
    ["bends_first", worded(bendsFirst(result, greatest))],
    ...others.map((text) => [text, sentence(inWords(text))]),
    ["unverified", model.unverified && sentence(said("unverified"))],
    ["sizeless", model.sizeless && sentence(ADVICE.sizeless)],
    ["unchecked", unchecked.length && sentence(said("unchecked", { inputs: listed(unchecked) }))],
  ];
}

function recordText({ record, unlikeTheTests }, inFull) {
  if (unlikeTheTests) return "";
  const reasons = inFull || !record.optimism.length ? record.optimism : [said("optimistic")];
  return [...record.performance, ...reasons].join(" ");
}

function bendingText({ strengths }) {
  const known = MEASURES.filter((name) => strengths[name] > 0);
  return known.length && said("bending", { shear: known.map((name) => named(name, strengths[name])).join(", ") });
}

function resemblanceText({ tests, series, leftOut }) {
  if (!tests && !leftOut.length) return ""; // a caution says that there are none
  return said(tests === 1 ? "resembles" : "resemble", {
    tests,
    source: series ? said("from_series", { series }) : "",
    compared: leftOut.length ? said("some_inputs", { inputs: listed(leftOut) }) : said("all_inputs"),
  });
}

/**
 * Return the lines, each as `{ cause, text, style }`. `greatest` is another strength that the reader is given as the
 * answer, and `inFull` adds what `predict --verbose` does.
 */
export function judgementOf(result, { greatest = 0, inFull = false } = {}) {
  const { model, member, cautious, inputs, bending, resemblance } = result;
  const record = recordText(result, inFull);
  const stated = (key, rules) =>
    rules.length && said(key, { inputs: rules.map((rule) => ruleText(rule, inputs)).join("; ") });
  const lacksFy = has(BENDING, FAMILIES[model.family].shape) && !has(member, "fy") && member.rho_l !== 0;
  return [
    ["origin", model.origin, "origin"],
    ...cautionsOf(result, greatest, record).map((caution) => [...caution, "caution"]),
    ["cautious", stated("cautious", cautious), "assumed"],
    ["assumed", stated("assumed", assumedBy(result)), "assumed"],
    ["no_bending", lacksFy && said("no_bending"), "assumed"],
    ["record", !result.record.overPredicts && record, "record"],
    ["bending", inFull && bending && !bendsFirst(result, greatest) && bendingText(bending), "muted"],
    ["resemblance", inFull && resemblance && resemblanceText(resemblance), "muted"],
  ]
    .filter(([, text]) => text)
    .map(([cause, text, style]) => ({ cause, text, style }));
}

export const paragraphOf = ({ cause, text, style }) => html("p", { class: style, "data-cause": cause }, text);

/**
 * Return what the codes give: their `span`, `which` of them give it, and the `greatest`.
 * If they give nothing, return at most the reason, as `instead`.
 */
export function codesOf(results) {
  const all = results.filter((result) => result.model.kind === "nominal");
  const measure = measureOf(...results);
  const flagged = all.filter((result) => result.setApart).map((result) => result.model.name);
  const usable = all.filter((result) => computed(result) && !result.setApart && result.strengths[measure] > 0);
  if (!usable.length) {
    const [nearest] = all.filter((result) => !computed(result)).sort((x, y) => x.missing.length - y.missing.length);
    if (nearest) return { instead: said("codes_need", { inputs: blanksOf(nearest) }) };
    return { instead: flagged.length ? said("codes_flagged") : "" };
  }
  const strength = (result) => rounded(result.strengths[measure], 9);
  const end = (pick) => usable.find((result) => strength(result) === pick(...usable.map(strength)));
  const ends = [...new Set([end(Math.min), end(Math.max)])];
  const [least, most] = ends.map((result) => result.model.name);
  const assumes = (result) => {
    const inputs = assumedBy(result).map((rule) => ruleText(rule, result.inputs));
    return inputs.length && said("code_assumes", { model: result.model.name, inputs: inputs.join(", ") });
  };
  const which = [
    most ? said("code_ends", { least, most }) : least,
    ...ends.map(assumes),
    flagged.length && said("codes_left_out", { models: flagged.join(", ") }),
  ];
  return {
    span: `${measure} = ${spanText(measure, ends.map(strength))}`,
    which: `(${which.filter(Boolean).join("; ")})`,
    greatest: strength(ends.at(-1)),
  };
}
