"""Figures of chapter 5. Classes are whole numbers from 0, and each keeps its colour."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from helpers import regimes
from helpers._checks import as_finite
from helpers._labels import require_same_index
from helpers.plots._dirichlet_steps import CORNERS, dirichlet_steps
from helpers.plots._style import (
    DATA_GREY,
    MARKERS,
    SIGMA_LABEL,
    SPEED_LABEL,
    axes_or_new,
    line_style,
    literal,
    name_axes,
    nth_colour,
)

__all__ = [
    "densities",
    "dirichlet_steps",
    "mean_histograms",
    "residence",
    "triangle",
    "wind_map",
    "window",
]


def window(
    wind: ArrayLike,
    *,
    label: int | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """One window's wind, with its histogram turned on its side to the right of it."""
    ax, wind = axes_or_new(ax), as_finite(wind, "wind")
    colour = DATA_GREY if label is None else nth_colour(label)
    minutes = np.arange(len(wind)) / 60
    ax.plot(minutes, wind, color=colour, linewidth=0.6)
    counts, edges = np.histogram(wind, 12)
    lengths, left = 0.52 * minutes[-1] * counts / counts.max(), 1.04 * minutes[-1]
    ax.barh(edges[:-1], lengths, np.diff(edges), left, align="edge", color=colour, lw=0.4)
    ax.set(xticks=np.linspace(0, len(wind) / 60, 3), xlim=(0, 1.6 * minutes[-1]))
    return name_axes(ax, "Time (minutes)", "Speed (m/s)", title)


def triangle(
    shares: ArrayLike, *, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """Histograms of three bins, as points between three corners."""
    ax = axes_or_new(ax)
    ax.fill(*CORNERS.T, facecolor="none", edgecolor="0.3")
    across, up = (as_finite(shares, "shares") @ CORNERS).T
    ax.scatter(across, up, s=3, color=DATA_GREY, alpha=0.5, linewidths=0)
    for i, (x, y) in enumerate(CORNERS):
        height = y + (0.06 if y else -0.07)
        ax.text(x, height, f"$h_{i + 1} = 1$", ha="center", va="center")
    ax.set(aspect="equal", xlim=(-0.08, 1.08), ylim=(-0.13, 1))
    ax.set_title(title or "", loc="center")
    ax.set_axis_off()
    return ax


def mean_histograms(
    means: ArrayLike,
    weights: ArrayLike,
    *,
    names: Sequence[str] | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each class's mean histogram, with its weight in the legend.

    The classes are numbered, unless they have `names`. Those of one name share a colour.
    """
    require_same_index(means=means, weights=weights)
    ax, rows = axes_or_new(ax), as_finite(means, "means")
    bins = np.arange(rows.shape[1]) + 1
    labels = [literal(name) for name in (range(len(rows)) if names is None else names)]
    distinct = list(dict.fromkeys(labels))
    classes = zip(rows, np.ravel(weights), labels, strict=True)
    for i, (row, weight, label) in enumerate(classes):
        (line,) = ax.plot(bins, 100 * row, label=f"{label}: {weight:.0%}", **line_style(i))
        colour = nth_colour(distinct.index(label))
        line.set(color=colour, marker=MARKERS[i % len(MARKERS)], markersize=3.5)
    ax.set(xticks=bins[1::2], ylim=(0, 135 * rows.max()))
    ax.legend(loc="upper right", title="Class: weight", title_fontsize=9)
    return name_axes(ax, "Bin, from slow to fast", "Share of the window (%)", title)


def wind_map(
    windows: pd.DataFrame,
    chosen: ArrayLike | None = None,
    *,
    label: int = 1,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Each window's sigma against its mean, with a fitted line and `chosen` in colour."""
    require_same_index(windows=windows, chosen=chosen)
    ax, speed, sigma = axes_or_new(ax), windows.mean(axis=1), windows.std(axis=1, ddof=0)
    ax.scatter(speed, sigma, s=5, color="0.72", linewidths=0)
    if chosen is not None:
        rows, colour = np.asarray(chosen, dtype=bool), nth_colour(label)
        ax.scatter(speed[rows], sigma[rows], s=5, color=colour, linewidths=0)
    ends = np.array([speed.min(), speed.max()])
    ax.plot(ends, np.polyval(np.polyfit(speed, sigma, 1), ends), "k-", linewidth=1)
    return name_axes(ax, SPEED_LABEL, SIGMA_LABEL, title)


def densities(
    wind: ArrayLike,
    *,
    bi_weibull: str = "moments",
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """One window's histogram under its three `helpers.regimes.densities`."""
    ax, wind = axes_or_new(ax), as_finite(wind, "wind")
    ax.hist(wind, 24, density=True, color="0.8", linewidth=0)
    ax.axhline(0, color="0.3", linewidth=0.6)  # the Gram-Charlier series may cross it
    margin = 0.15 * np.ptp(wind)
    speeds = np.linspace(wind.min() - margin, wind.max() + margin, 300)
    table = regimes.densities(wind, speeds, bi_weibull=bi_weibull)
    for i, (name, density) in enumerate(table.items()):
        ax.plot(density, label=name, linewidth=1.4, **line_style(i))
    return name_axes(ax, "Speed (m/s)", "Density (s/m)", title)


def residence(
    classes: pd.Series, *, minutes: float, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """The share of each class's residence times that exceed a given time, for windows
    that start `minutes` apart. Lines show a Markov chain with the same mean."""
    ax, spells = axes_or_new(ax), regimes.spells(classes).query("complete")
    for i in np.unique(spells["class"]):
        lengths = spells["windows"][spells["class"] == i].to_numpy()
        steps = np.unique(np.linspace(0, lengths.max() - 1, 40).astype(int))
        longer = np.mean(lengths > steps[:, None], axis=1)
        (marks,) = ax.plot(minutes * steps, longer, MARKERS[i % len(MARKERS)], mfc="none")
        marks.set(color=nth_colour(i), markersize=3.5, label=f"class {i}")
        ax.plot(minutes * steps, (1 - 1 / lengths.mean()) ** steps, lw=1, **line_style(i))
    ax.set(yscale="log", ylim=(1 / len(spells), 1.3))
    ax.legend()
    return name_axes(ax, "Residence time (minutes)", "Share that last longer", title)
