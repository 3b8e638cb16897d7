"""What the page says beside its numbers."""

import re
from pathlib import Path
from urllib.parse import urlencode

import pytest

import zoo
from zoo.calculator.page import calculator_page
from zoo.quantities.table import DESCRIBED

pytestmark = pytest.mark.slow

ORDINARY = {"b": 300, "h": 600, "d": 540, "a": 1890, "fc": 30, "rho_l": 2, "fy": 500, "rho_v": 0.2, "fyv": 500}
LARGE = {"b": 400, "h": 1100, "d": 1000, "a": 2200, "fc": 35, "rho_l": 1.5, "fy": 500, "rho_v": 0, "rho_h": 0}


def link(page, family, member):
    return f"{page}#{urlencode({'_family': family} | member)}"


def force(name, member):
    return f"V = {zoo.create(name, target='V').predict(member)[0]:.0f}\u00a0kN"


@pytest.mark.causes("ExtrapolationWarning")
@pytest.mark.parametrize("family", ["deep", "slender", "sfrc"])
def test_the_ordinary_beam_gets_its_own_familys_answer_and_models_under_any_other(family, visit, whole):
    page = visit(link(whole, family, ORDINARY | {"fiber_volume": 0}))
    assert "is a stirrup beam" in page.inner_text("#family-hint")
    assert {name.partition("_")[0] for name in page.locator("td button").all_text_contents()} == {"stirrup"}
    page.click("#anyway")
    assert page.locator(f"#pick-{family}_anchored").count() == page.locator("#models .caution >> nth=0").count() == 1
    for _ in ("as typed", "moved"):
        assert page.inner_text(".strength") == "V = 253 to 365\u00a0kN"
        assert force("stirrup_anchored", ORDINARY) in page.inner_text("#rough")
        page.evaluate("document.getElementById('move')?.click()")
    assert page.inner_text("#member-title") == "Stirrup beam"


def test_stirrups_of_unknown_strength_get_a_stated_one_and_the_codes_ask_for_it(visit, whole):
    page = visit(link(whole, "slender", ORDINARY | {"fyv": ""}))
    assert "fyv = 240\u00a0MPa" in page.inner_text("#lead .assumed")
    assert page.inner_text("#codes") == "For the codes' values, give fyv."


def test_a_column_without_axial_load_can_be_opened_as_a_beam(visit, whole):
    page = visit(link(whole, "column", ORDINARY | {"axial_load": 0}))
    page.click("#move")
    assert page.input_value("#field-d") == "540"
    assert page.input_value("#field-rho_l") == ""  # a beam's is measured differently


def test_at_the_border_both_families_answer(visit, whole):
    member = LARGE | {"a": 2450}
    page = visit(link(whole, "deep", member))
    assert force("slender_anchored", member) in page.inner_text("#lead")
    assert force("deep_anchored", member | {"plate_load": 150, "plate_support": 150}) in page.inner_text(".neighbour")


def test_a_large_deep_beam_gets_stated_plates_and_the_models_that_fail_on_such_beams_are_set_apart(visit, whole):
    page = visit(link(whole, "deep", LARGE))
    assert force("deep_anchored", LARGE | {"plate_load": 150, "plate_support": 150}) in page.inner_text(".strength")
    assert "loading plate = 0.15 d = 150\u00a0mm" in page.inner_text("#lead .assumed >> nth=0")
    assert "(no web steel, a/d from 2, d from 600 mm)" in page.inner_text("#lead .record")
    assert page.locator("#lead").bounding_box()["height"] < 600
    assert "deep_gandomi2013" in page.inner_text("#apart-over-predicts")
    assert "deep_gandomi2013" not in page.text_content("#models svg")
    assert "absurd" in page.inner_text("#apart-impossible")

    usable = [float(text) for text in page.locator("#inside td:nth-child(2)").all_inner_texts()]
    count, least, most, _ = map(float, re.findall(r"[\d.]*\d", page.inner_text("#spread")))
    assert (count, least, most) == (len(usable), min(usable), max(usable))
    page.click("#pick-deep_gandomi2013")
    assert "0.52" in page.inner_text("#detail .caution[data-cause=over_predicts]")


FIBRE = {"b": 200, "d": 300, "a": 900, "fc": 40, "rho_l": 2, "fiber_volume": 1, "fiber_length": 50, "fiber_diameter": 1}
COLUMN = {"b": 300, "h": 300, "d": 260, "a": 600, "fc": 30, "rho_l": 2.8, "fy": 420, "rho_v": 0.2, "fyv": 400}
LEAD = """() => [...document.querySelectorAll("#lead :is(h2, p)")]
  .filter((line) => !line.matches("#family-hint, #example-note, .muted:not(#codes)"))
  .map((line) => line.textContent).join(" ")"""
# The page calls quantities by other names, and gives their units.
NAMES = {word for each in DESCRIBED.values() for word in re.findall(r"\w+", f"{each.name} {each.called} {each.unit}")}


def prose(text):
    """Return the words of a text, less its numbers, units and the names of quantities."""
    return [word for word in re.findall(r"\w+", text) if word not in NAMES and not word.isdigit()]


def printed(shearzoo, member, *options):
    out = shearzoo("predict", "--set", *(f"{name}={value}" for name, value in member.items()), *options)[1]
    return re.sub(r"Caution: |\(--family \w+\)", "", out)


def test_the_first_box_says_what_predict_says_in_the_same_order(visit, whole, shearzoo):
    page = visit(whole)
    for family, member in (
        ("stirrup", ORDINARY),
        ("stirrup", ORDINARY | {"fy": 450}),
        ("deep", LARGE | {"plate_load": 300, "plate_support": 300}),
        ("deep", LARGE | {"a": 2450}),
        ("deep", LARGE | {"d": 2400, "h": 2600, "plate_load": 300, "plate_support": 300}),
        ("slender", {"b": 300, "d": 540, "a": 1890, "fc": 30, "rho_l": 2}),
        ("sfrc", FIBRE | {"fiber_bond": 0.75, "fy": 300}),
        ("column", COLUMN | {"axial_load": 500, "tie_spacing": 300}),
        ("column", COLUMN | {"axial_load": -300, "tie_spacing": 100}),
    ):
        page.evaluate(
            "(address) => new Promise((done) => { onhashchange = () => done(); location = address; })",
            link("", family, member),
        )
        assert prose(page.evaluate(LEAD)) == prose(printed(shearzoo, member)), member


@pytest.mark.parametrize("learner", ["slender_anchored:update", "power_law"])
@pytest.mark.parametrize("browser", ["chromium"], indirect=True)
def test_a_users_model_has_the_origin_and_cautions_that_predict_and_show_give(learner, visit, shearzoo, members):
    """One is updated by tests that look like a slip, and the other is of a custom table."""
    tests = members("slender", 30).round(1)
    tests = tests.assign(v=2 * zoo.create("slender_anchored").predict(tests), series="Lab B")
    member, options = {"b": 300, "d": 540, "a": 1890, "fc": 30, "rho_l": 2, "fy": 900}, ()
    if learner == "power_law":
        tests = tests.rename(columns={"v": "capacity", "d": "thickness"})[["thickness", "capacity"]]
        member, options = {"thickness": 5000}, ("--target", "capacity")
    tests.to_csv("new.csv", index=False)
    assert shearzoo("train", learner, "new.csv", *options, "--out", "mine.json", "--no-track")[0] == 0
    Path("mine.html").write_text(calculator_page(["mine.json"]), encoding="utf-8")
    page = visit(link(Path("mine.html").absolute().as_uri(), "slender", member))
    lines = " ".join(page.locator("#lead [data-cause]").all_text_contents())
    assert prose(lines) == prose(printed(shearzoo, member, "--model", "mine.json").split("\n", 3)[3])
    assert all(each in lines for each in (["thickness is 5000"] if options else ["Lab B", "2.00 times"]))
    card = shearzoo("show", "mine.json")[1].partition("Predicts")[2].partition("\n")[2].partition("\n\n")[0]
    assert prose(" ".join(page.locator(".facts > *").all_text_contents())) == prose(card)


@pytest.mark.parametrize("browser", ["chromium"], indirect=True)
def test_no_text_calls_a_quantity_by_its_column_name(visit, whole):
    raw = re.compile(r"\b(" + "|".join(name for name in DESCRIBED if "_" in name and name != "v_norm") + r")\b")
    read_each = """() => [...document.querySelectorAll("td button")].map(({ id }) => {
      document.getElementById(id).click();
      return [...document.querySelectorAll("#lead, #models, #detail :is(p, dd, .muted), #held")]
        .map((each) => each.textContent).join(" ");
    })"""
    page = visit(link(whole, "sfrc", FIBRE | {"fiber_bond": 0.5, "rho_l": 9}))
    assert [raw.findall(text) for text in page.evaluate(read_each) if raw.search(text)] == []


@pytest.mark.parametrize("family", ["deep", "stirrup"])
def test_a_phones_bar_gives_the_pages_answer_and_says_when_it_is_the_examples(family, visit, whole):
    page = visit(f"{whole}#_family={family}")
    for _ in ("untouched", "partly typed"):
        bar = page.text_content("#summary")
        assert page.evaluate("document.querySelector('.strength').firstChild.data") in bar
        assert "example" in bar.lower()
        page.fill("#field-b", "320")
    page.click("#keep")
    assert "example" not in page.text_content("#summary").lower()
