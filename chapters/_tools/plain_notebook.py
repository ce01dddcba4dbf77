"""A copy of a page that needs neither MyST nor the rest of the book."""

import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path

import jupytext
from nbformat import NotebookNode, from_dict, v4
from page_runs import Run
from page_source import figure_of
from plain_markdown import Context, plain_markdown

SOLUTION_MARK = re.compile(r"^:::\{solution-(start|end)\}.*?^:::$", re.M | re.S)
FOLDED = {"hide-input", "hide-cell", "remove-input", "remove-cell"}
NOTICE = (
    "*This notebook comes from the book* Mixture Models for Wind Energy. *It needs the"
    " book's package, installed as its README says. The numbers in the text are from the"
    " book's own run, and do not follow your changes to the code.*"
)


def plain_notebook(
    page: Path,
    run: Run,
    numbers: Mapping[str, str],
    *,
    neighbours: Collection[str] = (),
    outputs: bool = True,
    solutions: bool = True,
) -> NotebookNode:
    """The page, with the values of its `run` and the `numbers` of its labels filled in.

    Links lead only to the `neighbours`. Without `solutions`, each gives way to a cell
    for the student's answer.
    """
    source = jupytext.read(page)
    cells = []
    n_code_cells, in_solution = 0, False
    for kind, cell in _parts(source):
        n_code_cells += kind == "code"
        has_run = n_code_cells <= len(run.outputs)
        context = Context(run.numbers[n_code_cells] if has_run else {}, numbers, neighbours)
        if kind in ("start", "end"):
            if in_solution != (kind == "end"):
                raise ValueError(f"{page.name} has a solution without both of its marks")
            in_solution = kind == "start"
            if in_solution and solutions:
                cells.append(v4.new_markdown_cell("#### Solution"))
            elif in_solution:
                cells.append(v4.new_code_cell("# Your answer"))
        elif in_solution and not solutions:
            continue
        elif kind == "code":
            cells.append(_code_cell(cell))
            if outputs and has_run:
                cells[-1].execution_count = n_code_cells
                cells[-1].outputs = from_dict(run.outputs[n_code_cells - 1])
            cells += _caption(cell, context)
        elif text := plain_markdown(cell.source, context):
            cells.append(v4.new_markdown_cell(text))
    if in_solution:
        raise ValueError(f"{page.name} has a solution without both of its marks")

    # The notice stands where the package is first needed.
    kinds = [cell.cell_type for cell in cells]
    cells.insert([*kinds, "code"].index("code"), v4.new_markdown_cell(NOTICE))
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"  # not random, so that a second copy is the same
    language = {"name": "python", "pygments_lexer": "ipython3"}
    metadata = {"kernelspec": source.metadata.kernelspec, "language_info": language}
    return v4.new_notebook(cells=cells, metadata=metadata)


def _parts(notebook: NotebookNode) -> Iterator[tuple[str, NotebookNode]]:
    """Each piece of "code" and "prose", and the "start" and "end" of each solution."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            yield "code", cell
            continue
        for position, piece in enumerate(SOLUTION_MARK.split(cell.source)):
            is_mark = position % 2 == 1
            yield piece if is_mark else "prose", v4.new_markdown_cell(piece)


def _code_cell(cell: NotebookNode) -> NotebookNode:
    metadata = {key: value for key, value in cell.metadata.items() if key != "mystnb"}
    if FOLDED.intersection(metadata.get("tags", [])):
        metadata["jupyter"] = {"source_hidden": True}
    return v4.new_code_cell(cell.source, metadata=metadata)


def _caption(cell: NotebookNode, context: Context) -> Iterator[NotebookNode]:
    figure = figure_of(cell)
    if "caption" in figure:
        number = context.numbers.get(figure["name"], "") if "name" in figure else ""
        heading = f"Fig. {number}".strip()
        caption = plain_markdown(figure["caption"], context)
        yield v4.new_markdown_cell(f"**{heading}** {caption}")
