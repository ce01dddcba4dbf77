"""`make book` and `make page`, on a book of two small pages."""

import pytest

pytestmark = pytest.mark.slow

COUNTED = """
```{code-cell} ipython3
from pathlib import Path

with open("../runs.log", "a") as log:
    log.write("NAME ")
level = Path("../data/level.txt").read_text()
```

The level is {eval}`f"{level} m/s"`.
"""


@pytest.fixture
def book(book):
    book.put("data/level.txt", "4.9")
    for name in "one", "two":
        book.write(name, COUNTED.replace("NAME", name))
    return book


def pages_run(book, *arguments):
    log = book.put("runs.log", "")
    built = book.make(*arguments)
    assert built.returncode == 0, built.stdout
    return log.read_text().split()


def test_only_what_has_changed_is_run_and_nothing_goes_stale(book):
    assert pages_run(book, "page", "PAGE=chapters/two") == ["two"]
    assert "4.9 m/s" in book.html("two")
    assert "Not run yet" in book.html("one")

    assert pages_run(book, "book") == ["one"]
    assert "Not run yet" not in book.html("one")
    assert pages_run(book, "page", "PAGE=chapters/two.md") == ["two"]

    book.write("one", COUNTED.replace("NAME", "edited"))
    book.write("two", COUNTED.replace("NAME", "two") + "\nOnly words are added.")
    assert pages_run(book, "book") == ["edited"]
    assert "Only words are added." in book.html("two")

    book.put("data/level.txt", "5.3")
    assert pages_run(book, "page", "PAGE=chapters/two") == ["two"]
    assert pages_run(book, "book") == ["edited"]
    assert "5.3 m/s" in book.html("one")


def test_a_fault_fails_every_build_until_it_is_mended(book):
    cell = "```{{code-cell}} ipython3\n{}\n```".format
    book.put("tests/pages/one.py", 'with sentence("The level"):\n    assert level == "5"\n')
    book.write("two", cell("import warnings\nwarnings.warn('calm')"))
    book.write("three", cell("1 / 0"))
    book.write("four", "See {numref}`nowhere`.")
    faults = '"The level" no longer holds', "stderr", "ZeroDivisionError", "nowhere"
    for _ in range(2):
        built = book.make("book")
        assert built.returncode != 0
        assert [fault for fault in faults if fault not in built.stdout] == []
    assert book.make("page", "PAGE=chapters/one").returncode != 0
    assert "sentence(" not in book.html("one")


def test_an_unknown_page_is_refused_with_the_names_to_choose_from(book):
    built = book.make("page", "PAGE=chapters/three")
    assert built.returncode != 0
    assert "choose from ['chapters/one', 'chapters/two']" in built.stdout
