"""What every formula should do, with the true exceptions and their reasons."""

import math

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004

import zoo
from zoo.formulas.catalogue import CATALOGUE
from zoo.quantities.members import with_derived

NOT_ALWAYS_POSITIVE = {
    "deep_singh_gp": "a free-form fit that is negative in corners of its range",
    "sfrc_ahmadi2020_v3": "its second term outgrows the rest in shallow, slender, heavily reinforced beams",
}
OTHER_WIDTH_TERM = {"deep_singh_gp": "the width is one of its regressors"}
NEGATIVE_IN_TENSION = {"column_ec2_additive": "0.15 σ has no lower bound"}
COLUMNS = [name for name in CATALOGUE if name.startswith("column")]


def in_range(name, members):
    """Realistic members, spread over the formula's own range where that is narrow or is the known trouble."""
    formula, frame, random = CATALOGUE[name], members(CATALOGUE[name].family, 20_000), np.random.default_rng(1)
    if name in NOT_ALWAYS_POSITIVE:
        frame = frame.assign(**{key: random.uniform(*span, len(frame)) for key, span in formula.range.items()})
        frame = frame.assign(h=1.1 * frame.d)
    if name == "deep_zsutty1971":
        frame = frame.assign(rho_v=0, rho_h=0)
    frame = frame[zoo.create(name).in_range(frame)]
    assert len(frame) > 1000
    return frame


@pytest.mark.causes(
    "AssumptionWarning",
    "ImpossibleResultWarning",
    "InvalidResultWarning",
    "UncheckedRangeWarning",
    "UnitWarning",
    "UnverifiedWarning",
)
@pytest.mark.parametrize("name", CATALOGUE)
def test_finite_and_positive_in_range(name, members):
    assert np.isfinite(zoo.create(name).predict(in_range(name, members))).all() == (name not in NOT_ALWAYS_POSITIVE)


@pytest.mark.causes(
    "AssumptionWarning",
    "ImpossibleResultWarning",
    "InvalidResultWarning",
    "RangeWarning",
    "UncheckedRangeWarning",
    "UnitWarning",
    "UnverifiedWarning",
)
@pytest.mark.parametrize("name", CATALOGUE)
def test_force_doubles_with_width(name, members):
    frame, model = in_range(name, members), zoo.create(name, target="V")
    doubles = np.allclose(model.predict(frame.assign(b=2 * frame.b)), 2 * model.predict(frame), equal_nan=True)
    assert doubles == (name not in OTHER_WIDTH_TERM)


@pytest.mark.causes("AssumptionWarning", "InvalidResultWarning", "RangeWarning")
@pytest.mark.parametrize("name", COLUMNS)
def test_no_negative_capacity_in_tension(name, members):
    frame = members("column", 2000)
    frame["axial_ratio"] = -frame.rho_l / 100 * frame.fy / frame.fc * np.linspace(0, 1, len(frame))  # up to yield
    assert np.isfinite(zoo.create(name).predict(frame)).all() == (name not in NEGATIVE_IN_TENSION)


@pytest.mark.causes("UnitWarning")
def test_eurocode_2_against_structuralcodes(members):
    frame = members("column", 150)
    frame["rho_v"] *= np.tile([0, 0.1, 1, 3, 6], 30)
    frame["axial_ratio"] *= np.tile([1, 1, -0.2], 50)
    frame = with_derived(frame, ["axial_load"])
    angles = np.linspace(math.degrees(math.atan(1 / 2.5)), 45, 1500)

    def capacity(m):
        area, z = m.b * m.h, 0.9 * m.d
        plain = ec2_2004.VRdc(m.fc, m.d, m.rho_l / 200 * area, m.b, 1000 * m.axial_load, area, m.fc, gamma_c=1)
        ties = (ec2_2004.VRds(m.rho_v / 100 * m.b, 1, z, angle, m.fyv, gamma_s=1) for angle in angles)
        struts = (ec2_2004.VRdmax(m.b, z, m.fc, angle, 0, area, m.fc) for angle in angles)
        return max(plain, *map(min, ties, struts)) / 1000

    expected = [capacity(member) for member in frame.itertuples()]
    np.testing.assert_allclose(zoo.create("column_ec2_2004", target="V").predict(frame), expected, rtol=3e-4, atol=1e-6)
