"""The classical distributions of extremes, as one formula.

Each is a standard variable y, bent by a shape ξ, then scaled and shifted:

    load = location + scale (exp(ξ y) - 1) / ξ.

The distribution of y sets the family. At ξ = 0 the bend is a straight line.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from helpers._checks import Array


class Standard(ABC):
    """The distribution of y."""

    @abstractmethod
    def logpdf(self, y: Array) -> Array: ...

    @abstractmethod
    def logsf(self, y: Array) -> Array: ...

    @abstractmethod
    def level(self, log_p: Array) -> Array:
        """The inverse of `logsf`."""


class _Largest(Standard):
    def logpdf(self, y: Array) -> Array:
        return -y - np.exp(-y)

    def logsf(self, y: Array) -> Array:
        return np.where(y > 40, -y, np.log(-np.expm1(-np.exp(-y))))

    def level(self, log_p: Array) -> Array:
        return np.where(log_p < -40, -log_p, -np.log(-np.log1p(-np.exp(log_p))))


class _Smallest(Standard):
    def logpdf(self, y: Array) -> Array:
        return y - np.exp(y)

    def logsf(self, y: Array) -> Array:
        return -np.exp(y)

    def level(self, log_p: Array) -> Array:
        return np.log(-log_p)


class _Normal(Standard):
    def logpdf(self, y: Array) -> Array:
        return -(y**2 + np.log(2 * np.pi)) / 2

    def logsf(self, y: Array) -> Array:
        return log_ndtr(-y)

    def level(self, log_p: Array) -> Array:
        return -ndtri_exp(log_p)


class _Exponential(Standard):
    def logpdf(self, y: Array) -> Array:
        return np.where(y >= 0, -y, -np.inf)

    def logsf(self, y: Array) -> Array:
        return -np.maximum(y, 0)

    def level(self, log_p: Array) -> Array:
        return -log_p


@dataclass(frozen=True)
class Family:
    """A standard distribution and the shapes that it may take."""

    name: str
    standard: Standard
    shapes: tuple[float, float]


FAMILIES = {
    family.name: family
    for family in (
        Family("gev", _Largest(), (-1, 1)),
        Family("gumbel", _Largest(), (0, 0)),
        # ξ is one over the usual shape, so ξ = 0 is the limit of an infinite one.
        Family("weibull", _Smallest(), (0, 4)),
        # A straight line, fitted to the logarithm of the load.
        Family("lognormal", _Normal(), (0, 0)),
    )
}
PARETO = Family("pareto", _Exponential(), (-1, 1))


def bend(y: Array, shape: float) -> Array:
    return np.expm1(shape * y) / shape if shape else y


def unbend(z: Array, shape: float) -> Array:
    """The inverse of `bend`: infinite at and beyond the end of its range."""
    return np.log1p(np.maximum(shape * z, -1)) / shape if shape else z


@dataclass(frozen=True)
class Member:
    """One distribution of a family."""

    family: Family
    location: float
    scale: float
    shape: float

    @np.errstate(all="ignore")
    def logsf(self, x: Array) -> Array:
        return self.family.standard.logsf(self._reduced(x))

    @np.errstate(all="ignore")
    def logpdf(self, x: Array) -> Array:
        y = self._reduced(x)
        density = self.family.standard.logpdf(y) - self.shape * y - np.log(self.scale)
        return np.where(np.isinf(y), -np.inf, density)

    @np.errstate(all="ignore")
    def level(self, log_p: Array) -> Array:
        y = self.family.standard.level(log_p)
        return self.location + self.scale * bend(y, self.shape)

    def _reduced(self, x: Array) -> Array:
        return unbend((x - self.location) / self.scale, self.shape)
