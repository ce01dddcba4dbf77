"""What the package asks of a distribution in one variable."""

from abc import ABC, abstractmethod
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from helpers._checks import Array, as_probability


class Law(Protocol):
    """The part of a frozen `scipy.stats` distribution that is used here."""

    def pdf(self, x: Any, /) -> Any: ...
    def cdf(self, x: Any, /) -> Any: ...
    def sf(self, x: Any, /) -> Any: ...
    def ppf(self, q: Any, /) -> Any: ...
    def isf(self, q: Any, /) -> Any: ...


class TailLaw(ABC):
    """A distribution made from the logarithm of its survival function, and the inverse."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> Array: ...

    @abstractmethod
    def logsf(self, x: ArrayLike) -> Array: ...

    @abstractmethod
    def _inverse_logsf(self, log_q: Array) -> Array: ...

    def sf(self, x: ArrayLike) -> Array:
        return np.exp(self.logsf(x))

    def cdf(self, x: ArrayLike) -> Array:
        return np.abs(np.expm1(self.logsf(x)))

    def isf(self, q: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            return self._inverse_logsf(np.log(as_probability(q, "q")))

    def ppf(self, q: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            return self._inverse_logsf(np.log1p(-as_probability(q, "q")))


def to_score(distribution: Law, x: ArrayLike) -> Array:
    """The standard normal value with the same probability as `x`, exact in both tails."""
    above = distribution.sf(x)
    return np.where(above < 0.5, -ndtri(above), ndtri(distribution.cdf(x)))


def from_score(distribution: Law, z: Array) -> Array:
    """The inverse of `to_score`."""
    tail, upper = ndtr(-np.abs(z)), z > 0
    # A probability of zero needs no search for a root.
    return np.where(upper, distribution.isf(tail * upper), distribution.ppf(tail * ~upper))
