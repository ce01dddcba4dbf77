"""The movable figure of the Gaussian process."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from helpers.plots.detrending import hour, lengthscale_steps

RAMP = 8 + 1.2 * (np.arange(3600) + 0.5) / 600


def test_every_frame_keeps_the_means_and_marks_the_variance_of_its_own_curve():
    figure = lengthscale_steps(RAMP, [600, 100, 277]).figure
    assert [step.label for step in figure.layout.sliders[0].steps] == ["100", "277", "600"]
    for frame, scale in zip(figure.frames, [100, 277, 600], strict=True):
        *_, process, spline_variance, _, mark = frame.data
        curve = np.reshape(process.y, (6, -1))
        assert_allclose(curve.mean(axis=1), 8.6 + 1.2 * np.arange(6), atol=0.02)
        assert mark.x == (scale,)
        assert mark.y[0] == pytest.approx(curve.var(axis=1).mean(), rel=0.02)
        assert_allclose(spline_variance.y, 1.2**2 / 12, rtol=1e-4)


def test_the_slider_can_start_at_the_longest_lengthscale_and_the_mark_moves_with_it():
    figure = lengthscale_steps(RAMP, [30, 277, 100], longest_first=True).figure
    assert [step.label for step in figure.layout.sliders[0].steps] == ["277", "100", "30"]
    assert figure.data[-1].x == (277,)
    assert figure.layout.xaxis2.autorange == "reversed"


def test_each_method_has_the_colour_that_it_has_in_a_still_hour():
    still = hour(RAMP, {"Gaussian process": RAMP, "Model 1": RAMP})
    moving = lengthscale_steps(RAMP, [277]).figure
    for line in still.lines[1:]:
        traces = moving.select_traces({"name": line.get_label()})
        assert [trace.line.color for trace in traces] == 2 * [line.get_color()]


@pytest.mark.parametrize(
    ("wind", "lengthscales", "message"),
    [
        (RAMP[:-1], [100], "whole records"),
        (RAMP[:600], [100], "two or more"),
        (RAMP.reshape(6, 600), [100], "shape"),
        (RAMP, [], "at least one"),
        (RAMP, [0, 100], "lengthscale"),
        (RAMP, [7.7e4], "square root"),
    ],
)
def test_bad_input_is_named(wind, lengthscales, message):
    with pytest.raises(ValueError, match=message):
        lengthscale_steps(wind, lengthscales)
