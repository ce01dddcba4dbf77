import os
import re
import shutil
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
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
def myst_left_in():
    """Finds what only MyST could read in a notebook's prose, and any link to its source."""
    marks = r"\{[\w:-]+\}`|`\{[\w-]+\}|:::|^:\w+:|\$\$ \(|^\(.*\)=$|\.md[#)]|\]\(#"
    unresolved = r"[( {]\?[)}]|Fig\. \?"

    def find(notebook):
        prose = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
        return re.findall(f"^.*(?:{marks}|{unresolved}).*$", "\n".join(prose), re.M)

    return find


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


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def address(site):
    """Serves the folder that the test module's fixture `site` gives."""
    handler = partial(QuietHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture
def visit(browser, address):
    """Opens a page. The test fails on a script's error, or a request that goes astray."""
    faults, pages = [], []

    def stop(route):
        faults.append(f"left the site: {route.request.url}")
        route.abort()

    def open_page(name, width, **options):
        page = browser.new_page(viewport={"width": width, "height": 800}, **options)
        page.set_default_timeout(60_000)
        page.route(lambda url: not url.startswith(address), stop)
        page.on("pageerror", lambda error: faults.append(error.message))
        page.on("response", lambda r: r.status < 400 or faults.append(r.url))
        page.goto(f"{address}{name}.html")
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    # The theme declares one of its own constants twice.
    assert [f for f in faults if "THEBE_JS_URL" not in f and "favicon" not in f] == []


@pytest.fixture(scope="session")
def work_slider():
    """Moves a figure's slider by key and by mouse. Each move must redraw the plot."""

    def work(figure):
        slider, plot = figure.get_by_role("slider"), figure.locator(".js-plotly-plot")
        slider.wait_for()
        assert not figure.locator("> img").is_visible()
        address, last = figure.page.url, int(slider.get_attribute("max"))
        drawn = "plot => [...plot.querySelectorAll('.trace')].map(e => e.innerHTML).join()"

        def shown_at(position):
            assert int(slider.input_value()) == position
            figure.page.wait_for_function(
                """([plot, i]) => plot.layout.title.text
                    == plot._transitionData._frames[i].layout.title.text""",
                arg=[plot.element_handle(), position],
            )
            return plot.evaluate(drawn), slider.get_attribute("aria-valuetext")

        first = shown_at(0)
        slider.press("ArrowRight")
        second = shown_at(1)
        box = slider.bounding_box()
        slider.click(position={"x": box["width"] - 2, "y": box["height"] / 2})
        final = shown_at(last)
        for later in second, final:
            assert all(now != before for now, before in zip(later, first, strict=True))
        assert figure.page.url == address

    return work
