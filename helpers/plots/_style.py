"""One look for every figure."""

from typing import Any

import matplotlib.pyplot as plt
import seaborn as sns
from matplotlib.axes import Axes

# Okabe and Ito's colours, which readers with colour blindness can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", (0, (1, 1)), (0, (5, 1, 1, 1, 1, 1)))
MARKERS = "os^Dv"
DATA_GREY = "0.35"
SPEED_LABEL = "Mean speed $u$ (m/s)"
SIGMA_LABEL = r"Standard deviation $\sigma$ (m/s)"
PAGE_WIDTH = 7.6  # inches: the book's text column


def use_style() -> None:
    """Give all later Matplotlib figures the book's style."""
    settings = {
        "axes.grid": True,
        "axes.linewidth": 0.9,
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 10.5,
        "figure.constrained_layout.use": True,
        "figure.dpi": 130,
        "figure.figsize": (PAGE_WIDTH, 4.0),
        "grid.color": "0.92",
        "legend.edgecolor": "none",
        "legend.fontsize": 9,
        "legend.framealpha": 0.85,
        "lines.linewidth": 1.7,
        **{f"{axis}tick.major.size": 3.5 for axis in "xy"},
        **{f"{axis}tick.minor.size": 2 for axis in "xy"},
    }
    sns.set_theme("notebook", "ticks", list(COLOURS), font_scale=0.85, rc=settings)


def panels(
    columns: int = 1,
    rows: int = 1,
    *,
    height: float = 3.2,
    share: bool = False,
    projection: str | None = None,
) -> Any:
    """The axes of a new figure as wide as the page: one, or a flat array of them.

    `height` is that of one row, in inches. With `share`, all have the same scales.
    `projection` may be ``"3d"``.
    """
    size = (PAGE_WIDTH, height * rows)
    options: dict[str, Any] = {"sharex": share, "sharey": share, "figsize": size}
    _, grid = plt.subplots(rows, columns, subplot_kw={"projection": projection}, **options)
    return grid.ravel() if rows * columns > 1 else grid


def axes_or_new(ax: Axes | None) -> Axes:
    return plt.subplots()[1] if ax is None else ax


def nth_colour(i: int) -> str:
    """The palette starts again when it runs out."""
    return COLOURS[i % len(COLOURS)]


def line_style(i: int) -> dict[str, Any]:
    """Lines differ in dashes as well as colour, so that they survive a grey printout."""
    return {"color": nth_colour(i), "linestyle": DASHES[i % len(DASHES)]}


def literal(text: object) -> str:
    """A user's label as Matplotlib must be given it to show it unchanged."""
    escaped = str(text).replace("$", r"\$")
    # A legend would skip a label that starts with an underscore.
    return f" {escaped}" if escaped.startswith("_") else escaped


def name_axes(ax: Axes, x: str, y: str, title: str | None = None) -> Axes:
    """Label the axes, except those that a panel shares with its neighbour."""
    spec = ax.get_subplotspec()
    shares_x = len(ax.get_shared_x_axes().get_siblings(ax)) > 1
    shares_y = len(ax.get_shared_y_axes().get_siblings(ax)) > 1
    if spec is None or spec.is_last_row() or not shares_x:
        ax.set_xlabel(x)
    if spec is None or spec.is_first_col() or not shares_y:
        ax.set_ylabel(y)
    if title is not None:
        ax.set_title(literal(title))
    return ax


def legend_above(ax: Axes, columns: int = 4) -> None:
    """One legend for a whole figure, from the labels in this panel."""
    handles, labels = ax.get_legend_handles_labels()
    ax.figure.legend(handles, labels, loc="outside upper center", ncols=columns)
