"""Which family a member, or a table of them, belongs to."""

import pandas as pd
import pytest

import zoo
from zoo.datasets.named import DATASETS
from zoo.families import FAMILIES
from zoo.families.recognition import families_of, infer_family, outside_notes

PLATES = {"plate_load": 150, "plate_support": 150}


@pytest.mark.parametrize(
    ("member", "families"),
    [
        ({"a_d": 3.5, "rho_v": 0.2}, ["stirrup"]),
        ({"a": 1890, "d": 540, "rho_v": 0.2, "rho_h": 0.2, **PLATES}, ["stirrup"]),
        ({"a_d": 3.5, "web_stress_v": 1.0}, ["stirrup"]),
        ({"a_d": 4}, ["slender"]),
        ({"a_d": 4, "rho_v": 0}, ["slender"]),
        ({"a_d": 4, "rho_v": 0, **PLATES}, ["slender"]),
        ({"a_d": 1.5}, ["deep"]),
        ({"a_d": 2.39, "rho_v": 0.2}, ["deep"]),
        ({"a_d": 2.4, "rho_v": 0.2}, ["stirrup", "deep"]),
        ({"a_d": 2.5}, ["slender", "deep"]),
        ({"a_d": 2.51, "rho_v": 0.2}, ["stirrup"]),
        ({"rho_v": 0.2}, ["deep"]),
        ({"a_d": 2.45, "rho_v": 0.2, "fiber_volume": 0.5, **PLATES}, ["sfrc"]),
        ({"a_d": 4, "fiber_factor": 0}, ["sfrc"]),
        ({"a_d": 3.5, "rho_v": 0.2, "axial_load": 0}, ["column"]),
    ],
    ids=str,
)
def test_one_member(member, families):
    assert families_of(pd.DataFrame([member])) == families


@pytest.mark.parametrize("member", [{"fc": 30}, {"a_d": 3, "fiber_volume": 1, "axial_load": 100}], ids=str)
def test_a_member_that_cannot_be_told_is_refused(member):
    with pytest.raises(zoo.InputError, match="--family"):
        infer_family(pd.DataFrame([member]))


@pytest.mark.parametrize("name", DATASETS)
def test_a_data_sets_table_is_of_its_family(name, request):
    if DATASETS[name].public:
        request.getfixturevalue("public_data")
    assert infer_family(zoo.load_dataset(name).frame) == DATASETS[name].family


def test_a_table_of_several_families_goes_by_its_columns_and_counts_the_rest():
    frame = pd.DataFrame({"a_d": [1, 2.45, 3, 4, 4], "rho_v": [0, 0.2, 0.2, 0.2, 0]})
    assert infer_family(frame) == "deep"
    (note,) = outside_notes(frame, FAMILIES["deep"])
    assert "3 of its 5 rows lie outside it: 1 of the family slender and 2 of the family stirrup" in note
    assert "2 of its 5 rows" in outside_notes(frame, FAMILIES["stirrup"])[0]
    assert outside_notes(frame[:2], FAMILIES["deep"]) == outside_notes(frame, FAMILIES["sfrc"]) == []
    with pytest.raises(zoo.InputError, match="deep or slender"):
        infer_family(frame[["a_d"]])


def test_long_beams_with_stirrups_may_still_go_to_deep_models_by_name(members):
    beams = members("stirrup", 30).assign(rho_h=0, v=3.0, series=list("ABCDE") * 6, **PLATES)
    result = zoo.compare(beams, ["deep_anchored", "deep_russo2005", "stm_regression"], splits="series", track=False)
    assert result.data.family == "stirrup"
    assert result.leaderboard["n"].tolist() == [30, 30, 30]
    assert zoo.Dataset.from_frame(beams, family="deep").family == "deep"
