"""What the report says of equations, training rows and inputs, and that it can be read at any width."""

import hashlib
import html
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.dummy import DummyRegressor
from sklearn.neighbors import KNeighborsRegressor

import zoo
from zoo.reporting import figures
from zoo.reporting.paper import importance


@pytest.fixture
def made():
    """Calculated rows that follow V = 3 d² √fc exactly, and do not depend on the width."""
    random = np.random.default_rng(0)
    frame = pd.DataFrame({name: random.uniform(1, 4, 60) for name in ("d (m)", "fc", "Wall width")})
    frame["V (MN)"] = 3 * frame["d (m)"] ** 2 * frame.fc**0.5
    frame.assign(series=np.repeat(list("ABCDEF"), 10)).to_csv("made.csv", index=False)
    return frame


def compare(models, **more):
    return zoo.compare("made.csv", models, target="V", track=False, **more)


def text_of(path="out/report.html"):
    page = Path(path).read_text(encoding="utf-8").partition("<body>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", page)).split())


def test_each_equation_is_printed_with_its_coefficients_range_and_units(made):
    compare(["power_law"], formulas=["mine: c*d**p*sqrt(fc)"], coefficients={"c": 1, "p": 1}, out="out")
    section = text_of().partition("The fitted equations")[2]
    assert "V = 3 · d 2 · √(fc) MN" in section
    assert re.search(r"Range: d 1\S* to [34]\S* m;", section)
    assert section.count("Standard error") == 2
    latex = Path("out/equations.tex").read_text()
    assert r"V &= 3 \cdot {d}^{2} \cdot \sqrt{\mathrm{fc}} \quad \text{(MN)}" in latex
    assert latex.count("Standard error") == 2


def test_a_model_that_learns_by_heart_shows_it_on_its_training_rows(made):
    result = compare({"nearest": KNeighborsRegressor(1), "fixed": "power_law"}, formulas=["d"], out="out")
    board = result.ranking.set_index("model")
    assert board.loc["nearest", ["train_mean", "train_cov"]].tolist() == [1, 0]
    assert np.isnan(board.loc["d", "train_cov"])
    cell = f"0.000/{board.loc['nearest', 'cov']:.3f}"
    assert cell in text_of()
    assert cell in Path("out/training.tex").read_text()


def test_the_inputs_are_ranked_by_what_they_contribute(made):
    table = importance(compare(["power_law"], out="out"))
    assert [row[0] for row in table.rows] == ["d", "fc", "Wall_width"]
    assert table.rows[-1][1] == "0.000"
    assert "held-out series" in Path("out/importance.tex").read_text()
    assert text_of().count("Wall width") == 1  # its header, beside its name in the table of the data


def test_the_hash_is_the_files_and_no_link_leads_nowhere(made):
    compare([], formulas=["3*d**2*sqrt(fc)"], out="out")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert hashlib.sha256(Path("made.csv").read_bytes()).hexdigest() in page
    assert all(f'id="{anchor}"' in page for anchor in re.findall(r'href="#(\w+)"', page))


def test_a_named_formula_is_drawn_however_low_it_ranks_and_unread_inputs_are_not(made):
    means = {f"mean{number}": DummyRegressor() for number in range(5)}
    result = compare(means, formulas=["code: 1000*d**9"], splits="series")
    assert result.best(9)[-1] == "code"
    figure = figures.draw(result, "parametric")
    assert [ax.get_xlabel() for ax in figure.axes] == ["d (m)"]
    for name in ("parametric", "ratio"):
        assert "code" in [text.get_text() for text in figures.draw(result, name).legends[0].get_texts()]


def test_of_many_inputs_the_dozen_that_matter_are_drawn():
    X = pd.DataFrame(np.random.default_rng(1).uniform(10, 30, (120, 30))).add_prefix("x")
    X.assign(V=X.iloc[:, -12:].prod(axis=1) ** 0.5, series=np.repeat(list("ABCD"), 30)).to_csv("made.csv", index=False)
    result = compare(["power_law"], features=list(X), splits="series", out="out")
    figure = figures.draw(result, "ratio")
    assert [ax.get_xlabel() for ax in figure.axes] == list(X.columns[-12:])
    assert "12 of 30" in figure.texts[0].get_text()


@pytest.mark.slow
def test_no_table_is_cut_off_on_a_laptop_a_phone_or_paper(beams, program):
    models = {f"a_long_name_for_model_{number}": "power_law" for number in range(4)}
    zoo.compare(beams, models, formulas=["0.6*sqrt(fc)/a_d"] * 3, repeats=2, intervals=True, out="out", track=False)
    right_edge = """Math.max(...[...document.querySelectorAll("td, th, img, p")]
        .map((each) => each.getBoundingClientRect().left + each.scrollWidth))"""
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=program("chromium")).new_page()
        page.goto(Path("out/report.html").resolve().as_uri())
        for medium, width in (("screen", 1280), ("screen", 990), ("screen", 390), ("print", 688)):  # A4 less margins
            page.emulate_media(media=medium)
            page.set_viewport_size({"width": width, "height": 800})
            assert page.evaluate(right_edge) <= width + 1, (medium, width)
