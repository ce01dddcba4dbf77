"""The movable figure of a load campaign that grows seed by seed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from helpers.iec import exceedance_probability
from helpers.plots._slider import (
    Frame,
    MovableFigure,
    Trace,
    as_text,
    movable_figure,
    scatter_trace,
)
from helpers.plots._style import COLOURS, PAGE_WIDTH, literal

# Each line's colour, and its dashes by plotly's name and by Matplotlib's.
_LINES = (
    (COLOURS[0], "solid", "-"),
    (COLOURS[1], "dash", "--"),
    ("#404040", "dashdot", "-."),
)
_BAND, _BAND_OPACITY, _MARK = COLOURS[0], 0.18, "#737373"
_EXCEEDANCE = "Exceedance probability of one run"


def seed_steps(
    runs: Mapping[int, pd.Series], curves: Mapping[int, pd.DataFrame], *, label: str
) -> MovableFigure:
    """Exceedance curves, with a slider for the number of seeds in each bin.

    Make it the last expression of a cell. It needs plotly, and shows as its first frame
    where plotly cannot run.

    Parameters
    ----------
    runs : mapping of int to Series
        For each number of seeds, the runs' loads, indexed by their exceedance.
    curves : mapping of int to DataFrame
        Loads, indexed likewise. The columns ``low`` and ``high`` are the ends of a 90%
        interval, and up to three others are drawn as lines.
    label : str
        The load's name and unit.
    """
    columns = {tuple(table.columns) for table in curves.values()}
    if set(runs) != set(curves) or len(columns) != 1:
        raise ValueError(
            "give runs and curves the same keys, and all curves the same columns"
        )
    if not {"low", "high"} <= set(names := columns.pop()) or len(names) > 2 + len(_LINES):
        raise ValueError("curves need the columns low and high, and at most three others")
    everything = pd.concat(curves.values())
    lowest, highest = everything.min(axis=None), everything.max(axis=None)
    loads = float(lowest), float(highest + 0.02 * (highest - lowest))  # type: ignore[arg-type, operator]
    probabilities = everything.index.min(), everything.index.max()

    frames = {
        n: Frame(_title(n), _traces(runs[n][runs[n].index <= probabilities[1]], curves[n]))
        for n in sorted(curves)
    }
    first = min(curves)
    still = _first_frame(runs[first], curves[first])
    still.axes[0].set(xlim=loads, ylim=probabilities, xlabel=literal(label))
    still.axes[0].set_title(_title(first))
    layout = _layout(loads, probabilities, label)
    return movable_figure(frames, quantity="Seeds in each bin:", layout=layout, still=still)


def _title(n_seeds: int) -> str:
    return f"{n_seeds} seeds in each bin"


def _trace(loads: pd.Series, mode: str, **style: Any) -> Trace:
    return scatter_trace(np.column_stack([loads, loads.index]), mode, **style)


def _traces(runs: pd.Series, curves: pd.DataFrame) -> list[Trace]:
    outline = pd.concat([curves["low"], curves["high"].iloc[::-1]])
    fill = {"fill": "toself", "fillcolor": _BAND, "opacity": _BAND_OPACITY}
    traces = [
        _trace(outline, "none", name="90% interval", **fill),
        _trace(runs, "markers", name="runs", marker={"color": _MARK, "size": 5}),
    ]
    lines = curves.drop(columns=["low", "high"])
    for name, (colour, dash, _) in zip(lines, _LINES, strict=False):
        line = {"color": colour, "dash": dash, "width": 2.5}
        traces.append(_trace(lines[name].dropna(), "lines", name=as_text(name), line=line))
    return traces


def _layout(
    loads: tuple[float, float], probabilities: tuple[float, float], label: str
) -> dict[str, Any]:
    p = exceedance_probability(50)
    across = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": p, "y1": p}
    note = {"xref": "paper", "x": 0.01, "y": np.log10(p), "yanchor": "bottom"}
    return {
        "height": 520,
        "showlegend": True,
        "legend": {"x": 1, "xanchor": "right", "y": 1, "bgcolor": "rgba(255,255,255,0.7)"},
        "xaxis": {"title": {"text": as_text(label)}, "range": loads},
        "yaxis": {
            "title": {"text": _EXCEEDANCE},
            "type": "log",
            "range": np.log10(probabilities).tolist(),
            "exponentformat": "power",
            "dtick": 1,
        },
        "shapes": [across | {"line": {"color": _MARK, "width": 1}}],
        "annotations": [note | {"text": "50 years", "showarrow": False}],
    }


def _first_frame(runs: pd.Series, curves: pd.DataFrame) -> Figure:
    # Made without pyplot, so that a notebook does not show it a second time.
    figure = Figure(figsize=(PAGE_WIDTH, 4.4), layout="constrained")
    ax = figure.subplots()
    band: dict[str, Any] = {"color": _BAND, "alpha": _BAND_OPACITY, "linewidth": 0}
    ax.fill_betweenx(
        curves.index, curves["low"], curves["high"], label="90% interval", **band
    )
    ax.plot(runs, runs.index, ".", color=_MARK, label="runs")
    lines = curves.drop(columns=["low", "high"])
    for name, (colour, _, dashes) in zip(lines, _LINES, strict=False):
        ax.plot(lines[name], lines.index, dashes, color=colour, label=literal(name))
    p = exceedance_probability(50)
    ax.axhline(p, color=_MARK, linewidth=0.8)
    ax.text(0.01, 1.2 * p, "50 years", transform=ax.get_yaxis_transform())
    ax.set(yscale="log", ylabel=_EXCEEDANCE)
    ax.legend(loc="upper right")
    return figure
