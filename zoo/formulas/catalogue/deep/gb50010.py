"""Deep beams by the Chinese code, GB 50010-2010."""

from zoo.expressions.steps import Step
from zoo.formulas.catalogue.shared.steps import HORIZONTAL_STEEL, STIRRUPS, TENSILE_GB, clip
from zoo.formulas.record import Formula

FORMULAS = (
    Formula(
        "deep_gb50010",
        (
            STIRRUPS,
            HORIZONTAL_STEEL,
            TENSILE_GB,
            Step("L", clip("clear_span/h", 2, 5), "span over depth"),
            Step("lambda_v", "where(L <= 2, 0.25, a_d)", "span ratio"),
            Step("v", "c1*f_t/(lambda_v + 1) + c2*(L - 2)*q_v/3 + c3*(5 - L)*q_h/6"),
        ),
        "GB 50010-2010, Annex G. No source that we could consult states it, but with fcu = fc/0.79 it reproduces 247 "
        "of the 271 values of Feng et al. (2021) within 1 %",
        "reconstructed",
        "deep",
        "nominal",
        {"c1": 1.75, "c2": 1, "c3": 1},
        notes=(
            "The code's further limits on the span ratio and on v are left out, so the strength changes abruptly "
            "where the span is 2 h.",
        ),
        year=2010,
        cites=("gb50010",),
    ),
)
