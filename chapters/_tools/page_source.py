"""What the other tools need to know of a page's source."""

import re
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

EVAL_ROLE = re.compile(r"\{eval\}(?P<ticks>`+)(?P<expression>.+?)(?P=ticks)", re.S)


def is_notebook(page: Path) -> bool:
    front_matter = page.read_text(encoding="utf-8").partition("\n---\n")[0]
    return front_matter.startswith("---\n") and "\nkernelspec:" in front_matter


def checks_of(page: Path, root: Path) -> Path:
    return root / "tests" / "pages" / f"{page.stem}.py"


def figure_of(cell: NotebookNode) -> dict[str, str]:
    """The `caption`, `name` and `alt` text of a cell's figure, as far as it has them."""
    options = cell.metadata.get("mystnb", {})
    return {**options.get("figure", {}), **options.get("image", {})}


def prose_of(cell: NotebookNode) -> str:
    is_code = cell.cell_type == "code"
    return figure_of(cell).get("caption", "") if is_code else cell.source


def one_line(text: str) -> str:
    return re.sub(r"\s*\n\s*", " ", text).strip()


def expressions_in(cell: NotebookNode) -> Iterator[str]:
    for role in EVAL_ROLE.finditer(prose_of(cell)):
        yield one_line(role["expression"])
