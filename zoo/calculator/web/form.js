// The fields, and what is said beside them.

import { FAMILIES, RULES } from "./data.js";
import { byId, choice, fill, html } from "./dom.js";
import { symbol, typeset } from "./mathml.js";
import { derive, has, suspicious } from "./members.js";
import { asBars, fieldsOf, groups, isColumn, openFamily, readMember, state } from "./state.js";
import { inputText, parsed, quantityOf, short, unitOf } from "./units.js";

// Ratios that are shown under the group whose field they follow from.
const RATIOS = { a: ["a_d", "a_h"], fiber_volume: ["fiber_factor"], axial_load: ["axial_ratio"] };
const WORDS = /^(bars?|legs|spacing|plate|fiber|tie|clear|axial)_|^aggregate$/;

export function meaningOf(name) {
  if (name === "a" && isColumn()) return "shear span: half the height if both ends are fixed";
  if (name !== "rho_l") return quantityOf(name)?.meaning ?? name;
  return isColumn() ? "all the longitudinal steel over b h" : "tension steel over b d";
}

const labelOf = (name) => [quantityOf(name) && !WORDS.test(name) && typeset([symbol(name)]), meaningOf(name)];

function field(name, update) {
  const [unit, size] = unitOf(name, state.units);
  const value = has(state.values, name) ? state.values[name] : undefined;
  const assumed = RULES.find((rule) => rule.assumed && rule.name === name && name !== "fc");
  const input = html("input", {
    id: `field-${name}`,
    inputmode: quantityOf(name)?.sign === "any" ? "text" : "decimal",
    value: typeof value === "number" ? short(value / size, size === 1 ? 12 : 5) : value,
    placeholder: assumed && (assumed.sources.length ? assumed.text : short(assumed.value() / size, 3)),
    "aria-describedby": `unit-${name} remark-${name}`,
    input: () => {
      const typed = parsed(input.value);
      state.values[name] = typeof typed === "number" ? typed * size : typed;
      update();
    },
  });
  return html(
    "div",
    { class: "field" },
    html("label", { for: input.id }, labelOf(name)),
    input,
    html("span", { class: "muted", id: `unit-${name}` }, unit),
    html("span", { class: "remark", id: `remark-${name}`, "aria-live": "polite" }),
  );
}

function steelChoice(group, rebuild) {
  const { ratio } = group.bars;
  const options = { ratio: "As a ratio", bars: ratio === "rho_l" ? "As bars" : "As bars and spacing" };
  return choice(ratio, group.title, options, asBars(group) ? "bars" : "ratio", (way) => {
    if (way === "bars") state.bars.add(ratio);
    else {
      const worked = readMember().member[ratio];
      state.values[ratio] = Number.isFinite(worked) ? Number(short(worked)) : undefined;
      state.bars.delete(ratio);
    }
    rebuild();
  });
}

export function buildForm(update) {
  const rebuild = () => buildForm(update);
  const titles = Object.fromEntries(Object.entries(FAMILIES).map(([name, family]) => [name, family.title]));
  fill(
    "choices",
    choice("family", "Kind of member", titles, state.family, (family) => {
      openFamily(family);
      rebuild();
    }),
    choice("units", "Units", { si: "SI units", us: "US units" }, state.units, (units) => {
      state.units = units;
      rebuild();
    }),
  );
  const fieldset = (group, index) =>
    html(
      "fieldset",
      {},
      html("legend", {}, group.title),
      group.bars && steelChoice(group, rebuild),
      fieldsOf(group).map((name) => field(name, update)),
      html("p", { class: "muted", id: `follows-${index}` }),
    );
  fill("fields", groups().map(fieldset));
  update();
}

/** Write each field's error or doubt beside it, the ratios that follow, and the list of inputs for printing. */
export function annotate(member, errors) {
  const given = [];
  groups().forEach((group, index) => {
    for (const name of fieldsOf(group)) {
      const remark = byId(`remark-${name}`);
      remark.textContent = errors.get(name) ?? suspicious(name, member, state.units);
      remark.classList.toggle("error", errors.has(name));
      byId(`field-${name}`).setAttribute("aria-invalid", errors.has(name));
      if (typeof member[name] === "number") given.push(name);
    }
    const worked = asBars(group) ? [group.bars.ratio] : [];
    const follow = errors.size
      ? []
      : [...worked, ...group.fields.flatMap((name) => (has(RATIOS, name) ? RATIOS[name] : []))];
    const { values } = derive(member, [], follow);
    const texts = follow
      .filter((name) => has(values, name))
      .map(
        (name) =>
          `${name} = ${inputText(name, Number(short(values[name], 3)), "si")}. ${suspicious(name, values, "si")}`,
      );
    fill(`follows-${index}`, texts.join(" "));
    given.push(...follow.filter((name) => has(member, name)));
  });
  const line = (name) => [html("dt", {}, labelOf(name)), html("dd", {}, inputText(name, member[name], state.units))];
  fill("given", given.map(line));
  fill("member-title", FAMILIES[state.family].title);
}
