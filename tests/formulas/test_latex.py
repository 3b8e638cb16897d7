"""Every LaTeX export compiles under pdflatex, and fits an A4 article."""

import re
import subprocess
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import zoo
from zoo.expressions.evaluate import evaluate
from zoo.expressions.layout import Breaker
from zoo.expressions.syntax import symbol_source
from zoo.quantities.members import Members

WITH_EQUATION = [name for name in zoo.list_models() if hasattr(zoo.create(name), "formula_")]


@pytest.fixture
def overruns(program):
    def compiled(parts):
        """Return the labels of the parts that stick out into the margin."""
        body = "\n\n".join(f"\\typeout{{PART {label}}}\\noindent {text}\\par" for label, text in parts.items())
        preamble = r"\documentclass[a4paper]{article}\usepackage{amsmath,booktabs}\begin{document}"
        Path("all.tex").write_text(f"{preamble}\n{body}\n\\end{{document}}", encoding="utf-8")
        done = subprocess.run([program("pdflatex"), "-halt-on-error", "all.tex"], input=b"", capture_output=True)
        log = done.stdout.decode(errors="replace")
        assert done.returncode == 0, log[-800:]
        return [part.split()[0] for part in log.split("PART ")[1:] if "Overfull \\hbox" in part]

    return compiled


@pytest.mark.slow
def test_equations(overruns, beams):
    formulas = {name: zoo.create(name).formula_ for name in WITH_EQUATION}
    X = beams.X.rename(columns={"b": "Stegbreite ρ & ü in Millimetern"})
    formulas["ann"] = zoo.create("ann", max_epochs=3, random_state=0).fit(X, beams.y).formula_
    wide = r"$\displaystyle" + " + ".join(["123456789"] * 12).replace(" + ", "{+}") + "$"
    parts = {name: formula.to_latex() for name, formula in formulas.items()} | {"control": rf"\mbox{{{wide}}}"}
    assert overruns(parts) == ["control"]


@pytest.mark.causes("OutputWarning")
@pytest.mark.slow
def test_leaderboard(overruns, beams):
    labels = ["ρ-model", "Müller & Łukasz ≤ 5 % √fc²", "模型 [1]", "a_very_long_name_of_a_model_" * 3]
    models = dict.fromkeys(labels, "deep_russo2005") | {"seen": "deep_gandomi2013"}
    zoo.compare(beams, models, assume={"fyv": 400, "fyh": "fyv"}, splits="series", out="out", track=False)
    assert overruns({"table": Path("out/leaderboard.tex").read_text(encoding="ascii")}) == []


def test_greek_names_are_letters():
    text = zoo.Formula.parse("phi = 0.75; tau_1 = sqrt(fc); Delta = 2; v = phi*tau_1/Delta").to_latex()
    assert re.findall(r"^  (\S+) &=", text, re.MULTILINE) == [r"\phi", r"\tau_{\mathrm{1}}", r"\Delta", "v"]


@pytest.mark.parametrize("name", WITH_EQUATION)
def test_breaking_lines_changes_no_number(name, members):
    formula = zoo.create(name).formula_.converted()
    frame = members(name.split("_")[0])
    known = Members(frame, formula.inputs, defaults=formula.defaults).values | dict(formula.coefficients)
    breaker = Breaker(120, lambda name: 6 * len(name), partial(symbol_source(re.findall(r"\w+", str(formula))), "t"))
    expected = formula.evaluate(known, len(frame))[formula.output]
    for step in formula.steps:
        for part, rows in breaker.lines(step.name, step.text):
            known[part] = evaluate(" ".join(rows), known)
    np.testing.assert_allclose(known[formula.output], expected, rtol=1e-12)
