import os
import shutil
import subprocess
import sys
from pathlib import Path

import jupytext
import pytest

ROOT = Path(__file__).parents[2]
HEADER = (ROOT / "chapters" / "primer.md").read_text(encoding="utf-8").split("\n# ")[0]


class TinyBook:
    """A book with the real Makefile, settings and tools, and a test's own pages."""

    def __init__(self, root):
        self.root = root
        self.site = root / "_build" / "html"
        self._names = []
        for name in "_tools", "_static":
            shutil.copytree(ROOT / "chapters" / name, root / "chapters" / name)
        for name in "_config.yml", "Makefile":
            shutil.copy(ROOT / name, root)

    def put(self, name, text):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def write(self, name, body):
        """Adds a notebook page, or replaces it."""
        page = self.put(f"chapters/{name}.md", f"{HEADER}\n# Page {name}\n\n{body}\n")
        jupytext.write(jupytext.read(page), page.with_suffix(".ipynb"))
        if name not in self._names:
            self._names.append(name)
            first, *others = self._names
            listed = "".join(f"- file: chapters/{other}\n" for other in others)
            toc = f"format: jb-book\nroot: chapters/{first}\n"
            self.put("_toc.yml", f"{toc}chapters:\n{listed}" if others else toc)
        return page

    def make(self, *arguments, **variables):
        """Runs make with the present environment in place of the book's own .venv."""
        outside = {k: v for k, v in os.environ.items() if not k.startswith("GITHUB_")}
        command = ["make", "--assume-old=.venv/installed", *arguments]
        return subprocess.run(
            [*command, f"BIN={Path(sys.executable).parent}"],
            cwd=self.root,
            env=outside | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def html(self, name):
        return (self.site / "chapters" / f"{name}.html").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def new_book(tmp_path_factory):
    return lambda: TinyBook(tmp_path_factory.mktemp("book"))


@pytest.fixture
def book(new_book):
    return new_book()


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
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path, chromium_sandbox=not as_root)
