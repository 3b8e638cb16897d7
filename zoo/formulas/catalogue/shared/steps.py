"""Steps that formulas of more than one family or code share."""

from zoo.expressions.steps import Step

STIRRUPS = Step("q_v", "rho_v/100*fyv", "stirrups or ties at yield", "MPa")
HORIZONTAL_STEEL = Step("q_h", "rho_h/100*fyh", "horizontal web steel at yield", "MPa")

ACI_ROOT = Step("r", "min(sqrt(fc), 8.3)", "capped root of fc")
ACI_SIZE = Step("lambda_s", "min(1, sqrt(2/(1 + 0.004*d)))", "size factor")
ACI_CONCRETE_2008 = "min(c1*r + c2*rho_l/100*min(1/a_d, 1), c3*r)"
TENSILE_GB = Step("f_t", "0.395*fcu**0.55", "tensile strength", "MPa")
ZSUTTY = "c1*(fc*rho_l/100/a_d)**(1/3)*max(1, c2/a_d)"
ZSUTTY_STEPS = (Step("v", ZSUTTY),)


def clip(text: str, low: object, high: object) -> str:
    """Return the expression that holds ``text`` between two limits."""
    return f"min(max({text}, {low}), {high})"
