"""The built book in Chromium, at a laptop's width and a phone's. Run `make book` first."""

import html
import io
import re
from functools import cache
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import numpy as np
import pytest
from page_source import is_notebook
from PIL import Image
from sphinx_external_toc.parsing import parse_toc_yaml

BeautifulSoup = pytest.importorskip("bs4").BeautifulSoup
ROOT = Path(__file__).parents[2]
SITE = ROOT / "_build" / "html"
TOC = parse_toc_yaml(ROOT / "_toc.yml")
PAGES = list(TOC)
CHAPTER = "chapters/1-extreme-turbulence"
LAPTOP, PHONE = 1366, 375
every_width = pytest.mark.parametrize("width", [LAPTOP, PHONE], ids=["laptop", "phone"])

MARKUP = r"\{(?:eval|term|numref|eq)\}|:::|(?<![\w*])\*\*\w"
ESCAPE = r"\\(?:x[0-9a-f]{2}|u[0-9a-f]{4}|[nt]\b)|&#?\w+;"
REPR = (
    r"\bnp\.\w+(?:\(|_\b)|\b(?:array|Index|Timestamp|Timedelta|Text)\(|\bdtype[:=]"
    r"| at 0x|<(?:Axes|Figure|matplotlib)|\bnan\b"
)

# All but the code and the equations.
TEXT = """() => {
    const article = document.querySelector('article').cloneNode(true);
    const code = `.cell_input, :not(.output) > .highlight, code, .sig, .math,
        script, style`;
    article.querySelectorAll(code).forEach(e => e.remove());
    article.querySelectorAll('td, th').forEach(e => e.append('\\t'));
    return article.textContent;
}"""
UNFOLD = """() => {
    document.querySelectorAll('article details').forEach(e => e.open = true);
    document.querySelectorAll('article .toggle-hidden')
        .forEach(e => e.classList.remove('toggle-hidden'));
}"""
SETTLED = """document.getAnimations().every(a => a.playState != 'running')
    && [...document.querySelectorAll('.js-plotly-plot')].every(
        plot => plot.querySelector('svg').clientWidth <= plot.clientWidth + 1)"""

# Each table that is wider than a box around it, with the pixels that are out of sight.
CLIPPED_TABLES = """() => [...document.querySelectorAll('article table')].flatMap(table => {
    for (let box = table; box.tagName != 'MAIN'; box = box.parentElement) {
        const hidden = box.scrollWidth - box.clientWidth;
        if (hidden > 1 && getComputedStyle(box).overflowX != 'visible')
            return [`${hidden} px of ${table.innerText.slice(0, 80)}`];
    }
    return [];
})"""

# Whatever sticks out of the page, and is not in a box of its own that scrolls.
STICKING_OUT = """() => [...document.querySelectorAll('article *')].filter(e => {
    if (!e.checkVisibility() || e.closest('mjx-assistive-mml')) return false;
    if (e.getBoundingClientRect().right <= innerWidth + 1) return false;
    for (let p = e.parentElement; p.tagName != 'ARTICLE'; p = p.parentElement)
        if (/auto|scroll/.test(getComputedStyle(p).overflowX)) return false;
    return true;
}).map(e => e.outerHTML.slice(0, 100))"""


@pytest.fixture(scope="module", autouse=True)
def site(lacking):
    if not (SITE / "index.html").exists():
        lacking("the book is not built; run `make book`")
    return SITE


def check_figures_and_equations(page, name):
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


def check_text(page):
    assert page.locator(".not-run").count() == 0, "run `make book`"
    text = page.evaluate(TEXT)
    assert re.findall(f".{{0,40}}(?:{MARKUP}|{ESCAPE}|{REPR}).{{0,40}}", text) == []


def check_fit(page):
    width = page.viewport_size["width"]
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.evaluate(STICKING_OUT) == []


@pytest.mark.parametrize("name", PAGES)
def test_a_page_renders_works_and_fits_a_laptop_and_a_phone(visit, work_slider, name):
    page = visit(name, LAPTOP)
    check_figures_and_equations(page, name)
    check_text(page)
    page.evaluate(UNFOLD)
    for figure in page.locator(".movable").all():
        work_slider(figure)
    check_fit(page)
    assert page.evaluate(CLIPPED_TABLES) == []
    page.set_viewport_size({"width": PHONE, "height": 800})
    page.wait_for_function(SETTLED)
    check_fit(page)


def test_the_checks_of_a_page_can_fail(visit):
    page = visit(TOC.root.docname, LAPTOP)
    plant = "html => document.querySelector('article').innerHTML = html"
    for fault in r"1.2\xa0±", "np.float64(2.0)", "array([1, 2])", "&lt;Axes: &gt;":
        page.evaluate(plant, f"<table><tr><td>{fault}</td></tr></table>")
        with pytest.raises(AssertionError):
            check_text(page)
    wide = f"<table><tr>{'<td>wide</td>' * 60}</tr></table>"
    page.evaluate(plant, f"<div style='overflow-x: auto'>{wide}</div>")
    assert len(page.evaluate(CLIPPED_TABLES)) == 1


def test_a_table_of_sentences_is_stacked_on_a_phone(visit):
    page = visit("chapters/closing", PHONE)
    assert page.evaluate(CLIPPED_TABLES) == []
    warning = page.locator("td[data-heading='Beware']").first
    assert warning.bounding_box()["width"] > 0.8 * PHONE


def test_a_table_that_a_phone_cuts_off_says_so(visit):
    page = visit(CHAPTER, PHONE)
    page.locator(".cut-off table.dataframe:visible").first.wait_for()
    page.set_viewport_size({"width": LAPTOP, "height": 800})
    page.locator(".cut-off table:visible").first.wait_for(state="detached")


@pytest.mark.slow
@every_width
def test_search_finds_iform(visit, width):
    page = visit(TOC.root.docname, width)
    page.locator(".search-button__button:visible").first.click()
    page.locator("input[type=search]:visible").first.fill("IFORM")
    page.keyboard.press("Enter")
    page.locator(f"#search-results a[href*='{CHAPTER}']").first.click()
    page.wait_for_url(f"**/{CHAPTER}.html*")


@pytest.mark.slow
@every_width
def test_a_solution_unfolds(visit, width):
    solution = visit(CHAPTER, width).locator(".solution").first
    folded = solution.bounding_box()["height"]
    solution.locator(".admonition-title").click()
    solution.locator(".cell_output").first.wait_for()
    assert solution.bounding_box()["height"] > folded + 100


@pytest.mark.slow
@every_width
def test_the_menu_leads_to_another_chapter(visit, width):
    page = visit(TOC.root.docname, width)
    if width < 900:
        page.locator(".primary-toggle:visible").first.click()
    page.locator(".bd-docs-nav a[href$='2-detrending.html']").click(timeout=20_000)
    page.wait_for_url("**/2-detrending.html")


@pytest.mark.slow
def test_figures_and_tables_are_legible_in_the_dark_theme(visit):
    page = visit(CHAPTER, LAPTOP, color_scheme="dark")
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


def test_the_gallery_shows_a_figure_of_each_lesson_and_links_to_it():
    welcome = SITE / f"{TOC.root.docname}.html"
    lessons = []
    for item in soup_of(welcome).select(".gallery-item"):
        (picture,) = item.select("a > img")
        lesson, anchor = picture.parent["href"].split("#")
        original = soup_of(welcome.with_name(lesson)).select_one(f"#{anchor} img")
        assert (picture["src"], picture["alt"]) == (original["src"], original["alt"])
        lessons.append(lesson[0])
    assert lessons == list("12345")


@pytest.mark.parametrize("name", [n for n in PAGES if "/api/" in n])
def test_each_function_and_class_links_to_its_source(name):
    soup = soup_of(SITE / f"{name}.html")
    signatures = soup.select("dl.function > dt, dl.class > dt")
    assert signatures
    assert [s["id"] for s in signatures if not s.select(".viewcode-link")] == []


@pytest.mark.parametrize("name", [n for n in PAGES if is_notebook(ROOT / f"{n}.md")])
def test_a_notebook_page_offers_a_plain_copy_that_agrees_with_it(myst_left_in, name):
    path = SITE / f"{name}.html"
    soup = soup_of(path)
    (button,) = soup.select(".article-header-buttons a[href$='.ipynb']:not([href*='://'])")
    notebook = nbformat.read(path.parent / button["href"], 4)
    nbformat.validate(notebook)
    assert myst_left_in(notebook) == []
    assert any(cell.get("outputs") for cell in notebook.cells)

    prose = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    prose = html.unescape("\n".join(prose))
    expected = [value.text for value in soup.select("span.output.text_plain")]
    expected += [f"**{n.text.strip()}**" for n in soup.select("figure .caption-number")]
    expected += [f"# {n.text.strip()}" for n in soup.select(".exercise .caption-number")]
    expected += [rf"\tag{{{n.text.strip('()#')}}}" for n in soup.select(".eqno")]
    assert [text for text in expected if text not in prose] == []
