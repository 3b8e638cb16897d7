import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager, rc_context
from matplotlib.figure import Figure

import zoo
from zoo.errors import OutputWarning
from zoo.reporting import figures, fonts
from zoo.reporting.pages import JOURNAL


@pytest.fixture(scope="module")
def result(beams):
    models = ["deep_jsce", "deep_zsutty1971", "power_law", "deep_gandomi2013"]
    return zoo.compare(beams, models, track=False, learning_curve=True)


def new_axes():
    return Figure().subplots()


def test_distances_in_the_taylor_diagram_are_deviations_and_centred_errors(result, beams):
    places = {line.get_label(): line.get_xydata().ravel() for line in zoo.plots.taylor(result, ax=new_axes()).lines}
    predicted = zoo.create("deep_jsce").predict(beams.X)
    assert places["tests"] == pytest.approx([beams.y.std(), 0])
    assert np.hypot(*places["deep_jsce"]) == pytest.approx(np.std(predicted, ddof=1))
    assert np.hypot(*(places["deep_jsce"] - places["tests"])) == pytest.approx((beams.y - predicted).std())


def test_the_taylor_diagram_has_room_for_a_negative_correlation_and_names_a_wild_model(beams):
    models = {"backward": zoo.Formula.parse("3*a_d"), "wild": zoo.Formula.parse("fc")}
    ax = zoo.plots.taylor(zoo.compare(beams, models, splits="series", track=False), ax=new_axes())
    lines = {line.get_label(): line for line in ax.lines}
    assert ax.get_xlim()[0] < lines["backward"].get_xdata()[0] < 0
    assert len(lines["wild (off the scale)"].get_xdata()) == 0


@pytest.mark.causes("ImpossibleResultWarning", "RangeWarning")
def test_the_demerit_bar_shows_each_class(result, beams):
    ratio = beams.y / zoo.create("deep_zsutty1971").predict(beams.X)
    counts = np.histogram(ratio, [0, 0.5, 0.65, 0.85, 1.3, 2, np.inf])[0]
    ax = zoo.plots.demerit(result, "deep_zsutty1971", new_axes())
    assert [bar.get_width() for bar in ax.patches] == pytest.approx(100 * counts / 214)
    assert ax.texts[0].get_text() == f"{counts @ [10, 5, 2, 0, 1, 2] / 214:.2f}"


def test_no_two_models_differ_by_colour_alone(result):
    curves = zoo.plots.parametric(result, "fc", ax=new_axes()).lines
    assert len({line.get_linestyle() for line in curves}) == len(curves) == 4
    ax = zoo.plots.ratio(result, "fc", result.best(3), ax=new_axes())
    medians = [line for line in ax.lines if not line.get_label().startswith("_")]
    assert len({line.get_marker() for line in medians}) == len(medians) == 3
    assert len(ax.collections) == 1


@pytest.mark.parametrize("plot", ["leaderboard", "demerit", "taylor", "predicted"])
def test_a_dagger_is_explained_once(plot, beams):
    marked = zoo.compare(beams, ["deep_russo2005"], assume={"fyv": 400, "fyh": 400}, splits="series", track=False)
    alone = getattr(zoo.plots, plot)(marked, ax=new_axes()).figure
    in_report = figures.draw(marked, "ranking" if plot == "leaderboard" else plot)
    for figure in (alone, in_report):
        assert sum("† developed" in text.get_text() for text in figure.texts) == 1


@pytest.mark.slow
def test_pdf_figures_fill_a_column_and_embed_truetype_fonts(beams):
    result = zoo.compare(beams, ["deep_jsce", "power_law", "leung"], track=False, learning_curve=True)
    files = figures.images(result, figures.FORMATS["pdf"])
    assert files.keys() == figures.FIGURES.keys()
    for name, content in files.items():
        points = float(re.search(rb"/MediaBox \[ 0 0 ([\d.]+)", content)[1])
        assert points / 72 * 25.4 == pytest.approx(88), name
        assert b"/FontFile2" in content, name
        assert b"/Type3" not in content, name


@pytest.mark.parametrize("name", figures.FIGURES)
def test_nothing_sticks_out_of_a_journals_column(name, result, beams):
    if name == "factors":
        result = zoo.compare(beams, ["leung"], splits="random", track=False)
    with rc_context(JOURNAL.style):
        figure = figures.draw(result, name, JOURNAL)
        figure.draw_without_rendering()
        drawn = figure.get_tightbbox()
    assert min(drawn.x0, drawn.y0) > -0.01
    assert drawn.x1 < figure.get_figwidth() + 0.01
    assert drawn.y1 < figure.get_figheight() + 0.01


@pytest.fixture
def installed(monkeypatch, tmp_path):
    """Return a function that makes a font of some letters the only one on this machine."""

    def forget():
        fonts._installed.cache_clear()
        fonts._families_for.cache_clear()

    def install(letters):
        names = {ord(letter): f"u{ord(letter):x}" for letter in letters}
        glyphs = [".notdef", *names.values()]
        font = FontBuilder(1000, isTTF=True)
        font.setupGlyphOrder(glyphs)
        font.setupCharacterMap(names)
        font.setupGlyf({name: TTGlyphPen(None).glyph() for name in glyphs})
        font.setupHorizontalMetrics(dict.fromkeys(glyphs, (1000, 0)))
        font.setupHorizontalHeader(ascent=800, descent=-200)
        font.setupNameTable({"familyName": "Made Here", "styleName": "Regular", "psName": "MadeHere"})
        font.setupOS2()
        font.setupPost()
        font.save(tmp_path / "font.ttf")
        monkeypatch.setattr(font_manager, "findSystemFonts", lambda: [str(tmp_path / "font.ttf")])

    monkeypatch.setattr(font_manager.fontManager, "ttflist", list(font_manager.fontManager.ttflist))
    forget()
    yield install
    forget()


def test_a_label_in_another_script_gets_an_installed_font(beams, installed):
    installed("模型")
    result = zoo.compare(beams, {"模型": "deep_jsce"}, splits="series", track=False)
    with warnings.catch_warnings(action="error"):
        zoo.plots.predicted(result, ax=new_axes()).figure.savefig("title.png")
        zoo.plots.leaderboard(result, new_axes()).figure.savefig("ticks.pdf")
    assert b"MadeHere" in Path("ticks.pdf").read_bytes()


def test_without_such_a_font_there_is_one_warning(beams, installed, monkeypatch):
    installed("模")
    monkeypatch.setattr(figures, "FIGURES", {name: figures.FIGURES[name] for name in ("ranking", "demerit")})
    result = zoo.compare(beams, {"模型": "deep_jsce"}, splits="series", track=False)
    with pytest.warns(OutputWarning, match="boxes for 型. Install a font") as caught:
        figures.images(result, figures.IN_REPORT)
    assert len(caught) == 1
