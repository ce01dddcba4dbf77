"""Figures that set a sample beside distributions, for any chapter."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap, LogNorm, to_rgb
from matplotlib.patches import Ellipse
from matplotlib.patheffects import withStroke
from matplotlib.typing import ColorType
from numpy.typing import ArrayLike

from helpers._checks import Array, as_finite
from helpers._labels import in_order, require_same_index
from helpers._laws import Law
from helpers.mixtures import GaussianMixture
from helpers.plots._em_steps import em_steps
from helpers.plots._style import (
    DATA_GREY,
    axes_or_new,
    line_style,
    literal,
    name_axes,
    nth_colour,
)

__all__ = ["cloud", "components", "density", "density_contours", "em_steps", "exceedance"]

# The lightest grey must still show a lone point in the tail.
_GREYS = LinearSegmentedColormap.from_list("cloud", ["0.66", "0.12"])


def cloud(
    x: ArrayLike, y: ArrayLike, *, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """A scatter plot of many points, darker where they crowd."""
    require_same_index(x=x, y=y)
    ax, x, y = axes_or_new(ax), as_finite(x, "x"), as_finite(y, "y")
    counts, x_edges, y_edges = np.histogram2d(x, y, bins=240)
    i, j = np.nonzero(counts)
    order = np.argsort(counts[i, j])
    i, j = i[order], j[order]
    # One dot for each cell, at its points' mean, so that a lone point stays in place.
    xs, ys = (np.histogram2d(x, y, (x_edges, y_edges), weights=w)[0][i, j] for w in (x, y))
    n = counts[i, j]
    ax.scatter(xs / n, ys / n, s=6, c=n, cmap=_GREYS, norm=LogNorm(), linewidths=0)
    return name_axes(ax, "$x_1$", "$x_2$", title)


def components(
    mixture: GaussianMixture,
    points: ArrayLike,
    *,
    shares: ArrayLike | None = None,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Points in a plane, and each component's ellipse at two standard deviations.

    `shares` has a row for each point and a column for each component, and blends the
    components' colours. Without it the points are grey.
    """
    require_same_index(points=points, shares=shares)
    points = as_finite(in_order(points, mixture.names, "points"), "points")
    ax = axes_or_new(ax)
    colours = [to_rgb(nth_colour(j)) for j in range(len(mixture.weights))]
    blend = (
        "0.6" if shares is None else np.clip(as_finite(shares, "shares") @ colours, 0, 1)
    )
    ax.scatter(points[:, 0], points[:, 1], s=5, color=blend, alpha=0.45, linewidths=0)
    for j, colour in enumerate(colours):
        _ellipse(ax, mixture.means[j], mixture.covariances[j], colour)
    return name_axes(ax, "$x_1$", "$x_2$", title)


def density_contours(
    densities: Mapping[str, Any],
    *,
    levels: ArrayLike,
    reach: float,
    ax: Axes | None = None,
) -> Axes:
    """Lines of equal density within `reach` of zero, for named objects with a `pdf`."""
    ax, side = axes_or_new(ax), np.linspace(-reach, reach, 241)
    grid = np.stack(np.meshgrid(side, side), axis=-1)
    powers = np.sort(np.log10(as_finite(levels, "levels")))
    for i, (name, law) in enumerate(densities.items()):
        style, heights = line_style(i), np.log10(law.pdf(grid) + 1e-300)
        lines = ax.contour(
            side,
            side,
            heights,
            powers,
            colors=style["color"],
            linestyles=[style["linestyle"]],
        )
        ax.plot([], label=literal(name), **style)
        for power, path in zip(powers, lines.get_paths(), strict=True):
            if i == 0 and len(points := np.asarray(path.vertices)):
                x, y = points[points.sum(axis=1).argmax()]
                box = {"color": "white", "pad": 0.5}
                ax.text(x, y, f"$10^{{{power:.3g}}}$", ha="center", va="center", bbox=box)
    ax.legend(loc="upper left")
    return name_axes(ax, "$x_1$", "$x_2$")


def density(
    values: ArrayLike,
    laws: Mapping[str, Law],
    *,
    label: str,
    log: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """A histogram of `values`, which are in m/s, under each distribution's density.

    `laws` maps each name in the legend to a distribution with a ``pdf``.
    """
    ax, values = axes_or_new(ax), as_finite(values, "values")
    sns.histplot(x=values, bins=45, stat="density", color="0.78", linewidth=0, ax=ax)
    x = np.linspace(min(values.min(), 0), 1.1 * values.max(), 400)
    for i, (name, law) in enumerate(laws.items()):
        ax.plot(x, law.pdf(x), label=literal(name), **line_style(i))
    if log:
        one_record = 45 / len(values) / np.ptp(values)
        ax.set(yscale="log", ylim=(one_record / 10, 2 * ax.get_ylim()[1]))
    else:
        ax.legend()
    return name_axes(ax, label, "Density (s/m)")


def exceedance(
    values: ArrayLike,
    laws: Mapping[str, Law],
    *,
    label: str,
    span: tuple[float, float],
    floor: float = 1e-8,
    ax: Axes | None = None,
) -> Axes:
    """The share of `values` above each level, and each distribution's.

    `laws` maps each name in the legend to a distribution with an ``sf``. `span` is the
    pair of the lowest and the highest level.
    """
    ax, x = axes_or_new(ax), np.linspace(*span, 400)
    exceedance_dots(ax, as_finite(values, "values"), DATA_GREY, label="sample")
    for i, (name, law) in enumerate(laws.items()):
        ax.plot(x, law.sf(x), label=literal(name), **line_style(i))
    ax.set(yscale="log", xlim=span, ylim=(floor, 1.5))
    ax.legend()
    return name_axes(ax, label, "Probability of exceedance")


def exceedance_dots(
    ax: Axes,
    values: Array,
    colour: ColorType,
    *,
    label: str | None = None,
    marker: str = "o",
) -> None:
    """Every one of the largest values, and a thinning selection of the rest."""
    ranks = np.unique(np.geomspace(1, len(values), 60).astype(int))
    levels, shares = np.sort(values)[-ranks], ranks / (len(values) + 1)
    ax.plot(levels, shares, marker, color=colour, ms=3.5, mfc="none", mew=0.8, label=label)


def _ellipse(ax: Axes, mean: Array, covariance: Array, colour: ColorType) -> None:
    variances, directions = np.linalg.eigh(covariance)
    width, height = 4 * np.sqrt(variances)
    angle = np.degrees(np.arctan2(directions[1, 0], directions[0, 0]))
    centre = (mean[0], mean[1])
    rim = Ellipse(centre, width, height, angle=angle, fill=False, color=colour, lw=1.8)
    rim.set_path_effects([withStroke(linewidth=3.2, foreground="white")])
    ax.add_patch(rim)
    ax.plot(*centre, "o", color=colour, mec="white", ms=6)
