"""A campaign's maxima, each with the share of the turbine's life that it stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from helpers._checks import Array, as_finite, warn
from helpers._labels import require_same_index
from helpers._speed_bins import bin_runs

FEWEST_MAXIMA = 50
_FEWEST_IN_BINS = 12  # six seeds at two speeds


@dataclass(frozen=True)
class Sample:
    """Loads in rising order, with weights that sum to one in a whole sample.

    Where the runs' speeds are known, `edges` and `speeds` are the bins' ends and means,
    and `widest_bin` is the largest range of speeds within one.
    """

    loads: Array
    weights: Array
    bins: NDArray[np.intp]
    edges: Array | None = None
    speeds: Array | None = None
    widest_bin: float = np.inf

    @cached_property
    def exceedance(self) -> Array:
        """The weight above each load and half of its own: (i - 0.5) / N from the top."""
        return np.cumsum(self.weights[::-1])[::-1] - self.weights / 2

    def where(self, chosen: Any) -> "Sample":
        return Sample(self.loads[chosen], self.weights[chosen], self.bins[chosen])

    def tail(self, share: float, fewest: int = 10) -> "Sample":
        """The largest loads that make up this `share`, or else the `fewest` largest."""
        n = max(int(np.sum(self.exceedance < share)), fewest)
        tail = self.where(slice(-min(n, len(self.loads) - 1), None))
        if np.count_nonzero(np.diff(tail.loads)) < 3:
            raise ValueError(
                f"the {len(tail.loads)} largest maxima take fewer than four values, too "
                "few for a tail; look for clipping or coarse rounding"
            )
        return tail

    def resampled(self, rng: np.random.Generator) -> "Sample":
        """As many runs from each bin as it has, drawn with replacement."""
        drawn = np.concatenate([rng.choice(runs, len(runs)) for runs in self._runs_by_bin])
        return self.where(np.repeat(np.arange(drawn.max() + 1), np.bincount(drawn)))

    @cached_property
    def _runs_by_bin(self) -> list[NDArray[np.intp]]:
        return [np.flatnonzero(self.bins == i) for i in np.unique(self.bins)]


def read_sample(
    maxima: ArrayLike, speed: ArrayLike | None, wind: Any, edges: ArrayLike | None
) -> Sample:
    loads = as_finite(maxima, "maxima")
    if loads.ndim != 1:
        raise ValueError(f"maxima must be one column, got shape {loads.shape}")
    require_maxima(len(loads), FEWEST_MAXIMA if speed is None else _FEWEST_IN_BINS)
    _check_loads(loads)
    order = np.argsort(loads, kind="stable")
    if speed is None:
        if wind is not None or edges is not None:
            raise ValueError("wind and bins need speed, the mean wind speed of each run")
        return Sample(loads[order], np.full(len(loads), 1 / len(loads)), 0 * order)

    speeds = as_finite(speed, "speed")
    require_same_index(maxima=maxima, speed=speed)
    if speeds.shape != loads.shape:
        raise ValueError(
            "speed must give the mean wind of each run, with the same length as maxima; "
            "give a distribution of wind speeds as wind="
        )
    edges, speeds, bins, weights = bin_runs(speeds, edges, wind)
    counts = np.bincount(bins)
    centres = np.bincount(bins, speeds) / counts
    widest = max(np.ptp(speeds[bins == i]) for i in range(len(counts)))
    return Sample(loads[order], weights[order], bins[order], edges, centres, widest)


def require_maxima(n: int, fewest: int) -> None:
    if n < fewest:
        raise ValueError(
            f"too few maxima: got {n}, and this fit needs at least {fewest}; add runs. "
            "The default method takes as few as six seeds a bin, if it is given speed="
        )


def _check_loads(loads: Array) -> None:
    low, high = np.quantile(loads, [0.01, 0.99])
    if low == high:
        raise ValueError("the maxima are nearly all the same; check the column")
    if (far := np.abs(loads - np.median(loads)) > 30 * (high - low)).any():
        raise ValueError(
            f"{far.sum()} of the maxima, such as {loads[far][0]:g}, lie absurdly far from "
            "the rest; remove missing-data flags and runs that diverged"
        )
    if loads.max() <= 0:
        warn(
            "no maximum is positive, and the fit extrapolates upward; for the extreme of "
            "a negative load, pass its minima with their sign changed"
        )
    if (ties := np.sum(loads == loads.max())) >= 5:
        warn(
            f"{ties} runs share the largest load, {loads.max():g}; if it is clipped or "
            "the runs are repeats, the extrapolation is too low"
        )
