"""The figure of a quality report."""

from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from helpers.plots._style import COLOURS, MARKERS, axes_or_new, name_axes
from helpers.quality import Report

__all__ = ["faults"]

_MARKERS = f"{MARKERS}X"  # one for each of the six faults


def faults(report: Report, *, title: str | None = None, ax: Axes | None = None) -> Axes:
    """The speed against time, over a row of marks for each fault that was found."""
    ax = axes_or_new(ax)
    sound = report.without(["impossible"])["speed"]
    ax.plot(sound, ".", color="0.6", markersize=1.2, rasterized=True)
    found = report.faults.loc[:, report.faults.any()]
    row_height = 0.06 * max(sound.max(), 1)
    for row, (name, flagged) in enumerate(found.items(), start=1):
        # A fault keeps its look, whichever others were found.
        i = list(report.faults).index(name)
        marks = 0 * flagged[flagged.to_numpy()] - row * row_height
        ax.plot(marks, _MARKERS[i], color=COLOURS[i], markersize=3, label=str(name))
    if found.size:
        ax.legend(title="Faults", loc="lower left", bbox_to_anchor=(1, 0), markerscale=1.5)
    ax.set_yticks([tick for tick in ax.get_yticks() if 0 <= tick <= sound.max()])
    ax.xaxis.set_major_locator(dates := AutoDateLocator())
    ax.xaxis.set_major_formatter(ConciseDateFormatter(dates))
    return name_axes(ax, "", "Mean speed (m/s)", title)
