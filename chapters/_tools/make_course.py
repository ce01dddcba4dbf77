"""Write the student's and the instructor's notebooks, from the chapters' texts.

python chapters/_tools/make_course.py [folder]
"""

import sys
from collections.abc import Callable
from pathlib import Path

import jupytext
import nbformat
from numbering import numbers_by_label
from page_runs import Run, fresh_run, stored_run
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


def run_for_numbers(page: Path) -> Run:
    """The run that gives a page's prose its numbers: the book's own, if that is current."""
    if not any(any(expressions_in(cell)) for cell in jupytext.read(page).cells):
        return Run()
    run = stored_run(page, ROOT)
    if run is None:
        print(f"Running {page.name}, for the numbers in its text.", flush=True)
        run = fresh_run(page, ROOT)
    if run.problems:
        sys.exit("\n".join([f"{page.name} failed:", *run.problems]))
    return run


def main(folder: Path, run_of: Callable[[Path], Run] = run_for_numbers) -> None:
    numbers = numbers_by_label(ROOT)
    neighbours = [page.stem for page in SHARED]
    for page in [*SHARED, ANSWERS]:
        run = run_of(page)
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
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "_build/course"))
