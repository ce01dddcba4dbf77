"""A generalised Weibull tail of sigma that varies with speed, and its likelihood.

Beyond the level m that is exceeded with probability p, the level exceeded with
probability q is m + a((ln q / ln p)^ρ − 1)/ρ. An exponential tail has ρ = 1 and a
Gaussian one about 1/2. ln m, ln a and ρ are splines in speed.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, optimize
from scipy.interpolate import CubicSpline

from helpers._checks import Array

CALM = 2.0  # m/s; below it a cup stalls, and its sigma says little about the wind
N_KNOTS = 7
_OFFSET = 4.0  # m/s; sigma is roughly proportional to speed plus this
_LEAST_SHAPE = 0.01


def spline_basis(speed: Array, last_knot: float) -> Array:
    """The weight of each knot at each speed: a natural cubic spline in ln(speed + 4)."""
    knots = np.linspace(np.log(CALM + _OFFSET), np.log(last_knot + _OFFSET), N_KNOTS)
    spline = CubicSpline(knots, np.eye(N_KNOTS), bc_type="natural")
    position = np.log(np.maximum(speed, CALM) + _OFFSET)
    inside = np.minimum(position, knots[-1])
    return spline(inside) + np.multiply.outer(position - inside, spline(knots[-1], 1))


@dataclass(frozen=True, eq=False)
class Tail:
    """The tail at some speeds: p, m, a and ρ of the module's formula."""

    probability: float
    start: Array
    scale: Array
    shape: Array

    @classmethod
    def from_knots(cls, probability: float, knots: Array, basis: Array) -> "Tail":
        log_start, log_scale, shape = np.moveaxis(basis @ knots.T, -1, 0)
        shape = np.maximum(shape, _LEAST_SHAPE)
        return cls(probability, np.exp(log_start), np.exp(log_scale), shape)

    def __getitem__(self, index: NDArray[np.intp]) -> "Tail":
        return Tail(
            self.probability, self.start[index], self.scale[index], self.shape[index]
        )

    def inverse_logsf(self, log_q: Array | float) -> Array:
        growth = (log_q / np.log(self.probability)) ** self.shape
        return self.start + self.scale * (growth - 1) / self.shape

    def logsf(self, sigma: Array) -> Array:
        return _Terms(self, sigma).logsf

    def logpdf(self, sigma: Array) -> Array:
        return _Terms(self, sigma).logpdf


class _Terms:
    """What the likelihood and its derivatives share, at values of sigma.

    With x = (sigma − m)/a, ln S = ln p · exp(g) and g = ln(1 + ρx)/ρ. Below m, g is
    continued by its Taylor series, so that no trial step of a fit leaves the support.
    """

    def __init__(self, tail: Tail, sigma: Array) -> None:
        self.tail = tail
        self.x = (sigma - tail.start) / tail.scale
        self.above, self.below = np.maximum(self.x, 0), np.minimum(self.x, 0)
        self.rise, self.fall = 1 + tail.shape * self.above, 1 - tail.shape * self.below
        self.log_rise = np.log(self.rise)
        g = self.log_rise / tail.shape + self.below - tail.shape * self.below**2 / 2
        self.g = np.clip(g, -30, 30)
        self.logsf = np.log(tail.probability) * np.exp(self.g)

    @property
    def logpdf(self) -> Array:
        hazard = -np.log(self.tail.probability) * self.fall / self.tail.scale
        return self.logsf + self.g - self.log_rise + np.log(hazard)

    @property
    def logcdf(self) -> Array:
        return np.log(-np.expm1(self.logsf))

    def logpdf_slopes(self) -> Array:
        """The derivatives by ln m, ln a and ρ, as three rows."""
        bend = self.tail.shape / (self.rise * self.fall)
        slopes = self._through_g(1 + self.logsf, also_by_x=-bend)
        slopes[1] -= 1
        slopes[2] -= self.x / (self.rise * self.fall)
        return slopes * self._free

    def logcdf_slopes(self) -> Array:
        by_g = self.logsf * np.exp(self.logsf) / np.expm1(self.logsf)
        return self._through_g(by_g) * self._free

    @property
    def _free(self) -> Array:
        always = np.ones_like(self.x)
        return np.array([always, always, self.tail.shape > _LEAST_SHAPE])

    def _through_g(self, by_g: Array, also_by_x: Array | float = 0.0) -> Array:
        tail = self.tail
        by_x = by_g * self.fall / self.rise + also_by_x
        g_by_shape = (self.above / self.rise - self.log_rise / tail.shape) / tail.shape
        by_shape = by_g * (g_by_shape - self.below**2 / 2)
        return np.array([-by_x * tail.start / tail.scale, -by_x * self.x, by_shape])


@dataclass(frozen=True, eq=False)
class Exceedances:
    """Records in narrow bins of speed. Those below a threshold are only counted.

    `basis`, `threshold` and `n_below` have a row for each bin. `bin`, `sigma` and
    `copies` have one for each record above the threshold.
    """

    basis: Array
    threshold: Array
    n_below: Array
    bin: NDArray[np.intp]
    sigma: Array
    copies: Array


@dataclass(frozen=True, eq=False)
class Prior:
    """A Gaussian prior on the knots, by its mean and precision matrix."""

    mean: Array
    precision: Array


def fit_knots(
    probability: float, data: Exceedances, prior: Prior, start: Array
) -> tuple[Array, bool]:
    """The knots of highest posterior density, and whether the search converged.

    The likelihood is censored: a record below the threshold enters by the probability
    of being there. So the tail comes out right even where the threshold is a little off.
    """
    # In these coordinates the posterior is nearly round, and few steps are needed.
    information = _information(probability, data, start) + prior.precision
    unwhiten = linalg.inv(linalg.cholesky(information))

    def objective(position: Array) -> tuple[float, Array]:
        knots = start + (unwhiten @ position).reshape(3, N_KNOTS)
        value, slopes = log_likelihood(probability, data, knots)
        departure = (knots - prior.mean).ravel()
        pull = prior.precision @ departure
        return float(departure @ pull) / 2 - value, (pull - slopes.ravel()) @ unwhiten

    with np.errstate(all="ignore"):
        result = optimize.minimize(
            objective,
            np.zeros(3 * N_KNOTS),
            jac=True,
            method="L-BFGS-B",
            options={"gtol": 0.01, "ftol": 0, "maxiter": 500},
        )
    knots = start + (unwhiten @ result.x).reshape(3, N_KNOTS)
    return knots, bool(np.abs(result.jac).max() < 0.5)


def log_likelihood(
    probability: float, data: Exceedances, knots: Array
) -> tuple[float, Array]:
    """The censored log-likelihood, and its derivatives by the knots."""
    tail = Tail.from_knots(probability, knots, data.basis)
    below, above = _Terms(tail, data.threshold), _Terms(tail[data.bin], data.sigma)
    value = data.n_below @ below.logcdf + data.copies @ above.logpdf
    by_bin = data.n_below * below.logcdf_slopes()
    for row, slopes in zip(by_bin, above.logpdf_slopes(), strict=True):
        row += np.bincount(data.bin, data.copies * slopes, len(row))
    return float(value), by_bin @ data.basis


def _information(probability: float, data: Exceedances, knots: Array) -> Array:
    """Roughly the Fisher information, from a few quantiles of the tail in each bin."""
    tail = Tail.from_knots(probability, knots, data.basis)
    n_records = data.n_below + np.bincount(data.bin, data.copies, len(data.n_below))
    information = np.zeros((3 * N_KNOTS, 3 * N_KNOTS))
    for depth, weight in zip(*np.polynomial.laguerre.laggauss(3), strict=True):
        sigma = tail.inverse_logsf(np.log(probability) - depth)
        slopes = _Terms(tail, sigma).logpdf_slopes()
        by_knot = (slopes.T[:, :, None] * data.basis[:, None, :]).reshape(len(sigma), -1)
        information += (by_knot.T * (weight * probability * n_records)) @ by_knot
    return information
