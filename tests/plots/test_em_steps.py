"""The movable figure of EM. tests/book works its slider in a browser."""

import base64
import io
import sys

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from PIL import Image
from scipy import stats

from helpers.mixtures import GaussianMixture
from helpers.plots._slider import Frame, movable_figure
from helpers.plots._style import COLOURS
from helpers.plots.distributions import em_steps

START = GaussianMixture([0.5, 0.5], [[1, 1], [2, 0]], [4 * np.eye(2)] * 2)
END = GaussianMixture([0.7, 0.3], [[0, 0], [3, 1]], [[[1, 0.6], [0.6, 1]], np.eye(2)])
POINTS = END.sample(50)


@pytest.fixture(scope="module")
def movable():
    return em_steps({7: END, 0: START}, POINTS)


def test_a_frame_shows_the_responsibilities_ellipses_and_log_likelihood(movable):
    laws = map(stats.multivariate_normal, END.means, END.covariances)
    joint = END.weights * np.column_stack([law.pdf(POINTS) for law in laws])
    log_likelihood = np.log(joint.sum(axis=1)).sum()
    responsibilities = joint / joint.sum(axis=1, keepdims=True)
    frame = movable.figure.frames[1]
    dots, _, rim, *_, marker = frame.data

    expected = responsibilities @ [to_rgb(colour) for colour in COLOURS[:2]]
    assert_allclose([to_rgb(colour) for colour in dots.marker.color], expected, atol=0.003)
    offsets = np.column_stack([rim.x, rim.y]) - END.means[0]
    assert_allclose((offsets @ np.linalg.inv(END.covariances[0]) * offsets).sum(axis=1), 4)
    assert_allclose([*marker.x, *marker.y], [7, log_likelihood])
    assert frame.layout.title.text == f"Iteration 7: log-likelihood −{-log_likelihood:.1f}"


def test_it_starts_at_the_first_iteration_and_has_a_still_picture(movable):
    bundle = movable._repr_mimebundle_()
    plot = bundle["application/vnd.plotly.v1+json"]
    assert [step["label"] for step in plot["layout"]["sliders"][0]["steps"]] == ["0", "7"]
    assert plot["data"] == plot["frames"][0]["data"]
    assert Image.open(io.BytesIO(base64.b64decode(bundle["image/jpeg"]))).width > 600
    assert plt.get_fignums() == []


def test_labels_stay_text():
    frames = {"<b>": Frame("$a$ <i>", [{"type": "scatter", "y": [1]}])}
    layout = movable_figure(frames, quantity="A&B", layout={}, still=Figure()).figure.layout
    assert layout.title.text == "&#36;a&#36; &lt;i&gt;"
    assert layout.sliders[0].steps[0].label == "&lt;b&gt;"
    assert layout.sliders[0].currentvalue.prefix == "A&amp;B "


@pytest.mark.parametrize(
    ("steps", "points", "message"),
    [
        ({}, POINTS, "at least one iteration"),
        ([START], POINTS, "at least one iteration"),
        ({-1: START}, POINTS, "an iteration's number"),
        ({0: START}, POINTS[:, 0], r"shape \(n, 2\)"),
        ({0: START.marginal(0)}, POINTS, "two variables"),
        ({0: START, 1: GaussianMixture([1], [[0, 0]], [np.eye(2)])}, POINTS, "as many"),
    ],
)
def test_bad_input_is_named(steps, points, message):
    with pytest.raises(ValueError, match=message):
        em_steps(steps, points)


def test_a_missing_plotly_is_named_with_its_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "plotly", None)
    with pytest.raises(ImportError, match="pip install plotly"):
        em_steps({0: START}, POINTS)
