"""The findings that doubt no number: bending, repeats, and the table's design."""

import pandas as pd
import pytest

import zoo
from zoo import check

pytestmark = pytest.mark.filterwarnings("ignore::zoo.RangeWarning")


def of_kind(frame, kind):
    return [finding for finding in check(frame).findings if finding.kind == kind]


def test_beams_at_their_bending_strength():
    # As fy = 400 kN and z = 400 − 39.2 mm give M = 144.3 kNm, so V = 120.3 kN on a span of 1.2 m.
    beams = pd.DataFrame({"b": 200, "d": 400, "a": 1200, "fc": 30, "rho_l": 1.25, "fy": 400, "V": [100, 119, 122]})
    assert [finding.rows for finding in of_kind(beams, "bending")] == [(2,)]
    assert "Bending was not checked, since the table is missing fy." in check(beams.drop(columns="fy")).remarks


@pytest.mark.causes("DataWarning")
def test_a_doubled_series_is_not_also_said_to_fail_in_bending(sound):
    sound.loc[:11, "V"] *= 2
    assert [finding.kind for finding in check(sound).findings] == ["factor"]


def test_a_repeat_under_another_label_and_rounded(sound):
    again = sound.loc[[2, 5]].round({"V": 0, "fc": 0, "b": 0, "d": 0}).assign(series="Hale 1990", plate_load=100)
    [finding] = of_kind(pd.concat([sound, again.assign(specimen=["I", "II"])], ignore_index=True), "repeat")
    assert finding.text.startswith("Hale, Hale 1990: ")
    assert str(finding).endswith("(rows 2=48, 5=49)")


def test_companions_in_one_series_are_repeats_only_if_they_agree_exactly(sound):
    twins = sound.loc[[2, 5]].assign(specimen=["I", "II"])
    twins.loc[5, "V"] += 0.1
    assert [each.twins for each in of_kind(pd.concat([sound, twins], ignore_index=True), "repeat")] == [((2, 48),)]


def test_a_name_used_twice_in_a_series(sound):
    sound.loc[[1, 2, 20], "specimen"] = "X"
    assert [finding.rows for finding in of_kind(sound, "repeat")] == [(1, 2)]


def test_tests_that_the_zoo_holds(sound, beams):
    columns = ["series", "b", "d", "a_d", "fc", "rho_l", "rho_v", "rho_h", "v"]
    sound["v"] = 1000 * sound["V"] / sound["b"] / sound["d"]
    [finding] = of_kind(pd.concat([sound[columns], beams.frame[columns].head(10)], ignore_index=True), "known")
    assert finding.rows == tuple(range(48, 58))
    assert "deep_beams_214 (10)" in finding.text
    assert of_kind(beams, "known") == []


@pytest.mark.parametrize(("rows", "words"), [(12, "The table has only one series"), (24, "2 series"), (36, None)])
def test_too_few_series(sound, rows, words):
    assert [finding.text[: len(words)] for finding in of_kind(sound.head(rows), "series")] == ([words] if words else [])


def test_no_series(sound):
    assert "--series" in of_kind(sound.drop(columns="series"), "series")[0].text


def test_inputs_that_do_not_vary(sound):
    sound = sound.assign(fc=40, rho_h=0, fy=500, rho_l=sound.groupby("series")["rho_l"].transform("mean"))
    never, between = of_kind(sound, "constant")
    assert (never.text[:15], between.text[:33]) == ("fc never varies", "rho_l varies only between series,")
    assert check(sound).remarks[-1] == "Minor inputs that never vary: fy, rho_h."


def test_spellings_of_a_series_are_shown(sound):
    sound.loc[0, "series"] = "HALE"
    with pytest.warns(zoo.ZooWarning, match="was merged with 'HALE'"):
        assert len(check(sound).series) == 4
