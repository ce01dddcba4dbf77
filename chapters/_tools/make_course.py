"""Write the student's and the instructor's notebooks, from the chapters' texts.

python chapters/_tools/make_course.py [folder]
"""

import re
import sys
from pathlib import Path

import jupytext
import nbformat

CHAPTERS = Path(__file__).parents[1]
SHARED = [
    CHAPTERS / "primer.md",
    *sorted(CHAPTERS.glob("[1-9]-*.md")),
    CHAPTERS / "your-site.md",
]
SOLUTION = re.compile(r"^:::\{solution-start\}.*?^:::\{solution-end\}\n:::$", re.M | re.S)
SPACE_TO_WORK = "```{code-cell} ipython3\n# Your answer\n```"
LINK = re.compile(r"\[([^\]]+)\]\(([\w/.-]+)\.md(#[\w-]+)?\)")


def relinked(link: re.Match[str]) -> str:
    """A link to another notebook of the set, or plain text for a page that is not in it."""
    text, page, _ = link.groups()
    return f"[{text}]({page}.ipynb)" if CHAPTERS / f"{page}.md" in SHARED else text


def write(text: str, path: Path) -> None:
    notebook = jupytext.reads(LINK.sub(relinked, text), "md:myst")
    del notebook.metadata["jupytext"]  # these copies are not paired with a text
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def main(folder: Path) -> None:
    for page in SHARED:
        text, name = page.read_text(encoding="utf-8"), f"{page.stem}.ipynb"
        without = SOLUTION.sub(SPACE_TO_WORK, text)
        if re.search(r"\{solution", without):
            raise ValueError(f"{page.name} has a solution without both of its marks")
        write(without, folder / "student" / name)
        write(text, folder / "instructor" / name)
    answers = (CHAPTERS / "instructor" / "answers.md").read_text(encoding="utf-8")
    write(answers, folder / "instructor" / "answers.ipynb")
    print(f"The notebooks are in {folder / 'student'} and {folder / 'instructor'}.")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "_build/course"))
