// The first screen: the answer, and then what `shearzoo predict` says beside it.

import { beamFamilies } from "./answers.js";
import { computed } from "./assess.js";
import { codesOf, judgementOf, paragraphOf } from "./brief.js";
import { doubtful } from "./checks.js";
import { FAMILIES, KINDS, MEASURES, OF_ONE_MODEL, SCOPES } from "./data.js";
import { fill, html, sentence } from "./dom.js";
import { exactValues, has, isNeedless } from "./members.js";
import { isColumn, state, typedOutOfSight, visibleFields } from "./state.js";
import { called, listed, short } from "./units.js";
import { blanksOf, cautionLine, intervalText, measureOf, named, said, strengthText } from "./wording.js";

const nounOf = (family) => SCOPES[family].title.toLowerCase();
const action = (id, text, click) => html("button", { type: "button", id, class: "screen", click }, text);

function moveButton(family, { move }) {
  return has(FAMILIES, family) && action("move", `Open it as a ${nounOf(family)}`, () => move(family));
}

/** Say so if the member was typed under a family that is not its own. */
function familyHint({ leading, misplaced }, member, actions) {
  const [beam] = beamFamilies(member);
  if (isColumn() && member.axial_load === 0 && beam) {
    const text = "This member is calculated as a column with no axial load. Beams have other models. ";
    return html("p", { id: "family-hint" }, text, moveButton(beam, actions));
  }
  const own = misplaced ?? leading.family;
  if (own === state.family) return null;
  const facts = [`a/d = ${short(exactValues(member, ["a_d"]).a_d, 3)}`];
  if (member.fiber_volume === 0) facts.push("no fibres");
  facts.push(member.rho_v > 0 ? "with stirrups" : "no stirrups given");
  const text = `This member is a ${nounOf(own)} (${facts.join(", ")})`;
  if (own !== leading.family) return cautionLine(`${text}, for which this page has no recommended model`);
  return html("p", { id: "family-hint" }, `${text}. `, moveButton(own, actions));
}

/** Return the fields that still hold the example's values, and whether those are `all` that there are. */
function exampleFields(member) {
  const filled = visibleFields().filter((name) => has(member, name));
  const left = filled.filter((name) => state.fromExample.has(name) && !isNeedless(name, member));
  return { left, all: left.length > 0 && filled.every((name) => state.fromExample.has(name)) };
}

/** Name the values that the user has not typed, so that none of the example's passes for theirs. */
function exampleNote({ left, all }, { keepExample }) {
  if (!left.length) return null;
  if (all)
    return html("p", { id: "example-note", class: "muted" }, "This member is an example. Type your own over it.");
  const text = `These values are still from the example: ${listed(left)}. `;
  return html("p", { id: "example-note", class: "caution" }, text, action("keep", "Keep these", keepExample));
}

function unusedNote() {
  const names = typedOutOfSight();
  const text = `Typed for another kind of member, and kept, but not used here: ${listed(names)}.`;
  return names.length > 0 && html("p", { id: "unused-note", class: "caution" }, text);
}

function inputDoubts(member) {
  const doubts = Object.keys(member).map((name) => [called(name), doubtful(name, member, state.units)]);
  return doubts
    .filter(([, doubt]) => doubt)
    .map(([name, doubt]) => html("p", { class: "caution" }, `${name}: ${doubt}`));
}

/** Give the lead's strength as the answer. A page that holds no recommended model recommends none. */
function strengthLines(lead, { firstChoice }) {
  const opening = firstChoice ? `${said(lead.trusted ? "recommended" : "not_recommended")} ` : "";
  const others = MEASURES.filter((name) => name !== measureOf(lead) && lead.strengths[name] > 0);
  const small = (name) => html("small", {}, named(name, lead.strengths[name]));
  const interval = intervalText(lead);
  return [
    html("h2", {}, opening, lead.model.name),
    html("p", { class: "strength" }, strengthText(lead), " ", lead.setApart !== "impossible" && others.map(small)),
    interval && html("p", { id: "interval" }, sentence(interval)),
    html("p", { class: "muted" }, `A ${lead.model.kind} value: ${KINDS[lead.model.kind]}.`),
  ];
}

/** Write a strength that is not the answer, in a sentence. */
function headline(result) {
  const interval = intervalText(result);
  return [`${result.model.name}, `, html("strong", {}, strengthText(result)), interval ? `; ${interval}.` : "."];
}

/** Give what the codes give as the answer, since no model can be recommended. */
function codesFirst({ span, which }, lead) {
  return [
    html("h2", {}, said("codes")),
    html("p", { class: "strength" }, span),
    html("p", { id: "codes", class: "muted" }, which),
    html("p", { id: "rough" }, lead ? [`${said("not_recommended")} `, headline(lead)] : said("none_recommended")),
  ];
}

function codesLine({ span, which, instead }) {
  const parts = span ? [`${said("codes")} `, html("strong", {}, span), ` ${which}.`] : instead;
  return parts && html("p", { id: "codes" }, parts);
}

/** Show what the member would be given just across the border between two families, less what is said `above`. */
function neighbourBox({ family, recommended }, above) {
  const isNew = ({ cause, text }) => OF_ONE_MODEL.includes(cause) || !above.some((line) => line.text === text);
  const lines = judgementOf(recommended).filter((line) => line.cause !== "record" && isNew(line));
  const opening = `${said("neighbour", { family: nounOf(family) })}: `;
  return html("div", { class: "neighbour" }, html("p", {}, opening, headline(recommended)), lines.map(paragraphOf));
}

/** Say what is lacking when no recommended model, or none at all, can run. */
function lackingLines({ results, firstChoice }) {
  if (results.some(computed)) return html("h2", {}, said("none_recommended"));
  const [nearest] = [...results].sort((x, y) => x.missing.length - y.missing.length);
  const wanted = firstChoice ?? nearest;
  const text = `No model can use these inputs. ${wanted.model.name} needs ${blanksOf(wanted)}.`;
  return [html("h2", {}, "No result"), html("p", {}, text)];
}

function firstChoiceLine(first) {
  if (!first || computed(first)) return null;
  return html("p", {}, said("first_choice", { model: first.model.name, inputs: blanksOf(first) }));
}

/** Return the first lines, and the same answer in a few words. It is that of the `codes`, if they are given. */
function answerOf(lead, leading, codes) {
  if (codes) return [codesFirst(codes, lead), `The codes: ${codes.span}`];
  if (!lead) return [lackingLines(leading), "No recommended result: an input is blank"];
  const doubt = leading.firstChoice && !lead.trusted ? "Rough guide only, " : "";
  return [strengthLines(lead, leading), `${doubt}${lead.model.name}: ${strengthText(lead)}`];
}

/** Repeat the answer in the bar that stays on a phone's screen. */
function showSummary(answer, example) {
  const cautioned = document.querySelector("#lead .caution:not(#example-note)");
  const notes = [example.left.length && !example.all && "with the example's values", cautioned && "see the cautions"];
  fill("summary", example.all && "Example · ", [answer, ...notes].filter(Boolean).join(" · "));
}

/** `actions` can `move` the member to another family, and `keepExample` values as the user's own. */
export function showLead(answers, member, actions) {
  const { lead, leading, neighbours } = answers;
  const answered = leading.results.some(computed);
  const codes = leading.firstChoice && answered ? codesOf(leading.results) : {};
  const codesLead = Boolean(codes.span) && !lead?.trusted;
  const lines = lead ? judgementOf(lead, { greatest: codesLead ? codes.greatest : 0 }) : [];
  const example = exampleFields(member);
  const [answer, inBrief] = answerOf(lead, leading, codesLead && codes);
  fill(
    "lead",
    familyHint(answers, member, actions),
    answer,
    exampleNote(example, actions),
    unusedNote(),
    inputDoubts(member),
    lines.map(paragraphOf),
    answered && firstChoiceLine(leading.firstChoice),
    !codesLead && codesLine(codes),
    neighbours.map((neighbour) => neighbourBox(neighbour, lines)),
  );
  showSummary(inBrief, example);
}

/** Leave no number on the page. */
export function showNothing(message) {
  fill("lead", html("h2", {}, "No result"), html("p", {}, message));
  fill("summary", "No result: check the inputs");
  for (const id of ["models", "detail", "sweep"]) fill(id);
}
