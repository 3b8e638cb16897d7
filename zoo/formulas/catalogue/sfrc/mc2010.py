"""Steel-fibre beams by the fib Model Code 2010, from their residual strengths."""

import math

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.sfrc.notes import RESIDUAL_STRENGTH_NOTE
from zoo.formulas.catalogue.shared.ec2_2004 import MINIMUM_2004, SIZE_FACTOR
from zoo.formulas.catalogue.shared.notes import SECOND_HAND, our_choice
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "sfrc_mc2010",
        (
            SIZE_FACTOR,
            MINIMUM_2004,
            Step("f_Ftu", "0.06*fr1 + 0.3*fr3", "residual tensile strength", "MPa"),
            Step("f_ck", "max(fc - 8, 12)", "characteristic strength", "MPa"),
            Step("f_ct", "where(f_ck <= 50, 0.3*f_ck**(2/3), 2.12*log(1 + (f_ck + 8)/10))", "tensile strength", "MPa"),
            Step("v", "max(c1*k*(min(rho_l, 2)*(1 + c2*f_Ftu/f_ct)*fc)**(1/3), v_min)"),
        ),
        f"fib Model Code 2010, eqs. 7.7-5 and 7.7-6, {SECOND_HAND}; checked against FracHinge's 42 values",
        "verified",
        "sfrc",
        "nominal",
        {"c1": 0.18, "c2": 7.5},
        notes=(
            our_choice("the mean tensile strength is used, where the code asks for the characteristic one."),
            our_choice("it applies only for a_d of 2.5 or more, because it has no arch action."),
            RESIDUAL_STRENGTH_NOTE,
        ),
        year=2010,
        cites=("mc2010",),
        range={"a_d": (2.5, math.inf)},
    ),
)
