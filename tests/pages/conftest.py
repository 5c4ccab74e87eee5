import shutil

import pytest

DESKTOP = 1366


@pytest.fixture(scope="package")
def browser():
    """The Chromium on PATH, or else the one that `playwright install chromium` fetched."""
    playwright = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    with playwright.sync_playwright() as driver:
        found = found or shutil.which(driver.chromium.executable_path)
        if not found:
            pytest.skip("there is no Chromium on PATH, and Playwright has none of its own")
        launched = driver.chromium.launch(executable_path=found)
        yield launched
        launched.close()


@pytest.fixture
def visit(browser, tmp_path):
    """Open some HTML as a local file, offline. Any further request or any error fails the test."""
    contexts, trouble = [], []

    def open_page(html, width=DESKTOP, anchor="", scripts=True):
        path = tmp_path / f"page{len(contexts)}.html"
        path.write_text(html, encoding="utf-8")
        viewport = {"width": width, "height": 800}
        contexts.append(
            browser.new_context(viewport=viewport, offline=True, java_script_enabled=scripts)
        )
        page = contexts[-1].new_page()
        own = path.as_uri(), "data:"
        page.on("request", lambda sent: sent.url.startswith(own) or trouble.append(sent.url))
        page.on("pageerror", trouble.append)
        page.on("console", lambda said: said.type != "error" or trouble.append(said.text))
        page.goto(path.as_uri() + anchor)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert not trouble
