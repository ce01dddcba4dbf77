"""Write the student's and the instructor's notebooks, from the chapters' texts.

python chapters/_tools/make_course.py [folder]
"""

import sys
from collections.abc import Mapping
from pathlib import Path

import jupytext
import nbformat
from numbering import numbers_by_label
from page_runs import Run, current_runs
from page_source import expressions_in
from plain_notebook import plain_notebook

CHAPTERS = Path(__file__).resolve().parents[1]
ROOT = CHAPTERS.parent
SHARED = [
    CHAPTERS / "primer.md",
    *sorted(CHAPTERS.glob("[1-9]-*.md")),
    CHAPTERS / "your-site.md",
]
ANSWERS = CHAPTERS / "instructor" / "answers.md"


def runs_for_numbers() -> dict[Path, Run]:
    """The runs that give the prose its numbers: the book's own, where they are current."""
    pages = [page for page in [*SHARED, ANSWERS] if has_numbers(page)]
    runs = current_runs(pages, ROOT)
    for page, run in runs.items():
        if run.problems:
            sys.exit("\n".join([f"{page.name} failed:", *run.problems]))
    return runs


def has_numbers(page: Path) -> bool:
    return any(any(expressions_in(cell)) for cell in jupytext.read(page).cells)


def main(folder: Path, runs: Mapping[Path, Run]) -> None:
    numbers = numbers_by_label(ROOT)
    neighbours = [page.stem for page in SHARED]
    for page in [*SHARED, ANSWERS]:
        run = runs.get(page, Run())
        for reader in ["instructor"] if page == ANSWERS else ["student", "instructor"]:
            notebook = plain_notebook(
                page,
                run,
                numbers,
                neighbours=neighbours,
                outputs=False,
                solutions=reader == "instructor",
            )
            (folder / reader).mkdir(parents=True, exist_ok=True)
            nbformat.write(notebook, folder / reader / f"{page.stem}.ipynb")
    print(f"The notebooks are in {folder / 'student'} and {folder / 'instructor'}.")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "_build/course"), runs_for_numbers())
