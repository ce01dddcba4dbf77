"""A campaign's bins of wind speed, and the share of the time that each run stands for."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from helpers._checks import Array, as_floats, warn
from helpers._nominal import nominal_speeds

_CUT_IN, _CUT_OUT, _BIN_WIDTH = 3.0, 25.0, 2.0  # m/s
_CLASS_I = stats.rayleigh(scale=10 * np.sqrt(2 / np.pi))
_MOST_WEIGHT_RATIO = 1e6


class BinnedRuns(NamedTuple):
    edges: Array
    speeds: Array  # of each run: its nominal one, if the campaign has those
    bins: NDArray[np.intp]
    weights: Array  # they sum to one


def bin_runs(speeds: Array, edges: ArrayLike | None, wind: Any) -> BinnedRuns:
    nominal = nominal_speeds(speeds)
    speeds = speeds if nominal is None else nominal
    edges = _default_edges(nominal) if edges is None else as_floats(edges, "bins")
    bins = _bin_numbers(speeds, edges)
    weights = _bin_weights(np.bincount(bins), edges, wind)
    return BinnedRuns(edges, speeds, bins, weights[bins])


def _default_edges(nominal: Array | None) -> Array:
    """A bin about each nominal speed if the runs have those, else the standard's bins."""
    if nominal is None:
        return np.arange(_CUT_IN, _CUT_OUT + 1, _BIN_WIDTH)
    centres = np.unique(nominal)
    if len(centres) == 1:
        raise ValueError(
            "all runs have one wind speed; add runs at the others, or give that speed's "
            "bin as bins=, for the load in that wind alone"
        )
    steps = np.diff(centres)
    first = max(centres[0] - steps[0] / 2, min(_CUT_IN, centres[0]))
    last = min(centres[-1] + steps[-1] / 2, max(_CUT_OUT, centres[-1]))
    if steps.max() > 1.2 * _BIN_WIDTH:
        gap = steps.argmax()
        warn(
            f"there are no runs between {centres[gap]:.3g} and {centres[gap + 1]:.3g} m/s, "
            "so those at either side stand in for them; add runs, or confirm it with bins="
        )
    if first > _CUT_IN + 1.2 or last < _CUT_OUT - 1.2:
        warn(
            f"the runs stand for {first:.3g} to {last:.3g} m/s, so the result holds for "
            "a turbine that always runs in that range; add runs, or confirm it with bins="
        )
    return np.array([first, *(centres[:-1] + steps / 2), last])


def _bin_numbers(speeds: Array, edges: Array) -> NDArray[np.intp]:
    if edges.ndim != 1 or len(edges) < 2 or not np.all(np.diff(edges) > 0):
        raise ValueError("bins must be the rising edges of the wind speed bins, in m/s")
    if (outside := (speeds < edges[0]) | (speeds > edges[-1])).any():
        raise ValueError(
            f"{outside.sum()} run(s), such as one at {speeds[outside][0]:.4g} m/s, lie "
            f"outside {edges[0]:g} to {edges[-1]:g} m/s; remove them or pass wider bins="
        )
    bins = np.searchsorted(edges[1:-1], speeds, side="right")
    if len(empty := np.setdiff1d(np.arange(len(edges) - 1), bins)):
        raise ValueError(
            f"{len(empty)} wind speed bin(s) are empty, the first from {edges[empty[0]]:g} "
            f"to {edges[empty[0] + 1]:g} m/s; add runs there, or pass other edges as bins="
        )
    return bins


def _bin_weights(counts: NDArray[np.intp], edges: Array, wind: Any) -> Array:
    """The weight of one run in each bin: Eq. 2 of Zhang and Dimitrov (2023), rescaled."""
    if wind is not None and not hasattr(wind, "sf"):
        raise ValueError(
            "wind must be a frozen scipy.stats distribution, such as "
            "stats.weibull_min(2, scale=9)"
        )
    shares = -np.diff((_CLASS_I if wind is None else wind).sf(edges))
    if not shares.sum() > 0.01:
        raise ValueError("wind gives these bins almost no probability; check its scale")
    shares = np.maximum(shares / shares.sum(), 1 / _MOST_WEIGHT_RATIO**2)
    shares /= shares.sum()
    surprise = np.sum((counts - counts.sum() * shares) ** 2 / (counts.sum() * shares))
    if wind is None and stats.chi2.sf(surprise, len(counts)) < 1e-6:
        warn(
            "the runs were weighted to a Rayleigh wind with a mean of 10 m/s (IEC class "
            "I); pass wind= to confirm that, or to name your site's own distribution"
        )
    return shares / counts
