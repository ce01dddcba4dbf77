"""The distribution of mean speed: the measured histogram, ending in a Weibull tail."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from helpers._checks import Array, as_floats
from helpers._laws import TailLaw

BIN_WIDTH = 0.1  # m/s
_TAIL_SHARE = 0.02


@dataclass(frozen=True, eq=False)
class SpeedDistribution(TailLaw):
    """`above` is the probability beyond each of `edges`. Past the last, ln S ∝ u**shape."""

    edges: Array
    above: Array
    shape: float

    def logsf(self, x: ArrayLike) -> Array:
        x = np.maximum(as_floats(x, "x"), 0)
        body = np.log(np.interp(x, self.edges, self.above))
        return body * np.maximum(x / self.edges[-1], 1) ** self.shape

    def pdf(self, x: ArrayLike) -> Array:
        x = as_floats(x, "x")
        heights = np.concatenate([[0], -np.diff(self.above) / BIN_WIDTH, [0]])
        body = heights[np.searchsorted(self.edges, x, side="right")]
        hazard = -self.shape * self.logsf(x) / np.maximum(x, self.edges[-1])
        return np.where(x < self.edges[-1], body, hazard * self.sf(x))[()]

    def _inverse_logsf(self, log_q: Array) -> Array:
        body = np.interp(-np.exp(log_q), -self.above, self.edges)
        return body * np.maximum(log_q / np.log(self.above[-1]), 1) ** (1 / self.shape)


def fit_speed(counts: Array) -> SpeedDistribution:
    """From the number of records in each bin, the first of which starts at zero."""
    # A trace in every bin keeps the distribution invertible.
    above = np.cumsum((counts + 1e-6)[::-1])[::-1]
    above /= above[0]
    first = max(int(np.sum(above >= _TAIL_SHARE)) - 1, 1)
    edges = BIN_WIDTH * np.arange(len(counts), dtype=float)
    log_ratio = np.log((edges[first:] + BIN_WIDTH / 2) / edges[first])

    def negative_log_likelihood(shape: float) -> float:
        logsf = np.log(above[first]) * np.exp(shape * log_ratio)
        return -counts[first:] @ (np.log(shape) + shape * log_ratio + logsf)

    best = optimize.minimize_scalar(negative_log_likelihood, bounds=(0.5, 10))
    return SpeedDistribution(edges[: first + 1], above[: first + 1], best.x)
