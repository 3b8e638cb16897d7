"""Terms and notes that several of the current codes share."""

from zoo.expressions.steps import Step

SECOND_HAND = "at second hand"
MEASURED = "Partial factors are 1, and measured strengths stand in for characteristic ones."


def unsourced(text: str) -> str:
    """Mark a detail that no opened source states."""
    return f"In no source at hand [U]: {text}"


def our_choice(text: str) -> str:
    """Mark an assumption made here, to apply a model to tests."""
    return f"Assumed here [A]: {text}"


def clip(text: str, low: object, high: object) -> str:
    return f"min(max({text}, {low}), {high})"


STIRRUPS = Step("q_v", "rho_v/100*fyv", "stirrups or ties at yield", "MPa")
HORIZONTAL = Step("q_h", "rho_h/100*fyh", "horizontal web steel at yield", "MPa")
CLEAR_SPAN = Step("a_c", "max(a_d*d - (plate_load + plate_support)/2, 0)", "shear span between the plates", "mm")

# Eurocode 2 of 2004, and the Model Code's fibre beams.
SIZE_FACTOR = Step("k", "min(1 + sqrt(200/d), 2)", "size factor")
LEAST_2004 = Step("v_min", "0.035*k**1.5*sqrt(fc)", "least strength", "MPa")
CONCRETE_2004 = "max(c1*k*(min(rho_l, 2)*fc)**(1/3), v_min)"

# Eurocode 2 of 2023. Only its least strength reads fy, which it may therefore assume.
ROUGHNESS = Step("d_dg", "min(16 + aggregate*min(1, 60/fc)**2, 40)", "roughness of the crack", "mm")
LEAST_2023 = Step("tau_min", "c2*sqrt(fc*d_dg/(fy*d))", "least strength", "MPa")
SPAN_2023 = Step("a_v", "min(sqrt(max(a_d, 1)/4), 1)*d", "mechanical shear span", "mm")
COEFFICIENTS_2023 = {"c1": 0.66, "c2": 11, "c3": 0.9}
DEFAULTS_2023 = {"fy": 500.0}
CONCRETE_2023 = (
    ROUGHNESS,
    LEAST_2023,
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

ZSUTTY = (Step("v", "c1*(fc*rho_l/100/a_d)**(1/3)*max(1, c2/a_d)"),)
TENSILE_GB = Step("f_t", "0.395*fcu**0.55", "tensile strength", "MPa")
ACI_ROOT = Step("r", "min(sqrt(fc), 8.3)", "capped root of fc")
ACI_SIZE = Step("lambda_s", "min(1, sqrt(2/(1 + 0.004*d)))", "size factor")
