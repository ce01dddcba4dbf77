"""Figures of chapter 4."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from numpy.typing import ArrayLike

from helpers._labels import require_same_index
from helpers.mixtures import GaussianMixture
from helpers.plots._space_views import space_views
from helpers.plots._style import COLOURS, DATA_GREY, axes_or_new, literal, name_axes
from helpers.plots.distributions import cloud

__all__ = [
    "class_counts",
    "confusion",
    "expected",
    "marginal",
    "monitor",
    "space",
    "space_views",
]

_LABELS = {
    "speed": "Speed $u$ (m/s)",
    "shear": r"Shear $\alpha$",
    "sigma": r"$\sigma$ (m/s)",
}


def _label(column: object) -> str:
    return _LABELS.get(str(column), literal(column))


def space(
    wind: pd.DataFrame, mixture: GaussianMixture, *, title: str = "", ax: Any = None
) -> Any:
    """Records in three dimensions, coloured by the mixture's density. `ax` must be 3-D."""
    ax = plt.figure().add_subplot(projection="3d") if ax is None else ax
    colours = {"c": mixture.pdf(wind), "norm": LogNorm(1e-3, 2), "cmap": "viridis"}
    ax.scatter(*wind.to_numpy().T, s=5, linewidths=0, depthshade=False, **colours)
    x, y, z = map(_label, wind.columns)
    ax.set(xlabel=x, ylabel=y, zlabel=z)
    ax.set_title(literal(title), loc="center", y=0.92)
    ax.view_init(20, -50)
    ax.set_box_aspect(None, zoom=0.88)
    ax.locator_params(nbins=4)
    ax.tick_params(pad=0)
    return ax


def marginal(
    wind: pd.DataFrame,
    mixture: GaussianMixture,
    pair: tuple[str, str],
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Two columns of the records, and lines around 50, 90 and 99% of the mixture."""
    ax = cloud(wind[pair[0]], wind[pair[1]], ax=ax)
    variables = list(wind.columns if mixture.names is None else mixture.names)
    of_pair = mixture.marginal([variables.index(name) for name in pair])
    points = of_pair.sample(20_000)
    x, y = np.linspace(points.min(axis=0), points.max(axis=0), 150).T
    heights = of_pair.logpdf(np.stack(np.meshgrid(x, y), axis=-1))
    levels = np.quantile(of_pair.logpdf(points), [0.01, 0.1, 0.5])
    ax.contour(x, y, heights, levels, colors=COLOURS[4], linestyles="-", linewidths=1.3)
    return name_axes(ax, _label(pair[0]), _label(pair[1]), title)


def class_counts(
    true: ArrayLike,
    predicted: ArrayLike,
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Histograms of the true and the predicted classes, side by side."""
    ax = axes_or_new(ax)
    classes = {"true": np.ravel(true), "predicted": np.ravel(predicted)}
    look = {"palette": ["0.65", COLOURS[0]], "shrink": 0.8, "alpha": 1, "lw": 0}
    sns.histplot(classes, discrete=True, multiple="dodge", ax=ax, **look)
    # Room above the bars for the legend.
    ax.set_ylim(top=1.2 * ax.get_ylim()[1])
    sns.move_legend(ax, "upper right", ncols=2, borderaxespad=0)
    ax.set_xticks(np.arange(max(map(np.max, classes.values()))) + 1)
    return name_axes(ax, "Class", "Records", title)


def confusion(
    true: ArrayLike,
    predicted: ArrayLike,
    *,
    n_classes: int = 10,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """How each true class was predicted, in per cent of its records."""
    require_same_index(true=true, predicted=predicted)
    ax, classes = axes_or_new(ax), range(1, n_classes + 1)
    table = 100 * pd.crosstab(np.ravel(true), np.ravel(predicted), normalize="index")
    table = table.reindex(index=classes, columns=classes)
    look = {
        "cmap": "Blues",
        "vmin": 0,
        "vmax": 100,
        "cbar": False,
        "annot_kws": {"size": 8},
    }
    sns.heatmap(table.where(table >= 0.5), annot=True, fmt=".0f", ax=ax, **look)
    ax.invert_yaxis()
    ax.tick_params(labelrotation=0)
    return name_axes(ax, "Predicted class", "True class", title)


def monitor(days: pd.DataFrame, *, threshold: float = 8.0, ax: Axes | None = None) -> Axes:
    """The cumulative sums in a table from `LoadMonitor.watch`, with their alarms.

    Each day has a bar for the larger of its two sums: upward for high loads, and
    downward, in another colour, for low ones.
    """
    ax, evidence = axes_or_new(ax), days["evidence"]
    sums = {
        "sum for high loads": (evidence[evidence > 0], COLOURS[0]),
        "sum for low loads": (evidence[evidence < 0], COLOURS[2]),
    }
    for label, (heights, colour) in sums.items():
        if len(heights):
            ax.bar(heights.index, heights, width=1, color=colour, lw=0, label=label)
    ax.plot(evidence[days["alarm"]], "v", color=COLOURS[1], ms=5, label="alarm")
    for level in -threshold, threshold:
        ax.axhline(level, color="0.4", linewidth=0.9, linestyle="--")
    ax.xaxis.set_major_locator(months := AutoDateLocator())
    ax.xaxis.set_major_formatter(ConciseDateFormatter(months))
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0)
    return name_axes(ax, "", "Evidence (standard errors)")


def expected(
    table: pd.DataFrame, *, label: str, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """A table from `by_condition`: each prediction with its interval, and the true mean."""
    ax, places = axes_or_new(ax), np.arange(len(table))
    margin = table["high"] - table["predicted"]
    ax.errorbar(places, table["predicted"], margin, fmt="o", ms=5, label="predicted")
    ax.plot(places + 0.2, table["measured"], "x", color=DATA_GREY, mew=1.5, label="true")
    ax.set_xticks(places, [literal(name) for name in table.index])
    ax.set_xlim(-0.5, len(table) - 0.4)
    return name_axes(ax, "", literal(label), title)
