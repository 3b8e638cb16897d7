"""What the anchored model starts from: a mechanical form, the limits on its refit, and its correction's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from zoo.expressions.syntax import names
from zoo.families.record import Anchor, Family, Has, TypicalValue
from zoo.formulas.record import Formula

# The tests that were used to develop the forms, their starting values and the rule of tuning.
IN_VIEW = (
    *("deep_beams_968", "deep_beams_214", "slender_beams_393", "sfrc_beams_205", "sfrc_beams_42"),
    *("columns_69", "columns_36"),
)


@dataclass(frozen=True)
class Design:
    """An anchor, and how far it may be moved.

    Attributes
    ----------
    features : the correction's inputs, as expressions.
    bounds : on the anchor's coefficients.
    ceiling : a limit on v that holds after the correction.
    assumed : the inputs that the table lacks, and for which the anchor takes a typical value.
    levelled : whether a factor on the whole may remove the bias.
    """

    family: Family
    anchor: Formula
    features: list[str]
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    ceiling: str | None = None
    assumed: Mapping[str, TypicalValue] = field(default_factory=dict)
    levelled: bool = True


def design(family: Family, has: Has, given: Formula | None = None) -> Design:
    """Return the design around the ``given`` anchor, or the family's own."""
    own = family.anchor
    assert own is not None, "the anchored model refuses a custom table before this"
    features = list(own.shape_features)
    if given is not None or not own.keeps_trends:
        features += own.strength_features(has)
    features = [text for text in features if has(*names(text))]
    if given is not None:
        return Design(family, given, features)
    assumed = {name: typical for name, typical in own.typical.items() if not has(name)}
    levelled = own.levelled and not assumed  # a factor would absorb the error of an assumed input
    return Design(family, _own_formula(family, own, has), features, own.bounds, own.ceiling, assumed, levelled)


def _own_formula(family: Family, anchor: Anchor, has: Has) -> Formula:
    steps = anchor.steps(has)
    used = {name for step in steps for name in names(step.text)}
    return Formula(
        f"{family.name}_mechanics",
        tuple(steps),
        "shearzoo's own form",
        "fitted",
        family.name,
        coefficients={name: value for name, value in anchor.start.items() if name in used},
        defaults={name: typical.value for name, typical in anchor.typical.items()},
    )
