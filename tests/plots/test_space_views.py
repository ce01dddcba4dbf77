"""The movable figure of mixtures in three variables."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers.mixtures import GaussianMixture
from helpers.plots.expected_load import space, space_views

WIND = pd.DataFrame({"<i>u": [0, 10, 1], "b": [0, 1, 0], "c": [0, 2, 2]})
MIXTURE = GaussianMixture(
    [0.5, 0.5], [[1, 0, 1], [9, 1, 1]], [np.diag([1, 0.01, 0.16])] * 2
)


@pytest.fixture(scope="module")
def figure():
    return space_views({"day": WIND}, {"day": MIXTURE}).figure


@pytest.mark.parametrize(
    ("frame", "dots", "rim"),
    [(5, [-0.5, -0.4], [-0.6, -0.2]), (23, [0.5, -0.5], [-0.4, 0.4])],
    ids=["first column across", "third column across"],
)
def test_a_quarter_turn_swaps_the_variable_that_runs_across(figure, frame, dots, rim):
    _, _, first_dots, second_dots, first_rim, _, _ = figure.frames[frame].data
    assert_allclose(first_dots.x, dots)
    assert second_dots.x == (-dots[0],)
    assert_allclose([min(first_rim.x), max(first_rim.x)], rim, atol=0.002)


def test_the_axes_hold_every_frame_and_labels_stay_text(figure):
    for axis in "xy":
        values = [v for frame in figure.frames for trace in frame.data for v in trace[axis]]
        low, high = figure.layout[f"{axis}axis"].range
        assert low < min(values) < max(values) < high
    assert figure.data[-1].text[0] == "&lt;i&gt;u, 0 to 10"


def test_the_upright_label_clears_an_outline_that_rises_above_its_axis():
    tall = GaussianMixture([1], [[1, 0.8, 1]], [np.eye(3)])
    for frame in space_views({"day": WIND}, {"day": tall}).figure.frames:
        _, axes, _, rim, labels = frame.data
        assert labels.y[1] >= max(rim.y) > max(axes.y)


def test_the_still_view_colours_each_record_by_its_density():
    assert_allclose(space(WIND, MIXTURE).collections[0].get_array(), MIXTURE.pdf(WIND))


def test_mismatched_input_is_refused():
    with pytest.raises(ValueError, match="same keys"):
        space_views({"day": WIND}, {"night": MIXTURE})
    with pytest.raises(ValueError, match="same order"):
        space_views({"a": WIND, "b": WIND.iloc[:, ::-1]}, dict.fromkeys("ab", MIXTURE))
    with pytest.raises(ValueError, match="constant"):
        space_views({"day": WIND.assign(b=1)}, {"day": MIXTURE})
