"""Links that an earlier release wrote, with what its page showed for them. Never regenerate the fixture."""

import json
from pathlib import Path

import pytest

from zoo.calculator.page import calculator_page
from zoo.formulas.catalogue import CATALOGUE

pytestmark = pytest.mark.slow

LINKS = json.loads((Path(__file__).parent / "fixtures" / "links_a00dac9.json").read_text(encoding="utf-8"))
SHOWN = """() => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const named = (element) => element.id.replace(/^[a-z]+-/, "");
  return {
    fields: Object.fromEntries(all(".field input").map((input) => [named(input), input.value])),
    picked: document.querySelector("#detail h2").textContent,
    plotted: all("td input:checked").map(named),
    swept: document.querySelector("#swept").value,
    V: Object.fromEntries(all("td button").map((name) => [named(name), name.closest("tr").cells[1].textContent])),
  };
}"""


def numbers(fields):
    return {name: float(text.replace(",", ".")) for name, text in fields.items() if text}


def test_old_links_open_to_the_same_member_and_strengths(visit, whole):
    page = visit(whole)
    for then in LINKS:
        page.goto("about:blank")
        page.goto(whole + then["link"])
        now = page.evaluate(SHOWN)
        assert numbers(now["fields"]) == numbers(then["fields"])
        assert now["swept"] == then["swept"]
        if "_model=" in then["link"]:
            assert now["picked"] == f"Calculation: {then['picked']}"
        if "_plot=" in then["link"]:
            assert sorted(now["plotted"]) == then["plotted"]
        assert now["V"].keys() >= then["V"].keys()
        # A pretrained model may be trained again, and an absurd strength is no longer written out.
        published = {name: text for name, text in then["V"].items() if name in CATALOGUE and "e+" not in text}
        assert {name: now["V"][name] for name in published} == published


def test_an_old_link_of_a_custom_table_opens_to_the_same_member_and_strength(visit, root):
    [then] = json.loads((Path(__file__).parent / "fixtures" / "links_440e8e3.json").read_text(encoding="utf-8"))
    model = root / "tests" / "storage" / "fixtures" / "format_3" / "own_kind.json"
    Path("own.html").write_text(calculator_page([str(model)]), encoding="utf-8")
    now = visit(Path("own.html").absolute().as_uri() + then["link"]).evaluate(SHOWN)
    assert (numbers(now["fields"]), now["swept"], now["V"]) == (numbers(then["fields"]), then["swept"], then["V"])
