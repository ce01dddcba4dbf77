"""The weighted mean behind `design_turbulence`, as a model that held-out weeks can test."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from helpers import turbulence
from helpers._checks import Array
from helpers._laws import Law, TailLaw

_LEAST_LOG_Q, _MOST_LOG_Q = -40.0, np.log(0.05)


@dataclass(frozen=True)
class MeanTail:
    """Each level of sigma is the weighted mean of those of `tails`."""

    tails: list[turbulence.TailModel]

    @property
    def speed(self) -> Law:
        return self.tails[0].speed

    def sigma_given(self, speed: ArrayLike) -> Law:
        laws = [tail.sigma_given(speed) for tail in self.tails]
        return _MeanQuantiles(laws, [tail.weight for tail in self.tails])


def fit_mean_tail(speed: ArrayLike, sigma: ArrayLike, seed: int = 0) -> MeanTail:
    return MeanTail(list(turbulence.fit_tails(speed, sigma, seed=seed).values()))


@dataclass(frozen=True)
class _MeanQuantiles(TailLaw):
    """Its survival function is right for the highest 5%, and flat below them."""

    laws: list[Law]
    weights: list[float]

    def pdf(self, x: ArrayLike) -> Array:
        raise NotImplementedError("the held-out test needs only levels and exceedances")

    def logsf(self, x: ArrayLike) -> Array:
        x = np.asarray(x)
        low, high = np.full(x.shape, _LEAST_LOG_Q), np.full(x.shape, _MOST_LOG_Q - 1e-9)
        for _ in range(16):
            middle = (low + high) / 2
            too_rare = self._inverse_logsf(middle) > x
            low, high = np.where(too_rare, middle, low), np.where(too_rare, high, middle)
        return (low + high) / 2

    def _inverse_logsf(self, log_q: Array) -> Array:
        levels = [law.isf(np.exp(log_q)) for law in self.laws]
        return np.average(levels, axis=0, weights=self.weights)
