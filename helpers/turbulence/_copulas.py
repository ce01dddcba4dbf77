"""A Weibull speed and a lognormal sigma, joined by a copula."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize.elementwise import find_root
from scipy.special import log_ndtr, ndtri_exp

from helpers._checks import Array, as_floats, as_non_negative, wind_records
from helpers._laws import Law, TailLaw, from_score, to_score

_EDGE = 1e-300  # keeps probabilities off 0 and 1, where a copula has no conditional


@dataclass(frozen=True)
class GaussianCopula:
    """The Nataf model: the normal scores of speed and sigma have correlation `rho`."""

    speed: Law
    sigma: Law
    rho: float

    def __post_init__(self) -> None:
        if not -1 < self.rho < 1:
            raise ValueError(f"rho must lie strictly between -1 and 1, got {self.rho}")

    def sigma_given(self, speed: ArrayLike) -> Law:
        """The distribution of sigma at each speed."""
        score = np.clip(to_score(self.speed, as_non_negative(speed, "speed")), -37, 37)
        return _GaussianConditional(
            self.sigma, stats.norm(self.rho * score, np.sqrt(1 - self.rho**2))
        )


@dataclass(frozen=True)
class GumbelCopula:
    """A copula whose extremes come together, the more so as `theta` rises from 1."""

    speed: Law
    sigma: Law
    theta: float

    def __post_init__(self) -> None:
        if not 1 <= self.theta < np.inf:
            raise ValueError(
                f"theta must be at least 1, got {self.theta}: a Gumbel copula needs "
                "sigma to rise with speed; use the Gaussian one"
            )

    def sigma_given(self, speed: ArrayLike) -> Law:
        """The distribution of sigma at each speed."""
        depth = _depth(self.speed, as_non_negative(speed, "speed"))
        return _GumbelConditional(self.sigma, depth, self.theta)


def fit_copula(
    speed: ArrayLike, sigma: ArrayLike, family: str = "gaussian"
) -> GaussianCopula | GumbelCopula:
    """Fit the marginals by maximum likelihood, and the copula to Kendall's tau.

    Parameters
    ----------
    speed, sigma : array_like
        Ten-minute records in m/s. Those with NaN or zero are dropped, with a warning.
    family : {"gaussian", "gumbel"}
        The kind of copula.

    Returns
    -------
    JointModel
        Its ``speed`` is a frozen Weibull and its ``sigma`` a frozen lognormal
        distribution. The copula's parameter is ``rho`` or ``theta``.
    """
    if family not in ("gaussian", "gumbel"):
        raise ValueError(f"family must be 'gaussian' or 'gumbel', got {family!r}")
    speed, sigma, _ = wind_records(speed, sigma)
    tau = stats.kendalltau(speed, sigma).statistic if len(speed) > 2 else np.nan
    if not abs(tau) < 1 - 1e-9:
        raise ValueError(
            "speed and sigma must both vary, and not in lockstep; check that they are "
            "two measured columns"
        )
    weibull = stats.weibull_min(
        *stats.weibull_min.fit(speed, 2, floc=0, scale=speed.mean())
    )
    lognormal = stats.lognorm(*stats.lognorm.fit(sigma, floc=0))
    if family == "gumbel":
        return GumbelCopula(weibull, lognormal, float(1 / (1 - tau)))
    return GaussianCopula(weibull, lognormal, float(np.sin(np.pi * tau / 2)))


@dataclass(frozen=True)
class _GaussianConditional(TailLaw):
    """Sigma when its normal score follows `scores`."""

    marginal: Law
    scores: Any

    def logsf(self, x: ArrayLike) -> Array:
        return self.scores.logsf(to_score(self.marginal, x))

    def pdf(self, x: ArrayLike) -> Array:
        z = np.clip(to_score(self.marginal, x), -37, 37)
        return self.marginal.pdf(x) * np.exp(self.scores.logpdf(z) - stats.norm.logpdf(z))

    def _inverse_logsf(self, log_q: Array) -> Array:
        z = self.scores.mean() - self.scores.std() * ndtri_exp(log_q)
        return from_score(self.marginal, z)


@dataclass(frozen=True)
class _GumbelConditional(TailLaw):
    """With x and y the depths of speed and sigma, and d = log(1 + (y/x)^θ)/θ, the
    conditional cdf is exp(-x (e^d - 1) - (θ - 1) d). This form cancels no digits."""

    marginal: Law
    depth: Array
    theta: float

    def _minus_log_cdf(self, d: Array, depth: Array) -> Array:
        return depth * np.expm1(d) + (self.theta - 1) * d

    def _d(self, y: Array) -> Array:
        return np.logaddexp(0, self.theta * (np.log(y) - np.log(self.depth))) / self.theta

    def logsf(self, x: ArrayLike) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            d = self._d(_depth(self.marginal, x))
            return _log_complement(-self._minus_log_cdf(d, self.depth))

    def pdf(self, x: ArrayLike) -> Array:
        y = _depth(self.marginal, x)
        d = self._d(y)
        slope = (self.depth * np.exp(d) + self.theta - 1) * -np.expm1(-self.theta * d) / y
        return self.marginal.pdf(x) * slope * np.exp(y - self._minus_log_cdf(d, self.depth))

    def _inverse_logsf(self, log_q: Array) -> Array:
        target, depth = np.broadcast_arrays(-_log_complement(log_q), self.depth)
        bounded = np.clip(target, _EDGE, -np.log(_EDGE))

        def excess(d: Array, *args: Any) -> Array:
            return self._minus_log_cdf(d, args[0]) / args[1] - 1

        twice = 2 * bounded
        most = np.minimum(np.log1p(twice / depth), twice / (depth + self.theta - 1))
        d = find_root(excess, (0, most), args=(depth, bounded)).x
        y = depth * np.exp(d) * (-np.expm1(-self.theta * d)) ** (1 / self.theta)
        y = np.where(target == bounded, y, target)
        return from_score(self.marginal, ndtri_exp(-y))


def _depth(marginal: Law, x: ArrayLike) -> Array:
    """Minus the logarithm of the cdf, exact in both tails."""
    depth = -log_ndtr(to_score(marginal, as_floats(x, "x")))
    return np.clip(depth, _EDGE, -np.log(_EDGE))


def _log_complement(log_p: Array) -> Array:
    """log(1 - p) from log p."""
    with np.errstate(divide="ignore"):
        return np.where(log_p < -1, np.log1p(-np.exp(log_p)), np.log(-np.expm1(log_p)))
