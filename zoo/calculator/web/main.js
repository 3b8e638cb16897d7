// Start the page, and redraw it whenever something changes.

import { readAddress, writeAddress } from "./address.js";
import { answersFor } from "./answers.js";
import { assess, computed } from "./assess.js";
import { chartWidth } from "./charts.js";
import { FAMILIES, KINDS, MODELS } from "./data.js";
import { showDetail } from "./detail.js";
import { byId, fill } from "./dom.js";
import { readMember } from "./entered.js";
import { annotate, buildForm } from "./form.js";
import { showLead, showNothing } from "./lead.js";
import { has } from "./members.js";
import { showModels } from "./models.js";
import { sketch } from "./sketch.js";
import { moveTo, openBlank, openExample, startAgain, state, undo, visibleFields } from "./state.js";
import { showSweep } from "./sweep.js";
import { listed } from "./units.js";

const PAGE_TITLE = document.title;
let drawnWidth = 0;

/** By default: the lead, and of each kind of value the usable published formula that scatters least. */
function plottedOf(results, lead) {
  if (state.plotted) return results.filter((result) => state.plotted.includes(result.model.name));
  const scatter = (result) => result.model.publishedCov ?? Number.MAX_VALUE;
  const others = results.filter((result) => result !== lead && !result.setApart);
  others.sort((x, y) => scatter(x) - scatter(y));
  const best = Object.keys(KINDS).map((kind) => others.find((result) => result.model.kind === kind));
  return [lead, ...best].filter(Boolean);
}

function pick(name) {
  state.model = name;
  refresh();
  byId("detail").focus({ preventScroll: true });
  byId("detail").scrollIntoView();
}

function togglePlot(name, plotted) {
  const names = plotted.map((result) => result.model.name);
  state.plotted = names.includes(name) ? names.filter((each) => each !== name) : [...names, name];
  refresh();
}

function move(family) {
  moveTo(family);
  buildForm(refresh);
}

function keepExample() {
  for (const name of visibleFields()) state.fromExample.delete(name);
  refresh();
}

/** A member gets its own family's models in any form, unless one of the form's family was asked for. */
function familyToShow({ typed, leading, misplaced }) {
  const asked = [state.model, ...(state.plotted ?? [])];
  return misplaced && !typed.results.some(({ model }) => asked.includes(model.name)) ? leading : typed;
}

function showResults(member) {
  const answers = answersFor(state.family, member);
  const { lead } = answers;
  const shown = familyToShow(answers);
  showLead(answers, member, { move, keepExample });
  const results = shown.results.filter(computed);
  if (lead && !results.includes(lead)) results.unshift(lead);
  if (!results.length) {
    for (const id of ["models", "detail", "sweep"]) fill(id);
    return;
  }
  const picked = results.find((result) => result.model.name === state.model) ?? lead ?? results[0];
  const plotted = plottedOf(results, lead);
  showModels(answers, shown, { lead, picked, plotted, pick, plot: (name) => togglePlot(name, plotted) });
  showDetail(picked, picked === lead);
  showSweep(plotted, member, refresh);
}

function showDate() {
  fill("date", new Date().toLocaleDateString("en-GB", { dateStyle: "long" }));
}

function redraw() {
  const { member, errors } = readMember();
  const { shape } = FAMILIES[state.family];
  drawnWidth = chartWidth();
  document.title = state.name ? `${state.name} · ${PAGE_TITLE}` : PAGE_TITLE;
  showDate();
  annotate(member, errors);
  writeAddress();
  byId("sketch").style.visibility = errors.size ? "hidden" : "";
  if (errors.size) {
    const verb = [...errors.keys()].some((name) => has(state.values, name)) ? "Correct" : "Give";
    showNothing(`${verb} the marked ${errors.size > 1 ? "inputs" : "input"}: ${listed([...errors.keys()])}.`);
    return;
  }
  fill("sketch", shape && sketch(shape, member));
  showResults(member);
}

/** A fault in the page must not leave the last member's numbers standing. */
function refresh() {
  try {
    redraw();
  } catch (error) {
    showNothing("The page could not calculate this member. Check the inputs.");
    throw error;
  }
}

function start() {
  readAddress();
  buildForm(refresh);
}

byId("fields").addEventListener("submit", (event) => event.preventDefault());
byId("member-name").addEventListener("input", (event) => {
  state.name = event.target.value.trim();
  refresh();
});
byId("print").addEventListener("click", () => print());
const CHANGES = { clear: () => startAgain(openBlank), reset: () => startAgain(openExample), undo };
for (const [id, change] of Object.entries(CHANGES)) {
  byId(id).addEventListener("click", () => {
    change();
    buildForm(refresh);
  });
}
addEventListener("hashchange", start);
addEventListener("beforeprint", showDate);
addEventListener("resize", () => {
  if (chartWidth() !== drawnWidth) refresh();
});
start();

// For checking the page against the library, from a test or the browser's console.
globalThis.shearzoo = { models: MODELS, assess, answersFor };
