"""Three densities for the wind within a window: section 5.3 of Calif et al. (2008)."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from scipy.optimize.elementwise import find_root
from scipy.special import gammaln, ndtr

from helpers._checks import Array, as_finite, as_non_negative


class _GramCharlier(NamedTuple):
    """Each field has a row for each window."""

    mean: Array
    sigma: Array
    skewness: Array
    excess: Array

    def pdf(self, x: Array) -> Array:
        z = (x - self.mean) / self.sigma
        cubic, quartic = z**3 - 3 * z, z**4 - 6 * z**2 + 3
        factor = 1 + self.skewness / 6 * cubic + self.excess / 24 * quartic
        return factor * stats.norm.pdf(z) / self.sigma

    def cdf(self, x: Array) -> Array:
        z = (x - self.mean) / self.sigma
        terms = self.skewness / 6 * (z * z - 1) + self.excess / 24 * z * (z * z - 3)
        return ndtr(z) - terms * np.exp(-z * z / 2) / np.sqrt(2 * np.pi)


class _BiWeibull(NamedTuple):
    """Each field has the left side's values and then the right's."""

    weights: Array
    shapes: Array
    scales: Array

    @np.errstate(over="ignore", invalid="ignore", divide="ignore")
    def pdf(self, x: Array) -> Array:
        logs = stats.weibull_min.logpdf(x, self.shapes, 0, self.scales)
        return np.sum(self.weights * np.exp(logs), axis=0)

    @np.errstate(over="ignore")
    def cdf(self, x: Array) -> Array:
        return np.sum(self.weights * -np.expm1(-((x / self.scales) ** self.shapes)), axis=0)


def densities(window: ArrayLike, at: ArrayLike) -> pd.DataFrame:
    """Three densities fitted to one window's wind, at the speeds `at`, in s/m.

    ``Gaussian`` matches two moments. ``Gram-Charlier`` matches four, and can be negative.
    ``bi-Weibull`` splits the speeds into two groups by two-means, and matches the mean
    and variance of each.
    """
    at = np.ravel(as_finite(at, "at"))
    laws = _fit(_sorted(np.reshape(window, (1, -1))))
    return pd.DataFrame({name: law.pdf(at)[0] for name, law in laws.items()}, at)


def distances(windows: ArrayLike) -> pd.DataFrame:
    """The Kolmogorov–Smirnov distance from each window (row) to each of its `densities`.

    The usual p-values do not hold for these, because the seconds are not independent
    and the densities were fitted to them.
    """
    wind = _sorted(windows)
    middles = (np.arange(wind.shape[1]) + 0.5) / wind.shape[1]
    parts = [
        pd.DataFrame(
            {n: abs(law.cdf(part) - middles).max(axis=1) for n, law in _fit(part).items()}
        )
        for part in np.array_split(wind, len(wind) // 500 + 1)
    ]
    table = pd.concat(parts, ignore_index=True) + middles[0]
    return table.set_axis(windows.index) if isinstance(windows, pd.DataFrame) else table


def _sorted(windows: ArrayLike) -> Array:
    wind = as_non_negative(windows, "the wind")
    if wind.ndim != 2 or wind.shape[1] < 10 or np.any(np.ptp(wind, axis=1) == 0):
        raise ValueError("each window must be a row of ten or more speeds that vary")
    return np.sort(wind, axis=1)


def _fit(wind: Array) -> dict[str, _GramCharlier | _BiWeibull]:
    mean, sigma = wind.mean(axis=1, keepdims=True), wind.std(axis=1, keepdims=True)
    z = (wind - mean) / sigma
    skewness, kurtosis = (np.mean(z * z * z**p, axis=1, keepdims=True) for p in (1, 2))
    return {
        "Gaussian": _GramCharlier(mean, sigma, 0 * mean, 0 * mean),
        "Gram-Charlier": _GramCharlier(mean, sigma, skewness, kurtosis - 3),
        "bi-Weibull": _bi_weibull(wind, z),
    }


def _bi_weibull(wind: Array, z: Array) -> _BiWeibull:
    # Two-means on a line: try every cut, and keep the most variance between the sides.
    n = wind.shape[1]
    sizes = np.arange(1, n)
    cut = np.argmax(np.cumsum(z, axis=1)[:, :-1] ** 2 / (sizes * (n - sizes)), axis=1)
    left = np.arange(n) <= cut[:, None]
    sides = np.array([left, ~left])
    counts = sides.sum(axis=2, keepdims=True)
    means = np.maximum(np.sum(sides * wind, axis=2, keepdims=True) / counts, 1e-9)
    variances = np.sum(sides * (wind - means) ** 2, axis=2, keepdims=True) / counts

    def excess(inverse: Array, goal: Array) -> Array:
        return gammaln(1 + 2 * inverse) - 2 * gammaln(1 + inverse) - goal

    goal = np.log1p(np.maximum(variances / means**2, 1e-8))
    inverse_shapes = find_root(excess, (1e-5, 50), args=(goal,)).x
    scales = means / np.exp(gammaln(1 + inverse_shapes))
    return _BiWeibull(counts / n, 1 / inverse_shapes, scales)
