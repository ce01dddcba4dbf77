"""The movable figure of the EM algorithm."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike
from scipy.special import softmax

from helpers._checks import Array, as_finite, require_count
from helpers._labels import in_order
from helpers.mixtures import GaussianMixture
from helpers.plots._components import GREY, axis_limits, dashes, ellipses
from helpers.plots._slider import Frame, MovableFigure, Trace, movable_figure, scatter_trace
from helpers.plots._style import PAGE_WIDTH, nth_colour


def em_steps(steps: Mapping[int, GaussianMixture], points: ArrayLike) -> MovableFigure:
    """A figure with a slider that steps through the iterations of EM.

    Each frame shows the points coloured by responsibility, each component's ellipse at
    two standard deviations, and the log-likelihood. Make it the last expression of a
    cell. It needs plotly, and shows as its first frame where plotly cannot run.

    Parameters
    ----------
    steps : mapping of int to GaussianMixture
        The mixture at each iteration to be shown, always with as many components.
    points : array_like, shape (n, 2)
        The data that EM was fitted to.
    """
    names = steps[min(steps)].names if isinstance(steps, Mapping) and steps else None
    points = as_finite(in_order(points, names, "points"), "points")
    _check(steps, points)
    steps = dict(sorted(steps.items()))
    history = {i: float(mixture.logpdf(points).sum()) for i, mixture in steps.items()}
    # The axes stay still, and hold every ellipse.
    rims = [rim for mixture in steps.values() for rim in ellipses(mixture)]
    limits = axis_limits(np.vstack([points, *rims]))

    frames = {}
    for iteration, mixture in steps.items():
        traces = _plane_traces(mixture, points) + _history_traces(history, iteration)
        frames[iteration] = Frame(_title(history, iteration), traces)
    first = next(iter(steps.values()))
    still = _first_frame(first, points, history, limits)
    return movable_figure(frames, quantity="Iteration", layout=_layout(limits), still=still)


def _check(steps: Mapping[int, GaussianMixture], points: Array) -> None:
    if points.ndim != 2 or points.shape[1] != 2 or not len(points):
        raise ValueError(f"points must have shape (n, 2), got {points.shape}")
    if not isinstance(steps, Mapping) or not steps:
        raise ValueError("steps must map at least one iteration's number to its mixture")
    for iteration in steps:
        require_count(iteration, "an iteration's number", minimum=0)
    shapes = {mixture.means.shape for mixture in steps.values()}
    if len(shapes) > 1 or shapes.pop()[1] != 2:
        raise ValueError("every mixture must have two variables, and as many components")


def _blend(mixture: GaussianMixture, points: Array) -> list[str]:
    """Each point's colour: those of the components, weighted by responsibility."""
    distances, log_heights, _ = mixture._distances(points)
    responsibilities = softmax(log_heights - distances**2 / 2, axis=1)
    palette = [to_rgb(nth_colour(j)) for j in range(len(mixture.weights))]
    return [to_hex(tuple(rgb)) for rgb in np.clip(responsibilities @ palette, 0, 1)]


def _title(history: Mapping[int, float], iteration: int) -> str:
    value = f"{history[iteration]:.1f}".replace("-", "−")
    return f"Iteration {iteration}: log-likelihood {value}"


def _plane_traces(mixture: GaussianMixture, points: Array) -> list[Trace]:
    dots = {"color": _blend(mixture, points), "size": 5, "opacity": 0.6}
    traces = [scatter_trace(points, "markers", marker=dots)]
    for j, rim in enumerate(ellipses(mixture)):
        line = {"color": nth_colour(j), "width": 2.5, "dash": dashes(j).plotly}
        traces.append(scatter_trace(rim, "lines", line={"color": "white", "width": 4.5}))
        traces.append(scatter_trace(rim, "lines", line=line))
    colours = [nth_colour(j) for j in range(len(mixture.weights))]
    centres = {"color": colours, "size": 11, "line": {"color": "white", "width": 1.5}}
    return [*traces, scatter_trace(mixture.means, "markers", marker=centres)]


def _history_traces(history: Mapping[int, float], iteration: int) -> list[Trace]:
    curve = np.array(list(history.items()))
    now = np.array([[iteration, history[iteration]]])
    panel = {"xaxis": "x2", "yaxis": "y2", "cliponaxis": False}
    line = {"color": GREY, "width": 1.5}
    return [
        scatter_trace(curve, "lines+markers", line=line, marker={"size": 4}, **panel),
        scatter_trace(now, "markers", marker={"color": "black", "size": 11}, **panel),
    ]


def _layout(limits: list[tuple[float, float]]) -> dict[str, Any]:
    """One panel above the other, which suits a phone as well as a page."""
    return {
        "height": 580,
        "xaxis": {"title": {"text": "<i>x</i><sub>1</sub>"}, "range": limits[0]},
        "yaxis": {
            "title": {"text": "<i>x</i><sub>2</sub>"},
            "range": limits[1],
            "domain": [0.35, 1],
        },
        "xaxis2": {"title": {"text": "Iteration"}, "anchor": "y2"},
        "yaxis2": {
            "title": {"text": "Log-likelihood"},
            "anchor": "x2",
            "domain": [0, 0.21],
            "nticks": 4,
        },
    }


def _first_frame(
    mixture: GaussianMixture,
    points: Array,
    history: Mapping[int, float],
    limits: list[tuple[float, float]],
) -> Figure:
    # Made without pyplot, so that a notebook does not show it a second time.
    figure = Figure(figsize=(PAGE_WIDTH, 5.6), layout="constrained")
    plane, below = figure.subplots(2, height_ratios=[3, 1])
    first = min(history)

    plane.scatter(*points.T, s=12, c=_blend(mixture, points), alpha=0.6, linewidths=0)
    halo = [withStroke(linewidth=3.2, foreground="white")]
    for j, rim in enumerate(ellipses(mixture)):
        style = dashes(j).matplotlib
        plane.plot(*rim.T, color=nth_colour(j), linestyle=style, path_effects=halo)
        plane.plot(*mixture.means[j], "o", color=nth_colour(j), mec="white", ms=7)
    plane.set(xlim=limits[0], ylim=limits[1], xlabel="$x_1$", ylabel="$x_2$")
    plane.set_title(_title(history, first))

    below.plot(list(history), list(history.values()), ".-", color=GREY, linewidth=1)
    below.plot(first, history[first], "ko")
    below.set(xlabel="Iteration", ylabel="Log-likelihood")
    below.xaxis.set_major_locator(MaxNLocator(integer=True))
    return figure
