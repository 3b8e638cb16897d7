"""Each formula against numbers from its paper, or from a separate NumPy implementation on the same tests."""

import numpy as np
import pytest
from structuralcodes.codes import ec2_2004, mc2010

import zoo
from zoo.formulas.catalogue import CATALOGUE

# Mean and COV of test/predicted.
CHECKS = {
    "deep_beams_214": {"deep_gandomi2013": (1.007, 0.146)},
    "deep_beams_75": {"deep_singh_gp": (1.008, 0.061)},
    "deep_beams_820": {
        "deep_kong": (1.457, 0.231),
        "deep_singh_aci": (4.067, 0.593),
        "deep_mlr_vecchio": (0.838, 0.231),
        "deep_mlr_warwick": (1.178, 0.223),
        "deep_mlr_zhang": (1.022, 0.196),
        "deep_mlr_kaufmann": (0.907, 0.193),
        "deep_mlr_zwicky": (1.022, 0.193),
        "deep_aci318_11": (1.249, 0.325),
        "deep_aashto2008": (1.693, 0.451),
        "deep_csa1994": (1.702, 0.448),
        "deep_russo2005_design": (1.342, 0.204),
        "deep_russo2005": (0.963, 0.204),
        "deep_arabzadeh2009": (1.019, 0.244),
        "deep_aci318_19": (1.962, 0.288),
    },
    "sfrc_beams_42": {
        "sfrc_ahmadi2020_v2": (0.678, 0.193),
        "sfrc_ahmadi2020_v3": (0.634, 0.287),
        "sfrc_ahmadi2020_v4": (0.774, 0.262),
        "sfrc_aci544": (0.822, 0.238),
        "sfrc_narayanan1987": (1.025, 0.238),
        "sfrc_kwak2002": (0.843, 0.206),
        "sfrc_khuntia1999": (1.363, 0.266),
        "sfrc_ashour1992": (1.223, 0.240),
        "sfrc_yakoub2011": (1.281, 0.258),
    },
    "sfrc_beams_205": {
        "sfrc_aci544": (1.292, 0.494),
        "sfrc_narayanan1987": (1.120, 0.302),
        "sfrc_kwak2002": (0.966, 0.302),
        "sfrc_khuntia1999": (1.731, 0.432),
        "sfrc_ashour1992": (1.245, 0.337),
    },
    "columns_36": {"column_beheshti2019": (1.029, 0.140)},
    "columns_fe_53": {"column_beheshti2019": (1.000, 0.282)},
    "columns_69": {
        "column_beheshti2019": (1.066, 0.202),
        "column_aci318_05": (1.214, 0.377),
        "column_ec2_2004": (1.159, 0.452),
        "column_ec2_additive": (1.107, 0.413),
        "column_sezen2004": (1.023, 0.369),
        "column_aci318_19": (1.064, 0.379),
    },
}

# The current codes: the example member's V in kN, then the mean and COV on the family's data set.
CURRENT = {
    "slender_ec2_2004": (151.65, 1.071, 0.166),
    "slender_ec2_2023": (130.51, 1.157, 0.135),
    "slender_aci318_08": (139.26, 1.293, 0.215),
    "slender_aci318_19": (109.87, 1.388, 0.164),
    "slender_mc2010": (143.37, 1.197, 0.145),
    "slender_zsutty1971": (166.13, 1.063, 0.178),
    "stirrup_ec2_2004": (364.50, 1.520, 0.403),
    "stirrup_ec2_2023": (364.50, 1.520, 0.394),
    "stirrup_aci318_08": (297.72, 1.648, 0.319),
    "stirrup_aci318_19": (307.32, 1.565, 0.309),
    "stirrup_mc2010_i": (252.53, 2.276, 0.451),
    "stirrup_zsutty1971": (375.27, 1.229, 0.241),
    "sfrc_mc2010": (126.41, 1.071, 0.195),
    "sfrc_ec2_2023": (113.45, 1.161, 0.221),
    "sfrc_arslan2014": (123.83, 0.970, 0.297),
    "sfrc_greenough2008": (105.57, 1.201, 0.229),
    "sfrc_imam1997": (117.19, 1.057, 0.292),
    "column_asce41_17": (530.30, 1.064, 0.388),
    "column_ec8_2005": (582.32, 0.901, 0.272),
    "column_arakawa_mean": (425.39, 1.130, 0.195),
    "column_arakawa_min": (375.81, 1.277, 0.206),
    "column_priestley1994": (713.06, 0.729, 0.344),
    "column_kowalsky2000": (658.12, 0.957, 0.431),
    "column_gb50010": (548.71, 0.928, 0.305),
    "column_ec2_2023": (504.00, 1.272, 0.477),
    "deep_hwang2017": (569.26, 0.951, 0.213),
    "deep_jsce": (333.03, 1.492, 0.229),
    "deep_gb50010": (313.81, 1.492, 0.322),
    "deep_zsutty1971": (296.56, 1.436, 0.365),
    "deep_ec2_2004": (204.12, 1.829, 0.285),
    "deep_ec2_2004_stm": (323.86, 1.475, 0.272),
    "deep_ec2_2023_stm": (355.24, 1.365, 0.367),
    "deep_ec2_2023": (434.25, 2.602, 0.793),
}
EXAMPLES = {
    "slender": {"b": 300, "d": 450, "a": 1350, "fc": 35, "rho_l": 1.5, "fy": 500},
    "stirrup": {"b": 300, "h": 600, "d": 540, "a_d": 3.5, "fc": 30, "rho_l": 2.5, "fy": 500, "rho_v": 0.2, "fyv": 500},
    "sfrc": {"b": 200, "d": 435, "a_d": 2.5, "rho_l": 1.04, "fy": 500, "fc": 24.8, "fiber_volume": 0.38}
    | {"fiber_length": 30, "fiber_diameter": 0.6, "fr1": 2.5, "fr3": 2.4},
    "column": {"b": 400, "h": 400, "d": 350, "a": 600, "fc": 30, "rho_l": 2, "fy": 420, "rho_v": 0.4, "fyv": 400}
    | {"tie_spacing": 100, "axial_load": 900},
    "deep": {"b": 200, "h": 600, "d": 540, "a": 810, "fc": 35, "rho_l": 1.8, "fy": 500, "rho_v": 0.3, "fyv": 420}
    | {"rho_h": 0.25, "fyh": 420, "plate_load": 150, "plate_support": 150},
}
CHECKED_ON = {
    "slender": "slender_beams_393",
    "sfrc": "sfrc_beams_42",
    "column": "columns_69",
    "deep": "deep_beams_820",
    "stirrup": "stirrup_beams_62",
}
for _name, (_, *_check) in CURRENT.items():
    CHECKS.setdefault(CHECKED_ON[_name.split("_")[0]], {})[_name] = tuple(_check)


def mean_and_cov(ratio):
    return ratio.mean(), ratio.std(ddof=1) / ratio.mean()


@pytest.mark.causes("AssumptionWarning", "ImpossibleResultWarning", "RangeWarning", "UnverifiedWarning")
@pytest.mark.parametrize(("dataset", "name"), [(dataset, name) for dataset in CHECKS for name in CHECKS[dataset]])
def test_mean_and_cov(dataset, name, request):
    if dataset in ("deep_beams_820", "stirrup_beams_62", "sfrc_beams_205", "columns_69"):
        request.getfixturevalue("public_data")
    data = zoo.load_dataset(dataset)
    ratio = data.y.to_numpy() / zoo.create(name, target=data.target).predict(data.frame)
    assert mean_and_cov(ratio) == pytest.approx(CHECKS[dataset][name], abs=0.002)


def test_every_formula_has_a_check():
    checked = {name for names in CHECKS.values() for name in names} | {"sfrc_ahmadi2020_v1", "deep_singh_is"}
    assert checked == set(CATALOGUE)
    assert len(CATALOGUE) == 66


def test_gandomi_gives_the_214_ratios_of_its_appendix():
    data = zoo.load_dataset("deep_beams_214")
    ratio = data.y / zoo.create("deep_gandomi2013").predict(data.X)
    np.testing.assert_allclose(ratio, data.frame.paper_ratio_gsa, atol=0.006)


def test_singh_gp_gives_the_thesis_predictions():
    frame = zoo.load_dataset("deep_beams_75").frame
    gap = abs(zoo.create("deep_singh_gp", target="V").predict(frame) - frame.paper_V_gp)
    assert (gap.mean(), gap.max()) == pytest.approx((0.29, 5.4), rel=0.05)


def test_singh_is_gives_the_102_cases():
    frame = zoo.load_dataset("deep_beam_cases_102").frame
    predicted = zoo.create("deep_singh_is", target="V").predict(frame.assign(d=frame.h - 50))
    np.testing.assert_allclose(predicted, frame.paper_V_is, rtol=0.001)


@pytest.mark.causes("RangeWarning")
def test_ahmadi_v1():
    frame = zoo.load_dataset("sfrc_beams_42").frame.query("d <= 610")
    ratio = frame.v / zoo.create("sfrc_ahmadi2020_v1").predict(frame)
    assert len(frame) == 36
    assert mean_and_cov(ratio) == pytest.approx((0.81, 0.23), abs=0.006)


def test_ahmadi_v1_at_its_references_is_the_sum_of_its_printed_coefficients():
    member = {"d": 270, "a_d": 2.8, "rho_l": 2.5, "fc": 50, "fiber_factor": 100}
    assert zoo.create("sfrc_ahmadi2020_v1").predict(member) == pytest.approx(1.0 * 0.96 * 1.003 * 0.998 * 3.93)


@pytest.mark.causes("AssumptionWarning", "RangeWarning")
@pytest.mark.parametrize("name", CURRENT)
def test_example_member(name):
    force = zoo.create(name, target="V").predict(EXAMPLES[name.split("_")[0]])
    assert force == pytest.approx(CURRENT[name][0], abs=0.006)


@pytest.mark.causes("AssumptionWarning", "RangeWarning")
def test_eurocode_2_of_2023_within_its_range(public_data):
    data, model = zoo.load_dataset("deep_beams_820"), zoo.create("deep_ec2_2023")
    ratio = (data.y / model.predict(data.X))[model.in_range(data.X)]
    assert (len(ratio), *mean_and_cov(ratio)) == pytest.approx((457, 1.167, 0.252), abs=0.002)


def test_the_model_code_gives_frachinges_42_values():
    frame = zoo.load_dataset("sfrc_beams_42").frame
    np.testing.assert_allclose(zoo.create("sfrc_mc2010", target="V").predict(frame), frame.paper_V_mc2010, rtol=1e-4)


@pytest.mark.causes("AssumptionWarning")
def test_slender_beams_against_structuralcodes_row_by_row():
    beams = zoo.load_dataset("slender_beams_393").frame
    eurocode, model_code = (zoo.create(f"slender_{name}", target="V").predict(beams) for name in ("ec2_2004", "mc2010"))
    for m, ours, force in zip(beams.itertuples(), 1000 * eurocode, 1000 * model_code, strict=True):
        steel = m.rho_l / 100 * m.b * m.d
        assert ours == pytest.approx(ec2_2004.VRdc(m.fc, m.d, steel, m.b, 0, m.b * m.d, m.fc, gamma_c=1))
        # The resistance under our force, at d from the load, is that force.
        loads = mc2010.create_load_dict(force * (m.a - m.d), force, 0, 0)
        assert force == pytest.approx(mc2010.v_rdc_approx2(m.fc, 0.9 * m.d, m.b, 16, 200_000, steel, loads, 1))


@pytest.mark.causes("UnitWarning")
def test_beams_with_stirrups_against_structuralcodes_row_by_row(members):
    beams = members("stirrup", 40)
    beams["rho_v"] *= np.tile([0.05, 1, 3, 6], 10)
    eurocode, model_code = (
        zoo.create(f"stirrup_{name}", target="V").predict(beams) for name in ("ec2_2004", "mc2010_i")
    )
    angles = np.linspace(np.degrees(np.arctan(1 / 2.5)), 45, 1500)
    for m, ours, level_one in zip(beams.itertuples(), 1000 * eurocode, 1000 * model_code, strict=True):
        z, stirrups, area = 0.9 * m.d, m.rho_v / 100 * m.b, m.b * m.h
        plain = ec2_2004.VRdc(m.fc, m.d, m.rho_l / 100 * m.b * m.d, m.b, 0, area, m.fc, gamma_c=1)
        ties = (ec2_2004.VRds(stirrups, 1, z, angle, m.fyv, gamma_s=1) for angle in angles)
        struts = (ec2_2004.VRdmax(m.b, z, m.fc, angle, 0, area, m.fc) for angle in angles)
        assert ours == pytest.approx(max(plain, *map(min, ties, struts)), rel=3e-4)
        steel = mc2010.v_rds(stirrups, 1, z, m.fyv, 30, gamma_s=1)
        assert level_one == pytest.approx(min(steel, mc2010.v_rd_max_approx1(m.fc, m.b, 30, z, gamma_c=1)))


def test_only_the_least_strength_of_2023_may_assume_fy():
    assuming = {name for name, formula in CATALOGUE.items() if "fy" in formula.defaults}
    assert assuming == {f"{family}_ec2_2023" for family in EXAMPLES}
    member = {name: value for name, value in EXAMPLES["slender"].items() if name != "fy"} | {"rho_l": 0.15}
    with pytest.warns(zoo.ZooWarning, match="fy = 500"):
        assert zoo.create("slender_ec2_2023").predict(member) == pytest.approx(0.9 * 11 * (35 * 32 / 225_000) ** 0.5)
