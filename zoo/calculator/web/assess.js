// One model's verdict on one member, as `shearzoo predict` gives it.

import { ADVICE, BENDING, FAMILIES, LIMITS } from "./data.js";
import { constantRule, derive, has, strengthRatio } from "./members.js";

/** Return the strengths, and the limits that the member is `outside` or that stay `unchecked`. */
export function predict(model, member) {
  const lacking = derive(member, Object.keys(model.defaults)).missing;
  const required = [...model.needs, ...Object.keys(model.defaults).filter((name) => !lacking.includes(name))];
  const { values, rules, missing } = derive(member, required, Object.keys(model.range));
  if (missing.length) return { model, missing };
  const inputs = { ...values, ...Object.fromEntries(lacking.map((name) => [name, model.defaults[name]])) };
  rules.push(...lacking.map((name) => constantRule(name, model.defaults[name], true)));
  const steps = model.work(inputs);
  const raw = steps[model.output];
  const own = raw > 0 && Number.isFinite(raw) ? raw : Number.NaN;
  const [v, V] = ["v", "V"].map((target) => own * strengthRatio(values, model.output, target));

  const [outside, unchecked] = [[], []];
  for (const [name, [low, high]] of Object.entries(model.range)) {
    const value = has(steps, name) && !has(model.inputs, name) ? steps[name] : values[name];
    if (value === undefined || Number.isNaN(value)) unchecked.push(name);
    else if (value < low - LIMITS.slack * Math.abs(low) || value > high + LIMITS.slack * Math.abs(high)) {
      outside.push({ name, value, low, high });
    }
  }
  const inRange = Object.keys(model.range).length ? !outside.length : null;
  return { model, missing, values, inputs, rules, steps, own, v, V, outside, unchecked, inRange };
}

/** Count the training tests, and their series, in the two nearest bins on every axis at once. */
function similar({ axes, bins, tests, series }, values) {
  const below = axes.map((axis) =>
    axis.sources.every((name) => has(values, name)) ? Math.floor(axis.value(values)) : null,
  );
  const near = (row) =>
    below.every((bin, axis) => bin === null || bins[row][axis] === bin || bins[row][axis] === bin + 1);
  const rows = [...tests.keys()].filter(near);
  return {
    tests: rows.reduce((sum, row) => sum + tests[row], 0),
    series: series && new Set(rows.map((row) => series[row])).size,
  };
}

/** Return the shear at which a beam fails in bending, or null if the inputs do not tell. */
export function bending(member) {
  const { values, missing } = derive(member, BENDING.needs);
  const v = missing.length ? 0 : BENDING.work(values).v;
  return v > 0 ? { v, V: v * strengthRatio(values, "v", "V") } : null;
}

/** Add to a prediction its interval, as factors on it, and the advice that goes with it. */
export function assess(model, member) {
  const result = predict(model, member);
  if (result.missing.length) return result;
  const interval = model.interval?.map(({ score, spread }) => Math.exp(score * spread(result.inputs)));
  const resemblance = model.experience && similar(model.experience, result.inputs);
  const cautions = [];
  if (result.v > LIMITS.mostShear * derive(member, ["fc"]).values.fc) cautions.push(ADVICE.impossible);
  if (resemblance?.tests < LIMITS.fewTests) cautions.push(ADVICE.unfamiliar);
  const bondless = model.needs.includes("fiber_factor") && !model.needs.includes("fiber_bond");
  if (bondless && member.fiber_bond < 1) cautions.push(ADVICE.weakBond);
  if (FAMILIES[model.family].shape === "beam" && bending(member)?.v < result.v) cautions.push(ADVICE.bendsFirst);
  return { ...result, interval, resemblance, cautions };
}
