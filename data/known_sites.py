"""Simulated sites whose 50-year contour is known exactly.

`DESIGN` guided the choices in `turbulence.design_turbulence`. `UNSEEN` had no part in them.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import signal, stats

from helpers import iec, turbulence
from helpers._checks import Array
from helpers._laws import Law, TailLaw
from helpers.turbulence._joint import from_scores

RECORDS_PER_YEAR = 365 * 144

# The shares of a normal score's variance, by their correlation from one record to the next.
_SPEED_MEMORY = {0.993: 0.9, 0.8: 0.1}
_SIGMA_MEMORY = {0.99: 0.3, 0.8: 0.4, 0.0: 0.3}


@dataclass(frozen=True)
class Site:
    """A joint model, and whether a small share of its records are fronts."""

    speed: Law
    conditional: Callable[[Array], Law]
    has_fronts: bool = False

    def sigma_given(self, speed: ArrayLike) -> Law:
        return self.conditional(np.asarray(speed, dtype=float))


@dataclass(frozen=True)
class _TwoKinds(TailLaw):
    """Records of a usual kind, and a share of another."""

    usual: Law
    other: Law
    share: Array | float

    def pdf(self, x: ArrayLike) -> Array:
        return (1 - self.share) * self.usual.pdf(x) + self.share * self.other.pdf(x)

    def logsf(self, x: ArrayLike) -> Array:
        return np.log((1 - self.share) * self.usual.sf(x) + self.share * self.other.sf(x))

    def _inverse_logsf(self, log_q: Array) -> Array:
        q = np.clip(np.exp(log_q), 1e-30, 1 - 1e-15)
        low, high = np.sort([self.usual.isf(q), self.other.isf(q)], axis=0)
        for _ in range(20):
            middle = (low + high) / 2
            too_low = self.logsf(middle) > log_q
            low, high = np.where(too_low, middle, low), np.where(too_low, high, middle)
        return (low + high) / 2


def _lognormal(mean: Array, spread: Array | float) -> Law:
    log_variance = np.log1p((spread / mean) ** 2)
    return stats.lognorm(np.sqrt(log_variance), scale=mean * np.exp(-log_variance / 2))


def _gamma(mean: Array, spread: Array | float) -> Law:
    return stats.gamma((mean / spread) ** 2, scale=spread**2 / mean)


def _iec(edition: int) -> Callable[[Array], Law]:
    return iec.TurbulenceModel(0.12, _COASTAL, edition=edition).sigma_given


def _wide_lognormal(u: Array) -> Law:
    return _lognormal(0.25 + 0.105 * u, 0.15 + 0.016 * u)


def _wide_gamma(u: Array) -> Law:
    return _gamma(0.25 + 0.105 * u, 0.15 + 0.016 * u)


def _scaled_fronts(u: Array) -> Law:
    mean = 0.12 * (0.75 * u + 3.8)
    return _TwoKinds(_lognormal(mean, 0.168), _lognormal(1.5 * mean, 0.3 * mean), 0.005)


def _added_fronts(u: Array) -> Law:
    mean = 0.25 + 0.105 * u
    return _TwoKinds(_wide_gamma(u), _gamma(mean + 0.9, 0.55), 0.005)


def _rare_fronts(u: Array) -> Law:
    mean = 0.12 * (0.75 * u + 3.8)
    return _TwoKinds(_lognormal(mean, 0.168), _lognormal(mean + 0.7, 0.35), 0.001)


def _mild_fronts(u: Array) -> Law:
    mean, spread = 0.25 + 0.105 * u, 0.15 + 0.016 * u
    return _TwoKinds(_wide_gamma(u), _lognormal(1.4 * mean, 1.4 * spread), 0.005)


def _gumbel(u: Array) -> Law:
    return stats.gumbel_r(0.45 + 0.09 * u, 0.08 + 0.008 * u)


def _nakagami(u: Array) -> Law:
    return stats.nakagami(1.5 + 0.25 * u, scale=0.3 + 0.12 * u)


def _offshore(u: Array) -> Law:
    """Inverse Gaussian, about a mean that curves upward as the waves grow."""
    mean, spread = 0.35 + 0.02 * u + 0.0022 * u**2, 0.12 + 0.007 * u
    relative_variance = (spread / mean) ** 2
    return stats.invgauss(relative_variance, scale=mean / relative_variance)


def _day_and_night(u: Array) -> Law:
    """Quiet stable air and lively convective air, which strong wind mixes into one."""
    neutral, contrast = 0.2 + 0.1 * u, 0.4 * np.exp(-u / 12)
    night = _gamma(neutral * (1 - contrast), 0.16 * neutral)
    day = _gamma(neutral * (1 + contrast), 0.12 + 0.13 * neutral)
    return _TwoKinds(night, day, 0.4)


def _squalls(u: Array) -> Law:
    """Events of much the same size at every speed, over a light Weibull tail."""
    usual = iec.TurbulenceModel(0.14, _COASTAL, edition=4).sigma_given(u)
    return _TwoKinds(usual, _lognormal(1.3 + 0.08 * u, 0.45), 0.005)


def _gusty_spells(u: Array) -> Law:
    """One record in a hundred has a mean a quarter higher, and twice the scatter."""
    mean, spread = 0.3 + 0.1 * u, 0.14 + 0.01 * u
    return _TwoKinds(_gamma(mean, spread), _gamma(1.25 * mean, 2 * spread), 0.01)


_COASTAL = stats.weibull_min(2.35, scale=11.61)
_INLAND = stats.weibull_min(2.0, scale=8.5)
_GUSTY = stats.weibull_min(1.8, scale=9.5)

DESIGN = {
    "IEC lognormal": Site(_COASTAL, _iec(3)),
    "IEC Weibull": Site(_COASTAL, _iec(4)),
    "wide gamma": Site(_INLAND, _wide_gamma),
    "wide lognormal": Site(_INLAND, _wide_lognormal),
    "scaled fronts": Site(_COASTAL, _scaled_fronts, has_fronts=True),
    "added fronts": Site(_INLAND, _added_fronts, has_fronts=True),
    "rare fronts": Site(_COASTAL, _rare_fronts, has_fronts=True),
    "mild fronts": Site(_INLAND, _mild_fronts, has_fronts=True),
}
UNSEEN = {
    "Gumbel": Site(_GUSTY, _gumbel),
    "Nakagami": Site(_INLAND, _nakagami),
    "offshore": Site(_COASTAL, _offshore),
    "day and night": Site(_GUSTY, _day_and_night),
    "squalls": Site(_COASTAL, _squalls, has_fronts=True),
    "gusty spells": Site(_GUSTY, _gusty_spells, has_fronts=True),
}


def simulate(site: turbulence.JointModel, years: float, seed: int) -> pd.DataFrame:
    """Consecutive records of a site, as persistent as measured ones."""
    rng, n = np.random.default_rng(seed), round(years * RECORDS_PER_YEAR)
    z1 = _persistent_scores(_SPEED_MEMORY, n, rng)
    z2 = _persistent_scores(_SIGMA_MEMORY, n, rng)
    speed, sigma = from_scores(site, z1, z2)
    time = pd.date_range("2020-01-01", periods=n, freq="10min", name="time")
    return pd.DataFrame({"speed": speed, "sigma": sigma}, time)


def _persistent_scores(
    memory: dict[float, float], n: int, rng: np.random.Generator
) -> Array:
    """A standard normal series that is a sum of first-order autoregressive ones."""
    total = np.zeros(n)
    for correlation, share in memory.items():
        shocks = rng.standard_normal(n)
        shocks[1:] *= np.sqrt(1 - correlation**2)
        total += np.sqrt(share) * signal.lfilter([1], [1, -correlation], shocks)
    return total
