// One model's result for one member, as `shearzoo predict` gives it.

import { ADVICE, BENDING, FAMILIES, LIMITS, MEASURES } from "./data.js";
import { constantRule, converted, derive, exactValues, has, holds, isMissing } from "./members.js";

export const computed = (result) => result.missing.length === 0;

/** Return a strength in each of the page's measures, such as V and v. */
function inEachMeasure(strength, measure, values) {
  return Object.fromEntries(MEASURES.map((name) => [name, converted(strength, measure, name, values)]));
}

/** Return the limits that the member is `outside`, and those that stay `unchecked`. */
function judgeRange(model, values, steps) {
  const outside = [];
  const unchecked = [];
  for (const [name, [low, high]] of Object.entries(model.range)) {
    const isStep = has(steps, name) && !has(model.inputs, name);
    const value = isStep ? steps[name] : values[name];
    if (value === undefined || Number.isNaN(value)) unchecked.push(name);
    else if (value < low - LIMITS.slack * Math.abs(low) || value > high + LIMITS.slack * Math.abs(high)) {
      outside.push({ name, value, low, high });
    }
  }
  const statesRange = Object.keys(model.range).length > 0;
  return { outside, unchecked, inRange: statesRange ? outside.length === 0 : null };
}

/** Return the inputs that are `missing`, or else the `strengths` with their working. `output` is the model's own. */
export function predict(model, member) {
  const defaulted = Object.keys(model.defaults).filter((name) => isMissing(name, member));
  const given = Object.keys(model.defaults).filter((name) => !defaulted.includes(name));
  const { values, rules, missing } = derive(member, [...model.needs, ...given], Object.keys(model.range));
  if (missing.length) return { model, missing };
  const inputs = { ...values };
  for (const name of defaulted) {
    inputs[name] = model.defaults[name];
    rules.push(constantRule(name, model.defaults[name], true));
  }
  const steps = model.work(inputs);
  const last = steps[model.output];
  const output = last > 0 && Number.isFinite(last) ? last : Number.NaN;
  const strengths = inEachMeasure(output, model.output, values);
  return { model, missing, values, inputs, rules, steps, output, strengths, ...judgeRange(model, values, steps) };
}

/** Count the training tests, and their series, in the two nearest bins on every axis at once. */
function resemblanceTo({ axes, bins, tests, series, leftOut }, inputs) {
  const values = exactValues(
    inputs,
    axes.flatMap((axis) => axis.sources),
  );
  const isKnown = (axis) => axis.sources.every((name) => has(values, name));
  const lowerBins = axes.map((axis) => (isKnown(axis) ? Math.floor(axis.value(values)) : null));
  const isNear = (row) => lowerBins.every((bin, axis) => bin === null || [bin, bin + 1].includes(bins[row][axis]));
  const rows = [...tests.keys()].filter(isNear);
  return {
    tests: rows.reduce((sum, row) => sum + tests[row], 0),
    series: series && new Set(rows.map((row) => series[row])).size,
    leftOut,
  };
}

/** Return the shear at which a member fails in bending, in each measure and as the model's own `output`; or null. */
function bendingShear(model, member, values) {
  const equation = BENDING[FAMILIES[model.family].shape];
  if (!equation) return null;
  const inputs = { ...exactValues(member, equation.needs), fc: derive(member, ["fc"]).values.fc };
  const shear = equation.work(inputs)[equation.output];
  if (!(shear > 0)) return null;
  return {
    strengths: inEachMeasure(shear, equation.output, values),
    output: converted(shear, equation.output, model.output, values),
  };
}

/** Return what a track record says for the narrowest kind that the member is of. */
function recordFor({ record, splits }, member) {
  let kind = record;
  for (const split of splits) {
    const position = split.findIndex((condition) => holds(condition, member));
    if (position < 0) break;
    kind = kind.narrower[position];
  }
  const { performance, cells, optimism = [], untested, overPredicts } = kind;
  return { performance, cells, optimism, untested, overPredicts, summary: [...performance, ...optimism].join(" ") };
}

/** Whether the shear stress is more than the concrete could carry. A model of a custom table has no such limit. */
export function exceedsConcrete({ model, strengths }, member) {
  if (!FAMILIES[model.family].shape) return false;
  return strengths.v > LIMITS.mostShear * derive(member, ["fc"]).values.fc;
}

/** Return why a result should not be used, as a key of SET_APART, or nothing. */
function reasonToSetApart({ output, inRange }, cautions, record) {
  if (Number.isNaN(output) || cautions.includes(ADVICE.impossible)) return "impossible";
  if (record.overPredicts) return "over-predicts";
  return inRange === false ? "out of range" : "";
}

/** Add to a prediction its interval, as factors on it, its track record, and the advice that goes with it. */
export function assess(model, member) {
  const result = predict(model, member);
  if (!computed(result)) return result;
  const promised = model.interval && result.inRange !== false;
  const interval = promised && model.interval.map(({ score, spread }) => Math.exp(score * spread.value(result.inputs)));
  const resemblance = model.histogram && resemblanceTo(model.histogram, result.inputs);
  const bending = bendingShear(model, member, result.values);
  const record = recordFor(model, member);
  const cautions = [];
  if (exceedsConcrete(result, member)) cautions.push(ADVICE.impossible);
  if (resemblance && resemblance.tests < LIMITS.fewTests) cautions.push(ADVICE.unfamiliar);
  if (model.ignoresBond && member.fiber_bond < 1) cautions.push(ADVICE.weakBond);
  if (bending && bending.output < result.output) cautions.push(ADVICE.bendsFirst);
  const met = model.cautions.filter(({ when }) => holds(when, member));
  cautions.push(...met.map(({ text }) => text));
  const extrapolations = met.filter(({ extrapolates }) => extrapolates).map(({ text }) => text);
  const setApart = reasonToSetApart(result, cautions, record);
  const beyond = result.inRange === false && model.histogram; // a trained model's range is that of its tests
  const unlikeTheTests =
    Boolean(record.untested || extrapolations.length || beyond) || cautions.includes(ADVICE.unfamiliar);
  const trusted = !setApart && !unlikeTheTests;
  const verdict = { record, cautions, extrapolations, setApart, unlikeTheTests, trusted };
  return { ...result, interval: interval || null, resemblance, bending, ...verdict };
}
