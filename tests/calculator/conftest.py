import pytest

from zoo.calculator.page import calculator_page


@pytest.fixture(scope="module")
def browser(program):
    chromium = program("chromium")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("page") / "calculator.html"
    path.write_text(calculator_page(), encoding="utf-8")
    return path.as_uri()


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
