"""The views that every site assessment has."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from helpers import iec
from helpers._labels import require_same_index
from helpers.plots._style import COLOURS, SPEED_LABEL, axes_or_new, name_axes, panels
from helpers.plots.distributions import cloud

_SECTOR = np.radians(30)
_SPEEDS = {"under 5": 5, "5 to 10": 10, "10 to 15": 15, "over 15 m/s": np.inf}
_BLUES = "#c6dbef", "#6baed6", "#2171b5", "#08306b"


def intensity(
    records: pd.DataFrame, table: pd.DataFrame, *, ax: Axes | None = None
) -> Axes:
    """The records' turbulence intensity, beside the normal turbulence of the IEC classes.

    `table` is indexed by speed, and has ``mean_ti`` and ``ti_90`` in per cent.
    """
    ax, speed = axes_or_new(ax), records["speed"]
    cloud(speed, 100 * records["sigma"] / speed, ax=ax).collections[-1].set_alpha(0.35)
    ax.plot(table["ti_90"], "o-", color=COLOURS[0], ms=4, label="90% quantile")
    ax.plot(table["mean_ti"], "s:", color=COLOURS[2], ms=3.5, label="mean")
    grid = np.linspace(3, max(speed.max(), 15) + 1)
    for i, (name, i_ref) in enumerate(iec.I_REF.items()):
        line = 100 * iec.normal_turbulence(grid, i_ref) / grid
        label = None if i else "IEC normal turbulence"
        ax.plot(grid, line, "--", color=COLOURS[1], linewidth=1.2, label=label)
        ax.text(grid[-1] + 0.2, line[-1], name, color=COLOURS[1], va="center", fontsize=8)
    ax.set_ylim(0, max(50, 1.1 * table["ti_90"].max()))
    ax.legend(loc="upper right")
    return name_axes(ax, SPEED_LABEL, "Turbulence intensity (%)")


def wind_rose(speed: pd.Series, sector: pd.Series, *, ax: Axes | None = None) -> Axes:
    """The share of time by speed and by `sector`: its centre in degrees, one of twelve."""
    require_same_index(speed=speed, sector=sector)
    ax = _compass(ax, "Share of time (%)")
    ranges = np.searchsorted(list(_SPEEDS.values()), speed, side="right")
    shares = 100 * pd.crosstab(sector.to_numpy(), ranges, normalize=True)
    shares = shares.reindex(columns=range(len(_SPEEDS)), fill_value=0)
    bottoms = shares.cumsum(axis=1) - shares
    for i, label in enumerate(_SPEEDS):
        bars = np.radians(shares.index), shares[i], 0.9 * _SECTOR, bottoms[i]
        ax.bar(*bars, color=_BLUES[i], label=label)
    _put_scale_clear_of(shares.sum(axis=1), ax)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=2)
    return ax


def turbulence_rose(table: pd.DataFrame, *, ax: Axes | None = None) -> Axes:
    """``mean_ti`` and ``ti_90`` in per cent, indexed by the sector's centre in degrees."""
    ax, closed = _compass(ax, "Turbulence intensity (%)"), pd.concat([table, table[:1]])
    angles = np.radians(closed.index)
    ax.plot(angles, closed["ti_90"], "o-", color=COLOURS[0], ms=4, label="90% quantile")
    ax.plot(angles, closed["mean_ti"], "s:", color=COLOURS[2], ms=3.5, label="mean")
    ax.set_ylim(0, 1.15 * ax.get_ylim()[1])
    _put_scale_clear_of(table["ti_90"], ax)
    ax.set_axisbelow(False)  # the closed lines cross the scale wherever it stands
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.08), ncols=2)
    return ax


def _compass(ax: Any, title: str) -> Axes:
    ax = panels(projection="polar") if ax is None else ax
    ax.set(theta_zero_location="N", theta_direction=-1, title=title)
    ax.set_xticks(np.radians([0, 90, 180, 270]), list("NESW"))
    ax.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    compass: Axes = ax
    return compass


def _put_scale_clear_of(radii: pd.Series, ax: Any) -> None:
    """Write the rings' values between the two neighbouring sectors that reach least far."""
    reach = radii.reindex(range(0, 360, 30)).fillna(0).to_numpy()
    pairs = np.maximum(reach, np.roll(reach, -1))
    ax.set_rlabel_position(15 + 30 * pairs.argmin())
    for label in ax.get_yticklabels():
        label.set(ha="center", va="center", fontsize=8)
        label.set_bbox({"color": "white", "alpha": 0.8, "pad": 0.5})
