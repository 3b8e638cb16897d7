"""A table wholly of long beams with stirrups was once read as deep beams, and can still join them."""

import pytest

import zoo
from zoo.datasets.joining import combine


@pytest.fixture
def long_beams(members):
    """Calculated members, with a made-up strength."""
    return zoo.Dataset.from_frame(members("deep", 12).assign(a_d=3.0, rho_v=0.3, v=2.0))


def test_long_beams_with_plates_can_be_stacked_with_deep_ones_and_score_them(long_beams, beams):
    assert long_beams.family == "stirrup"
    assert combine([long_beams, beams]).family == "deep"
    result = zoo.compare(beams, ["power_law"], test=long_beams, track=False)
    assert any("12 of its 12 rows lie outside" in note for note in result.notes)


def test_tables_without_a_neighbours_columns_are_still_refused(beams):
    with pytest.raises(zoo.InputError, match="different families"):
        combine([beams, zoo.load_dataset("slender_beams_393")])
