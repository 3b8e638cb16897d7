"""The steps of Eurocode 2 (2023) that several families use."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.steps import STIRRUPS

COEFFICIENTS_2023 = {"c1": 0.66, "c2": 11, "c3": 0.9}
# Only the least strength reads fy, which may therefore be assumed.
DEFAULTS_2023 = {"fy": 500.0}

ROUGHNESS = Step("d_dg", "min(16 + aggregate*min(1, 60/fc)**2, 40)", "roughness of the crack", "mm")
MINIMUM_2023 = Step("tau_min", "c2*sqrt(fc*d_dg/(fy*d))", "least strength", "MPa")
SPAN_2023 = Step("a_v", "min(sqrt(max(a_d, 1)/4), 1)*d", "mechanical shear span", "mm")
CONCRETE_2023 = (
    ROUGHNESS,
    MINIMUM_2023,
    SPAN_2023,
    Step("tau_c", "max(c1*(rho_l*fc*d_dg/a_v)**(1/3), tau_min)", "strength without stirrups", "MPa"),
)
STRUT_2023 = Step("S", "0.5*fc*min(1, (40/fc)**(1/3))", "strength of the struts", "MPa")
TRUSS_2023 = (
    STIRRUPS,
    STRUT_2023,
    # The first case also keeps a spreadsheet from dividing by no stirrups.
    Step("t", "where(7.25*q_v > S, sqrt(max(S/q_v - 1, 1)), 2.5)", "best cot θ from 1 to 2.5"),
    Step("tau_s", "min(q_v*t, S/2)", "strength of the truss", "MPa"),
)
