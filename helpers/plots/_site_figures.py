"""The smaller figures of a site's report, and the keeping of each as a picture."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from helpers.plots._style import SPEED_LABEL, literal, name_axes, panels


@contextmanager
def closed_on_failure() -> Iterator[None]:
    """A step that stops halfway must leave no half of a figure in the notebook."""
    earlier = set(plt.get_fignums())
    try:
        yield
    except Exception:
        for figure in set(plt.get_fignums()) - earlier:
            plt.close(figure)
        raise


def latest_as_png() -> bytes:
    plt.savefig(picture := BytesIO(), format="png")
    return picture.getvalue()


def trends(intensities: pd.DataFrame) -> None:
    ax = intensities.plot(style=["o-", "s--"], ms=3, ax=panels(height=2.8))
    name_axes(ax, SPEED_LABEL, "Mean turbulence intensity (%)")


def return_levels(curves: Mapping[str, pd.DataFrame]) -> None:
    """A panel for each label, from ``load``, ``low``, ``high`` and any ``mixture``."""
    axes = np.ravel(panels(1, len(curves), height=2.6))
    for ax, (label, curve) in zip(axes, curves.items(), strict=True):
        ax.semilogx(curve["load"], label="estimate")
        band = curve["low"], curve["high"]
        ax.fill_between(curve.index, *band, alpha=0.2, linewidth=0, label="90% interval")
        if "mixture" in curve:
            ax.plot(curve["mixture"], "--", label="Gaussian mixture, for comparison")
        ax.legend(loc="upper left")
        name_axes(ax, "Return period (years)", literal(label))


def lifetime_loads(speed: pd.Series, loads: Mapping[str, tuple[pd.Series, float]]) -> None:
    """A panel for each label, with the runs' fatigue loads and the one for a life."""
    axes = np.ravel(panels(1, len(loads), height=2.4))
    for ax, (label, (runs, lifetime)) in zip(axes, loads.items(), strict=True):
        ax.plot(speed, runs, ".", color="0.5", markersize=3, label="runs")
        ax.axhline(lifetime, label="lifetime load")
        ax.legend(loc="upper left")
        name_axes(ax, SPEED_LABEL, literal(label))


def bars(table: pd.DataFrame) -> None:
    """A panel for each column."""
    axes = np.ravel(panels(1, table.shape[1], height=1.2))
    for ax, (label, values) in zip(axes, table.items(), strict=True):
        drawn = ax.barh(values.index, values, height=0.6)
        ax.bar_label(drawn, fmt=_three_digits, padding=3)
        ax.margins(x=0.1)
        ax.invert_yaxis()  # in the order of the table
        ax.set_xlabel(literal(label))


def _three_digits(value: float) -> str:
    return np.format_float_positional(value, precision=3, fractional=False, trim="-")
