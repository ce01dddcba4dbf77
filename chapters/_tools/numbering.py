"""The numbers that the site gives to equations, figures and exercises."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import jupytext
from page_source import figure_of
from sphinx_external_toc.parsing import parse_toc_yaml

LABELS = {
    "equation": re.compile(r"\$\$ \(([\w:-]+)\)$", re.M),
    "exercise": re.compile(r"\{exercise\}.*\n(?::.*\n)*?:label: (\S+)"),
}


def numbers_by_label(root: Path) -> dict[str, str]:
    """Each label's number, such as "2.1". A chapter's sections carry its count on."""
    numbers = {}
    counts: Counter[tuple[str, str]] = Counter()
    for name, chapter in _pages_and_chapters(root):
        for kind, label in _labels_in(root / f"{name}.md"):
            counts[chapter, kind] += 1
            numbers[label] = f"{chapter}{counts[chapter, kind]}"
    return numbers


def _pages_and_chapters(root: Path) -> Iterator[tuple[str, str]]:
    """Each page in order, with a prefix such as "2.", or "" outside the chapters."""
    toc = parse_toc_yaml(root / "_toc.yml")

    def with_sections(name: str) -> Iterator[str]:
        yield name
        for section in toc[name].child_files():
            yield from with_sections(section)

    yield toc.root.docname, ""
    n_chapters = 0
    for part in toc.root.subtrees:
        for name in part.files():
            n_chapters += bool(part.numbered)
            prefix = f"{n_chapters}." if part.numbered else ""
            yield from ((page, prefix) for page in with_sections(name))


def _labels_in(page: Path) -> Iterator[tuple[str, str]]:
    text = page.read_text(encoding="utf-8")
    for kind, pattern in LABELS.items():
        yield from ((kind, label) for label in pattern.findall(text))
    for cell in jupytext.reads(text, "md:myst").cells:
        if "caption" in (figure := figure_of(cell)):
            yield "figure", figure.get("name", "")
