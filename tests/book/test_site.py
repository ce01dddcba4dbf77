"""The built book in Chromium, at a desktop's width and a phone's. Run `make book` first."""

import io
import re
import threading
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import unquote, urlsplit

import numpy as np
import pytest
from PIL import Image
from sphinx_external_toc.parsing import parse_toc_yaml

BeautifulSoup = pytest.importorskip("bs4").BeautifulSoup
ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build" / "html"
TOC = parse_toc_yaml(ROOT / "_toc.yml")
PAGES = list(TOC)
CHAPTER = "chapters/1-extreme-turbulence"
every_width = pytest.mark.parametrize("width", [1400, 375], ids=["desktop", "phone"])

# Whatever sticks out of the page, and is not in a box of its own that scrolls.
STICKING_OUT = """() => [...document.querySelectorAll('article *')].filter(e => {
    if (!e.checkVisibility() || e.closest('mjx-assistive-mml')) return false;
    if (e.getBoundingClientRect().right <= innerWidth + 1) return false;
    for (let p = e.parentElement; p.tagName != 'ARTICLE'; p = p.parentElement)
        if (/auto|scroll/.test(getComputedStyle(p).overflowX)) return false;
    return true;
}).map(e => e.outerHTML.slice(0, 100))"""


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module", autouse=True)
def address(lacking):
    if not (SITE / "index.html").exists():
        lacking("the book is not built; run `make book`")
    handler = partial(QuietHandler, directory=SITE)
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


@every_width
@pytest.mark.parametrize("name", PAGES)
def test_a_page_renders_and_fits(visit, name, width):
    page = visit(name, width)
    if n_equations := page.locator("article .math").count():
        typeset = "document.querySelectorAll('article .math mjx-container').length"
        page.wait_for_function(f"{typeset} >= {n_equations}")
    assert page.locator("mjx-merror").count() == 0
    images = page.locator("article img").evaluate_all(
        "all => all.map(i => [i.naturalWidth, i.alt])"
    )
    source = (ROOT / f"{name}.md").read_text(encoding="utf-8")
    assert len(images) >= source.count("\n  figure:\n")
    assert all(pixels > 300 and len(alt) > 20 for pixels, alt in images)
    prose = " ".join(page.locator("article p").all_inner_texts())
    assert re.findall(r"\{(?:eval|term|numref|eq)\}|:::|(?<!\w)\*\*\w", prose) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(STICKING_OUT) == []


@every_width
def test_search_finds_iform(visit, width):
    page = visit(TOC.root.docname, width)
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[type=search]:visible").first.fill("IFORM")
    page.keyboard.press("Enter")
    page.locator(f"#search-results a[href*='{CHAPTER}']").first.click()
    page.wait_for_url(f"**/{CHAPTER}.html*")


@every_width
def test_a_solution_unfolds(visit, width):
    solution = visit(CHAPTER, width).locator(".solution").first
    folded = solution.bounding_box()["height"]
    solution.locator(".admonition-title").click()
    solution.locator(".cell_output").first.wait_for()
    assert solution.bounding_box()["height"] > folded + 100


@every_width
def test_the_menu_leads_to_another_chapter(visit, width):
    page = visit(TOC.root.docname, width)
    if width < 900:
        page.locator(".primary-toggle:visible").first.click()
    page.locator(".bd-docs-nav a[href*='2-detrending']").click(timeout=20_000)
    page.wait_for_url("**/2-detrending.html")


def test_figures_and_tables_are_legible_in_the_dark_theme(visit):
    page = visit(CHAPTER, 1400, color_scheme="dark")
    page.evaluate("document.documentElement.dataset.theme = 'dark'")

    def brightness(element):
        return np.asarray(Image.open(io.BytesIO(element.screenshot())).convert("L"))

    assert np.median(brightness(page.locator("article p").first)) < 60
    for selector in "figure img", "table.dataframe", "figcaption":
        for element in page.locator(f"article {selector}:visible").all()[:3]:
            assert np.ptp(np.quantile(brightness(element), [0.002, 0.998])) > 120


@cache
def soup_of(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@cache
def anchors_of(path):
    return {tag["id"] for tag in soup_of(path).select("[id]")}


@pytest.mark.parametrize("name", PAGES)
def test_no_link_inside_the_book_is_broken(name):
    path, broken = SITE / f"{name}.html", []
    for link in soup_of(path).select("a[href]"):
        url = urlsplit(link["href"])
        target = (path.parent / unquote(url.path)).resolve() if url.path else path
        found = target.exists() and (
            not url.fragment or unquote(url.fragment) in anchors_of(target)
        )
        if not (url.scheme or found):
            broken.append(link["href"])
    assert broken == []
