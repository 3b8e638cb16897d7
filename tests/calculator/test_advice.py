"""What the page says beside its numbers."""

import re
from urllib.parse import urlencode

import pytest

import zoo

pytestmark = pytest.mark.slow

ORDINARY = {"b": 300, "h": 600, "d": 540, "a": 1890, "fc": 30, "rho_l": 2, "fy": 500, "rho_v": 0.2, "fyv": 500}
LARGE = {"b": 400, "h": 1100, "d": 1000, "a": 2200, "fc": 35, "rho_l": 1.5, "fy": 500, "rho_v": 0, "rho_h": 0}


def link(page, family, member):
    return f"{page}#{urlencode({'_family': family} | member)}"


def force(name, member):
    return f"V = {zoo.create(name, target='V').predict(member)[0]:.0f}\u00a0kN"


@pytest.mark.causes("ExtrapolationWarning")
@pytest.mark.parametrize("family", ["deep", "slender", "sfrc"])
def test_the_ordinary_beam_gets_its_own_familys_answer_under_any_other(family, visit, whole):
    page = visit(link(whole, family, ORDINARY | {"fiber_volume": 0}))
    assert "is a stirrup beam" in page.inner_text("#family-hint")
    assert "were not made for it" in page.inner_text("#models")
    for _ in ("as typed", "moved"):
        assert "Recommended: stirrup_anchored" in page.inner_text("#lead")
        assert force("stirrup_anchored", ORDINARY) in page.inner_text(".strength")
        assert "extrapolated" in page.inner_text("#lead")
        assert "stirrup_aci318_19" in page.inner_text("#codes")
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
    assert force("slender_anchored", member) in page.inner_text(".strength")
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
    assert "it over-predicts such members" in page.inner_text("#detail")
