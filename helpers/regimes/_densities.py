"""Three densities for the wind within a window: section 5.3 of Calif et al. (2008)."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import optimize, stats
from scipy.optimize.elementwise import find_root
from scipy.special import expit, gammaln, log_expit, logit, ndtr

from helpers._checks import Array, as_finite, as_non_negative

_CALM = 0.01  # m/s; a speed of zero has no Weibull likelihood
_NARROWEST = 0.02  # a component's least width, as a share of the window's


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


def densities(
    window: ArrayLike, at: ArrayLike, *, bi_weibull: str = "moments"
) -> pd.DataFrame:
    """Three densities fitted to one window's wind, at the speeds `at`, in s/m.

    ``Gaussian`` matches two moments. ``Gram-Charlier`` matches four, and can be negative.
    ``bi-Weibull`` splits the speeds into two groups by k-means, and matches the mean
    and variance of each. That makes two peaks even where the wind has one. With
    ``bi_weibull="likelihood"`` it goes on from there to the maximum of the likelihood,
    which lets the two overlap, and takes some milliseconds a window.
    """
    at = np.ravel(as_finite(at, "at"))
    fits = _fit(_sorted(np.reshape(window, (1, -1))), bi_weibull)
    return pd.DataFrame({name: fit.pdf(at)[0] for name, fit in fits.items()}, at)


def distances(
    windows: ArrayLike, *, bi_weibull: str = "moments", held_out: bool = False
) -> pd.DataFrame:
    """The Kolmogorov–Smirnov distance from each window (row) to each of its `densities`.

    The usual p-values do not hold for these, because the seconds are not independent
    and the densities were fitted to them. That also favours the density with the most
    parameters. With `held_out`, each is fitted to the first, third, ... minute of the
    window, and judged on the other minutes.
    """
    fitted = judged = _sorted(windows)
    if held_out:
        if fitted.shape[1] < 120:
            raise ValueError("held_out needs windows of two minutes or more, at 1 Hz")
        wind, odd = np.asarray(windows), np.arange(fitted.shape[1]) // 60 % 2 == 1
        fitted, judged = _sorted(wind[:, ~odd]), _sorted(wind[:, odd])
    middles = (np.arange(judged.shape[1]) + 0.5) / judged.shape[1]
    parts = []
    for rows in np.array_split(np.arange(len(fitted)), len(fitted) // 500 + 1):
        fits = _fit(fitted[rows], bi_weibull)
        gaps = {name: abs(fit.cdf(judged[rows]) - middles) for name, fit in fits.items()}
        parts.append(pd.DataFrame({name: gap.max(axis=1) for name, gap in gaps.items()}))
    table = pd.concat(parts, ignore_index=True) + middles[0]
    return table.set_axis(windows.index) if isinstance(windows, pd.DataFrame) else table


def _sorted(windows: ArrayLike) -> Array:
    wind = as_non_negative(windows, "the wind")
    refuse_histograms(wind)
    if wind.ndim != 2 or wind.shape[1] < 10 or np.any(np.ptp(wind, axis=1) == 0):
        raise ValueError("each window must be a row of ten or more speeds that vary")
    return np.sort(wind, axis=1)


def refuse_histograms(windows: Array) -> None:
    """Shares would pass for light wind, and give results that look sound."""
    if windows.size and np.allclose(windows.sum(axis=-1), 1):
        raise ValueError(
            "each row sums to one, as a histogram does; pass the wind itself, "
            "from regimes.windows"
        )


def _fit(wind: Array, bi_weibull: str) -> dict[str, _GramCharlier | _BiWeibull]:
    if bi_weibull not in ("moments", "likelihood"):
        raise ValueError(
            f"bi_weibull must be 'moments' or 'likelihood', got {bi_weibull!r}"
        )
    mean, sigma = wind.mean(axis=1, keepdims=True), wind.std(axis=1, keepdims=True)
    z = (wind - mean) / sigma
    skewness, kurtosis = (np.mean(z * z * z**p, axis=1, keepdims=True) for p in (1, 2))
    two_sides = _bi_weibull(wind, z)
    if bi_weibull == "likelihood":
        two_sides = _maximise_likelihood(wind, two_sides)
    return {
        "Gaussian": _GramCharlier(mean, sigma, 0 * mean, 0 * mean),
        "Gram-Charlier": _GramCharlier(mean, sigma, skewness, kurtosis - 3),
        "bi-Weibull": two_sides,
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


def _maximise_likelihood(wind: Array, start: _BiWeibull) -> _BiWeibull:
    """The logarithm of a Weibull variable has a Gumbel distribution, with a location
    and a width. Standardised, those suit an optimiser better than shape and scale."""
    logs = np.log(np.maximum(wind, _CALM))
    centre = logs.mean(axis=1, keepdims=True)
    spread = np.maximum(logs.std(axis=1, keepdims=True), 1e-12)
    locations = (np.log(np.maximum(start.scales, _CALM)) - centre) / spread
    log_widths = -np.log(start.shapes * spread)
    guesses = np.hstack([logit(start.weights[0]), *locations, *log_widths])
    bounds = [(-7, 7)] + [(-25, 25)] * 2 + [(np.log(_NARROWEST), 3)] * 2

    fits = [
        optimize.minimize(_gumbel_loss, guess, (y,), "L-BFGS-B", True, bounds=bounds).x
        for guess, y in zip(guesses, (logs - centre) / spread, strict=True)
    ]
    best = np.transpose(fits)[:, :, None]
    return _BiWeibull(
        weights=expit(np.array([best[0], -best[0]])),
        shapes=np.exp(-best[3:]) / spread,
        scales=np.exp(centre + spread * best[1:3]),
    )


def _gumbel_loss(parameters: Array, y: Array) -> tuple[float, Array]:
    """Minus the mean log-likelihood of two Gumbel components, and its gradient."""
    log_odds, locations, log_widths = np.split(parameters[:, None], [1, 3])
    z = np.minimum((y - locations) / np.exp(log_widths), 50)  # the cut avoids overflow
    exp_z = np.exp(z)
    joint = log_expit(log_odds * [[1], [-1]]) - log_widths + z - exp_z
    log_density = np.logaddexp(*joint)
    responsibilities = np.exp(joint - log_density)

    pull = responsibilities * (exp_z - 1)
    slopes = [
        responsibilities[:1] - expit(log_odds),
        pull / np.exp(log_widths),
        pull * z - responsibilities,
    ]
    return -log_density.mean(), -np.vstack(slopes).mean(axis=1)
