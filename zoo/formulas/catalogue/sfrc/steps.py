"""Steps that several formulas for steel-fibre beams share."""

from zoo.expressions.steps import Step

FIBRE_FACTOR = Step("f", "fiber_bond*fiber_factor/100", "fibre factor with bond")
PULL_OUT = Step("v_b", "0.41*4.15*f", "fibre pull-out stress", "MPa")
SPLITTING = Step("f_sp", "fcu/(20 - sqrt(f)) + 0.7 + sqrt(f)", "splitting strength", "MPa")
