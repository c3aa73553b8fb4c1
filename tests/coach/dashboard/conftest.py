"""Real Chromium, for the tests of the page."""

from contextlib import ExitStack

import pytest

from tests import needs


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = needs.chromium()
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-gpu"]
        yield playwright.chromium.launch(executable_path=chromium, args=flags)


@pytest.fixture
def expect():
    from playwright.sync_api import expect

    expect.set_options(timeout=15_000)
    return expect


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, or if the page fetches from elsewhere."""
    page, complaints = browser.new_page(viewport={"width": 1366, "height": 768}), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("request", lambda sent: "//127.0.0.1:" in sent.url or complaints.append(sent.url))
    yield page
    page.close()
    assert complaints == []


@pytest.fixture
def stack():
    with ExitStack() as stack:
        yield stack
