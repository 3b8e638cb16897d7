// One member by all models: the family that it is of, and the model to lead with.

import { assess, computed } from "./assess.js";
import { FAMILIES, MODELS, SCOPES } from "./data.js";
import { derive, has, holds, isMissing } from "./members.js";

/** Return the member with the inputs that a recommended model may assume, and the `cautious` rules that gave them. */
export function completedFor(model, member) {
  const completed = { ...member };
  const cautious = [];
  for (const rule of model.cautiousRules) {
    const { values, missing } = derive(completed, rule.sources);
    if (isMissing(rule.name, completed) && !missing.length) {
      completed[rule.name] = rule.value(values);
      cautious.push(rule);
    }
  }
  return { completed, cautious };
}

/** Return the results of a family's models, and the one that is `recommended`, if the inputs allow any. */
function familyAnswers(family, member) {
  const models = MODELS.filter((model) => model.family === family);
  const results = models.map((model) => {
    const { completed, cautious } = completedFor(model, member);
    return { ...assess(model, completed), member: completed, cautious };
  });
  const choices = FAMILIES[family].recommended.map((name) => results.find((result) => result.model.name === name));
  return { family, results, firstChoice: choices[0], recommended: choices.find(computed) };
}

/** Return the family of beam that a member's span and steel put it in, then any neighbour that reaches as far. */
export function beamFamilies(member) {
  const beam = { rho_v: 0, ...member };
  const own = Object.keys(SCOPES).find((name) => holds(SCOPES[name].scope, beam));
  if (!own) return [];
  const reaches = (name) => name !== own && SCOPES[name].reach && holds(SCOPES[name].reach, beam);
  return [own, ...Object.keys(SCOPES).filter(reaches)];
}

const canRecommend = (family) => has(FAMILIES, family) && FAMILIES[family].recommended.length > 0;

/** On a page that holds no recommended model, lead with the first that there is. */
function firstUsable(results) {
  const usable = results.filter(computed);
  return usable.find((result) => !result.setApart) ?? usable[0];
}

/**
 * Answer for a member that was typed under a family, which need not be its own.
 *
 * - `typed`: the answers of that family.
 * - `leading`: those of the member's own family, if the page holds its recommended model, and else `typed`.
 * - `lead`: the result to show first, if there is one.
 * - `neighbours`: the answers of the families just across a border.
 * - `misplaced`: the member's own family, if the typed one is neither that nor a neighbour.
 */
export function answersFor(family, member) {
  const typed = familyAnswers(family, member);
  const isPlainBeam = has(SCOPES, family) || (FAMILIES[family].shape === "beam" && member.fiber_volume === 0);
  const [own = family, ...reaching] = isPlainBeam ? beamFamilies(member) : [];
  const answersOf = (name) => (name === family ? typed : familyAnswers(name, member));
  const leading = canRecommend(own) ? answersOf(own) : typed;
  const others = reaching.filter((name) => name !== leading.family && canRecommend(name));
  return {
    typed,
    leading,
    lead: leading.firstChoice ? leading.recommended : firstUsable(leading.results),
    neighbours: others.map(answersOf).filter((answers) => answers.recommended),
    misplaced: own !== family && !reaching.includes(family) ? own : null,
  };
}
