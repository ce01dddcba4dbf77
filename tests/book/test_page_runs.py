"""One run of a page: its numbers, its checks, and how long it stays good."""

import pytest
from page_runs import fresh_run, stored_run

BODY = """
```{code-cell} ipython3
speed = 8
speed;
```

The speed is {eval}`f"{speed}
m/s"`.

```{code-cell} ipython3
speed = 12
print("stronger")
```

Now it is {eval}`speed`.
"""
GOOD_CHECKS = 'with sentence("Now it is"):\n    print("checking")\n    assert speed == 12\n'
BAD_CHECKS = """
with sentence("The speed is"):
    assert speed < 10, speed
with sentence("holds"):
    assert speed
with sentence("Now it is"):
    assert gust
1 / 0
"""


@pytest.fixture(scope="module")
def ran(new_book):
    book = new_book()
    book.put("helpers/wind/model.py", "SCALE = 1\n")
    book.put("data/results/table.csv", "1\n")
    book.put("tests/pages/one.py", GOOD_CHECKS)
    page = book.write("one", BODY)
    return book, page, fresh_run(page, book.root)


def test_each_number_is_computed_where_it_stands_and_checks_leave_no_output(ran):
    book, page, run = ran
    assert run.problems == []
    assert run.numbers == [{}, {'f"{speed} m/s"': "8 m/s"}, {"speed": "12"}]
    assert [[out["text"] for out in cell] for cell in run.outputs] == [[], ["stronger\n"]]
    assert stored_run(page, book.root) == run


@pytest.mark.parametrize(
    ("name", "old", "new", "still_good"),
    [
        ("helpers/wind/model.py", "1", "2", False),
        ("data/results/table.csv", "1", "2", False),
        ("tests/pages/one.py", "12", "13", False),
        ("chapters/one.md", "speed = 8", "speed = 9", False),
        ("chapters/one.md", "`speed`", "`speed + 1`", False),
        ("chapters/one.md", "The speed is", "The wind blows at", True),
    ],
)
def test_a_run_is_good_until_something_could_change_it(ran, name, old, new, still_good):
    book, page, _ = ran
    original = (book.root / name).read_text(encoding="utf-8")
    book.put(name, original.replace(old, new))
    stored = stored_run(page, book.root)
    book.put(name, original)
    assert (stored is not None) == still_good


def test_every_failing_sentence_and_number_is_reported_and_nothing_is_stored(book):
    book.put("tests/pages/one.py", BAD_CHECKS)
    numbers = r'{eval}`"1\xa0m"`, {eval}`""`, {eval}`lull`'
    page = book.write("one", BODY + numbers)
    escape, empty, unknown, first, second, outside = fresh_run(page, book.root).problems
    assert "JupyterLab would show" in escape
    assert "it is empty" in empty
    assert "NameError" in unknown
    assert first.startswith('"The speed is" no longer holds')
    assert "one.py:3: assert speed < 10, speed\n  AssertionError: 12" in first
    assert second.startswith('"Now it is" no longer holds')
    assert "ZeroDivisionError" in outside
    assert stored_run(page, book.root) is None
