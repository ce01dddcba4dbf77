"""The movable figure of mixtures in three variables, which the slider turns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from helpers._checks import Array, as_finite
from helpers.mixtures import GaussianMixture
from helpers.plots._components import GREY, axis_limits, dashes, ellipses
from helpers.plots._slider import (
    Frame,
    MovableFigure,
    Trace,
    as_text,
    movable_figure,
    scatter_trace,
)
from helpers.plots._style import PAGE_WIDTH, literal, nth_colour

_ANGLES = range(-25, 91, 5)  # seen head on, the first frame would not look solid
_TILT = np.radians(12)  # we look a little down on the floor, so that it shows the turn
_PANEL_HEIGHT = 290  # pixels
_AXIS_ENDS = np.eye(3) - 0.5
_LABEL_SIDES = "bottom", "top", "bottom"
_CORNER = np.full(3, -0.5)
_FLOOR = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 0]]) - 0.5


@dataclass(frozen=True)
class _View:
    """One condition, projected on the screen."""

    groups: list[Array]  # the records that each component is most responsible for
    rims: list[Array]
    floor: Array
    axes: Array  # a path from the corner to the end of each axis, and back
    label_places: Array


def space_views(
    winds: Mapping[str, pd.DataFrame], mixtures: Mapping[str, GaussianMixture]
) -> MovableFigure:
    """A figure with a slider that gives clouds of records a quarter turn.

    Each condition has a panel, on the same scales. A record has the colour of its most
    responsible component, and each component is outlined at two standard deviations.
    Make it the last expression of a cell.

    Parameters
    ----------
    winds : mapping of str to DataFrame
        Each condition's records: about a thousand, in the same three columns. The second
        column is drawn upward, and the columns' names label the axes.
    mixtures : mapping of str to GaussianMixture
        Each condition's mixture, with its variables in the order of those columns.
    """
    _check(winds, mixtures)
    points = {name: as_finite(table, "winds") for name, table in winds.items()}
    pooled = np.vstack(list(points.values()))
    if np.any(np.ptp(pooled, axis=0) == 0):
        raise ValueError("a column of the winds is constant; give three that vary")
    low, high = np.transpose([_round_range(column) for column in pooled.T])
    views = {
        angle: [_view(points[name], mixtures[name], low, high, angle) for name in winds]
        for angle in _ANGLES
    }
    drawn = [
        part
        for panels in views.values()
        for view in panels
        for part in [*view.groups, *view.rims, view.floor, 1.1 * view.label_places]
    ]
    limits = axis_limits(np.vstack(drawn))
    columns = list(next(iter(winds.values())).columns)
    spans = [f"{low[i]:.3g} to {high[i]:.3g}".replace("-", "−") for i in range(3)]
    labels = [f"{column}, {span}" for column, span in zip(columns, spans, strict=True)]

    frames = {}
    for angle, panels in views.items():
        traces = [t for i, view in enumerate(panels) for t in _traces(view, labels, i + 1)]
        turn = f"{angle}°".replace("-", "−")
        frames[turn] = Frame(f"Turned by {turn}", traces)
    layout = _layout(list(winds), limits)
    still = _first_frame(dict(zip(winds, views[_ANGLES[0]], strict=True)), labels, limits)
    return movable_figure(frames, quantity="Angle", layout=layout, still=still)


def _check(
    winds: Mapping[str, pd.DataFrame], mixtures: Mapping[str, GaussianMixture]
) -> None:
    if not winds or set(winds) != set(mixtures):
        raise ValueError("winds and mixtures must have the same keys, and at least one")
    headings = {tuple(getattr(table, "columns", ())) for table in winds.values()}
    sizes = {mixture.means.shape[1] for mixture in mixtures.values()}
    if len(headings) > 1 or len(headings.pop()) != 3 or sizes != {3}:
        raise ValueError(
            "every table must have the same three columns, in the same order, and every "
            "mixture three variables"
        )
    for name, mixture in mixtures.items():
        if mixture.names not in (None, tuple(winds[name].columns)):
            raise ValueError(f"order the columns as the mixture's are: {mixture.names}")


def _round_range(values: Array) -> tuple[float, float]:
    ticks = MaxNLocator(12, steps=[1, 2, 5, 10]).tick_values(values.min(), values.max())
    return ticks[0], ticks[-1]


def _view(x: Array, mixture: GaussianMixture, low: Array, high: Array, angle: int) -> _View:
    turn = np.radians(angle)
    across = np.array([np.cos(turn), 0, -np.sin(turn)])
    away = np.array([-np.sin(turn), 0, -np.cos(turn)])
    camera = np.array([across, np.sin(_TILT) * away + [0, np.cos(_TILT), 0]])

    # The records fill a unit cube about the origin. A Gaussian's shadow is a Gaussian.
    to_screen, middle = camera / (high - low), (low + high) / 2
    shadow = GaussianMixture(
        mixture.weights,
        (mixture.means - middle) @ to_screen.T,
        to_screen @ mixture.covariances @ to_screen.T,
    )
    distances, log_heights, _ = mixture._distances(x)
    owners = np.argmax(log_heights - distances**2 / 2, axis=1)
    dots = (x - middle) @ to_screen.T
    axes = np.array([point for end in _AXIS_ENDS for point in (_CORNER, end)])
    rims = ellipses(shadow)
    # An outline may rise above the upright axis, whose label must clear it.
    label_places = _AXIS_ENDS @ camera.T
    label_places[1, 1] = max(label_places[1, 1], np.vstack(rims)[:, 1].max())
    return _View(
        groups=[dots[owners == j] for j in range(len(mixture.weights))],
        rims=rims,
        floor=_FLOOR[:, [0, 2, 1]] @ camera.T,
        axes=axes @ camera.T,
        label_places=label_places,
    )


def _traces(view: _View, labels: list[str], panel: int) -> list[Trace]:
    def trace(points: Array, mode: str, **style: Any) -> Trace:
        return scatter_trace(
            points.round(3), mode, xaxis=f"x{panel}", yaxis=f"y{panel}", **style
        )

    axis_line, axis_end = {"color": GREY, "width": 1.2}, {"color": GREY, "size": 5}
    traces = [
        trace(view.floor, "lines", line={"width": 0}, fill="toself", fillcolor="#f2f2f2"),
        trace(view.axes, "lines+markers", line=axis_line, marker=axis_end),
    ]
    for j, group in enumerate(view.groups):
        dots = {"color": nth_colour(j), "size": 3.5, "opacity": 0.5}
        traces.append(trace(group, "markers", marker=dots))
    for j, rim in enumerate(view.rims):
        line = {"color": nth_colour(j), "width": 2, "dash": dashes(j).plotly}
        traces.append(trace(rim, "lines", line=line))
    # Labels point inward, so that a narrow screen does not cut them off.
    sides = ["left" if across > 0 else "right" for across in view.label_places[:, 0]]
    text = {
        "text": [as_text(label) for label in labels],
        "textposition": [f"{a} {b}" for a, b in zip(_LABEL_SIDES, sides, strict=True)],
        "marker": {"size": 6, "opacity": 0},  # sets the text off from its axis
    }
    return [*traces, trace(view.label_places, "markers+text", **text)]


def _layout(names: list[str], limits: list[tuple[float, float]]) -> dict[str, Any]:
    n = len(names)
    layout: dict[str, Any] = {
        "height": _PANEL_HEIGHT * n + 50,
        "margin": {"l": 10, "r": 10, "b": 5},
        "annotations": [],
    }
    for i, name in enumerate(names, start=1):
        top = 1 - (i - 1) / n
        layout[f"xaxis{i}"] = {"visible": False, "range": limits[0], "anchor": f"y{i}"}
        layout[f"yaxis{i}"] = {"visible": False, "range": limits[1], "anchor": f"x{i}"}
        layout[f"yaxis{i}"]["domain"] = [max(top - 1 / n, 0), top]
        place = {"xref": "paper", "yref": "paper", "x": 1, "y": top, "yanchor": "top"}
        title = {"text": f"<b>{as_text(name)}</b>", "showarrow": False}
        layout["annotations"].append(place | title)
    return layout


def _first_frame(
    views: Mapping[str, _View], labels: list[str], limits: list[tuple[float, float]]
) -> Figure:
    figure = Figure(figsize=(PAGE_WIDTH, 2.9 * len(views)), layout="constrained")
    panels = figure.subplots(len(views), squeeze=False)[:, 0]
    for ax, (name, view) in zip(panels, views.items(), strict=True):
        ax.fill(*view.floor.T, color="0.95")
        ax.plot(*view.axes.T, color=GREY, linewidth=1)
        for j, (group, rim) in enumerate(zip(view.groups, view.rims, strict=True)):
            ax.scatter(*group.T, s=7, color=nth_colour(j), alpha=0.5, linewidths=0)
            ax.plot(*rim.T, color=nth_colour(j), linestyle=dashes(j).matplotlib)
        for place, label, side in zip(view.label_places, labels, _LABEL_SIDES, strict=True):
            inward = "right" if place[0] > 0 else "left"
            height = "top" if side == "bottom" else "bottom"
            ax.text(place[0], place[1], literal(label), ha=inward, va=height)
        ax.set(xlim=limits[0], ylim=limits[1])
        ax.set_title(literal(name), loc="right")
        ax.set_axis_off()
    return figure
