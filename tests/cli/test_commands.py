import io
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import zoo
from zoo.formulas.catalogue import CATALOGUE
from zoo.learners import LEARNERS

SAMPLES = Path(__file__).parents[1] / "tables" / "samples"
CLEAN = SAMPLES / "clean.csv"
MEMBER = ["--set", "b=150", "d=500", "a_d=1.2", "fc=30", "rho_l=1.5", "rho_v=0.3", "rho_h=0.2"]
GANDOMI = ["--model", "deep_gandomi2013"]


@pytest.mark.parametrize("name", zoo.list_models())
def test_show(name, shearzoo):
    status, out, _ = shearzoo("show", name)
    assert status == 0
    assert all(word in out for word in (["Parameters"] if name in LEARNERS else ["Inputs", "Range"]))


def test_list_and_worked_calculation(shearzoo):
    assert all(name in shearzoo("list")[1] for name in ["deep_beams_214", "unverified", "anchored"])
    assert "= 357.74 kN" in shearzoo("show", "deep_gandomi2013", *MEMBER)[1]  # 4.76983 × 150 × 500


def test_predict_keeps_the_users_table(shearzoo):
    status, out, errors = shearzoo("predict", SAMPLES / "us_units_utf16.txt", *GANDOMI)
    table = pd.read_csv(io.StringIO(out))
    assert status == 0
    assert "converted from psi" in errors
    assert table["f'c [psi]"].tolist() == [4568.7, 6091.6, 4003.0, 8006.1]
    # The first beam: xi = 30.25, and 3.12 × 25.25/32.25 + 3
    assert table.loc[0, ["v_pred_MPa", "V_pred_kN"]].tolist() == pytest.approx([5.4428, 408.21], rel=1e-4)
    assert table.in_range.all()


def test_predict_flags_rows_and_keeps_text_as_text(shearzoo):
    Path("in.csv").write_text("name,a_d,fc,rho_l,rho_v,rho_h,V\n=1+1,1,90,2,0,0,\n007,1,,2,0,0,\n@x,1,30,2,0,0,\n")
    for out in ("out.csv", "out.xlsx"):
        assert shearzoo("predict", "in.csv", *GANDOMI, "--skip-bad-rows", "--out", out)[0] == 0
    table = pd.read_csv("out.csv")
    assert table.name.tolist() == ["'=1+1", "007", "'@x"]
    assert table.range_note.tolist() == [
        "fc is 90, not 13.8 to 73.6; range not checked for b, d",
        "skipped: fc is blank",
        "range not checked for b, d",
    ]
    cell = openpyxl.load_workbook("out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_one_member_side_by_side(shearzoo):
    extra = ["h=22in", "plate_load=100", "plate_support=100", "fy=420", "fyv=420", "fyh=420", "--verbose"]
    lines = {line.split()[0]: line for line in shearzoo("predict", *MEMBER, *extra)[1].splitlines() if line}
    assert {name for name in zoo.list_models("deep") if name.startswith("deep")} <= set(lines)
    assert lines["deep_gandomi2013"].split()[1:3] == ["4.770", "357.7"]
    assert " to " in lines["deep_anchored"]
    assert " NO " in lines["deep_singh_gp"]


def test_a_model_without_depth_says_so(shearzoo):
    member = ["--set", "d=1400", "a_d=3", "rho_l=2", "fc=40", "fiber_factor=40"]
    shearzoo("train", "leung", "sfrc_beams_42", "--features", "a_d,fc", "--out", "model.json", "--no-track")
    assert "has no size effect" in shearzoo("predict", *member, "--model", "model.json")[1]
    assert "has no size effect" not in shearzoo("predict", *member, "--model", "sfrc_leung")[1]


def test_predict_imports_nothing_heavy():
    code = "import sys, atexit; atexit.register(lambda: print(*sys.modules)); from zoo.cli.main import main; main()"
    loaded = subprocess.check_output([sys.executable, "-c", code, "predict", *MEMBER], text=True).split()
    assert "pandas" in loaded
    assert "sklearn" not in loaded
    assert not {"torch", "numba", "mlflow", "matplotlib"} & set(loaded)


@pytest.mark.slow
def test_train_then_use_the_file(shearzoo):
    options = ["--out", "m.json", "--no-track", "--param", "max_evaluations=4000", "--intervals"]
    status, out, _ = shearzoo("train", "gep", "sfrc_beams_42", *options)
    assert status == 0
    assert "equation (* is chosen)" in out
    assert "Cuenca" in shearzoo("show", "m.json")[1]
    member = ["--set", "d=400", "a_d=3", "rho_l=2", "fc=40", "fiber_factor=40"]
    assert "90% interval" in shearzoo("predict", *member, "--model", "m.json")[1]
    assert "def gep(" in shearzoo("export", "m.json", "--to", "python")[1]
    assert zoo.compare("sfrc_beams_42", ["m.json"], track=False).leaderboard.seen.all()


def test_train_on_a_file_added_to_a_data_set(shearzoo):
    assert shearzoo("train", "anchored", "deep_beams_214", CLEAN, "--no-track", "--param", "prior=3")[0] == 0
    about = zoo.load("anchored.json").about_
    assert (about["data"]["rows"], about["scores"]["series"]["n"]) == (218, 218)
    assert "Park and Kuchma" in about["data"]["credit"]


def test_ahmadis_route(shearzoo):
    status, out, errors = shearzoo("train", "leung", "sfrc_beams_42", "--no-track", "--param", "preset=paper")
    assert status == 0
    assert "C_rho_l" in out
    assert "fewer training rows" in errors


def test_compare_with_an_own_formula(shearzoo):
    status, out, _ = shearzoo(
        "compare", CLEAN, "--models", "deep_gandomi2013", "--formula", "0.6*fc**0.5/a_d", "--no-track"
    )
    assert status == 0
    assert "0.6*fc**0.5/a_d" in out
    columns = pd.read_csv("results/leaderboard.csv").columns
    assert {"model", "split", "n", "invalid", "mean", "cov", "mape", "rmse", "r"} <= set(columns)


def test_reproduce_fails_only_on_a_new_disagreement(shearzoo, monkeypatch):
    assert shearzoo("reproduce")[0] == 0
    formula = CATALOGUE["deep_mlr_vecchio"]
    monkeypatch.setitem(
        CATALOGUE, formula.name, replace(formula, coefficients={**formula.coefficients, "beta_1": 0.917})
    )
    status, out, _ = shearzoo("reproduce")
    assert (status, out.count("NEW")) == (1, 1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "gandomi"], "deep_gandomi2013"),
        (["show", "missing.json"], "Cannot read the model file"),
        (["show", "ann", "--set", "d=1"], "trained first"),
        (["compare", "deep_beams_241"], "deep_beams_214"),
        (["compare", "deep_beam_cases_102"], "calculated"),
        (["compare", "--models", "powerlaw"], "power_law"),
        (["compare", "--models", "deep_kong"], "lacks a_h, h"),
        (["compare", "--formula", "fcc/2"], "mean fc"),
        (["compare", "--split", "time"], "series and random"),
        (["compare", "--features", "v"], "test result"),
        (["compare", "--test", "sfrc_beams_42"], "family"),
        (["compare", "--out", CLEAN], "as a folder"),
        (["compare", "columns_fe_53", "--split", "series"], "only the random split"),
        (["compare", SAMPLES / "fractions_unlabelled.csv"], "--unit rho_l=fraction"),
        (["predict", CLEAN], "--model"),
        (["predict", "nothing.csv", *GANDOMI], "does not exist"),
        (["predict", CLEAN, *GANDOMI, "--out", CLEAN], "overwrite"),
        (["predict", CLEAN, "--model", "deep_anchored"], "plate_load"),
        (["predict", "--set", "fc=30"], "--family"),
        (["predict", "--set", "fc=30", "D=500"], "Unknown input 'D'"),
        (["predict", *MEMBER, "h=400"], "must not exceed h"),
        (["train", "deep_kong", "deep_beams_214"], ":scale"),
        (["train", "ann", "deep_beams_214", "--param", "hiden=3"], "hidden"),
        (["train", "ann", "sfrc_beams_42", "--param", "hidden=0", "--no-track"], "at least one hidden unit"),
        (["export", "deep_ann_ensemble", "--to", "python"], "no equation"),
        (["ui"], "compare"),
    ],
)
def test_a_mistake_gets_one_message_and_status_2(arguments, message, shearzoo):
    status, out, errors = shearzoo(*arguments, *["--no-track"] * (arguments[0] == "compare"))
    assert (status, out) == (2, "")
    assert message in errors.rpartition("Error: ")[2]


def test_version(shearzoo):
    assert shearzoo("--version")[:2] == (0, f"shearzoo {zoo.__version__}\n")


@pytest.mark.parametrize("learner", ["anchored", "deep_gandomi2013:scale"])
def test_train_obeys_the_target(learner, shearzoo, beams):
    assert shearzoo("train", learner, CLEAN, "--param", "target=V", "--out", "m.json", "--no-track")[0] == 0
    table = pd.read_csv(CLEAN)
    assert (table.V / zoo.load("m.json").predict(table)).mean() == pytest.approx(1, abs=0.01)


@pytest.mark.causes("DataWarning")
def test_an_interval_that_few_tests_support_is_given_without_the_fractile(shearzoo, beams):
    zoo.save(zoo.IntervalRegressor(zoo.create("deep_gandomi2013")).fit(beams.X[:15], beams.y[:15]), "m.json")
    status, out, errors = shearzoo("predict", *MEMBER, "--model", "m.json", "--coverage", "0.8")
    assert (status, "80% interval" in out, "fractile" in out) == (0, True, False)
    assert "No 5% fractile" in errors


def test_remarks_on_the_training_data_say_so(shearzoo):
    errors = shearzoo("predict", SAMPLES.parent / "faults" / "two_beams.csv", "--model", "deep_anchored")[2]
    [line] = [line for line in errors.splitlines() if "44 strengths" in line]
    assert "training data, deep_beams_968" in line


@pytest.mark.slow
def test_the_commands_results_do_not_depend_on_the_jobs(shearzoo):
    for jobs in ("1", "2"):
        shearzoo("compare", "columns_36", "--models", "leung,ann_ensemble", "--jobs", jobs, "--out", jobs, "--no-track")
    assert Path("1/predictions.csv").read_bytes() == Path("2/predictions.csv").read_bytes()
    assert Path("2/report.html").read_text(encoding="utf-8").count("data:image/png") == 10
    shearzoo("compare", "columns_36", "--models", "leung", "--out", "alone", "--no-track")
    both, alone = (pd.read_csv(f"{folder}/predictions.csv").query("model == 'leung'") for folder in ("1", "alone"))
    assert both["predicted"].tolist() == alone["predicted"].tolist()
