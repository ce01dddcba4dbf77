"""Model 1 and the Gaussian process: curves through the means of neighbouring records.

Both are linear in the means, so each is one matrix, built once and used for every hour.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import make_interp_spline

from helpers._checks import Array, as_finite, require_positive

SECONDS = 600
PAPER_LENGTHSCALE = 7.7e4**0.5  # s; the paper's l is its square

_METHODS = ("m1", "m1-linear", "gp")
_MOST_BINS, _WORST_CONDITION = 144, 1e11


def trend_curve(
    means: ArrayLike, method: str, *, lengthscale: float = PAPER_LENGTHSCALE
) -> Array:
    """The estimated trend at the middle of every second, in the unit of `means`.

    The arguments are those of `trend_variance`. The result has shape (..., bins × 600).
    """
    means = _checked(means, method, lengthscale)
    weights = _weights(method, means.shape[-1], lengthscale)
    return means @ weights.reshape(-1, means.shape[-1]).T


def trend_variance(
    means: ArrayLike, method: str, *, lengthscale: float = PAPER_LENGTHSCALE
) -> Array:
    """The variance of the trend within each record, from the records' means alone.

    Parameters
    ----------
    means : array_like, shape (..., bins)
        The means of consecutive ten-minute records. Hart et al. (2021) use six.
    method : {"m1", "m1-linear", "gp"}
        The quartic spline of their Eq. 14; a straight line fitted to that spline in each
        record, Eq. 12; or the Gaussian process of Eq. 45.
    lengthscale : float
        For ``"gp"``, in s. It is the square root of the paper's l.

    Returns
    -------
    ndarray
        Of the same shape as `means`, in the square of their unit.
    """
    means = _checked(means, method, lengthscale)
    roots = _variance_roots(method, means.shape[-1], lengthscale)
    deviations = means - means.mean(axis=-1, keepdims=True)
    parts = deviations @ roots.reshape(-1, roots.shape[-1]).T
    return np.sum(parts.reshape(*means.shape, roots.shape[1]) ** 2, axis=-1)


def _checked(means: ArrayLike, method: str, lengthscale: float) -> Array:
    if method not in _METHODS:
        raise ValueError(f"method must be one of {_METHODS}, got {method!r}")
    require_positive(lengthscale, "lengthscale")
    means = as_finite(means, "means")
    if means.ndim == 0 or not 2 <= means.shape[-1] <= _MOST_BINS:
        raise ValueError(
            f"the last axis of means must hold 2 to {_MOST_BINS} consecutive records, got "
            f"shape {means.shape}; for a whole table, use detrend"
        )
    return means


@lru_cache(maxsize=32)
def _weights(method: str, n_bins: int, lengthscale: float) -> Array:
    """The share of each mean in the curve: (bin, second, mean)."""
    time = (np.arange(n_bins * SECONDS) + 0.5) / SECONDS
    curve = (
        _gaussian_process(time, lengthscale / SECONDS) if method == "gp" else _spline(time)
    )
    curve = curve.reshape(n_bins, SECONDS, n_bins)
    if method == "m1-linear":
        ramp = (time[:SECONDS] - 0.5)[:, None]
        slope = np.sum(ramp * curve, axis=1, keepdims=True) / np.sum(ramp**2)
        return curve.mean(axis=1, keepdims=True) + ramp * slope
    return curve


@lru_cache(maxsize=32)
def _variance_roots(method: str, n_bins: int, lengthscale: float) -> Array:
    """For each bin a small matrix R, such that the variance is |R means|²."""
    weights = _weights(method, n_bins, lengthscale)
    deviations = (weights - weights.mean(axis=1, keepdims=True)) / np.sqrt(SECONDS)
    return np.asarray(np.linalg.qr(deviations, mode="r"), dtype=float)


def _spline(time: Array) -> Array:
    """The trend's integral passes through the running sums of the means, so Eq. 14 is
    the slope of an ordinary spline of one degree more."""
    n_bins = len(time) // SECONDS
    sums = np.tri(n_bins + 1, n_bins, -1)
    ends: Any = [(3, np.zeros(n_bins)), (4, np.zeros(n_bins))]
    integral = make_interp_spline(np.arange(n_bins + 1.0), sums, 5, bc_type=(ends, ends))
    return integral(time, 1)


def _gaussian_process(time: Array, lengthscale: float) -> Array:
    """Eqs. 39, 40 and 45. The kernel's sum over a bin is a difference of running sums."""
    n, n_bins = len(time), len(time) // SECONDS
    kernel = np.exp(-((np.arange(-n, n) / SECONDS / lengthscale) ** 2) / 2)
    running = np.cumsum(kernel) / SECONDS
    last = n + np.arange(n)[:, None] - SECONDS * np.arange(n_bins)
    with_means = running[last] - running[last - SECONDS]
    between_means = with_means.reshape(n_bins, SECONDS, n_bins).mean(axis=1)
    if np.linalg.cond(between_means) > _WORST_CONDITION:
        raise ValueError(
            "lengthscale is too long for a stable fit; give it in seconds, as the square "
            "root of the paper's l"
        )
    centring = np.eye(n_bins) - 1 / n_bins
    return with_means @ np.linalg.solve(between_means, centring) + 1 / n_bins
