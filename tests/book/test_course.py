"""The student's and the instructor's notebooks."""

import re
import subprocess
import sys

import jupytext
import make_course
import nbformat
import pytest
from nbclient import NotebookClient
from page_runs import Run
from page_source import checks_of, expressions_in

from helpers import datasets

PAGES = {page.stem: page.read_text(encoding="utf-8") for page in make_course.SHARED}
LESSONS = [name for name in PAGES if name[0].isdigit() and not name.endswith("-retested")]
VALUE = "4.9 m/s"


def pretended_run(page):
    run = Run()
    for cell in jupytext.read(page).cells:
        if cell.cell_type == "code":
            run.outputs.append([])
            run.numbers.append({})
        run.numbers[-1] |= dict.fromkeys(expressions_in(cell), VALUE)
    return run


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    runs = {page: pretended_run(page) for page in make_course.SHARED}
    make_course.main(folder := tmp_path_factory.mktemp("course"), runs)
    return folder


def text_of(path):
    return "\n".join(cell.source for cell in nbformat.read(path, 4).cells)


def solutions(text):
    """Each solution's lines, found line by line and not as the script finds them."""
    inside = False
    for line in text.splitlines():
        inside = "{solution-start}" in line or (inside and "{solution-end}" not in line)
        yield line, inside


@pytest.mark.parametrize("name", LESSONS)
def test_no_solution_leaks_and_nothing_else_is_lost(folder, name):
    lines = list(solutions(PAGES[name]))
    public = "\n".join(line for line, inside in lines if not inside)
    secret = [line for line, inside in lines if inside and line not in public]
    # Markup and a cell's options are not copied as they stand.
    rewritten = re.compile(r"\{[\w-]+\}|\]\(|^\s|\$\$")
    secret = [line for line in secret if len(line) > 30 and not rewritten.search(line)]
    student, instructor = (
        text_of(folder / who / f"{name}.ipynb") for who in ("student", "instructor")
    )
    assert len(secret) > 10
    assert [line for line in secret if line in student] == []
    assert [line for line in secret if line not in instructor] == []
    assert student.count("# Your answer") == public.count(":::{exercise}")
    assert all(heading in student for heading in re.findall(r"^##+ .*", public, re.M))


@pytest.mark.parametrize("name", PAGES)
def test_the_prose_is_plain_markdown_with_its_numbers(folder, myst_left_in, name):
    for reader in "student", "instructor":
        notebook = nbformat.read(folder / reader / f"{name}.ipynb", 4)
        nbformat.validate(notebook)
        assert myst_left_in(notebook) == []
        prose = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
        targets = re.findall(r"\]\((?!http)([^)]+)\)", "\n".join(prose))
        assert [link for link in targets if not (folder / reader / link).exists()] == []
    n_filled = text_of(folder / "instructor" / f"{name}.ipynb").count(VALUE)
    assert n_filled - PAGES[name].count(VALUE) == PAGES[name].count("{eval}")


def test_the_assignments_answers_are_the_instructors_alone(folder):
    assert sorted(path.stem for path in (folder / "student").iterdir()) == sorted(PAGES)
    answers = nbformat.read(folder / "instructor" / "answers.ipynb", 4)
    functions = [cell.source for cell in answers.cells if cell.source.startswith("def ")]
    assert len(functions) == len(LESSONS)
    assert "instructor/" not in (make_course.ROOT / "_toc.yml").read_text()


def test_a_student_notebook_needs_no_name_from_a_solution(folder):
    pytest.importorskip("ruff")
    undefined_names = ["check", "--isolated", "--no-cache", "--select=F821"]
    command = [sys.executable, "-m", "ruff", *undefined_names, folder / "student"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in PAGES if name not in LESSONS])
def test_a_student_notebook_runs_by_itself(folder, name):
    """test_changed_lessons.py runs the lessons away from the book."""
    notebook = nbformat.read(folder / "student" / f"{name}.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": folder / "student"}}).execute()
    assert all(cell.execution_count for cell in notebook.cells if cell.cell_type == "code")


def test_every_key_is_offered_in_an_exercise_and_proved_by_its_solution():
    keys = sorted(datasets._exercise_keys())
    lines = [pair for text in PAGES.values() for pair in solutions(text)]
    exercises = "\n".join(line for line, inside in lines if not inside)
    assert sorted(re.findall(r'`course.check\("([\w-]+)"', exercises)) == keys

    files = [checks_of(page, make_course.ROOT) for page in make_course.SHARED]
    checks = "".join(path.read_text(encoding="utf-8") for path in files if path.exists())
    assert sorted(re.findall(r'assert course.check\(\s*"([\w-]+)"', checks)) == keys
