"""Tell which measure of strength some tests are."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from zoo.errors import InputError, UnitWarning
from zoo.quantities.derivations import cylinder_strength
from zoo.quantities.glossary import OURS, Glossary
from zoo.quantities.member_table import MemberTable
from zoo.quantities.table import TARGETS, label_of, unit_of
from zoo.utils.metrics import is_valid

# Test over predicted lies within these for every formula of the catalogue on every data set that it suits.
_LEAST, _MOST = 0.45, 5.0
# The median of test over `_rough_stress` is 0.8 to 1.6 in the zoo's data sets, and at most 0.5 for their logarithms.
_LEAST_ROUGH, _MOST_ROUGH = 0.55, 8.0


def name_of(y: Any) -> str | None:
    """Return the name of a Series, or of a table's one column."""
    name = None
    if isinstance(y, pd.Series):
        name = y.name
    elif isinstance(y, pd.DataFrame) and y.shape[1] == 1:
        name = y.columns[0]
    return name if isinstance(name, str) else None


def target_name(y: Any) -> str | None:
    """Return "v", "V" or "v_norm" if the tests have that name."""
    return name if (name := name_of(y)) in TARGETS else None


def check_same_target(y: Any, target: str, glossary: Glossary = OURS) -> None:
    """Refuse tests that are labelled as another measure of strength than the model predicts."""
    name = target_name(y)
    if name and glossary.is_measure(target) and name != target:
        raise InputError(f"The tests are {name}, but the model predicts {target}. Create it with target={name!r}.")


def doubt_scale(table: MemberTable, tests: np.ndarray, target: str) -> str:
    """Say so if tests that are named as a measure of strength are far from what such members carry."""
    if target not in TARGETS:
        return ""
    stress = MemberTable(table.frame.assign(**{target: tests})).values(["v"]).get("v")
    rough = _rough_stress(table)
    if stress is None or rough is None or not (known := is_valid(stress / rough)).any():
        return ""
    ratio = np.median(stress[known] / rough[known])
    if _LEAST_ROUGH <= ratio <= _MOST_ROUGH:
        return ""
    return (
        f"The training target is named {target}, so it is taken as {label_of(target)}, but it is about {ratio:.2g} "
        "times what such members usually carry. If it is a logarithm or in another unit, give y another name: "
        f"the predictions are on the same scale as y, and not in {unit_of(target) or 'that of v_norm'}."
    )


def _rough_stress(table: MemberTable) -> np.ndarray | None:
    """Return a shear stress in MPa that is right to within a factor of about two, if the inputs allow one."""
    values = table.values(["fc", "fcu", "a_d", "a_h", "rho_l", "d"])
    concrete = values.get("fc", cylinder_strength(values["fcu"]) if "fcu" in values else None)
    span = values.get("a_d", values.get("a_h"))
    if concrete is None or span is None:
        return None
    steel = (np.clip(values.get("rho_l", 2), 0.2, 2) / 2) ** (1 / 3)
    size = np.minimum(400 / values.get("d", np.array(400)), 1) ** 0.25
    return np.sqrt(concrete) / np.clip(span, 1, 4) * steel * size


def check_scale(y: Any, predicted: np.ndarray, target: str, glossary: Glossary = OURS) -> None:
    """Warn if tests without a name are far from what a model of ``target`` predicts for them."""
    if y is None or target_name(y) or not glossary.is_measure(target):
        return
    tests = np.asarray(y, dtype=float).ravel()
    if tests.shape != predicted.shape or not (rows := is_valid(predicted) & np.isfinite(tests)).any():
        return
    tests, predicted = tests[rows], predicted[rows]
    if not _LEAST <= (ratio := np.median(tests / predicted)) <= _MOST:
        sign = f"is about {ratio:.3g} times what the model predicts"
    elif tests.min() <= 0 or (len(tests) >= 20 and np.log(tests).std() < 0.4 * np.log(predicted).std()):
        sign = "looks rescaled, or like a logarithm"
    else:
        return
    warnings.warn(
        f"y has no name, so it is taken as {label_of(target)}, but it {sign}. If it is a force in kN, create the "
        "model with target='V'. This model cannot predict a transformed target.",
        UnitWarning,
        stacklevel=3,
    )
