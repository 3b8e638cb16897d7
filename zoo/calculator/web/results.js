// The main result, and every model beside it.

import { bending } from "./assess.js";
import { MARKS, strengthChart } from "./charts.js";
import { ADVICE, FAMILIES, KINDS, LIMITS } from "./data.js";
import { byId, fill, html, sentence } from "./dom.js";
import { blanksBehind, derive, suspicious } from "./members.js";
import { groups, isColumn, state } from "./state.js";
import { figuresOf, inputText, resultText, unitOf } from "./units.js";

const computed = (result) => !result.missing.length;
const applies = (result) => computed(result) && result.own > 0 && result.inRange !== false;
const kindOf = (kind) => html("span", { class: `kind ${kind}` }, `${MARKS[kind]} ${kind}`);
const breakable = (name) => name.split(/(?<=_)/).map((part) => [part, html("wbr")]);
const amount = (name, value) => resultText(name, value, state.units);

export const cautionLine = (text) => html("p", { class: "caution" }, sentence(text));
export const chartWidth = () => Math.max(byId("output").clientWidth, 280);
export const measureOf = (result) => ["V", "v"].find((name) => result[name] > 0);

/** Return the recommended model's result, or on a page without one the first that there is. */
export function leader(results) {
  const usable = results.filter(computed);
  const named = FAMILIES[state.family].recommended.map((name) => usable.find((result) => result.model.name === name));
  return named.find(Boolean) ?? usable.find(applies) ?? usable[0];
}

function lacks(result, member) {
  const fields = groups().flatMap((group) => group.fields);
  return [...new Set(result.missing.flatMap((name) => blanksBehind(name, member, fields)))].join(", ");
}

function rangeReason({ name, value, low, high }) {
  const [is, least, most] = [value, low, high].map((each) => inputText(name, each, state.units));
  if (low === high) return `${name} is ${is}, not ${least}`;
  if (!Number.isFinite(low)) return `${name} is ${is}, not at most ${most}`;
  return `${name} is ${is}, not ${Number.isFinite(high) ? `${least} to ${most}` : `at least ${least}`}`;
}

const reasons = (result) => [
  ...(result.own > 0 ? [] : ["the model gives no positive strength"]),
  ...result.outside.map(rangeReason),
];

/** Return all that must be said beside one model's strength. */
export function cautionsOf(result) {
  const assumed = result.rules.filter((rule) => rule.assumed).map((rule) => `${rule.name} = ${rule.text}`);
  return [
    !(result.own > 0) && "the model gives no positive strength for this member",
    result.outside.length && `the member is outside its range: ${result.outside.map(rangeReason).join("; ")}`,
    ...result.cautions,
    result.model.unverified && "it is unverified: no source at hand states it in this form",
    result.model.sizeless && ADVICE.sizeless,
    assumed.length && `assumed, since the member lacks it: ${assumed.join("; ")}`,
    result.unchecked.length && `its range could not be judged for ${result.unchecked.join(", ")}`,
  ].filter(Boolean);
}

function remarksOf(lead, member) {
  const { tests, series } = lead.resemblance ?? {};
  const count = `${tests} training ${tests === 1 ? "test" : "tests"}${series ? ` from ${series} series` : ""}`;
  const limit = !isColumn() && bending(member);
  const capacity =
    limit && ["V", "v"].filter((name) => limit[name] > 0).map((name) => `${name} = ${amount(name, limit[name])}`);
  const slender = state.family === "deep" && derive(member, ["a_d"]).values.a_d >= LIMITS.slenderFrom && !member.rho_v;
  return [
    lead.resemblance && `${count} ${tests === 1 ? "resembles" : "resemble"} this member in all its inputs together.`,
    limit && `The section fails in bending at about ${capacity.join(", ")} (tension steel alone, no hardening).`,
    slender && "With no stirrups and this span it is also a slender beam.",
  ].filter(Boolean);
}

export function showLead(lead, results, member) {
  if (!lead) {
    const nearest = results.reduce((best, each) => (each.missing.length < best.missing.length ? each : best));
    return showNothing(
      `No model can use these inputs. The nearest, ${nearest.model.name}, lacks ${lacks(nearest, member)}.`,
    );
  }
  const { name, kind } = lead.model;
  const { recommended } = FAMILIES[state.family];
  const first = results.find((result) => result.model.name === recommended[0] && !computed(result));
  const measure = measureOf(lead);
  const strength = measure ? `${measure} = ${amount(measure, lead[measure])}` : "No strength";
  const [low, high] = measure ? (lead.interval ?? []).map((factor) => amount(measure, factor * lead[measure])) : [];
  const doubts = Object.keys(member).filter((each) => suspicious(each, member, state.units));
  const cautions = [...(doubts.length ? [`check the units of ${doubts.join(", ")}`] : []), ...cautionsOf(lead)];
  fill(
    "lead",
    html("h2", {}, recommended.includes(name) ? `Recommended: ${name}` : name),
    html("p", { class: "strength" }, strength, " ", measure === "V" && html("small", {}, `v = ${amount("v", lead.v)}`)),
    low &&
      html("p", { id: "interval" }, "90 % of new tests should lie from ", html("strong", {}, `${low} to ${high}`), "."),
    html("p", { class: "muted" }, `A ${kind} value: ${KINDS[kind]}.`),
    first && html("p", {}, `The first choice, ${first.model.name}, also needs ${lacks(first, member)}.`),
    remarksOf(lead, member).map((text) => html("p", {}, text)),
    cautions.map(cautionLine),
  );
  fill("summary", `${name}: ${strength}`, cautions.length && " · see the cautions");
}

/** Leave no number on the page. */
export function showNothing(message) {
  fill("lead", html("h2", {}, "No result"), html("p", {}, message));
  fill("summary", "No result: check the inputs");
  for (const id of ["models", "detail", "sweep"]) fill(id);
}

function briefly(result) {
  const words = {
    [ADVICE.unfamiliar]: "unfamiliar member",
    [ADVICE.bendsFirst]: "bends first",
    [ADVICE.weakBond]: "ignores the bond factor",
    [ADVICE.impossible]: "impossible",
  };
  const assumed = result.rules.filter((rule) => rule.assumed).map((rule) => rule.name);
  return [
    ...reasons(result),
    ...result.cautions.map((text) => words[text]),
    result.model.unverified && "unverified",
    result.inRange === null && "no range stated",
    result.unchecked.length && `not judged: ${result.unchecked.join(", ")}`,
    assumed.length && `assumes ${assumed.join(", ")}`,
  ].filter(Boolean);
}

function resultTable(id, results, { picked, plotted, pick, plot }) {
  const heading = (name) => html("th", { class: "number" }, `${name} (${unitOf(name, state.units)[0]})`);
  const line = (result) => {
    const { name, kind, status } = result.model;
    const box = {
      type: "checkbox",
      id: `plot-${name}`,
      "aria-label": `Plot ${name}`,
      checked: plotted.includes(result),
    };
    const button = {
      type: "button",
      id: `pick-${name}`,
      "aria-pressed": String(result === picked),
      click: () => pick(name),
    };
    const remarks = briefly(result).join("; ");
    return html(
      "tr",
      {},
      html("td", {}, html("button", button, breakable(name)), html("div", { class: "narrow muted" }, remarks)),
      ["V", "v"].map((each) => html("td", { class: "number" }, figuresOf(each, result[each], state.units))),
      html("td", {}, kindOf(kind)),
      html("td", { class: "wide kind" }, status),
      html("td", { class: "wide" }, remarks),
      html("td", { class: "screen" }, html("input", { ...box, change: () => plot(name) })),
    );
  };
  const wide = ["Status", "Remarks"].map((text) => html("th", { class: "wide" }, text));
  const head = [html("th", {}, "Model"), heading("V"), heading("v"), html("th", {}, "Value"), wide];
  return html(
    "table",
    { id },
    html("thead", {}, html("tr", {}, head, html("th", { class: "screen" }, "Plot"))),
    html("tbody", {}, results.map(line)),
  );
}

export function showModels(lead, results, member, choices) {
  const measure = results.map(measureOf).includes("V") ? "V" : "v";
  const place = (result) => (result === lead ? -1 : Object.keys(KINDS).indexOf(result.model.kind));
  const sorted = results.filter(computed).sort((x, y) => place(x) - place(y) || y[measure] - x[measure]);
  const [inside, apart] = [sorted.filter(applies), sorted.filter((result) => !applies(result))];
  const charted = inside.filter((result) => result[measure] > 0);
  const limit = isColumn() ? undefined : bending(member)?.[measure];
  const kinds = Object.keys(KINDS).filter((kind) => charted.some((result) => result.model.kind === kind));
  const lacking = results.filter((result) => !computed(result));
  fill(
    "models",
    html("h2", {}, "Models that apply"),
    html(
      "div",
      { class: "legend" },
      kinds.map((kind) => html("span", {}, kindOf(kind), `: ${KINDS[kind]}`)),
      charted.some((result) => result.interval) &&
        html("span", {}, html("b", { class: "mean" }, "━"), " 90 % interval"),
    ),
    charted.length &&
      strengthChart({ results: charted, lead, limit, measure, system: state.units, width: chartWidth() }),
    html("p", { class: "muted screen" }, "Pick a model's name for its calculation, and tick it for the last chart."),
    inside.length ? resultTable("inside", inside, choices) : html("p", {}, "This member is in no model's range."),
    apart.length && [html("h3", {}, "Out of range: do not rely on these"), resultTable("apart", apart, choices)],
    lacking.length && [
      html("h3", {}, "Lacking an input"),
      html(
        "ul",
        { id: "lacking" },
        lacking.map((result) => html("li", {}, `${result.model.name} needs ${lacks(result, member)}`)),
      ),
    ],
  );
}
