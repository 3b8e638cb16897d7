"""The steps of Eurocode 2 (2004) that several families use. The Model Code's fibre beams use them too."""

from zoo.expressions.steps import Step

SIZE_FACTOR = Step("k", "min(1 + sqrt(200/d), 2)", "size factor")
MINIMUM_2004 = Step("v_min", "0.035*k**1.5*sqrt(fc)", "least strength", "MPa")
CONCRETE_2004 = "max(c1*k*(min(rho_l, 2)*fc)**(1/3), v_min)"
