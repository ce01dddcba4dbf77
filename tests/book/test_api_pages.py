"""The API's pages list every public name, and their examples give the output shown."""

import doctest
import importlib
import pkgutil
import re
import warnings
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest

import helpers

API = Path(__file__).parents[2] / "chapters" / "reference" / "api"
PAGES = {page.stem: page.read_text(encoding="utf-8") for page in sorted(API.glob("*.md"))}
MODULES = [
    module.name
    for module in pkgutil.walk_packages(helpers.__path__, "helpers.")
    if "._" not in module.name
]
ENTRY = re.compile(r"^\.\. auto(?:function|class|exception|data):: (\w+)", re.M)
EXAMPLE = re.compile(r"^```pycon\n(.*?)^```", re.M | re.S)
MAIN_SECTIONS = {
    f"{stem}: {section.splitlines()[0]}": section
    for stem, text in PAGES.items()
    for section in text.split("\n## ")[1:]
    if ENTRY.search(section) and not section.startswith("Other names")
}


def differences(example):
    """Runs an example as a reader would, with its warnings among its output."""
    test = doctest.DocTestParser().get_doctest(example, {}, "example", None, 0)
    runner = doctest.DocTestRunner(
        verbose=False, optionflags=doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS
    )
    report = []
    with warnings.catch_warnings(), mpl.rc_context():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda text, kind, *_: print(f"{kind.__name__}: {text}")
        result = runner.run(test, out=report.append)
    plt.close("all")
    assert result.attempted
    return "".join(report)


@pytest.mark.parametrize("module", MODULES)
def test_a_module_has_a_page_with_each_of_its_public_names(module):
    page = PAGES[module.removeprefix("helpers.").replace(".", "-")]
    assert f".. automodule:: {module}\n" in page
    assert sorted(ENTRY.findall(page)) == sorted(importlib.import_module(module).__all__)
    assert EXAMPLE.search(page)


@pytest.mark.parametrize("title", MAIN_SECTIONS)
def test_a_main_function_has_a_lesson_and_an_example_that_works(
    title, tmp_path, monkeypatch
):
    section = MAIN_SECTIONS[title]
    (name,), (example,) = ENTRY.findall(section), EXAMPLE.findall(section)
    assert re.search(r"^(Taught|Used) in .*\]\(\.\./", section, re.M)
    assert re.search(rf"\b{name}[(.]", example)
    monkeypatch.chdir(tmp_path)
    assert differences(example) == ""


def test_the_index_names_only_functions_that_have_an_example():
    index = API.with_suffix(".md").read_text(encoding="utf-8")
    named = set(re.findall(r"\{func\}`.*? <helpers\.([\w.]+)>`", index))
    with_examples = {
        f"{title.partition(':')[0]}.{ENTRY.search(section)[1]}"
        for title, section in MAIN_SECTIONS.items()
    }
    assert named
    assert named <= with_examples


@pytest.mark.parametrize(
    "example", [">>> 1 + 1\n3\n", ">>> import warnings\n>>> warnings.warn('unshown')\n"]
)
def test_an_example_fails_on_a_wrong_output_or_a_warning_that_it_hides(example):
    assert "Failed example" in differences(example)
