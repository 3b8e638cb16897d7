"""The page answers for the member that was typed, and no control loses it."""

import re

import pytest

pytestmark = pytest.mark.slow

BEAM = "#_family=stirrup&b=300&h=600&d=540&a=1890&fc=30&rho_l=2&fy=500&fyv=500"
BARS = f"{BEAM}&_bars=rho_v&legs_v=2&bar_v=8&tie_spacing=200"


def fields(page):
    return page.evaluate("""() => Object.fromEntries(
      [...document.querySelectorAll(".field input")].filter((f) => f.value).map((f) => [f.id.slice(6), f.value]))""")


def marked(page):
    return page.evaluate("[...document.querySelectorAll('[aria-invalid=true]')].map((field) => field.id.slice(6))")


def test_half_typed_stirrups_are_asked_for(visit, whole):
    page = visit(whole + BARS)
    answer, typed = page.inner_text("#lead"), fields(page)
    for name, text in (("legs_v", "0"), ("legs_v", ""), ("bar_v", ""), ("tie_spacing", ""), ("b", "")):
        page.fill(f"#field-{name}", text)
        assert marked(page) == [name]
        assert not re.search(r"\d", page.inner_text("#output") + page.text_content("#summary"))
        page.fill(f"#field-{name}", typed[name])
        assert page.inner_text("#lead") == answer
    for name in ("legs_v", "bar_v", "tie_spacing"):
        page.fill(f"#field-{name}", "")
    assert marked(page) == ["legs_v"]  # their yield strength is still there
    page.check("#rho_v-ratio")
    assert marked(page) == ["rho_v"]
    page.fill("#field-rho_v", "0")
    assert "slender_anchored" in page.inner_text("#lead h2")


def test_a_ratio_and_its_bars_both_outlast_a_switch(visit, whole):
    page = visit(f"{whole}{BEAM}&rho_v=0.3")
    page.check("#rho_v-parts")
    assert marked(page) == ["legs_v", "bar_v", "tie_spacing"]
    page.fill("#field-legs_v", "4")
    page.check("#rho_v-ratio")
    assert fields(page)["rho_v"] == "0.3"
    page.check("#rho_v-parts")
    page.fill("#field-bar_v", "10")
    page.fill("#field-tie_spacing", "200")
    page.check("#rho_v-ratio")
    assert fields(page)["rho_v"] == "0.5236"  # 4 × 78.54/(300 × 200)
    page.fill("#field-rho_v", "0.25")
    page.check("#rho_v-parts")
    assert fields(page).items() >= {"legs_v": "4", "bar_v": "10", "tie_spacing": "200"}.items()
    page.check("#rho_v-ratio")
    assert fields(page)["rho_v"] == "0.25"


def test_the_member_goes_along_to_another_tab_and_comes_back_whole(visit, whole):
    page = visit(f"{whole}#_family=sfrc")
    page.check("#family-deep")
    assert fields(page)["d"] == "800"  # nothing was typed, so this is the deep beam's example
    page.fill("#field-d", "810")
    page.fill("#field-rho_l", "1.7")
    page.fill("#field-rho_h", "0.4")
    typed = fields(page)
    page.check("#family-stirrup")
    assert fields(page).items() <= typed.items()
    assert "ρh" in page.inner_text("#unused-note")
    page.check("#family-column")
    assert (fields(page)["d"], "rho_l" in fields(page)) == ("810", False)
    page.fill("#field-rho_l", "3")
    page.check("#family-deep")
    assert fields(page) == typed
    page.check("#family-column")
    assert fields(page)["rho_l"] == "3"


def test_clear_and_the_example_can_be_undone(visit, whole):
    page = visit(whole + BARS)
    typed = fields(page)
    assert page.is_hidden("#undo")
    for buttons in (["clear"], ["reset"], ["clear", "clear", "reset"]):
        for button in buttons:
            page.click(f"#{button}")
        assert fields(page) != typed
        page.click("#undo")
        assert fields(page) == typed
    page.click("#clear")
    page.fill("#field-b", "111")
    page.click("#undo")
    page.click("#undo")
    assert fields(page) == {"b": "111"}


def test_a_change_of_units_shows_five_figures_and_alters_nothing(visit, whole):
    page = visit(f"{whole}{BARS}&_units=us")
    page.fill("#field-fc", "4000")
    page.fill("#field-b", "11.8125")
    page.check("#units-si")
    assert (fields(page)["fc"], fields(page)["d"]) == ("27.579", "540")
    page.check("#units-us")
    assert (fields(page)["fc"], fields(page)["b"]) == ("4000", "11.8125")


def heights(page):
    """Return how far above the axis each model's curve is drawn, in pixels."""
    paths = page.evaluate(
        "[...document.querySelectorAll('#sweep .curve:not(.outside)')].map((p) => p.getAttribute('d'))"
    )
    return [[262 - float(y) for y in re.findall(r" ([^ML]+)", path)] for path in paths]


@pytest.mark.parametrize("depth", ["d", "h"])
def test_a_column_keeps_its_axial_stress_as_it_grows(depth, visit, whole):
    # Beheshti Aval's formula reads ratios alone, so it can have no size effect.
    page = visit(f"{whole}#_family=column&_sweep={depth}&_plot=column_beheshti2019")
    [curve] = heights(page)
    assert curve == pytest.approx([curve[0]] * 61)
    assert "axial load ratio = 0.185" in page.inner_text("#held")  # 500 kN/(300 × 300 × 30)


def test_a_flat_curve_says_why_and_a_wild_one_leaves_the_others_readable(visit, whole):
    page = visit(f"{whole}#_family=deep&_sweep=rho_h&_plot=deep_anchored&_plot=deep_zsutty1971&_plot=deep_singh_gp")
    keys = {text.split()[1]: text for text in page.locator("#sweep .legend > span").all_inner_texts()}
    assert "ρh" in keys["deep_zsutty1971"]
    assert "(" not in keys["deep_anchored"]
    assert "(" in keys["deep_singh_gp"]
    assert min(heights(page)[list(keys).index("deep_anchored")]) > 70  # of 236
    assert "ρh" not in page.inner_text("#held")
