"""The student's and the instructor's notebooks."""

import re
from pathlib import Path

import make_course
import nbformat
import pytest
from nbclient import NotebookClient

from helpers import datasets

PAGES = {page.stem: page.read_text(encoding="utf-8") for page in make_course.SHARED}
CHAPTERS = [name for name in PAGES if name[0].isdigit()]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    make_course.main(folder := tmp_path_factory.mktemp("course"))
    return folder


def text_of(path):
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells)


def solutions(text):
    """Each solution's lines, found line by line and not as the script finds them."""
    inside = False
    for line in text.splitlines():
        inside = "{solution-start}" in line or (inside and "{solution-end}" not in line)
        yield line, inside


@pytest.mark.parametrize("name", CHAPTERS)
def test_no_solution_leaks_and_nothing_else_is_lost(folder, name):
    lines = list(solutions(PAGES[name]))
    public = "\n".join(line for line, inside in lines if not inside)
    secret = [line for line, inside in lines if inside and line not in public]
    secret = [line for line in secret if len(line) > 20 and ".md" not in line]
    student, instructor = (
        text_of(folder / who / f"{name}.ipynb") for who in ("student", "instructor")
    )
    assert len(secret) > 30
    assert [line for line in secret if line in student] == []
    assert [
        line for line in secret if line not in instructor and "hidden" not in line
    ] == []
    assert student.count("# Your answer") == public.count(":::{exercise}")
    assert all(heading in student for heading in re.findall(r"^##+ .*", public, re.M))


def test_the_assignments_answers_are_the_instructors_alone(folder):
    assert sorted(path.stem for path in (folder / "student").iterdir()) == sorted(PAGES)
    answers = nbformat.read(folder / "instructor" / "answers.ipynb", 4)
    functions = [cell.source for cell in answers.cells if cell.source.startswith("def ")]
    assert len(functions) == len(CHAPTERS)
    toc = (Path(make_course.CHAPTERS).parent / "_toc.yml").read_text()
    assert "instructor/" not in toc


@pytest.mark.parametrize("name", PAGES)
def test_a_student_notebook_runs_by_itself(folder, name):
    notebook = nbformat.read(folder / "student" / f"{name}.ipynb", 4)
    for cell in notebook.cells:
        # Chapter 3's full study runs with the book's own notebooks.
        cell.source = cell.source.replace("N_SAMPLES = 100", "N_SAMPLES = 8")
        for target in re.findall(
            r"\]\((?!http|#)([^)]+)\)", cell.source * (cell.cell_type != "code")
        ):
            assert (folder / "student" / target).exists()
    NotebookClient(notebook, resources={"metadata": {"path": folder / "student"}}).execute()


def test_every_key_is_offered_in_an_exercise_and_proved_by_its_solution():
    lines = [pair for name in CHAPTERS for pair in solutions(PAGES[name])]
    for pattern, where in (
        (r'`course.check\("([\w-]+)"', False),
        (r'assert course.check\(\s*"([\w-]+)"', True),
    ):
        text = "\n".join(line for line, inside in lines if inside == where)
        assert re.findall(pattern, text) == list(datasets._exercise_keys())
