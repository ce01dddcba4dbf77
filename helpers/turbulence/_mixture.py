"""A Gaussian mixture as the joint model of speed and sigma."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helpers._checks import Array, as_floats, as_non_negative, warn
from helpers._laws import Law, TailLaw
from helpers.mixtures import GaussianMixture, fit_gaussian
from helpers.mixtures._gaussian import first_alone, second_given_first
from helpers.mixtures._univariate import UnivariateMixture
from helpers.turbulence._screening import screened

_POOLED_SIZES = (8, 12, 16)
_RECORDS_FOR_FULL_SIZE = 40_000


@dataclass(frozen=True, eq=False)
class MixtureModel:
    """A Gaussian mixture of speed and a power of sigma, cut off at zero.

    A Gaussian gives some probability to negative values. It is removed, first from the
    distribution of speed and then from that of sigma at each speed. The rest is rescaled.

    Attributes
    ----------
    mixture : GaussianMixture
        Of speed and ``sigma**power``.
    power : float
        1 is the paper's model, 0.5 the square root, and 0 stands for the logarithm.
    """

    mixture: GaussianMixture
    power: float = 1.0

    def __post_init__(self) -> None:
        _require_power(self.power)
        if self.mixture.means.shape[1] != 2:
            raise ValueError("mixture must have two variables, speed and then sigma")

    @property
    def speed(self) -> Law:
        """The distribution of the ten-minute mean speed."""
        return _Positive(first_alone(self.mixture), 1.0)

    def sigma_given(self, speed: ArrayLike) -> Law:
        """The distribution of sigma at each speed."""
        speed = as_non_negative(speed, "speed")
        return _Positive(second_given_first(self.mixture, speed), self.power)


def fit(speed: ArrayLike, sigma: ArrayLike, *, seed: int = 0) -> MixtureModel:
    """Fit a joint model of speed and sigma, made of Gaussian mixtures alone.

    It is the average of three Gaussian mixtures of speed and √sigma, with 8, 12 and 16
    components. With n records, under 40,000, those sizes are multiplied by √(n / 40,000).
    It suits sampling and the body of the distribution. For a 50-year level use
    `design_turbulence`, which fits the tail separately.

    Parameters
    ----------
    speed, sigma : array_like
        Ten-minute records in m/s. Those with NaN or zero are dropped, with a warning.
        Coarsely rounded values are spread at random over their step. A spike in sigma
        is kept, with a warning, and can raise the contour severalfold.
    seed : int
        Seeds the starts of the fits, and the spreading.
    """
    points = _points(speed, sigma, 0.5, seed)
    shrinkage = min(1, np.sqrt(len(points) / _RECORDS_FOR_FULL_SIZE))
    members = [
        # Averaging does the work of restarts here.
        fit_points(points, 0.5, int(np.ceil(size * shrinkage)), seed=seed, n_starts=1)
        for size in _POOLED_SIZES
    ]
    pool = GaussianMixture(
        np.concatenate([member.weights for member in members]) / len(members),
        np.concatenate([member.means for member in members]),
        np.concatenate([member.covariances for member in members]),
        converged=all(member.converged for member in members),
        collapsed=any(member.collapsed for member in members),
    )
    return MixtureModel(pool, 0.5)


def fit_mixture(
    speed: ArrayLike,
    sigma: ArrayLike,
    n_components: int = 8,
    *,
    power: float = 1.0,
    seed: int = 0,
) -> MixtureModel:
    """Fit one mixture. The defaults are those of Zhang and Natarajan (2022).

    Parameters
    ----------
    speed, sigma : array_like
        Ten-minute records in m/s, which are treated as in `fit`.
    n_components : int
        The number of Gaussians.
    power : float
        Fit to ``sigma**power``, from 0 to 1, where 0 stands for the logarithm.
    seed : int
        Seeds the starts of EM.

    Returns
    -------
    `MixtureModel`
        The distribution of speed, and of sigma at any speed.
    """
    _require_power(power)
    points = _points(speed, sigma, power, seed)
    return MixtureModel(fit_points(points, power, n_components, seed=seed), power)


def _require_power(power: float) -> None:
    if not 0 <= power <= 1:
        raise ValueError(f"power must lie from 0 (the logarithm) to 1, got {power}")


def fit_points(points: Array, power: float, size: int, **options: Any) -> GaussianMixture:
    """`fit_gaussian`, with its report of a collapse put in the user's terms."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mixture = fit_gaussian(points, size, **options)
    second = {1: "sigma", 0.5: "√sigma", 0: "log sigma"}.get(power, f"sigma**{power}")
    for note in caught:
        warn(
            str(note.message).replace("near (", f"near (speed, {second}) = ("),
            note.category,
        )
    return mixture


def _points(speed: ArrayLike, sigma: ArrayLike, power: float, seed: int) -> Array:
    speed, sigma = screened(speed, sigma, seed)
    return np.column_stack([speed, _transformed(sigma, power)])


def _transformed(x: Array, power: float) -> Array:
    with np.errstate(divide="ignore"):
        return x**power if power else np.log(x)


@dataclass(frozen=True)
class _Positive(TailLaw):
    """The distribution of a positive x whose power follows `mixture`."""

    mixture: UnivariateMixture
    power: float

    @property
    def _log_mass(self) -> Array:
        return self.mixture.logsf(0.0 if self.power else -np.inf)

    def logsf(self, x: ArrayLike) -> Array:
        y = _transformed(np.maximum(as_floats(x, "x"), 0), self.power)
        return np.minimum(self.mixture.logsf(y) - self._log_mass, 0)

    def pdf(self, x: ArrayLike) -> Array:
        x = as_floats(x, "x")
        positive = np.where(x <= 0, 1.0, x)
        slope = (self.power or 1) * positive ** (self.power - 1)
        log_density = self.mixture.logpdf(_transformed(positive, self.power))
        return np.where(x <= 0, 0, slope * np.exp(log_density - self._log_mass))[()]

    def _inverse_logsf(self, log_q: Array) -> Array:
        y = self.mixture.inverse_logsf(log_q + self._log_mass)
        return np.maximum(y, 0) ** (1 / self.power) if self.power else np.exp(y)
