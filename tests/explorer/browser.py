"""Headless Chromium, for the tests of the HTML and of its preview."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from tests.support import program

PATIENCE = 60_000  # ms; only a failing test waits so long
expect.set_options(timeout=PATIENCE)


@contextmanager
def chromium():
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--no-sandbox"])
        yield browser
        browser.close()


@contextmanager
def opened(browser, url, width=1366, **options):
    """A page that must raise no error, and ask for nothing from another place."""
    context = browser.new_context(viewport={"width": width, "height": 760}, **options)
    page, faults = context.new_page(), []
    page.set_default_timeout(PATIENCE)
    own = (url.partition("#")[0], "data:")
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.goto(url)
    yield page
    context.close()
    assert not faults


def number(page, id):
    return page.locator(f'main article .n[data-id="{id}"]').first
