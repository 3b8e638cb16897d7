from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import zoo

INPUTS = ["a_d", "fc", "rho_l", "rho_h", "rho_v"]


def compare(*arguments, **settings):
    return zoo.compare(*arguments, track=False, **settings)


@pytest.mark.pictures
def test_the_report_is_self_contained_and_keeps_text_as_text(beams):
    name = r"=<script>$\x{ & 5%"
    frame = beams.frame.assign(series=beams.groups.replace({"Clark 1951": name}))
    compare(frame, {name: "power_law"}, out="out", figures="svg")
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "<script>" not in page
    assert "&lt;script&gt;" in page
    assert page.count('src="data:image/png') == page.count("src=") == len(list(Path("out/figures").glob("*.svg"))) == 9
    assert pd.read_csv("out/leaderboard.csv").model[0] == f"'{name}"
    assert r"\$\textbackslash{}x\{ \& 5\%" in Path("out/leaderboard.tex").read_text()


def test_plots_draw_on_the_given_axes(beams):
    from matplotlib.figure import Figure

    axes = Figure().subplots(3)
    leung = zoo.create("leung", random_state=0).fit(beams.X[INPUTS], beams.y)
    assert zoo.plots.master_curves(leung, "fc", ax=axes[0]).lines[-1].get_label() == "fitted curve"
    assert list(zoo.plots.history(leung.teacher_, ax=axes[1]).lines[0].get_ydata()) == leung.teacher_.history_["train"]
    x, y = zoo.plots.parametric(compare(beams, zoo.Formula.parse("fc/10")), "fc", ax=axes[2]).lines[0].get_data()
    np.testing.assert_allclose(y, np.asarray(x) / 10)


@pytest.mark.slow
def test_the_report_is_the_same_from_workers_even_in_a_users_style(beams):
    from matplotlib import rc_context

    with rc_context({"axes.facecolor": "yellow"}):
        for jobs in (1, 2):
            compare(beams, ["power_law"], splits="series", n_jobs=jobs, out=str(jobs))
    assert Path("1/report.html").read_bytes() == Path("2/report.html").read_bytes()
