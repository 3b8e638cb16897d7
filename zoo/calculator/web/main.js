// Start the page, and redraw it whenever something changes.

import { assess } from "./assess.js";
import { FAMILIES, MODELS } from "./data.js";
import { showDetail, showSweep } from "./detail.js";
import { byId, fill } from "./dom.js";
import { annotate, buildForm } from "./form.js";
import { chartWidth, leader, showLead, showModels, showNothing } from "./results.js";
import { sketch } from "./sketch.js";
import { familyModels, openExample, readAddress, readMember, state, writeAddress } from "./state.js";

let drawnWidth = 0;

/** By default: the leader, and of each kind of value the published formula in range that scatters least. */
function plottedOf(usable, lead) {
  if (state.plotted) return usable.filter((result) => state.plotted.includes(result.model.name));
  const others = usable.filter((result) => result !== lead && result.inRange !== false);
  others.sort((x, y) => (x.model.scatter ?? 9) - (y.model.scatter ?? 9));
  const firsts = ["mean", "nominal", "design"].map((kind) => others.find((result) => result.model.kind === kind));
  return [lead, ...firsts.filter(Boolean)];
}

function redraw() {
  const { member, errors } = readMember();
  drawnWidth = chartWidth();
  annotate(member, errors);
  writeAddress();
  byId("sketch").style.visibility = errors.size ? "hidden" : "";
  if (errors.size)
    return showNothing(`Correct the marked ${errors.size > 1 ? "inputs" : "input"}: ${[...errors.keys()].join(", ")}.`);
  fill("sketch", sketch(FAMILIES[state.family].shape, member));
  const results = familyModels().map((model) => assess(model, member));
  const lead = leader(results);
  showLead(lead, results, member);
  if (!lead) return;
  const usable = results.filter((result) => !result.missing.length);
  const picked = usable.find((result) => result.model.name === state.model) ?? lead;
  const plotted = plottedOf(usable, lead);
  const pick = (name) => {
    state.model = name;
    refresh();
    byId("detail").focus({ preventScroll: true });
    byId("detail").scrollIntoView();
  };
  const plot = (name) => {
    const names = plotted.map((result) => result.model.name);
    state.plotted = names.includes(name) ? names.filter((each) => each !== name) : [...names, name];
    refresh();
  };
  showModels(lead, results, member, { picked, plotted, pick, plot });
  showDetail(picked);
  showSweep(plotted, member, refresh);
}

/** A fault in the page must not leave the last member's numbers standing. */
function refresh() {
  try {
    redraw();
  } catch (error) {
    showNothing("The page could not work this member out.");
    throw error;
  }
}

function start() {
  readAddress();
  buildForm(refresh);
}

byId("fields").addEventListener("submit", (event) => event.preventDefault());
byId("print").addEventListener("click", () => print());
byId("reset").addEventListener("click", () => {
  openExample(state.family);
  buildForm(refresh);
});
addEventListener("hashchange", start);
addEventListener("resize", () => chartWidth() !== drawnWidth && refresh());
start();

// For checking the page against the library, from a test or the browser's console.
globalThis.shearzoo = { models: MODELS, assess };
