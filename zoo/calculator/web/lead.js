// The first screen: the recommended strength, with its interval, its track record and the cautions that apply.

import { beamFamilies } from "./answers.js";
import { computed } from "./assess.js";
import { doubtful } from "./checks.js";
import { ADVICE, FAMILIES, KINDS, MEASURES, SCOPES } from "./data.js";
import { fill, html } from "./dom.js";
import { exactValues, has, isNeedless } from "./members.js";
import { isColumn, state, visibleFields } from "./state.js";
import { called, listed, short } from "./units.js";
import {
  amount,
  blanksOf,
  cautionLine,
  cautionsOf,
  intervalText,
  judgementOf,
  measureOf,
  remarksOf,
  strengthText,
} from "./wording.js";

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

/** Name the values that the user has not typed, so that none of the example's passes for theirs. */
function exampleNote(member, { keepExample }) {
  const filled = visibleFields().filter((name) => has(member, name));
  const left = filled.filter((name) => state.fromExample.has(name) && !isNeedless(name, member));
  if (!left.length) return null;
  if (filled.every((name) => state.fromExample.has(name))) {
    return html("p", { id: "example-note", class: "muted" }, "This member is an example. Type your own over it.");
  }
  const text = `These values are still from the example: ${listed(left)}. `;
  return html("p", { id: "example-note", class: "caution" }, text, action("keep", "Keep these", keepExample));
}

function inputDoubts(member) {
  const doubts = Object.keys(member).map((name) => [called(name), doubtful(name, member, state.units)]);
  return doubts
    .filter(([, doubt]) => doubt)
    .map(([name, doubt]) => html("p", { class: "caution" }, `${name}: ${doubt}`));
}

function leadHeading(lead, { firstChoice }) {
  if (!firstChoice) return lead.model.name;
  return `${lead.setApart ? ADVICE.notRecommended : "Recommended:"} ${lead.model.name}`;
}

function strengthLines(lead) {
  const others = MEASURES.filter((name) => name !== measureOf(lead) && lead.strengths[name] > 0);
  const small = (name) => html("small", {}, `${name} = ${amount(name, lead.strengths[name])}`);
  const interval = intervalText(lead);
  return [
    html("p", { class: "strength" }, strengthText(lead), " ", lead.setApart !== "impossible" && others.map(small)),
    interval && html("p", { id: "interval" }, "90 % of new tests should lie from ", html("strong", {}, interval), "."),
    html("p", { class: "muted" }, `A ${lead.model.kind} value: ${KINDS[lead.model.kind]}.`),
  ];
}

/** Show what the member would be given just across the border between two families. */
function neighbourBox({ family, recommended }) {
  const interval = intervalText(recommended);
  return html(
    "div",
    { class: "neighbour" },
    html(
      "p",
      {},
      `At this span it is also a ${nounOf(family)}: ${recommended.model.name}, `,
      html("strong", {}, strengthText(recommended)),
      interval ? `; 90 % of new tests should lie from ${interval}.` : ".",
    ),
    judgementOf(recommended),
  );
}

function codesLine({ family, results }) {
  const all = results.filter((result) => result.model.kind === "nominal");
  if (!FAMILIES[family].showsCodes || !all.length) return null;
  const codes = all.filter(computed);
  if (!codes.length) return html("p", { id: "codes" }, `For the codes' values, give ${blanksOf(...all)}.`);
  const measure = measureOf(...codes);
  if (!measure) return null;
  const value = ({ model, strengths, setApart }) => [
    `${model.name} `,
    html("strong", {}, amount(measure, strengths[measure])),
    setApart && ` (${setApart})`,
  ];
  const values = codes.map((result, index) => [index > 0 && ", ", value(result)]);
  return html("p", { id: "codes" }, "The codes, with safety factors of 1: ", values, ".");
}

/** Say what is lacking when no recommended model, or none at all, can run. */
function lackingLines({ results, firstChoice }) {
  if (results.some(computed)) {
    return [html("h2", {}, "No model is recommended with these inputs"), firstChoiceLine(firstChoice)];
  }
  const [nearest] = [...results].sort((x, y) => x.missing.length - y.missing.length);
  const wanted = firstChoice ?? nearest;
  const text = `No model can use these inputs. ${wanted.model.name} needs ${blanksOf(wanted)}.`;
  return [html("h2", {}, "No result"), html("p", {}, text)];
}

function firstChoiceLine(first) {
  if (!first || computed(first)) return null;
  return html("p", {}, `The first choice, ${first.model.name}, also needs ${blanksOf(first)}.`);
}

/** `actions` can `move` the member to another family, and `keepExample` values as the user's own. */
export function showLead(answers, member, actions) {
  const { lead, leading, neighbours } = answers;
  const hint = familyHint(answers, member, actions);
  const doubts = inputDoubts(member);
  const example = exampleNote(member, actions);
  if (!lead) {
    fill("lead", hint, lackingLines(leading), doubts, example);
    fill("summary", "No recommended result: an input is blank");
    return;
  }
  fill(
    "lead",
    hint,
    html("h2", {}, leadHeading(lead, leading)),
    strengthLines(lead),
    firstChoiceLine(leading.firstChoice),
    doubts,
    judgementOf(lead),
    example,
    codesLine(leading),
    neighbours.map(neighbourBox),
    remarksOf(lead).map((text) => html("p", { class: "muted" }, text)),
  );
  const cautioned = lead.setApart || cautionsOf(lead).length || doubts.length;
  fill("summary", `${lead.model.name}: ${strengthText(lead)}`, cautioned && " · see the cautions");
}

/** Leave no number on the page. */
export function showNothing(message) {
  fill("lead", html("h2", {}, "No result"), html("p", {}, message));
  fill("summary", "No result: check the inputs");
  for (const id of ["models", "detail", "sweep"]) fill(id);
}
