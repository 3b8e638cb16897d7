// The fields, and what is said beside them.

import { doubtful } from "./checks.js";
import { FAMILIES, MODELS, QUANTITIES, RULES } from "./data.js";
import { byId, choice, fill, html } from "./dom.js";
import { symbol, typeset } from "./mathml.js";
import { exactValues, has } from "./members.js";
import {
  canUndo,
  fieldsOf,
  groups,
  isByParts,
  isColumn,
  isTyped,
  openFamily,
  sameRatio,
  state,
  switchToParts,
  switchToRatio,
  typeIn,
} from "./state.js";
import { called, inputText, quantityOf, rounded, short, unitOf } from "./units.js";

// A number of more figures than this was converted, and not typed.
const TYPED_FIGURES = 7;

export function meaningOf(name) {
  if (name === "a" && isColumn()) return "shear span: half the height if both ends are fixed";
  if (name === "rho_l" && FAMILIES[state.family].shape) {
    return isColumn() ? "all the longitudinal steel over b h" : "tension steel over b d";
  }
  return quantityOf(name).meaning;
}

const labelOf = (name) => [quantityOf(name).lettered && typeset([symbol(name)]), meaningOf(name)];

/** Write a field's value. One that was converted, and so has a long tail of digits, is cut to five figures. */
function fieldText(name) {
  if (!has(state.values, name)) return "";
  const value = state.values[name];
  if (typeof value !== "number") return value;
  const shown = rounded(value / unitOf(name, state.units).size, 12);
  return String(quantityOf(name).us && shown !== rounded(shown, TYPED_FIGURES) ? rounded(shown, 5) : shown);
}

/** Write what is assumed for a blank field, by every model or by the recommended one. */
function placeholderOf(name) {
  const cautious = MODELS.filter((model) => model.family === state.family).flatMap((model) => model.cautiousRules);
  const rule = [...RULES, ...cautious].find((each) => each.assumed && each.name === name);
  if (!rule || name === "fc") return undefined; // fc is assumed only from an fcu that was given
  return rule.sources.length ? rule.text : short(rule.value() / unitOf(name, state.units).size, 3);
}

function field(name, update) {
  const { sign, isBar, levels } = quantityOf(name);
  const input = html(levels ? "select" : "input", {
    id: `field-${name}`,
    // A phone's decimal keys have no minus sign and no #.
    inputmode: sign === "any" || isBar ? "text" : "decimal",
    value: fieldText(name),
    placeholder: placeholderOf(name),
    "aria-describedby": `unit-${name} remark-${name}`,
    input: () => {
      for (const blanked of typeIn(name, input.value).map((each) => byId(`field-${each}`))) {
        if (blanked) blanked.value = "";
      }
      update();
    },
  });
  if (levels) {
    input.append(
      html("option", { value: "" }),
      ...levels.map(({ label, code }) => html("option", { value: code }, label)),
    );
    input.value = fieldText(name);
  }
  return html(
    "div",
    { class: "field" },
    html("label", { for: input.id }, labelOf(name)),
    input,
    html("span", { class: "muted", id: `unit-${name}` }, unitOf(name, state.units).unit),
    html("span", { class: "remark", id: `remark-${name}`, "aria-live": "polite" }),
  );
}

function partsChoice(group, rebuild) {
  const options = { ratio: "As a ratio", parts: group.parts.label };
  return choice(group.parts.ratio, group.title, options, isByParts(group) ? "parts" : "ratio", (way) => {
    if (way === "parts") switchToParts(group);
    else switchToRatio(group);
    rebuild();
  });
}

export function buildForm(update) {
  const rebuild = () => buildForm(update);
  const titles = Object.fromEntries(Object.entries(FAMILIES).map(([name, family]) => [name, family.title]));
  const convertible = Object.values(QUANTITIES).some((quantity) => quantity.us);
  fill(
    "choices",
    Object.keys(titles).length > 1 &&
      choice("family", "Kind of member", titles, state.family, (family) => {
        openFamily(family);
        rebuild();
      }),
    convertible &&
      choice("units", "Units", { si: "SI units", us: "US units" }, state.units, (units) => {
        state.units = units;
        rebuild();
      }),
  );
  byId("member-name").value = state.name;
  byId("undo").hidden = !canUndo();
  const fieldset = (group, index) =>
    html(
      "fieldset",
      {},
      html("legend", {}, group.title),
      group.parts && partsChoice(group, rebuild),
      fieldsOf(group).map((name) => field(name, update)),
      html("p", { class: "muted", id: `follows-${index}` }),
    );
  fill("fields", groups().map(fieldset));
  update();
}

/** Say how a field was read, if that is not the plain number in it, or else over what span it was tested. */
function hintOf(name, member) {
  if (has(member, name)) {
    const plain = Number(byId(`field-${name}`).value.replace(",", ".")) * unitOf(name, state.units).size;
    const asTyped = Math.abs(plain - member[name]) <= 0.001 * Math.abs(member[name]);
    if (!asTyped) return `Read as ${inputText(name, member[name], state.units)}.`;
  }
  const { tested } = quantityOf(name);
  return tested ? `Tested from ${tested.map((end) => inputText(name, end, state.units)).join(" to ")}.` : "";
}

function annotateField(name, member, errors) {
  const doubt = doubtful(name, member, state.units);
  const remark = byId(`remark-${name}`);
  remark.textContent = errors.get(name) || doubt || hintOf(name, member);
  remark.classList.toggle("error", errors.has(name));
  remark.classList.toggle("doubt", Boolean(doubt));
  byId(`field-${name}`).setAttribute("aria-invalid", errors.has(name));
  byId(`field-${name}`).classList.toggle("example", state.fromExample.has(name));
}

/** Write the ratios that follow from a group's fields. */
function followingRatios(group, member) {
  const names = isByParts(group) ? [group.parts.ratio, ...group.ratios] : group.ratios;
  const values = exactValues(member, names);
  const line = (name) => `${called(name)} = ${inputText(name, values[name], "si", 3)}. ${doubtful(name, values, "si")}`;
  return names.filter((name) => has(values, name)).map(line);
}

/** Recall a typed ratio that is out of sight, if its parts do not give it. */
function keptRatio(group, member) {
  const ratio = group.parts?.ratio;
  const kept = state.values[ratio];
  if (!isByParts(group) || !isTyped(ratio) || typeof kept !== "number" || sameRatio(member[ratio], kept)) return "";
  return `As a ratio it was ${inputText(ratio, kept, "si")}, which is not used here.`;
}

/** Write each field's error or doubt beside it, the ratios that follow, and the list of inputs for printing. */
export function annotate(member, errors) {
  const given = [];
  for (const [index, group] of groups().entries()) {
    for (const name of fieldsOf(group)) annotateField(name, member, errors);
    fill(`follows-${index}`, !errors.size && followingRatios(group, member).join(" "), keptRatio(group, member));
    given.push(...new Set([...fieldsOf(group), ...group.fields]));
  }
  const line = (name) => [html("dt", {}, labelOf(name)), html("dd", {}, inputText(name, member[name], state.units))];
  fill("given", given.filter((name) => has(member, name)).map(line));
  fill("member-title", FAMILIES[state.family].title, state.name && html("span", { class: "paper" }, `: ${state.name}`));
}
