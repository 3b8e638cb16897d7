"""Chetchotisak's regression on strut-and-tie terms."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import pandas as pd

from zoo.base.checks import check_settings
from zoo.calibration.base import MechanicalLearner
from zoo.errors import InputError
from zoo.expressions.steps import Step
from zoo.formulas.catalogue.deep.chetchotisak2015 import EFFICIENCY, HORIZONTAL, PAPER, STRAIN, STRUT, VERTICAL
from zoo.formulas.catalogue.deep.strut import GEOMETRY, WIDTH, WIDTH_LOW
from zoo.formulas.record import Formula
from zoo.utils.autologging import without_autologging

# The paper's eqs. 2a to 2c. Its 2c has the support's plate at both ends of the strut.
_WIDTHS = {
    "2a": (WIDTH,),
    "2b": (replace(WIDTH, text="k*d"),),
    "2c": (WIDTH_LOW, replace(WIDTH, text="min(w_low, k*d*cos(theta) + plate_support*sin(theta))")),
}
# Eq. 3a takes the steel at yield: a strain from the measured load would leak the target.
_STRAINS = {"3a": replace(STRAIN, text="fy/200000 + (fy/200000 + 0.002)/tan(theta)**2"), "3b": STRAIN}
# Each coefficient's term, as a stress. The intercept is a force in kN.
_TERMS = {"beta_0": Step("v_0", "1000/(b*d)", "1 kN", "MPa"), "beta_1": STRUT, "beta_2": VERTICAL, "beta_3": HORIZONTAL}


class StrutTieRegressor(MechanicalLearner):
    """Chetchotisak's regression: a deep beam's shear force as a weighted sum of strut-and-tie terms.

    The terms are the concrete strut, the vertical web steel and the horizontal web steel. It fits their weights and a
    constant by least squares, drops the terms that are not statistically significant (by t-tests), and fits again.

    Parameters
    ----------
    efficiency : {"zwicky", "vecchio", "warwick", "zhang", "kaufmann"}
    width : {"2a", "2b", "2c"}
        The strut's width: √((k d)² + plate²), k d, or that of its narrower end, as in ACI 318.
    strain : {"3b", "3a"}
        The principal tensile strain: 0.005, or from the main steel at yield.
    significance : float
        A term other than the strut is dropped if its p-value exceeds this.
    target : {"v", "V", "v_norm"}, optional
        What ``y`` is, if its name does not say. By default ``v``.
    columns : list of str, optional
        The column names, if ``X`` is a NumPy array and not a DataFrame.
    strict : bool
        False turns off the checks between columns, such as d ≤ h. Use it for tools that shuffle or vary one column.

    Attributes
    ----------
    formula_ : Formula
    coefficients_ : DataFrame
        For ``beta_0`` (the intercept, kN) to ``beta_3``: the first fit's ``estimate``, ``std_error``, ``t`` and
        ``p``, whether it was ``kept``, and its ``final`` value.
    diagnostics_ : dict
        The first fit's ``r2``, ``f`` and ``f_p``, and ``n``.

    Notes
    -----
    The strain of the paper's eq. 3a takes the steel at yield, since a strain from the measured load would need the very
    strength that is to be predicted.
    """

    NAME = "stm_regression"
    SAVED = (*MechanicalLearner.SAVED, "formula_", "coefficients_", "diagnostics_")

    def __init__(
        self,
        efficiency: str = "zwicky",
        width: str = "2a",
        strain: str = "3b",
        significance: float = 0.05,
        target: str | None = None,
        columns: Sequence[str] | None = None,
        strict: bool = True,
    ) -> None:
        self.efficiency = efficiency
        self.width = width
        self.strain = strain
        self.significance = significance
        self.target = target
        self.columns = columns
        self.strict = strict

    def needs(self) -> tuple[str, ...]:
        """Return the columns that this variant is fitted on."""
        return self._regression(dict.fromkeys(_TERMS, 1.0)).inputs

    @without_autologging()
    def fit(self, X: Any, y: Any, groups: Any = None) -> Self:
        """Fit the regression. The method takes no account of ``groups``."""
        from statsmodels.regression.linear_model import OLS

        check_settings(self)
        table, target = self._table(X), self._target_of(y)
        full = self._regression(dict.fromkeys(_TERMS, 1.0))
        data = self._data_for(full.converted(target), table, y, groups)
        values, tests = data.values, data.tests
        if len(tests) <= len(_TERMS):
            raise InputError(
                f"The regression and its significance tests need more than {len(_TERMS)} beams, not {len(tests)}."
            )
        steps = full.converted(target).evaluate(values, len(tests), ["v", *(term.name for term in _TERMS.values())])
        to_force = values["b"] * values["d"] / 1000
        forces = tests * steps["v"] / steps[target] * to_force
        terms = pd.DataFrame({beta: steps[term.name] * to_force for beta, term in _TERMS.items()}).assign(beta_0=1.0)

        first = OLS(forces, terms.loc[:, terms.any()]).fit()
        estimates = {"estimate": first.params, "std_error": first.bse, "t": first.tvalues, "p": first.pvalues}
        coefficients = pd.DataFrame(estimates).reindex(list(_TERMS))
        kept = (coefficients["p"] <= self.significance) | (coefficients.index == "beta_1")
        final = OLS(forces, terms.loc[:, kept]).fit().params
        self.coefficients_ = coefficients.assign(kept=kept, final=final.reindex(list(_TERMS), fill_value=0.0))
        fit = {"r2": first.rsquared, "f": first.fvalue, "f_p": first.f_pvalue, "n": len(tests)}
        self.diagnostics_ = {name: float(value) for name, value in fit.items()}
        equation = self._regression(final.to_dict()).converted(target)
        self.formula_ = self._as_formula("stm_regression", equation.steps, full.source, final.to_dict(), family="deep")
        return self._finish(data)

    def summary(self) -> list[str]:
        diagnostics = ", ".join(f"{name} = {value:.4g}" for name, value in self.diagnostics_.items())
        return [self.coefficients_.to_string(float_format="{:.4g}".format), diagnostics, "", *super().summary()]

    def _chosen_on(self) -> tuple[str, ...]:
        return ("chetchotisak_406",)

    def _regression(self, betas: dict[str, float]) -> Formula:
        settings = (
            ("efficiency", self.efficiency, EFFICIENCY),
            ("width", self.width, _WIDTHS),
            ("strain", self.strain, _STRAINS),
        )
        for name, value, choices in settings:
            if value not in choices:
                raise InputError(f"{name} is one of {', '.join(choices)}, not {value!r}.")
        strain = () if self.efficiency == "warwick" else (_STRAINS[self.strain],)
        total = Step("v", " + ".join(f"{beta}*{_TERMS[beta].name}" for beta in betas))
        terms = [_TERMS[beta] for beta in betas]
        steps = (*GEOMETRY, *_WIDTHS[self.width], *strain, EFFICIENCY[self.efficiency], *terms)
        source = f"Fitted by the method of {PAPER}, section 3"
        return Formula("stm_regression", (*steps, total), source, "fitted", coefficients=betas)
