"""How an absent quantity follows from others, or is assumed."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from zoo.expressions.evaluate import evaluate
from zoo.expressions.syntax import names


@dataclass(frozen=True)
class Rule:
    """``name = text``, exactly or as an assumption."""

    name: str
    text: str
    assumed: bool = False

    def __str__(self) -> str:
        return f"{self.name} = {self.text}"


# The first rule that can be applied wins, so exact ones come first.
RULES = (
    Rule("a_d", "a/d"),
    Rule("a_h", "a/h"),
    Rule("a", "a_d*d"),
    Rule("a", "a_h*h"),
    Rule("fiber_factor", "where(fiber_volume <= 0, 0, fiber_volume*fiber_length/fiber_diameter)"),
    Rule("web_index", "rho_v/100*fyv/sqrt(fc)"),
    Rule("axial_ratio", "1000*axial_load/(b*h*fc)"),
    Rule("axial_load", "axial_ratio*b*h*fc/1000"),
    Rule("web_stress_v", "rho_v/100*fyv"),
    Rule("web_stress_h", "rho_h/100*fyh"),
    Rule("plate_load_d", "plate_load/d"),
    Rule("plate_support_d", "plate_support/d"),
    Rule("b_d", "b/d"),
    Rule("h_d", "h/d"),
    Rule("v", "1000*V/(b*d)"),
    Rule("v", "v_norm*sqrt(fc)*h/d"),
    Rule("V", "v*b*d/1000"),
    Rule("V", "v_norm*b*h*sqrt(fc)/1000"),
    Rule("v_norm", "1000*V/(b*h*sqrt(fc))"),
    Rule("v_norm", "v*d/(h*sqrt(fc))"),
    Rule("fcu", "fc/0.8", assumed=True),
    Rule("fc", "0.8*fcu", assumed=True),
    Rule("clear_span", "2*a", assumed=True),
    Rule("fiber_bond", "1", assumed=True),
    Rule("aggregate", "16", assumed=True),
)


def route(name: str, present: Collection[str], rules: Iterable[Rule] = RULES) -> list[Rule] | None:
    """Return the rules that give ``name`` from the ``present`` columns, in order, or None if none do."""
    if name in present:
        return []
    rules = list(rules)
    others = [rule for rule in rules if rule.name != name]
    found = []
    for rule in rules:
        if rule.name == name:
            routes = [route(source, present, others) for source in names(rule.text)]
            if all(each is not None for each in routes):
                found.append([*dict.fromkeys(step for each in routes for step in each or []), rule])
    return min(found, key=len, default=None)


def assumptions(inputs: Collection[str]) -> dict[str, str]:
    """Return those of a formula's inputs that can be assumed from its other inputs, each with its expression."""
    found: dict[str, str] = {}
    for rule in RULES:
        if rule.assumed and rule.name in inputs and set(names(rule.text)) <= set(inputs) - set(found):
            found[rule.name] = rule.text
    return found


def conversion(source: str, target: str) -> Rule:
    """Return the rule that turns one measure of strength into another."""
    return next(rule for rule in RULES if rule.name == target and source in names(rule.text))


def alternatives(name: str) -> str:
    """Name a quantity along with the columns it could be derived from."""
    rule = next((rule for rule in RULES if rule.name == name and names(rule.text)), None)
    return name if rule is None else f"{name} (or {', '.join(names(rule.text))})"


def cylinder_strength(fcu: Any) -> Any:
    """Return the fc that is assumed for a cube strength."""
    return evaluate(conversion("fcu", "fc").text, {"fcu": fcu})
