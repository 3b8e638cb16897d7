"""What is typed, and what is left of the example."""

from urllib.parse import parse_qs

import pytest

pytestmark = pytest.mark.slow

TYPE = """([name, text]) => {
  const field = document.getElementById(`field-${name}`);
  field.value = text;
  field.dispatchEvent(new Event("input"));
  return [new URLSearchParams(location.hash.slice(1)).get(name), document.getElementById(`remark-${name}`).textContent];
}"""
PSI = 0.00689476


def linked(page):
    return parse_qs(page.evaluate("location.hash")[1:])


@pytest.mark.parametrize(
    ("units", "cases"),
    [
        (
            "si",
            [
                ("axial_load", "4 000", 4000),
                ("axial_load", "-1\N{NARROW NO-BREAK SPACE}200,5", -1200.5),
                ("axial_load", "1'200", 1200),
                ("axial_load", "1,200.5", 1200.5),
                ("axial_load", "1.200,5", 1200.5),
                ("axial_load", "0.200", 0.2),
                ("axial_load", "1.2000", 1.2),
                ("axial_load", "1,200", "thousands or decimals"),
                ("axial_load", "1.200.5", "not a number"),
                ("axial_load", "12 00", "not a number"),
                ("axial_load", "#8", "not a number"),
                ("axial_load", "1/0", "not a number"),
                ("axial_load", "100", 100),
                ("fc", "30 MPa", 30),
                ("fc", "42,5N/mm²", 42.5),
                ("fc", "4 ksi", 4000 * PSI),
                ("fc", "30 mm", "cannot be in mm"),
                ("a", "1.2e3", 1200),
                ("a", "1.200 m", 1200),
                ("rho_v", "0.3 %", 0.3),
                ("a", "1.200", 1200),
                ("rho_v", "1.200", 1.2),
                ("bar_l", "#8", 25.4),
                ("bar_l", "#10", "metric"),
                ("bar_l", "#12", "sizes are"),
            ],
        ),
        (
            "us",
            [
                ("fc", "4,000", 4000 * PSI),
                ("bar_l", "7/8", 22.225),
                ("bar_l", '1 1/8"', 28.575),
                ("bar_l", "20 mm", 20),
                ("bar_l", "1 1/8", 28.575),
                ("bar_l", "1-1/8", 28.575),
                ("bar_l", "1⅛", 28.575),
                ("bar_l", "1.128", 28.6512),
                ("bar_l", "#10", 32.258),
            ],
        ),
    ],
)
def test_numbers_are_read_as_engineers_write_them(units, cases, visit, whole):
    page = visit(f"{whole}#_family=column&_units={units}&_bars=rho_l")
    for name, text, expected in cases:
        value, remark = page.evaluate(TYPE, [name, text])
        if isinstance(expected, str):
            assert expected in remark, text
        else:
            assert float(value) == pytest.approx(expected), text


def test_an_unclear_number_stays_unclear_in_a_link_and_errors_use_words(visit, whole):
    page = visit(f"{whole}#_family=column&_bars=rho_l")
    page.fill("#field-a", "1.200")
    assert page.inner_text("#remark-a") == "Read as 1200\u00a0mm."
    page.fill("#field-axial_load", "1.125")
    page.fill("#field-bar_l", "-20")
    lead = visit(page.evaluate("location.href")).inner_text("#lead")
    assert "axial load, diameter of the longitudinal bars" in lead


def test_no_value_of_the_example_enters_a_result_unseen(visit, whole):
    page = visit(whole)
    assert "is an example" in page.inner_text("#example-note")
    page.fill("#field-rho_v", "0")
    page.check("#rho_v-parts")
    assert [page.input_value(f"#field-{name}") for name in ("legs_v", "bar_v", "tie_spacing")] == ["0", "", ""]
    page.fill("#field-rho_l", "1")
    page.check("#rho_l-parts")
    assert page.input_value("#field-bars_l") == ""
    page.check("#rho_l-ratio")
    page.fill("#field-fcu", "30")
    assert page.input_value("#field-fc") == ""

    page = visit(page.evaluate("location.href"))
    note = page.inner_text("#example-note")
    assert "loading plate" in note
    assert "fcu" not in note
    assert "fyv" not in note  # there are no stirrups
    page.click("#keep")
    assert page.locator("#example-note, input.example").count() == 0


def test_fibres_by_weight_and_inputs_that_contradict_each_other(visit, whole):
    page = visit(f"{whole}#_family=sfrc")
    page.check("#fiber_volume-parts")
    assert page.input_value("#field-fiber_dosage") == "58.875"  # 0.75 % of 7850 kg/m³
    page.fill("#field-fiber_dosage", "39.25")
    assert page.input_value("#field-fr1") == page.input_value("#field-fr3") == ""
    page.check("#fiber_volume-ratio")
    assert linked(page)["fiber_volume"] == ["0.5"]

    for name, text in (("fiber_volume", "0"), ("fr1", "4"), ("fc", "40"), ("fcu", "30")):
        page.fill(f"#field-{name}", text)
    assert "no residual strength" in page.inner_text("#lead")
    assert "below fc" in page.inner_text("#lead")
