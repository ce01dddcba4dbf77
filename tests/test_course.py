"""Checking an answer, and the assignments' data."""

import numpy as np
import pytest
from scipy import stats

from helpers import course, datasets

KEYS = datasets._exercise_keys()


def test_a_right_answer_and_the_usual_mistakes():
    p = 1 / (365 * 144)
    assert repr(course.check("one-year", stats.norm.isf(p))) == "Right."
    slips = {"halve": stats.norm.isf(p / 2), "circle": stats.chi.isf(p, 2), "beyond β": 1}
    for hint, answer in slips.items():
        assert not (verdict := course.check("one-year", answer))
        assert hint in verdict.message
    assert "per cent" in course.check("largest-run", 39.3).message
    assert "half cycles" in course.check("count-cycles", (5**10 + 2 * 8**10) ** 0.1).message


@pytest.mark.parametrize("name", KEYS)
def test_no_slip_passes_for_right(name):
    for value, hint in KEYS[name].get("slips", []):
        assert course.check(name, np.array([value])).message == f"Not yet. {hint}"


@pytest.mark.parametrize("answer", ["4", None, [4, 4], np.nan])
def test_an_answer_must_be_one_number(answer):
    with pytest.raises(ValueError, match="one finite number"):
        course.check("bic", answer)


@pytest.mark.parametrize("chapter", [1, 2, 3, 4, 5])
def test_an_assignment_depends_on_the_seed_alone(chapter):
    first, again, other = (
        course.assignment(chapter, s) for s in (20240417, 20240417, 10**12)
    )
    assert first.equals(again)
    assert first.iloc[:, -1].mean() != other.iloc[:, -1].mean()
    assert first.notna().all(axis=None)


def test_bad_arguments_name_their_cause():
    with pytest.raises(ValueError, match="from 1 to 5"):
        course.assignment(6, 0)
    with pytest.raises(ValueError, match="seed must be a whole number"):
        course.assignment(1, "s1234")
    with pytest.raises(ValueError, match="choose from"):
        course.check("nothing", 1)
