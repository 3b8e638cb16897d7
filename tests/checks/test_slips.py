import numpy as np
import pandas as pd
import pytest

import zoo
from zoo import check

pytestmark = pytest.mark.filterwarnings("ignore::zoo.RangeWarning")
MOSS = tuple(range(12, 24))


def slips(frame, **options):
    return [finding for finding in check(frame, **options).findings if finding.is_slip]


def test_a_sound_table_has_no_findings_and_is_not_changed(sound):
    before = sound.copy()
    result = check(sound)
    assert (result.findings, result.family) == ([], "deep")
    assert result.series == {"Hale": 12, "Moss": 12, "Voss": 12, "Wren": 12}
    pd.testing.assert_frame_equal(sound, before)


CAUSES = [
    (["V"], 2, "total load, not shear"),
    (["V"], 1 / 4.448, "kips, not kN"),
    (["V"], 1 / 9.807, "tonnes, not kN"),
    (["rho_l"], 0.01, "rho_l is in fractions"),
    (["rho_h"], 0.01, "rho_h is in fractions"),
    (["fyv", "fyh"], 1 / 6.895, "in ksi, not MPa"),
]


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize(("columns", "factor", "cause"), CAUSES)
@pytest.mark.parametrize(("rows", "name"), [(MOSS, "Moss"), (tuple(range(48)), "The whole table")])
def test_a_series_or_the_table_in_the_wrong_terms(sound, columns, factor, cause, rows, name):
    sound.loc[list(rows), columns] *= factor
    found = slips(sound)
    assert {column for finding in found for column in finding.columns} == set(columns)
    for finding in found:
        assert finding.text.startswith(f"{name}: ")
        assert cause in finding.text
        assert finding.rows == rows


@pytest.mark.causes("DataWarning")
def test_the_line_of_a_doubled_series(sound):
    sound.loc[list(MOSS), "V"] *= 2.1
    [finding] = slips(sound)
    assert str(finding) == "Moss: 2.1 times the expected strength; perhaps total load, not shear (rows 12–23)"


@pytest.mark.causes("DataWarning")
def test_a_large_doubled_series_does_not_blame_the_small_one(sound):
    sound["series"] = ["Hale"] * 40 + ["Moss"] * 8
    sound.loc[:39, "V"] *= 2
    assert [finding.text[:4] for finding in slips(sound)] == ["Hale"]


def test_a_sound_series_in_a_table_that_is_off(sound):
    sound.loc[12:, "V"] /= 4.448
    whole, series = slips(sound)
    assert "kips" in whole.text
    assert series.rows == tuple(range(12))


@pytest.mark.causes("DataWarning")
@pytest.mark.parametrize("column", ["V", "b", "fc"])
@pytest.mark.parametrize("factor", [10, 0.1])
def test_a_slipped_decimal_point_is_traced_to_its_cell(sound, column, factor):
    sound.loc[20, column] *= factor
    [finding] = slips(sound)
    assert (finding.rows, finding.columns[0]) == ((20,), column)
    assert finding.text.startswith("Moss, B20: ")
    assert "decimal point" in finding.text


def test_two_slips_in_one_column_do_not_hide_each_other(sound):
    sound["series"] = "Hale"
    sound.loc[[3, 30], "fc"] = [410, 420]
    assert [finding.rows for finding in slips(sound)] == [(3, 30)]


@pytest.mark.causes("DataWarning")
def test_a_slip_in_a_series_of_two_leaves_the_other_alone(sound):
    sound.loc[[0, 1], "series"] = "Pair"
    sound.loc[0, "V"] *= 10
    assert [finding.rows for finding in slips(sound)] == [(0,)]


def test_an_unusual_input_that_the_strength_bears_out_is_believed(sound):
    sound["V"] *= 100 / sound["b"]
    sound["b"] = 100.0
    sound.loc[5, ["b", "V"]] *= 8
    assert slips(sound) == []


@pytest.mark.causes("DataWarning")
def test_a_stress_that_contradicts_its_force(sound):
    sound["v"] = 1000 * sound["V"] / sound["b"] / sound["d"]
    sound.loc[7, "v"] *= 2
    [finding] = slips(sound)
    assert (finding.rows, finding.columns) == ((7,), ("v",))


@pytest.mark.causes("DataWarning")
def test_typical_values_are_stated(sound):
    sound = sound.drop(columns=["plate_load", "plate_support"])
    sound.loc[list(MOSS), "V"] *= 2
    result = check(sound)
    assert "deep_anchored, with typical values for missing inputs: plate_load = 0.3*d" in result.remarks[0]
    assert result.findings[0].rows == MOSS


def test_the_next_recommended_model_judges_a_table_without_sizes():
    assert "column_beheshti2019" in check("columns_36").remarks[0]


def test_no_model_judges_without_the_main_inputs(sound):
    sound.loc[20, "b"] *= 20
    result = check(sound.drop(columns="rho_l"))
    assert result.remarks[0].startswith("The strengths were not compared with a model: deep_anchored needs rho_l")
    assert result.findings[0].rows == (20,)


@pytest.mark.causes("DataWarning")
def test_a_gap_spares_only_its_own_row(sound):
    sound.loc[3, "plate_load"] = np.nan
    sound.loc[4, "V"] *= 10
    result = check(sound)
    assert [finding.rows for finding in result.findings] == [(4,)]
    assert "plate_load in 1 row" in str(result)


@pytest.mark.causes("DataWarning")
def test_rows_keep_their_labels(sound):
    sound.loc[20, "V"] *= 10
    assert slips(sound.set_index(sound["specimen"].to_numpy()))[0].rows == ("B20",)
    with pytest.warns(zoo.ZooWarning, match="count rows from 0"):
        assert slips(sound.set_axis([1] * 48))[0].rows == (20,)


def test_a_table_of_no_family_gets_the_checks_that_need_no_mechanics():
    random = np.random.default_rng(0)
    walls = pd.DataFrame({name: random.uniform(2, 3, 30).round(2) for name in ("d", "fc", "t", "load")})
    walls = walls.assign(lab=np.repeat(list("ABC"), 10), cover=25.5)
    walls.loc[4, "t"] *= 10
    walls.loc[29, ["d", "fc", "t", "load"]] = walls.loc[0, ["d", "fc", "t", "load"]]
    result = check(walls, target="load", series="lab")
    assert result.family is None
    assert [(each.kind, each.rows, each.columns) for each in result.findings] == [
        ("outlier", (4,), ("t",)),
        ("repeat", (0, 29), ("series",)),
        ("constant", (), ("cover",)),
    ]


def test_roller_and_russells_first_beam(public_data):
    data = zoo.load_dataset("deep_beams_968")
    [finding] = slips(data)
    assert finding.text.startswith("Roller & Russell, S1: ")
    assert "rho_v = 0.074 instead of 0.74" in finding.text


def test_a_slipped_span_does_not_hide_the_family():
    frame = zoo.load_dataset("slender_beams_393").frame.drop(columns=["a_d", "v"])
    frame.loc[50, "a"] /= 10
    result = check(frame)
    assert (result.family, result.findings[0].rows, result.findings[0].columns) == ("slender", (50,), ("a",))


def test_cases_without_a_strength_are_refused():
    with pytest.raises(zoo.InputError, match="no test strength"):
        check("deep_beam_cases_102")
