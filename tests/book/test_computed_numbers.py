"""JupyterLab's "Run All" computes the numbers in the prose last, after every code cell."""

import re
import symtable
from pathlib import Path

import jupytext
import pytest

PAGES = [
    page
    for page in sorted((Path(__file__).parents[2] / "chapters").rglob("*.md"))
    if "{eval}`" in page.read_text(encoding="utf-8")
]


ITEM_ASSIGNED = re.compile(r"^ *(\w+)(?:\.i?loc)?\[.*\] [-+*/]?= ", re.M)


def globals_read(scope):
    names = {
        s.get_name() for s in scope.get_symbols() if s.is_global() and s.is_referenced()
    }
    return names.union(*map(globals_read, scope.get_children()))


def names_reused(cells):
    """The names that a number in the prose reads, and that a later cell assigns."""
    read_by_function, quoted, reused = {}, set(), set()
    for cell in cells:
        if cell.cell_type == "code":
            scope = symtable.symtable(cell.source, "cell", "exec")
            reused |= quoted & {
                s.get_name() for s in scope.get_symbols() if s.is_assigned()
            }
            reused |= quoted & set(ITEM_ASSIGNED.findall(cell.source))
            read_by_function |= {
                f.get_name(): globals_read(f) for f in scope.get_children()
            }
            continue
        for expression in re.findall(r"\{eval\}`([^`]+)`", cell.source):
            names = globals_read(symtable.symtable(expression, "prose", "eval"))
            for _ in read_by_function:
                names = names.union(*(read_by_function.get(name, ()) for name in names))
            quoted |= names
    return reused


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_no_later_cell_changes_a_number_in_the_prose(page):
    assert names_reused(jupytext.read(page).cells) == set()


def test_a_name_is_followed_through_functions():
    text = "# %%\na = b = 1\ndef f(): return a\n# %% [md]\n# {eval}`f()`\n# %%\na = b = 2"
    assert names_reused(jupytext.reads(text, "py:percent").cells) == {"a"}
