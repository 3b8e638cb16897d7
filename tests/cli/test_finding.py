"""Finding a formula, and citing it."""

import re
import subprocess
from pathlib import Path

import pytest

import zoo
from zoo.datasets.named import CITES, DATASETS
from zoo.families import FAMILIES
from zoo.formulas.catalogue import CATALOGUE
from zoo.formulas.references import REFERENCES, bibtex
from zoo.registry import find_predictor


def listed(shearzoo, *options):
    lines = [line.split() for line in shearzoo("list", *options)[1].splitlines()]
    return {words[0]: words[1:] for words in lines if words and words[0] in zoo.list_models()}


def test_list_shows_the_year_the_value_and_the_score(shearzoo):
    assert listed(shearzoo)["slender_ec2_2004"] == "2004 nominal verified 1.07 0.17 d fc rho_l".split()


def test_list_keeps_what_the_inputs_allow(shearzoo):
    found = listed(shearzoo, "--needs", "a,d,fc,rho_l")
    assert {"slender_ec2_2023", "slender_mc2010", "sfrc_aci544", "slender_anchored"} <= found.keys()
    assert not {"deep_gandomi2013", "sfrc_kwak2002"} & found.keys()
    assert "mean fc" in shearzoo("list", "--needs", "fcc")[2]


@pytest.mark.causes(
    "AssumptionWarning", "ImpossibleResultWarning", "InvalidResultWarning", "RangeWarning", "UnverifiedWarning"
)
@pytest.mark.parametrize("name", CATALOGUE)
def test_the_shipped_records_are_fresh(name, request):
    main_data = FAMILIES[CATALOGUE[name].family].main_data
    if DATASETS[main_data].public:
        request.getfixturevalue("public_data")
    data, record = zoo.load_dataset(main_data), find_predictor(name).record
    assert record is not None, "run: make records"
    assert record.splits == FAMILIES[data.family].kinds, "run: make records"
    expected = (data.y / zoo.create(name).predict(data.frame)).mean()
    assert record.data[main_data].mean == pytest.approx(expected, rel=1e-3), "run: make records"


def test_everything_has_something_to_cite():
    assert all(formula.cites and set(formula.cites) <= REFERENCES.keys() for formula in CATALOGUE.values())
    assert all(set(CITES[name]) <= REFERENCES.keys() for name in DATASETS)


def test_cite_gives_only_known_fields(shearzoo):
    out = shearzoo("show", "sfrc_arslan2014", "--cite")[1]
    assert re.findall(r"(\w+) = ", out) == ["author", "journal", "year", "volume", "number"]
    assert re.findall(r"@\w+\{(\w+)", shearzoo("show", "deep_leung", "--cite")[1]) == ["megahed2024", "ahmadi2020"]


def test_the_report_cites_its_data_and_formulas():
    zoo.compare("sfrc_beams_42", ["sfrc_mc2010", "sfrc_kwak2002:scale"], out="out", track=False)
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert re.findall(r"@(?:article|misc)\{(\w+)", page) == [
        "shearzoo",
        "cuenca2018",
        "mc2010",
        "kwak2002",
        "collins",
        "taylor2001",
    ]


@pytest.mark.slow
def test_bibtex_reads_every_entry(program):
    Path("all.bib").write_text(bibtex(REFERENCES), encoding="ascii")
    Path("all.aux").write_text("\\citation{*}\n\\bibstyle{unsrt}\n\\bibdata{all}\n")
    assert subprocess.run([program("bibtex"), "all"], capture_output=True).returncode == 0
    assert Path("all.bbl").read_text().count(r"\bibitem") == len(REFERENCES)
