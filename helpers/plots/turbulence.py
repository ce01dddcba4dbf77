"""Figures of the primer and chapter 1."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from matplotlib.ticker import NullFormatter
from numpy.typing import ArrayLike

from helpers import iec
from helpers._checks import Array, warn, wind_records
from helpers._laws import to_score
from helpers.plots._style import (
    COLOURS,
    MARKERS,
    SIGMA_LABEL,
    SPEED_LABEL,
    axes_or_new,
    line_style,
    literal,
    name_axes,
)
from helpers.plots.distributions import cloud, exceedance_dots
from helpers.turbulence import Contour, JointModel

__all__ = [
    "band",
    "contours",
    "density_by_speed",
    "exceedance_by_speed",
    "held_out",
    "normal_scores",
    "records",
]

_HALF_BIN = 1.0  # m/s


def records(
    table: pd.DataFrame, *, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """The cloud of a table's ``speed`` and ``sigma``."""
    speed, sigma, _ = wind_records(table["speed"], table["sigma"])
    return name_axes(cloud(speed, sigma, ax=ax), SPEED_LABEL, SIGMA_LABEL, title)


def contours(
    table: pd.DataFrame,
    curves: Mapping[str, Contour],
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Named contours around a table's records."""
    ax = records(table, title=title, ax=ax)
    for i, (name, contour) in enumerate(curves.items()):
        ax.plot(contour.speed, contour.sigma, label=literal(name), **line_style(i))
    ax.legend(loc="upper left")
    return ax


def normal_scores(table: pd.DataFrame, contour: Contour, *, ax: Axes | None = None) -> Axes:
    """The records after the Rosenblatt transform, where the contour is a circle."""
    speed, sigma, _ = wind_records(table["speed"], table["sigma"])
    z1 = to_score(contour.model.speed, speed)
    z2 = to_score(contour.model.sigma_given(speed), sigma)
    ax = cloud(z1, z2, ax=ax)
    ax.add_patch(Circle((0, 0), contour.beta, fill=False, color=COLOURS[0], lw=1.7))
    ax.set_aspect("equal")
    ax.autoscale_view()
    return name_axes(ax, "$z_1$, from speed", r"$z_2$, from $\sigma$ given speed")


def exceedance_by_speed(
    table: pd.DataFrame,
    model: JointModel,
    *,
    speeds: Sequence[float],
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Exceedance of sigma in bins 2 m/s wide: records as marks, the model as lines."""
    ax, x = axes_or_new(ax), np.linspace(0, 1.15 * table["sigma"].max(), 200)
    for i, name, in_bin, sigma in _bins(table, speeds):
        exceedance_dots(ax, sigma, COLOURS[i], label=name, marker=MARKERS[i])
        ax.plot(x, model.sigma_given(in_bin).sf(x[:, None]).mean(axis=1), color=COLOURS[i])
    ax.set(yscale="log", ylim=(2e-5, 1.5))
    ax.legend(loc="lower left", handletextpad=0, borderaxespad=0.1)
    return name_axes(ax, SIGMA_LABEL, "Probability of exceedance", title)


def density_by_speed(
    table: pd.DataFrame,
    model: JointModel,
    *,
    speeds: Sequence[float],
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Density of sigma in bins 2 m/s wide: records as bars, the model as lines."""
    ax, x = axes_or_new(ax), np.linspace(0, table["sigma"].max(), 200)
    for i, name, in_bin, sigma in _bins(table, speeds):
        ax.hist(sigma, "rice", density=True, color=COLOURS[i], alpha=0.3, linewidth=0)
        heights = model.sigma_given(in_bin).pdf(x[:, None]).mean(axis=1)
        ax.plot(x, heights, color=COLOURS[i], label=name)
    ax.legend()
    return name_axes(ax, SIGMA_LABEL, "Density (s/m)", title)


def held_out(
    ratios: pd.DataFrame, *, factor: float, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """Observed over expected exceedances: a row for each k, a column for each line.

    The ratios within `factor` of one are shaded. Those below 0.1 are drawn at 0.1.
    """
    ax = axes_or_new(ax)
    ax.axhspan(1 / factor, factor, color="0.9", zorder=0)
    ax.axhline(1, color="0.5", linewidth=0.8)
    for i, (name, column) in enumerate(ratios.clip(lower=0.1).items()):
        ax.plot(
            column,
            marker=MARKERS[i % len(MARKERS)],
            ms=5,
            label=literal(name),
            **line_style(i),
        )
    ax.set(yscale="log", ylim=(0.09, 7), xticks=ratios.index)
    ax.set_yticks([0.1, 0.2, 0.5, 1, 2, 5], ["≤ 0.1", "0.2", "0.5", "1", "2", "5"])
    ax.yaxis.set_minor_formatter(NullFormatter())
    return name_axes(ax, "Components $k$", "Observed / expected", title)


def band(
    table: pd.DataFrame,
    levels: pd.DataFrame,
    *,
    v_ave: float = 10.0,
    ax: Axes | None = None,
) -> Axes:
    """A result of `design_turbulence` or `contour_band`, over the records.

    The IEC extreme turbulence is drawn for the turbine class that `v_ave` stands for.
    """
    ax, speed = records(table, ax=ax), levels.index.to_numpy()
    ax.plot(levels["sigma"], color=COLOURS[0], label="Estimate")
    lower, upper = levels["lower"], levels["upper"]
    ax.fill_between(
        speed, lower, upper, color=COLOURS[0], alpha=0.2, lw=0, label="Interval"
    )
    classes = {mean: f"turbine class {name}" for name, mean in iec.V_AVE.items()}
    turbine = classes.get(v_ave, f"annual mean {v_ave:g} m/s")
    reach = np.array([speed.min(), table["speed"].max() + 1])
    for i, (name, i_ref) in enumerate(iec.I_REF.items()):
        line = iec.extreme_turbulence(reach, i_ref, v_ave=v_ave)
        label = None if i else f"IEC extreme turbulence, {turbine}"
        ax.plot(reach, line, "--", color=COLOURS[1], linewidth=1.2, label=label)
        ax.text(reach[1] + 0.2, line[1], name, color=COLOURS[1], va="center")
    ax.set_ylim(top=1.15 * ax.get_ylim()[1])  # room for the legend
    ax.legend(loc="upper left")
    return ax


def _bins(
    table: pd.DataFrame, speeds: Sequence[float]
) -> Iterator[tuple[int, str, ArrayLike, Array]]:
    """For each bin: its number, its name, speeds that stand for it, and its sigmas."""
    if len(speeds) > len(MARKERS):
        raise ValueError(f"one panel holds at most {len(MARKERS)} speeds; use two panels")
    speed, sigma, _ = wind_records(table["speed"], table["sigma"])
    for i, centre in enumerate(speeds):
        inside = (speed >= centre - _HALF_BIN) & (speed < centre + _HALF_BIN)
        if inside.any():
            typical = np.quantile(speed[inside], np.arange(0.025, 1, 0.05))
            yield i, f"{centre:g} m/s", typical, sigma[inside]
        else:
            warn(
                f"no record lies within {_HALF_BIN:g} m/s of {centre:g} m/s; bin not drawn"
            )
