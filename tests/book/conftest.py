import os
import shutil

import pytest


@pytest.fixture(scope="session")
def lacking():
    """Skips a test for want of something, except where the full check is demanded."""
    return pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip


@pytest.fixture(scope="module")
def browser(lacking):
    names = os.environ.get("CHROMIUM", "google-chrome"), "chromium", "chromium-browser"
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        lacking("no Chromium was found; install it, or name it in CHROMIUM")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path)
