"""Steps that several formulas for beams with stirrups share."""

from zoo.expressions.steps import Step

ACI_STIRRUPS = Step("v_s", "min(rho_v/100*min(fyv, 420), 0.66*sqrt(fc))", "stirrups' share", "MPa")
