"""The movable figure of the Gaussian process's lengthscale."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from helpers._checks import Array, as_finite
from helpers.detrending import trend_curve, trend_variance
from helpers.detrending._curves import SECONDS
from helpers.plots._slider import Frame, MovableFigure, Trace, movable_figure
from helpers.plots._style import COLOURS, PAGE_WIDTH

_WIND, _PROCESS, _SPLINE = "#c7c7c7", COLOURS[1], COLOURS[0]
_PAPERS_RANGE, _SHADE = (195, 311), "#e6e6e6"  # s
_TIME, _SPEED = "Time (minutes)", "Wind speed (m/s)"
_LENGTHSCALE, _VARIANCE = "Lengthscale (s)", "Trend variance (m²/s²)"
_CURVE_STEP = 10  # s; every frame is stored in the page, and the curves are smooth


def lengthscale_steps(
    wind: ArrayLike, lengthscales: ArrayLike, *, longest_first: bool = False
) -> MovableFigure:
    """The Gaussian process through a wind's means, with a slider for its lengthscale.

    The upper panel has the wind, its means, the Gaussian process and Model 1. The lower
    one has the mean variance that each finds within a record, and shades the lengthscales
    of Hart et al. (2021). Make it the last expression of a cell. It needs plotly, and shows
    as its first frame where plotly cannot run.

    Parameters
    ----------
    wind : array_like
        Two or more whole ten-minute records at 1 Hz, in m/s.
    lengthscales : array_like
        The slider's positions, in s.
    longest_first : bool
        Start at the longest lengthscale. The lower panel's axis then runs backward, so
        that its mark moves with the slider.
    """
    wind, scales = (
        as_finite(wind, "wind"),
        np.unique(as_finite(lengthscales, "lengthscales")),
    )
    if wind.ndim != 1 or len(wind) % SECONDS or len(wind) < 2 * SECONDS:
        raise ValueError(
            f"wind must be two or more whole records of {SECONDS} samples, got shape "
            f"{wind.shape}"
        )
    if not len(scales):
        raise ValueError("give at least one lengthscale")
    if longest_first:
        scales = scales[::-1]
    means = wind.reshape(-1, SECONDS).mean(axis=1)
    found = [trend_variance(means, "gp", lengthscale=scale).mean() for scale in scales]
    variances = pd.DataFrame(
        {"gp": found, "m1": trend_variance(means, "m1").mean()}, index=scales
    )

    frames = {}
    for scale in scales:
        traces = _wind_traces(wind, means, scale) + _variance_traces(variances, scale)
        frames[f"{scale:g}"] = Frame(_title(variances, scale), traces)
    margin = 0.05 * np.ptp(wind)
    speeds = wind.min() - margin, wind.max() + 3 * margin
    still = _first_frame(wind, means, variances)
    still.axes[0].set_ylim(speeds)
    layout = _layout(len(wind) / 60, speeds)
    if longest_first:
        still.axes[1].invert_xaxis()
        layout["xaxis2"]["autorange"] = "reversed"
    return movable_figure(frames, quantity=f"{_LENGTHSCALE}:", layout=layout, still=still)


def _title(variances: pd.DataFrame, scale: float) -> str:
    return f"Lengthscale {scale:g} s: trend variance {variances['gp'].loc[scale]:.3f} m²/s²"


def _levels(means: Array) -> tuple[Array, Array]:
    """The means as one line of level bars, with a break after each."""
    minutes = 10 * np.arange(len(means))[:, None] + [0, 10, np.nan]
    return minutes.ravel(), means.repeat(3)


def _line(name: str, colour: str, width: float, dash: str = "solid") -> Trace:
    style = {"color": colour, "width": width, "dash": dash}
    return {"type": "scatter", "mode": "lines", "name": name, "line": style}


def _wind_traces(wind: Array, means: Array, scale: float) -> list[Trace]:
    def in_time(values: Array, step: int, digits: int) -> Trace:
        return {"y": values[::step].round(digits).tolist(), "x0": 0, "dx": step / 60}

    minutes, levels = _levels(means)
    spline = trend_curve(means, "m1")
    process = trend_curve(means, "gp", lengthscale=scale)
    return [
        _line("wind", _WIND, 0.7) | in_time(wind, 1, 2) | {"showlegend": False},
        _line("means", "black", 1.5) | {"x": minutes.tolist(), "y": levels.tolist()},
        _line("Model 1", _SPLINE, 2.5) | in_time(spline, _CURVE_STEP, 3),
        _line("Gaussian process", _PROCESS, 3, "dash") | in_time(process, _CURVE_STEP, 3),
    ]


def _variance_traces(variances: pd.DataFrame, scale: float) -> list[Trace]:
    panel = {"xaxis": "x2", "yaxis": "y2", "showlegend": False, "cliponaxis": False}
    along = panel | {"x": variances.index.tolist()}
    now = {"x": [scale], "y": [variances["gp"].loc[scale]], "mode": "markers"}
    process = _line("Gaussian process", _PROCESS, 2, "dash")
    return [
        _line("Model 1", _SPLINE, 2) | along | {"y": variances["m1"].tolist()},
        process | along | {"y": variances["gp"].tolist()},
        {"type": "scatter", "marker": {"color": "black", "size": 11}} | panel | now,
    ]


def _layout(minutes: float, speeds: tuple[float, float]) -> dict[str, Any]:
    low, high = _PAPERS_RANGE
    shade = {"type": "rect", "xref": "x2", "x0": low, "x1": high, "layer": "below"}
    shade |= {"yref": "y2 domain", "y0": 0, "y1": 1, "fillcolor": _SHADE}
    return {
        "height": 620,
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "bgcolor": "rgba(255,255,255,0.7)"},
        "xaxis": {"title": {"text": _TIME}, "range": [0, minutes]},
        "yaxis": {"title": {"text": _SPEED}, "range": speeds, "domain": [0.42, 1]},
        "xaxis2": {"title": {"text": _LENGTHSCALE}, "anchor": "y2"},
        "yaxis2": {
            "title": {"text": _VARIANCE.replace(" (", "<br>(")},
            "anchor": "x2",
            "domain": [0, 0.27],
            "rangemode": "tozero",
        },
        "shapes": [shade | {"line": {"width": 0}}],
    }


def _first_frame(wind: Array, means: Array, variances: pd.DataFrame) -> Figure:
    # Made without pyplot, so that a notebook does not show it a second time.
    figure = Figure(figsize=(PAGE_WIDTH, 5.4), layout="constrained")
    above, below = figure.subplots(2, height_ratios=[2, 1])
    minutes, first = np.arange(len(wind)) / 60, variances.index[0]

    process = trend_curve(means, "gp", lengthscale=first)
    above.plot(minutes, wind, color=_WIND, linewidth=0.5)
    above.plot(*_levels(means), color="black", linewidth=1, label="means")
    above.plot(minutes, trend_curve(means, "m1"), color=_SPLINE, label="Model 1")
    above.plot(minutes, process, "--", color=_PROCESS, label="Gaussian process")
    above.set(xlabel=_TIME, ylabel=_SPEED, xmargin=0, title=_title(variances, first))
    above.legend(loc="upper left", ncols=3)

    below.axvspan(*_PAPERS_RANGE, color=_SHADE)
    below.plot(variances["m1"], color=_SPLINE)
    below.plot(variances["gp"], "--", color=_PROCESS)
    below.plot(first, variances["gp"].iloc[0], "ko")
    below.set(xlabel=_LENGTHSCALE, ylabel=_VARIANCE.replace(" (", "\n("), ylim=(0, None))
    return figure
