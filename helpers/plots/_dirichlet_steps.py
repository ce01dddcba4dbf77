"""The movable figure of the Dirichlet density on its triangle."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy import stats

from helpers._checks import Array, as_finite
from helpers.plots._slider import Frame, MovableFigure, Trace, movable_figure, scatter_trace
from helpers.plots._style import COLOURS, PAGE_WIDTH

CORNERS = np.array([[0, 0], [0.5, 0.75**0.5], [1, 0]])

_X, _Y = np.linspace(0, 1, 81), np.linspace(0, CORNERS[1, 1], 71)
_X_RANGE, _Y_RANGE = (-0.1, 1.1), (-0.1, 0.97)
_LABEL_PLACES = CORNERS + np.array([[-0.04, -0.04], [0, 0.05], [0.04, -0.04]])
# What lies outside the triangle is painted over, which gives it straight edges.
_BORDER = np.array([[-0.1, -0.1], [1.1, -0.1], [1.1, 1], [-0.1, 1], [-0.1, -0.1]])
_OUTSIDE = np.vstack([CORNERS[[0, 1, 2, 0]], _BORDER])
_TICKS = {-1: "0.1", 0: "1", 1: "10", 2: "100"}  # powers of ten of the density
_PALETTE = "Blues"
_DRAWS = {"a": COLOURS[1], "b": COLOURS[2], "c": COLOURS[4]}
_BAR_PLACES = 4 * np.arange(len(_DRAWS))[:, None] + np.arange(3)


class _View(NamedTuple):
    title: str
    log_density: Array  # to base ten, a row for each of _Y
    draws: Array


def dirichlet_steps(alphas: ArrayLike, *, seed: int = 0) -> MovableFigure:
    """A figure with a slider that steps through Dirichlet distributions of three bins.

    Each frame shows the density on its triangle, and three histograms drawn from it, as
    points and as bars. Make it the last expression of a cell. It needs plotly, and shows
    as its first frame where plotly cannot run.

    Parameters
    ----------
    alphas : array_like, shape (frames, 3)
        The parameters of each frame.
    seed : int
        Seeds the histograms that are drawn.
    """
    alphas = as_finite(alphas, "alphas")
    if alphas.ndim != 2 or alphas.shape[1] != 3 or not len(alphas) or alphas.min() <= 0:
        raise ValueError("alphas must have a row of three positive numbers for each frame")
    rng = np.random.default_rng(seed)
    views = {}
    for alpha in alphas:
        label = "({:g}, {:g}, {:g})".format(*alpha)
        title = f"α = {label}, so A = {alpha.sum():g}"
        views[label] = _View(title, _log_density(alpha), rng.dirichlet(alpha, len(_DRAWS)))
    frames = {label: Frame(view.title, _traces(view)) for label, view in views.items()}
    still = _first_frame(next(iter(views.values())))
    return movable_figure(frames, quantity="α =", layout=_layout(), still=still)


def _log_density(alpha: Array) -> Array:
    x, y = np.meshgrid(_X, _Y)
    second = y / CORNERS[1, 1]
    third = x - second / 2
    # Points beyond an edge take the density just inside it.
    shares = np.maximum([1 - second - third, second, third], 0.004).reshape(3, -1)
    logs = stats.dirichlet.logpdf(shares / shares.sum(axis=0), alpha) / np.log(10)
    return logs.reshape(x.shape).clip(min(_TICKS), max(_TICKS))


def _traces(view: _View) -> list[Trace]:
    density = {
        "type": "heatmap",
        "x": _X.round(4).tolist(),
        "y": _Y.round(4).tolist(),
        "z": view.log_density.round(2).tolist(),
        "zsmooth": "best",
        "coloraxis": "coloraxis",
    }
    colours = list(_DRAWS.values())
    dots = {"color": colours, "size": 19, "line": {"color": "white", "width": 1.5}}
    corner_names = [f"<i>h</i><sub>{i}</sub> = 1" for i in (1, 2, 3)]
    bars = {
        "type": "bar",
        "x": _BAR_PLACES.ravel().tolist(),
        "y": view.draws.ravel().tolist(),
        "marker": {"color": np.repeat(colours, 3).tolist()},
        "xaxis": "x2",
        "yaxis": "y2",
    }
    return [
        density,
        scatter_trace(_OUTSIDE, "none", fill="toself", fillcolor="white"),
        scatter_trace(
            CORNERS[[0, 1, 2, 0]], "lines", line={"color": "black", "width": 1.2}
        ),
        scatter_trace(_LABEL_PLACES, "text", text=corner_names, cliponaxis=False),
        scatter_trace(view.draws @ CORNERS, "markers+text", marker=dots, text=list(_DRAWS)),
        bars,
    ]


def _layout() -> dict[str, Any]:
    """One panel above the other, which suits a phone as well as a page."""
    hidden = {"visible": False, "constrain": "domain"}
    return {
        "height": 540,
        "xaxis": {"range": _X_RANGE, **hidden},
        "yaxis": {"range": _Y_RANGE, "domain": [0.27, 1], "scaleanchor": "x", **hidden},
        "xaxis2": {
            "title": {"text": "Three histograms drawn from it"},
            "anchor": "y2",
            "tickvals": _BAR_PLACES[:, 1].tolist(),
            "ticktext": list(_DRAWS),
        },
        "yaxis2": {
            "title": {"text": "Share"},
            "anchor": "x2",
            "domain": [0, 0.22],
            "range": [0, 1],
        },
        "coloraxis": {
            "cmin": min(_TICKS),
            "cmax": max(_TICKS),
            "colorscale": [to_hex(c) for c in colormaps[_PALETTE](np.linspace(0, 1, 9))],
            "colorbar": {
                "title": {"text": "Density"},
                "tickvals": list(_TICKS),
                "ticktext": list(_TICKS.values()),
                "thickness": 12,
                "len": 0.6,
                "y": 0.66,
            },
        },
    }


def _first_frame(view: _View) -> Figure:
    # Made without pyplot, so that a notebook does not show it a second time.
    figure = Figure(figsize=(PAGE_WIDTH, 5.4), layout="constrained")
    above, below = figure.subplots(2, height_ratios=[3.3, 1])
    figure.suptitle(view.title, x=0.02, ha="left", fontsize=11)

    scale: dict[str, Any] = {"cmap": _PALETTE, "vmin": min(_TICKS), "vmax": max(_TICKS)}
    mesh = above.pcolormesh(_X, _Y, view.log_density, shading="gouraud", **scale)
    (outline,) = above.fill(*CORNERS.T, facecolor="none", edgecolor="k")
    mesh.set_clip_path(outline)
    bar = figure.colorbar(mesh, ax=above, shrink=0.8, label="Density")
    bar.set_ticks(list(_TICKS), labels=list(_TICKS.values()))
    for i, (x, y) in enumerate(_LABEL_PLACES, 1):
        above.text(x, y, f"$h_{i} = 1$", ha="center", va="center")
    above.set(aspect="equal", xlim=_X_RANGE, ylim=_Y_RANGE)
    above.set_axis_off()

    for name, shares, places in zip(_DRAWS, view.draws, _BAR_PLACES, strict=True):
        x, y = shares @ CORNERS
        above.plot(x, y, "o", color=_DRAWS[name], mec="white", ms=14)
        above.text(x, y, name, ha="center", va="center")
        below.bar(places, shares, color=_DRAWS[name])
    below.set_xticks(_BAR_PLACES[:, 1], list(_DRAWS))
    below.set(xlabel="Three histograms drawn from it", ylabel="Share", ylim=(0, 1))
    return figure
