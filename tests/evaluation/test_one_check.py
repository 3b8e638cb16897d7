import pytest

import zoo
from zoo.quantities import members


@pytest.mark.slow
def test_a_comparison_checks_its_table_once_however_many_models_and_folds(beams, monkeypatch):
    checks, impossible = [], members.impossible
    monkeypatch.setattr(members, "impossible", lambda *given: checks.append(1) or impossible(*given))

    def count(models, repeats):
        checks.clear()
        result = zoo.compare(beams, models, splits="random", repeats=repeats, intervals=repeats > 1, track=False)
        assert not result.leaderboard["failed"].any()
        return len(checks)

    small = zoo.create("ann_ensemble", n_networks=1, max_epochs=1)
    assert 0 < count(["power_law"], 1) == count(["deep_jsce", "deep_jsce:scale", "anchored", small], 2)


def test_a_doubtful_unit_is_said_once(beams):
    frame = beams.frame.assign(fc=beams.frame.fc * 145)
    notes = zoo.compare(zoo.Dataset.from_frame(frame), ["deep_jsce", "power_law"], track=False).notes
    assert sum("fc is above 300" in note for note in notes) == 1


def test_a_data_set_that_was_changed_afterwards_is_still_checked(beams):
    data = zoo.Dataset.from_frame(beams.frame)
    data.frame.loc[3, "d"] = -1
    with pytest.raises(zoo.InputError, match=r"d must be positive \(row 3"):
        zoo.compare(data, ["power_law"], track=False)
