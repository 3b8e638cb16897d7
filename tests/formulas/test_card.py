"""A model file keeps one list of notes, and their opening words tell information from cautions."""

from pathlib import Path

import pytest

from zoo.reporting.cards import model_card

STORED = Path(__file__).parents[1] / "storage" / "fixtures"


def flat_card(spec):
    return " ".join(model_card(str(spec)).split())


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_stored_file_with_the_earlier_wording_keeps_its_note(version):
    assert "Note Held out, it scatters less" in flat_card(STORED / f"format_{version}" / "pretrained.json")


def test_beating_the_formulas_is_a_note_and_failing_to_is_a_caution():
    assert "Note On held-out series its COV is lower" in flat_card("deep_anchored")
    assert "Note About its training data" in flat_card("deep_anchored")
    assert "Caution On held-out series its COV is no lower" in flat_card("sfrc_searched")
    assert "Caution On held-out series, it over-predicts" in flat_card("sfrc_searched")
