"""What the anchored model starts from: a mechanical form, the limits on its refit, and its correction's inputs."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from zoo.calibration import beams
from zoo.calibration.beams import Has
from zoo.expressions.steps import Step
from zoo.expressions.syntax import names
from zoo.formulas.record import Formula

# The tests that were in view when the forms, their starting values and the rule of tuning were chosen.
IN_VIEW = (
    *("deep_beams_968", "deep_beams_214", "slender_beams_393", "sfrc_beams_205", "sfrc_beams_42"),
    *("columns_69", "columns_36"),
)
# Round numbers, chosen with the zoo's columns in view.
_COLUMN_START = {"c0": 0.8, "p_rho": 0.3, "c_a": 0.5, "c_n": 1.0, "c_w": 0.25}

# Size and shape, on which mechanics sets no trend. A correction in these alone cannot undo a form's trends.
_SHAPE = {
    "deep": ("log(d/400)", "log(b/d)", "log(h/d)", "log(plate_load/d + 0.05)", "log(plate_support/d + 0.05)"),
    "slender": ("log(d/300)",),
    "sfrc": ("log(d/300)",),
    "column": ("log(h/300)",),
}
# These also correct the column form, and any anchor that the user brings.
_STRENGTH = {
    "deep": ("log(a_d)", "log(fc/30)", "log(rho_l + 0.01)", "log(fy/400 + 0.01)"),
    "slender": ("log(a_d)", "log(fc/40)", "log(rho_l + 0.01)"),
    "sfrc": ("log(a_d)", "log(fc/40)", "log(rho_l + 0.01)", "sqrt(fiber_factor/100)"),
    "column": ("log(a_h)", "log(fc/30)", "log(rho_l + 0.01)", "axial_ratio", "sqrt(web_index)"),
}


@dataclass(frozen=True)
class Design:
    """An anchor, and how far it may be moved.

    Attributes
    ----------
    features : the correction's inputs, as expressions.
    bounds : on the anchor's coefficients.
    ceiling : a limit on v that holds after the correction.
    levelled : whether the whole may be multiplied by a factor that removes its bias.
    """

    family: str
    anchor: Formula
    features: list[str]
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    ceiling: str | None = None
    levelled: bool = True


def _column() -> list[Step]:
    return [
        Step("alpha", "sqrt(max(1 + c_n*axial_ratio, 0))", "axial load factor"),
        Step("v_norm", "c0*(rho_l/2)**p_rho*alpha/(1 + c_a*a_h**2) + c_w*web_index"),
    ]


def _form(family: str, steps: list[Step], start: Mapping[str, float]) -> Formula:
    used = {name for step in steps for name in names(step.text)}
    return Formula(
        f"{family}_mechanics",
        tuple(steps),
        "shearzoo's own form",
        "fitted",
        family,
        coefficients={name: value for name, value in start.items() if name in used},
        defaults={"d": beams.TYPICAL_DEPTH} if family == "sfrc" else {},
    )


def design(family: str, has: Has, given: Formula | None = None) -> Design:
    """Return the design around the ``given`` anchor, or the family's own. ``has`` says whether columns are there."""
    shape = [text for text in _SHAPE[family] if has(*names(text))]
    if given is None and family != "column":
        steps = {"deep": beams.deep, "slender": beams.slender, "sfrc": beams.sfrc}[family](has)
        levelled = family != "sfrc" or has("d")
        return Design(family, _form(family, steps, beams.START), shape, beams.BOUNDS, beams.CRUSHING, levelled)
    others = list(_STRENGTH[family])
    if family == "deep":
        others += [f"sqrt({beams.web_stress(*pair, has)})" for pair in (("rho_v", "fyv"), ("rho_h", "fyh"))]
    features = [*shape, *(text for text in others if has(*names(text)))]
    return Design(family, given or _form(family, _column(), _COLUMN_START), features)
