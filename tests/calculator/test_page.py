from pathlib import Path

import pytest
from sklearn.preprocessing import StandardScaler

import zoo
from zoo.calculator.page import calculator_page
from zoo.cli.main import main
from zoo.learners import LEARNERS


def test_the_default_page_holds_every_model_in_under_a_megabyte():
    with pytest.raises(SystemExit, match="0"):
        main(["calculator"])
    page = Path("calculator.html").read_text(encoding="utf-8")
    assert len(page.encode()) < 1_000_000
    assert all(f'"name":"{name}"' in page for name in zoo.list_models() if name not in LEARNERS)


def test_named_models_come_alone_and_a_file_cannot_pass_for_one():
    zoo.save(zoo.Formula.parse("0.2*sqrt(fc)"), "deep_anchored.json")
    page = calculator_page(["sfrc_aci544", "deep_anchored.json"])
    assert page.count('"work":') == 4  # those two, and the bending of beams and of columns
    assert '"name":"deep_anchored_file"' in page


def test_models_that_a_member_would_mislead_are_refused(beams):
    X, model = beams.X[["a_d", "fc"]], zoo.create("ann", max_epochs=2)
    zoo.save(model.fit(X, beams.y.to_numpy()), "unnamed.json")
    zoo.save(model.fit(StandardScaler().set_output(transform="pandas").fit_transform(X), beams.y), "scaled.json")
    for spec, cause in (("unnamed.json", "unnamed target"), ("scaled.json", "rescaled"), ("gsa", "trained first")):
        with pytest.raises(zoo.InputError, match=cause):
            calculator_page([spec])
