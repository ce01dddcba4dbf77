"""The form of the files in tests/pages. `make book` runs them."""

import ast
from pathlib import Path

import jupytext
import pytest
from page_source import figure_of, is_notebook
from sphinx_external_toc.parsing import parse_toc_yaml

ROOT = Path(__file__).parents[2]
BUILT = [ROOT / f"{name}.md" for name in parse_toc_yaml(ROOT / "_toc.yml")]
NOTEBOOKS = {page.stem: page for page in BUILT if is_notebook(page)}
CHECKS = sorted((ROOT / "tests" / "pages").glob("*.py"))
every_file = pytest.mark.parametrize("checks", CHECKS, ids=lambda path: path.stem)


def sentences(tree):
    """Each `with sentence(...)` block, with its quotation."""
    for node in ast.walk(tree):
        match node:
            case ast.With(items=[ast.withitem(ast.Call(ast.Name("sentence"), [words]))]):
                yield node, ast.literal_eval(words)


def assertions(tree):
    return {node.lineno for node in ast.walk(tree) if isinstance(node, ast.Assert)}


def words_of(page):
    """The page's source, and its captions and alt texts without their YAML."""
    texts = [page.read_text(encoding="utf-8")]
    for cell in jupytext.read(page).cells:
        texts += map(str, figure_of(cell).values())
    return " ".join(" ".join(texts).split())


def test_every_file_of_checks_belongs_to_a_page_that_is_built():
    assert {checks.stem for checks in CHECKS} - set(NOTEBOOKS) == set()


@every_file
def test_every_quotation_stands_in_the_page(checks):
    words = words_of(NOTEBOOKS[checks.stem])
    tree = ast.parse(checks.read_text(encoding="utf-8"))
    quotations = [" ".join(quotation.split()) for _, quotation in sentences(tree)]
    assert quotations
    assert [quoted for quoted in quotations if not quoted or quoted not in words] == []


@every_file
def test_every_assertion_guards_a_sentence_and_every_sentence_has_one(checks):
    tree = ast.parse(checks.read_text(encoding="utf-8"))
    guarded = {quotation: assertions(block) for block, quotation in sentences(tree)}
    assert [quotation for quotation, lines in guarded.items() if not lines] == []
    inside = [assertions(block) for block, _ in sentences(tree)]
    assert assertions(tree).difference(*inside) == set()
