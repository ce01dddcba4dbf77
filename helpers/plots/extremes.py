"""Figures of chapter 3. `runs` is a table of ``load`` and ``count``, as the campaign is."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from scipy import stats

from helpers.extremes import LoadLaw
from helpers.iec import exceedance_probability
from helpers.plots._seed_steps import seed_steps
from helpers.plots._style import COLOURS, axes_or_new, line_style, literal, name_axes

__all__ = ["density", "load_errors", "seed_steps", "tails"]

_Styles = Mapping[str, Mapping[str, Any]]


def _line_options(i: int, name: str, styles: _Styles | None) -> dict[str, Any]:
    return {"label": literal(name), **line_style(i), **(styles or {}).get(name, {})}


def density(
    runs: pd.DataFrame,
    laws: Mapping[str, LoadLaw],
    *,
    label: str,
    styles: _Styles | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A histogram of the runs under the density of each fitted distribution.

    `styles` may give a name in `laws` its own ``color`` and ``linestyle``.
    """
    ax, values = axes_or_new(ax), np.unique(runs["load"])
    # Whole steps of the rounding in each bar, or the bars would alternate in height.
    step = np.median(np.diff(values))
    width = step * max(np.ptp(values) // (90 * step), 1)
    edges = np.arange(values[0] - step / 2, values[-1] + width, width)
    ax.hist(
        runs["load"],
        edges.tolist(),
        weights=runs["count"],
        density=True,
        color="0.8",
        histtype="stepfilled",
        linewidth=0,
        label="Monte Carlo",
    )
    x = np.linspace(edges[0], edges[-1], 400)
    for i, (name, fit) in enumerate(laws.items()):
        ax.plot(x, -np.gradient(fit.sf(x), x), **_line_options(i, name, styles))
    return name_axes(ax, literal(label), "Density")


def tails(
    runs: pd.DataFrame,
    laws: Mapping[str, LoadLaw | Iterable[LoadLaw]],
    *,
    label: str,
    styles: _Styles | None = None,
    ax: Axes | None = None,
) -> Axes:
    """The Monte Carlo exceedance curve with its 90% band, and each fitted distribution's.

    A group of distributions is drawn as the mean of their curves. `styles` may give a name
    in `laws` its own ``color`` and ``linestyle``.
    """
    ax, counts = axes_or_new(ax), runs.groupby("load")["count"].sum()
    above, n = counts[::-1].cumsum()[::-1], counts.sum()
    above = above[above < 0.2 * n]
    low, high = stats.gamma.ppf([[0.05], [0.95]], [above, above + 1]) / n
    ax.fill_between(above.index, low, high, color="0.82", linewidth=0)
    ax.plot(above / n, color="0.35", linewidth=2.6, label="Monte Carlo")
    first, last = above.index[[0, -1]]
    x = np.linspace(first, last + 0.3 * (last - first), 120)
    for i, (name, group) in enumerate(laws.items()):
        members = [group] if isinstance(group, LoadLaw) else group
        mean = np.mean([fit.sf(x) for fit in members], axis=0)
        ax.plot(x, mean, linewidth=1.4, **_line_options(i, name, styles))
    for years in 10, 50:
        p = exceedance_probability(years)
        ax.axhline(p, color="0.5", linewidth=0.7)
        ax.annotate(
            f"{years} years",
            (first, p),
            (3, 2),
            textcoords="offset points",
            fontsize=8,
            color="0.3",
        )
    ax.set(yscale="log", xlim=(x[0], x[-1]), ylim=(1e-7, 0.3))
    return name_axes(ax, literal(label), "Exceedance")


def load_errors(
    errors: pd.DataFrame,
    doubt: tuple[float, float],
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """A box for each column of errors, in per cent.

    The grey band is the uncertainty of the reference value. `doubt` gives its two ends, in
    per cent too.
    """
    ax = axes_or_new(ax)
    ax.axvspan(*doubt, color="0.87", linewidth=0)
    ax.axvline(0, color="0.3", linewidth=0.9)
    sns.boxplot(
        errors.rename(columns=literal),
        orient="h",
        whis=(5, 95),
        color=COLOURS[5],
        width=0.55,
        fliersize=2,
        ax=ax,
    )
    return name_axes(ax, "Error of the load (%)", "", title)
