// Every model of the chosen family: the chart, the table, and the models that are flagged or skipped.

import { computed } from "./assess.js";
import { chartWidth, MARKS, strengthChart } from "./charts.js";
import { ADVICE, FAMILIES, KINDS, MEASURES, RECORD_MARKS, SET_APART } from "./data.js";
import { fill, html } from "./dom.js";
import { state } from "./state.js";
import { figuresOf, headingOf, inWords, listed } from "./units.js";
import { amount, blanksOf, cautionLine, counted, measureOf, said, spanText } from "./wording.js";

const IN_BRIEF = new Map([
  [ADVICE.unfamiliar, "few similar tests"],
  [ADVICE.bendsFirst, "fails in bending first"],
  [ADVICE.weakBond, "ignores the bond factor"],
  [ADVICE.impossible, "impossible"],
]);
// An impossible strength of more digits than this tells nothing.
const ABSURD = 1e6;

const kindOf = (kind) => html("span", { class: `kind ${kind}` }, `${MARKS[kind]} ${kind}`);
const hasRecord = (result) => result.record.cells[0] !== "-";
const breakable = (name) => name.split(/(?<=_)/).map((part) => [part, html("wbr")]);

/** Return a row's remarks, without the cautions that are `shared` by all rows or said above. */
function rowRemarks({ model, output, outside, inRange, unchecked, cautions, cautious, rules }, shared) {
  const assumed = [...cautious, ...rules.filter((rule) => rule.assumed)].map((rule) => rule.name);
  const remarks = [
    Number.isNaN(output) && "no positive strength",
    outside.length && `out of range in ${listed(outside.map((limit) => limit.name))}`,
    ...cautions.filter((text) => !shared.includes(text)).map((text) => IN_BRIEF.get(text) ?? inWords(text)),
    model.unverified && "unverified",
    inRange === null && "no range stated",
    unchecked.length && `range not checked for ${listed(unchecked)}`,
    assumed.length && `assumes ${listed(assumed)}`,
  ];
  return remarks.filter(Boolean).join("; ");
}

function strengthCell({ strengths, setApart }, measure) {
  const absurd = setApart === "impossible" && strengths[measure] > ABSURD;
  return html("td", { class: "number" }, absurd ? "absurd" : figuresOf(measure, strengths[measure], state.units));
}

function resultRow(result, shared, { picked, plotted, pick, plot, lead, withRecords }) {
  const { name, kind, status } = result.model;
  const remarks = rowRemarks(result, result === lead ? result.cautions.filter((text) => !IN_BRIEF.has(text)) : shared);
  const [tests, mean, cov] = result.record.cells;
  const button = html(
    "button",
    { type: "button", id: `pick-${name}`, "aria-pressed": String(result === picked), click: () => pick(name) },
    breakable(name),
  );
  const tick = html("input", {
    type: "checkbox",
    id: `plot-${name}`,
    "aria-label": `Plot ${name}`,
    checked: plotted.includes(result),
    change: () => plot(name),
  });
  const whenNarrow = [kind, hasRecord(result) && `${tests} tests, COV ${cov}`, remarks].filter(Boolean).join("; ");
  return html(
    "tr",
    {},
    html("td", {}, button, html("div", { class: "narrow muted" }, whenNarrow)),
    MEASURES.map((measure) => strengthCell(result, measure)),
    html("td", { class: "wide", title: `Status: ${status}` }, kindOf(kind)),
    withRecords && [
      html("td", { class: "number wide" }, tests),
      html("td", { class: "number mean-ratio", title: result.record.summary }, mean),
      html("td", { class: "wide kind" }, cov),
    ],
    html("td", { class: "wide" }, remarks),
    html("td", { class: "screen" }, tick),
  );
}

function resultTable(id, results, shared, choices) {
  const withRecords = results.some(hasRecord);
  const head = html(
    "tr",
    {},
    html("th", {}, "Model"),
    MEASURES.map((name) => html("th", { class: "number" }, headingOf(name, state.units))),
    html("th", { class: "wide" }, "Value"),
    withRecords && [
      html("th", { class: "number wide" }, "Tests"),
      html("th", { class: "number" }, "Mean"),
      html("th", { class: "wide" }, "COV"),
    ],
    html("th", { class: "wide" }, "Remarks"),
    html("th", { class: "screen" }, "Plot"),
  );
  const rows = results.map((result) => resultRow(result, shared, { ...choices, withRecords }));
  return html("table", { id }, html("thead", {}, head), html("tbody", {}, rows));
}

function recordLegend(results) {
  const cells = results.flatMap((result) => result.record.cells).join(" ");
  const marks = Object.entries(RECORD_MARKS).filter(([mark]) => cells.includes(mark));
  return html("p", { class: "muted" }, [said("legend"), ...marks.map(([mark, text]) => `${mark}: ${text}.`)].join(" "));
}

function spreadLine(usable, measure, anyApart) {
  const strengths = usable.map((result) => result.strengths[measure]).sort((x, y) => x - y);
  if (strengths.length < 2) return null;
  const middle = (strengths.length - 1) / 2;
  const median = (strengths[Math.floor(middle)] + strengths[Math.ceil(middle)]) / 2;
  const span = spanText(measure, [strengths[0], strengths.at(-1)]);
  const values = { count: strengths.length, span, median: amount(measure, median) };
  return html("p", { id: "spread" }, said(anyApart ? "spread_unflagged" : "spread", values));
}

function chartWithLegend(results, lead, measure) {
  const kinds = Object.keys(KINDS).filter((kind) => results.some((result) => result.model.kind === kind));
  const limit = (lead ?? results[0]).bending?.strengths[measure];
  return [
    html(
      "div",
      { class: "legend" },
      kinds.map((kind) => html("span", {}, kindOf(kind), `: ${KINDS[kind]}`)),
      results.some((result) => result.interval) && html("span", {}, html("b", { class: "mean" }, "━"), " 90% interval"),
    ),
    strengthChart({ results, lead, limit, measure, system: state.units, width: chartWidth() }),
  ];
}

function skippedLine(skipped) {
  return html(
    "details",
    { id: "skipped" },
    html("summary", {}, said("skipped", { models: counted(skipped.length, "model"), inputs: blanksOf(...skipped) })),
    html(
      "ul",
      {},
      skipped.map((result) => html("li", {}, `${result.model.name} needs ${blanksOf(result)}`)),
    ),
  );
}

/** Put the lead first, then each kind of value, from the strongest down. */
function inOrder(results, lead, measure) {
  const place = (result) => (result === lead ? -1 : Object.keys(KINDS).indexOf(result.model.kind));
  const strength = (result) => result.strengths[measure] || 0;
  return [...results].sort((x, y) => place(x) - place(y) || strength(y) - strength(x));
}

/** Offer the models of the form's family, where those of the member's own are shown in their place. */
function otherModelsButton({ typed }, { pick }) {
  const other = typed.recommended ?? typed.results.find(computed);
  const text = `Show the models of a ${FAMILIES[typed.family].title.toLowerCase()} anyway`;
  const button = { type: "button", id: "anyway", click: () => pick(other.model.name) };
  return other && html("p", { class: "screen" }, html("button", button, text));
}

/**
 * List the answers of the family that is `shown`.
 * `choices` holds the `lead`, the `picked` and `plotted` results, and the functions `pick` and `plot` that change them.
 */
export function showModels(answers, shown, choices) {
  const { typed, lead, misplaced } = answers;
  const measure = measureOf(...shown.results);
  const results = inOrder(shown.results.filter(computed), lead, measure);
  const usable = results.filter((result) => !result.setApart);
  const charted = usable.filter((result) => result.strengths[measure] > 0);
  const skipped = shown.results.filter((result) => !computed(result));
  const isShared = (text) => !IN_BRIEF.has(text) && results.every((result) => result.cautions.includes(text));
  const shared = results.length > 1 ? results[0].cautions.filter(isShared) : [];
  const apartTable = ([reason, heading]) => {
    const group = results.filter((result) => result.setApart === reason);
    const id = `apart-${reason.replaceAll(" ", "-")}`;
    return group.length && [html("h3", {}, heading), resultTable(id, group, shared, choices)];
  };
  const noun = FAMILIES[shown.family].title.toLowerCase();
  fill(
    "models",
    html("h2", {}, shown === typed && shown.family === lead?.model.family ? "All models" : `Models of a ${noun}`),
    misplaced && shown === typed && cautionLine(`this member is not a ${noun}, so these models were not made for it`),
    shared.filter((text) => !lead?.cautions.includes(text)).map(cautionLine),
    spreadLine(charted, measure, usable.length < results.length),
    charted.length > 1 && chartWithLegend(charted, lead, measure),
    html("p", { class: "muted screen" }, "Click a model's name to see its calculation. Tick it to plot it below."),
    usable.length && resultTable("inside", usable, shared, choices),
    Object.entries(SET_APART).map(apartTable),
    results.some(hasRecord) && recordLegend(results),
    skipped.length && skippedLine(skipped),
    shown !== typed && otherModelsButton(answers, choices),
  );
}
