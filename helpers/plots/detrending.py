"""Figures of chapter 2.

The names "Model 1", "Gaussian process", "raw line" and "raw filter" have the same colour
in every figure.
"""

from collections.abc import Iterable, Mapping
from itertools import chain, count

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter
from numpy.typing import ArrayLike

from helpers._checks import as_finite
from helpers._labels import require_same_index
from helpers.plots._lengthscale_steps import lengthscale_steps
from helpers.plots._style import (
    COLOURS,
    DATA_GREY,
    MARKERS,
    axes_or_new,
    line_style,
    literal,
    name_axes,
)

__all__ = ["by_site", "costs", "hour", "intensities", "lengthscale_steps"]

_FIXED_STYLES = {"Model 1": 0, "Gaussian process": 1, "raw line": 2, "raw filter": 3}
_FREE_STYLES = (4, 6, 5)  # sky blue comes last, since it is close to Model 1's blue


def _style_numbers(names: Iterable[object]) -> list[int]:
    """A number for `line_style` for each name. Other names borrow a fixed one last."""
    labels = [str(name) for name in names]
    absent = [number for name, number in _FIXED_STYLES.items() if name not in labels]
    spare = chain(_FREE_STYLES, absent, count(len(COLOURS)))
    return [
        _FIXED_STYLES[name] if name in _FIXED_STYLES else next(spare) for name in labels
    ]


def hour(
    wind: ArrayLike,
    trends: Mapping[str, ArrayLike],
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Whole records of wind at 1 Hz, their ten-minute means, and named trends."""
    for trend in trends.values():
        require_same_index(wind=wind, trend=trend)
    ax, wind = axes_or_new(ax), as_finite(wind, "wind")
    minutes = np.arange(len(wind)) / 60
    ax.plot(minutes, wind, color="0.78", linewidth=0.5)
    starts = minutes[::600]
    means = wind.reshape(-1, 600).mean(axis=1)
    ax.hlines(means, starts, starts + 10, color="black", linewidth=1, label="means")
    for number, (name, trend) in zip(_style_numbers(trends), trends.items(), strict=True):
        ax.plot(minutes, trend, linewidth=2.2, label=literal(name), **line_style(number))
    ax.set(xlim=(0, starts[-1] + 10), ymargin=0.2)
    ax.legend(loc="upper center", ncols=len(trends) + 1, borderaxespad=0)
    return name_axes(ax, "Time (minutes)", "Wind speed (m/s)", title)


def intensities(
    records: pd.DataFrame,
    sigmas: Mapping[str, pd.Series],
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The density of a table's turbulence intensity, shaded, and that of named sigmas."""
    ax, logged = axes_or_new(ax), 100 * records["sigma"] / records["speed"]
    top = 2.5 * logged.median()
    cells = {"bins": 40, "binrange": (0, top), "stat": "count", "ax": ax}
    weights = np.full(len(logged), 40 / top / len(logged))
    sns.histplot(x=logged, weights=weights, color="0.82", lw=0, label="as logged", **cells)
    for number, (name, sigma) in zip(_style_numbers(sigmas), sigmas.items(), strict=True):
        values, style = 100 * sigma / records["speed"], line_style(number)
        outline = {"element": "poly", "fill": False, "label": literal(name)}
        sns.histplot(x=values, weights=weights, **outline, **style, **cells)
    ax.set_xlim(0, top)
    ax.legend()
    return name_axes(ax, "Turbulence intensity (%)", "Density (per %)", title)


def costs(
    table: pd.DataFrame,
    iterated: pd.Series,
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A result of `model2_costs`, with the local minima and the global one marked."""
    ax = axes_or_new(ax)
    ax.plot(table.index, table.to_numpy(), color="0.55", linewidth=1)
    padded = table.fillna(np.inf)
    lowest = (padded < padded.shift(1).fillna(np.inf)) & (
        padded < padded.shift(-1).fillna(np.inf)
    )
    rows, columns = np.nonzero(lowest.to_numpy())
    x, y = table.index.to_numpy()[rows], table.to_numpy()[rows, columns]
    ax.plot(x, y, "o", color=DATA_GREY, ms=4, label="local minima")
    best = x[y.argmin()], y.min()
    ax.plot(*best, "k*", ms=13, label="global minimum, found by the search")
    end = iterated["C"], iterated["cost"]
    ax.plot(*end, "s", color=COLOURS[4], ms=9, mec="black", label="end of the iteration")
    ax.xaxis.set_major_formatter(PercentFormatter(xmax=1, symbol=None))
    return name_axes(ax, "Turbulence intensity $C$ (%)", "Cost (m/s)", title)


def by_site(
    values: pd.DataFrame,
    *,
    label: str,
    errors: pd.DataFrame | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A mark for each site (row) and method (column), with any standard `errors`."""
    ax, places = axes_or_new(ax), np.arange(len(values))
    spread = pd.DataFrame() if errors is None else errors
    spread = spread.reindex(index=values.index, columns=values.columns).astype(float)
    numbers = _style_numbers(values.columns)
    for i, (name, column) in enumerate(values.items()):
        shift = 0.7 * ((i + 0.5) / values.shape[1] - 0.5)
        look = line_style(numbers[i])
        look.update(linestyle="", marker=MARKERS[i % len(MARKERS)], markersize=5)
        bars = spread.iloc[:, i].to_numpy()
        ax.errorbar(column, places + shift, xerr=bars, lw=1, label=literal(name), **look)
    ax.set_yticks(places, [literal(site) for site in values.index])
    ax.set_yticks(places[1:] - 0.5, minor=True)
    ax.grid(False, axis="y")
    ax.grid(True, which="minor", axis="y")
    ax.tick_params(axis="y", which="both", length=0)
    ax.set(xlabel=label, ylim=(len(values) - 0.5, -0.5))
    return ax
