"""The page as a user meets it."""

import json
import re
from pathlib import Path

import pytest

import zoo
from zoo.calculator.page import calculator_page
from zoo.families import FAMILIES

pytestmark = pytest.mark.slow

EXAMPLE = {"b": 300, "h": 900, "d": 800, "a": 1200, "plate_load": 250, "plate_support": 250, "fc": 35, "fy": 500}
EXAMPLE |= {"rho_l": 2.01, "rho_v": 0.26, "fyv": 420, "rho_h": 0.21, "fyh": 420}
PICK_EACH = """() => [...document.querySelectorAll("td button")].map(({ id }) => {
  document.getElementById(id).click();
  const texts = [...document.querySelectorAll("#lead, table, .step")].map((each) => each.textContent);
  return [id, texts.join(" "), document.documentElement.scrollWidth];
})"""


def force(**changed):
    return zoo.create("deep_anchored", target="V").predict(EXAMPLE | changed)[0]


def shown(page):
    return float(re.search(r"V = ([\d.]+)", page.inner_text(".strength"))[1])


def test_a_walk_through(visit, whole):
    page = visit(whole)
    assert shown(page) == round(force())
    page.fill("#field-fc", "42,5")
    assert shown(page) == round(force(fc=42.5))

    page.check("#rho_v-parts")
    page.fill("#field-tie_spacing", "100")  # two legs of 10 mm: 157.08/(300 × 100)
    assert "v = 0.524" in page.inner_text("#fields")
    page.check("#units-us")
    assert page.input_value("#field-b") == "11.811"
    page.fill("#field-fc", "5000")
    page.fill("#field-fy", "60")
    assert shown(page) == round(force(fc=34.4738, fy=413.685, rho_v=0.5236) / 4.44822)

    page.click("#pick-deep_gandomi2013")
    assert page.locator("#detail math").count() > 5
    assert all(word in page.inner_text("#detail") for word in ("Gandomi", "verified", "Accuracy"))
    curves = page.locator("#sweep path").count()
    page.check("#plot-deep_leung")
    page.select_option("#swept", "d")
    assert page.locator("#sweep path").count() == curves + 2
    assert "d (in)" in page.text_content("#sweep svg")

    again = visit(page.evaluate("location.href"))
    assert again.inner_text("main") == page.inner_text("main")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("d", "950", "must not exceed the overall depth"),
        ("b", "-3", "must be positive"),
        ("fc", "abc", "not a number"),
        ("fc", "4,000", "thousands or decimals"),
        ("fyv", "0", "must be positive, because"),
    ],
)
@pytest.mark.parametrize("browser", ["chromium"], indirect=True)
def test_an_impossible_input_is_explained_and_leaves_no_number(name, text, cause, visit, whole):
    page = visit(whole)
    page.fill(f"#field-{name}", text)
    for each in (page, visit(page.evaluate("location.href"))):
        assert cause in each.inner_text(f"#remark-{name}")
        assert not re.search(r"\d", each.inner_text("#output") + each.text_content("#summary"))
    page.fill(f"#field-{name}", str(EXAMPLE[name]))
    assert shown(page) == round(force())


def test_warnings_ranges_and_missing_inputs(visit, whole):
    page = visit(whole)
    page.fill("#field-rho_l", "0.3")
    assert page.locator("#lead [data-cause=bends_first]").count() == 1
    page.fill("#field-fc", "150")
    lead = page.inner_text("#lead")
    assert all(text in lead for text in ("No model can be recommended", "fc is 150\u00a0MPa, not 11.", "is unreliable"))
    assert page.locator("#interval").count() == 0
    assert "deep_anchored" in page.inner_text("#apart-out-of-range")
    assert "deep_anchored" not in page.inner_text("#inside")
    page.fill("#field-rho_v", "")
    assert "No model is recommended" in page.inner_text("#lead")
    assert re.fullmatch(r"Skipped \d+ models\. Missing inputs: .v\.", page.inner_text("#skipped").strip())
    page.fill("#field-b", "0.3")
    assert "Check the unit" in page.inner_text("#remark-b")


@pytest.mark.parametrize("family", FAMILIES)
def test_each_family_works_at_a_phones_width(family, visit, whole):
    page = visit(f"{whole}#_family={family}")
    page.set_viewport_size({"width": 360, "height": 700})
    assert f"{family}_anchored" in page.inner_text("#lead")
    assert page.locator("#family-hint, #skipped").count() == 0
    for name, text, width in page.evaluate(PICK_EACH):
        assert not re.search(r"NaN|undefined|null|\de[+-]\d", text), name
        assert width <= 360, name
    page.click("#clear")
    assert "No model can use these inputs" in page.inner_text("#lead")


def test_the_table_fits_a_window_of_any_width(visit, whole):
    page = visit(f"{whole}#_family=deep&b=400&h=1100&d=1000&a=2200&fc=35&rho_l=1.5&fy=500&rho_v=0&rho_h=0")
    for width in (360, 700, 900, 1201):
        page.set_viewport_size({"width": width, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_the_keyboard_is_enough(visit, whole):
    page = visit(whole)
    page.keyboard.press("Tab")
    if page.evaluate("document.activeElement.id") == "member":  # Firefox stops at whatever scrolls
        page.keyboard.press("Tab")
    for key in ("ArrowRight", "Tab", "Tab", "Tab", "6", "0", "0", "Enter"):
        page.keyboard.press(key)
    assert "Recommended: slender_anchored" in page.inner_text("#lead")
    assert "&b=600&" in page.evaluate("location.href")
    page.focus("#plot-slender_leung")
    page.keyboard.press("Space")
    assert page.evaluate("document.activeElement.id") == "plot-slender_leung"
    assert "slender_leung" in page.inner_text("#sweep")


@pytest.mark.parametrize("browser", ["chromium"], indirect=True)  # Firefox cannot be made to show it
def test_the_printed_sheet_has_the_member_and_no_controls(visit, whole):
    page = visit(whole)
    page.fill("#member-name", "<b>TG-1</b>")
    page = visit(page.evaluate("location.href"))
    page.emulate_media(media="print")
    text = page.inner_text("body")
    assert "Deep beam: <b>TG-1</b>" in text
    assert re.search(r"Printed on \d+ \w+ \d{4}", text)
    assert all(each in text for each in (zoo.__version__, "not code-compliant design", "1200\u00a0mm", "Calculation"))
    assert page.locator("input:visible, select:visible").count() == 0


def test_a_model_files_words_stay_text(visit, beams):
    odd = "</script><img src=x onerror=console.log(1)> ${x} {{ 1 }} <!--\u2028"
    zoo.save(zoo.create("leung").fit(beams.X[["a_d", "fc"]].assign(**{odd: beams.X["rho_l"]}), beams.y), "a&b.json")
    document = json.loads(Path("a&b.json").read_text())
    document["about"] |= {"name": odd, "notes": [odd]}
    Path("a&b.json").write_text(json.dumps(document))
    Path("own.html").write_text(calculator_page(["a&b.json"]), encoding="utf-8")
    page = visit(Path("own.html").absolute().as_uri())
    assert odd in page.text_content("#detail")
    assert odd in page.text_content("#fields")
    assert page.inner_text("#lead h2") == "a&b"
    assert page.locator("img").count() == 0
