"""The paragraph of method, the references, and the article that docs/report.md builds from a comparison's files."""

import re
import subprocess
from pathlib import Path

import pandas as pd
import pytest

import zoo
from zoo.reporting.method import Method
from zoo.utils.text import latex_text


def method(*arguments, **settings):
    return Method(zoo.compare(*arguments, track=False, **settings))


def test_the_paragraph_follows_the_settings(beams):
    text = method(beams, ["power_law", "deep_jsce", "deep_gandomi2013"], seed=7, repeats=2, rank_by="demerit").text()
    assert "3 models of v (MPa) on the 214 tests in 8 series of deep_beams_214" in text
    assert "each of 8 series left out in turn, 2 times over" in text
    assert re.search(r"ranked by Collins's demerit points.*averaged over 2 repeats \[collins\]", text)
    assert "seed 7" in text
    assert "did not rank the 1 model fitted beforehand" in text


def test_the_paragraph_claims_nothing_that_was_not_done(beams):
    text = method(beams, ["deep_jsce"], assume={"h": "1.1*d"}).text()
    assert "h = 1.1*d" in text
    assert [word for word in ("cross-validation", "jackknife", "monotonic", "†") if word in text] == []
    text = method("columns_fe_53", ["power_law"], test="columns_36").text()
    assert "training data were the 53 calculated results" in text
    assert "cross-validation" not in text


def test_every_model_and_data_set_has_its_reference():
    models = ["sfrc_kwak2002", "sfrc_leung", "power_law", "gradient_boosting"]
    made = method("sfrc_beams_42", models, splits="series")
    entries = set(re.findall(r"@\w+\{(\w+),", made.bibtex()))
    assert entries >= {"cuenca2018", "kwak2002", "ahmadi2020", "khorshidi2025", "shearzoo", "friedman2001"}
    assert entries >= {key for keys in re.findall(r"\\cite\{(.*?)\}", made.latex()) for key in keys.split(",")}


def family_table(beams):
    return {"data": beams, "models": ["deep_russo2005", "deep_jsce", "deep_gandomi2013", "power_law", "anchored"]} | {
        "assume": {"fyv": 400, "fyh": "fyv"}
    }


def custom_table(beams):
    columns = {"Lab": beams.groups, "Höhe & Breite (cm)": beams.X.d / 10, "f_c # 28 d (N/mm²)": beams.X.fc}
    table = pd.DataFrame(columns | {"ρ (%)": beams.X.rho_l, "Last (N)": beams.y * beams.X.b * beams.X.d})
    return {
        "data": table,
        "models": {"50% & $more Łąkæ Nguyễn Ștefan": "power_law"},
        "target": "Last (N)",
        "series": "Lab",
    }


@pytest.mark.slow
@pytest.mark.parametrize("settings", [family_table, custom_table])
def test_the_manuals_article_compiles(settings, beams, root, program):
    zoo.compare(**settings(beams), figures="pdf", learning_curve=True, out="results", track=False)
    article = re.search(r"```latex\n(.*?)```", (root / "docs" / "report.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    rest = [path.stem for path in sorted(Path("results/figures").glob("*.pdf")) if path.stem not in article]
    assert rest
    floats = "".join(
        rf"\begin{{figure}}\includegraphics{{results/figures/{name}}}\caption{{}}\end{{figure}}" for name in rest
    )
    Path("paper.tex").write_text(article.replace(r"\bibliographystyle", rf"{floats}\bibliographystyle"))
    for step in ("pdflatex", "bibtex", "pdflatex", "pdflatex"):
        done = subprocess.run([program(step), "paper"], input=b"", capture_output=True)
        assert done.returncode == 0, done.stdout.decode(errors="replace")[-800:]
    log = Path("paper.log").read_text(errors="replace")
    assert re.findall(r"Overfull \\hbox.*|.*undefined.*|Float too large.*", log) == []
    assert "Warning" not in Path("paper.blg").read_text()
    assert (
        Path("paper.bbl").read_text().count(r"\bibitem") == Path("results/references.bib").read_text().count("\n@") + 1
    )


def test_latin_letters_never_print_as_codes():
    assert latex_text("Łæ ü") == r"{\L}{\ae} \"{u}"
    assert "U+" not in latex_text("Dąbrowski Đặng Ștefănescu Yılmaz Þór Œ")
