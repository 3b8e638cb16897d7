import json
import shutil

import numpy as np
import pandas as pd
import pytest

from zoo.calculator.page import calculator_page
from zoo.experiments.predict import predictions
from zoo.prediction.verdicts import member_table
from zoo.quantities.member_table import MemberTable

# Each member's result, with its numbers named as the columns of `predictions` are, less their units.
ASSESS = """([name, members]) => JSON.stringify(JSON.parse(members).map((member) => {
  const found = shearzoo.assess(shearzoo.models.find((model) => model.name === name), member);
  if (found.missing.length) return { missing: found.missing };
  const row = { inRange: found.inRange, caution: found.cautions.join("; "), summary: found.record.summary };
  for (const [measure, strength] of Object.entries(found.strengths)) {
    row[`${measure}_pred`] = strength;
    row[`${measure}_lower_90`] = strength * found.interval?.[0];
    row[`${measure}_upper_90`] = strength * found.interval?.[1];
    row[`${measure}_bending`] = found.bending?.strengths[measure] ?? NaN;
  }
  return { ...row, similar_tests: found.resemblance?.tests ?? NaN, similar_series: found.resemblance?.series ?? NaN };
}))"""


@pytest.fixture(scope="module", params=["chromium", "firefox"])
def browser(request, program):
    """Each browser as it is installed. Playwright drives an ordinary Firefox through WebDriver BiDi."""
    if request.param == "chromium":
        options = {"executable_path": program("chromium")}
    else:
        options = {"executable_path": shutil.which("firefox") or program("firefox-esr"), "channel": "moz-firefox"}
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        launched = getattr(playwright, request.param).launch(**options)
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "calculator.html"
    path.write_text(calculator_page(), encoding="utf-8")
    return path.as_uri()


@pytest.fixture(scope="session")
def agree():
    """Return a function that holds a page's model to Python's for some members, and returns the page's results."""

    def compare(page, label, model, frame):
        found = pd.DataFrame(json.loads(page.evaluate(ASSESS, [label, json.dumps(frame.to_dict("records"))])))
        table = MemberTable(frame).read_as(model.glossary)
        if missing := table.missing(model.needs()):
            assert found["missing"][0] == missing
            return found
        expected = predictions(model, table)
        outside = expected["in_range"].eq(False)
        for name in found.columns.drop(["inRange", "caution", "summary"]):
            column = next((each for each in expected if each.startswith(name)), None)
            wanted = expected[column].astype(float) if column else pd.Series(np.nan, expected.index)
            if name.endswith("_90"):
                wanted = wanted.mask(outside)  # the page gives no interval that it cannot promise
            np.testing.assert_allclose(found[name].astype(float), wanted, rtol=1e-9, err_msg=f"{label}: {name}")
        assert found["inRange"].tolist() == expected["in_range"].tolist(), label
        assert found["caution"].tolist() == expected["caution"].tolist(), label
        assert found["summary"].tolist() == member_table(model.record, table)["summary"].tolist(), label
        return found

    return compare


@pytest.fixture
def visit(browser):
    """Return a function that opens an address. The test fails if a page logs, throws or makes a request."""
    context, faults = browser.new_context(viewport={"width": 1280, "height": 900}), []
    context.set_default_timeout(10_000)

    def open_page(address):
        page = context.new_page()
        page.on("console", lambda message: faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda request: request.is_navigation_request() or faults.append(request.url))
        page.goto(address)
        return page

    yield open_page
    context.close()
    assert faults == []
