"""A return level with its uncertainty: extrapolated, or counted."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from helpers._checks import (
    Array,
    as_finite,
    as_non_negative,
    require_count,
    require_level,
    warn,
)
from helpers._labels import require_same_index
from helpers.extremes._bootstrap import bootstrap_ends
from helpers.extremes._fit import FitWarning, fit_checked, run_probability
from helpers.extremes._methods import Fitter, default_method
from helpers.extremes._sample import read_sample
from helpers.extremes._smooth_bins import fit_smooth_bins


class Interval(NamedTuple):
    """A return level, and the ends of an interval for it.

    Each is a number, or an array with an entry for each of several return periods.
    """

    load: Any
    low: Any
    high: Any


def return_interval(
    maxima: ArrayLike,
    years: ArrayLike = 50,
    *,
    level: float = 0.9,
    speed: ArrayLike | None = None,
    seed: int = 0,
    wind: Any = None,
    bins: ArrayLike | None = None,
    n_resamples: int = 50,
    n_jobs: int = 1,
    duration: float = 600.0,
) -> Interval:
    """The return level of `fit`'s default method, with an interval.

    The method is chosen from the runs, as `fit` describes.

    For ``"smooth-bins"``, the bins' means, their scatters and the shape are drawn 1,000
    times from their posterior. The upper end is a quantile of the resulting loads, and
    the lower end is the load with the scatters and the shape at their own lower ends.

    For ``"average"``, three tails each get a normal interval from their bootstrap standard
    error: the method's own two, and a Pareto tail that may have ξ > 0. The result
    spans all three.

    Either way it covers the uncertainty of the tail's form as well as that from sampling.
    It cannot cover a mechanism that none of the runs has met.

    Parameters
    ----------
    maxima, speed, wind, bins, duration
        As for `fit`.
    years : float or array_like
        One return period or several, in years of operation.
    level : float
        The nominal coverage. Chapter 3 measures the true one.
    seed : int
        Seeds the draws or the resampling.
    n_resamples : int
        For the bootstrap, which resamples runs within their bins.
    n_jobs : int
        How many processes the bootstrap uses; -1 for all. The result is the same.

    Returns
    -------
    `Interval`
        The ``load``, and its ``low`` and ``high`` ends, in the unit of `maxima`.

    Warns
    -----
    FitWarning
        If a fit failed, or some of the refits, or the runs hardly bound the load.
    """
    outside = _outside(level)
    require_count(n_resamples, "n_resamples", minimum=20)
    p = run_probability(years, duration)
    sample, rng = read_sample(maxima, speed, wind, bins), np.random.default_rng(seed)
    fitted = fit_checked(Fitter(sample), default_method(sample))
    if failure := fitted.failure:
        warn(f"the fit failed: {failure}; look at the tail, and add runs", FitWarning)
    load = fitted.isf(p.ravel())
    if fitted.method == "smooth-bins":
        low, high = fit_smooth_bins(sample).ends(p.ravel(), outside, rng)
        low, high = np.minimum(low, load), np.maximum(high, load)
    else:
        low, high = bootstrap_ends(
            sample, p.ravel(), outside, rng, n_resamples, n_jobs, warned=bool(failure)
        )
    if np.any(high - load > 2 * np.maximum(load - sample.loads[0], np.ptp(sample.loads))):
        warn(
            f"the upper end, {high.max():.4g}, is so far above the estimate that these "
            "runs hardly bound the load; look at the largest of them, and add runs",
            FitWarning,
        )
    return _shaped_like(p, load, low, high)


def _shaped_like(p: Array, *columns: Array) -> Interval:
    return Interval(*(c.reshape(p.shape) if p.ndim else float(c[0]) for c in columns))


def counted_interval(
    maxima: ArrayLike,
    years: ArrayLike,
    *,
    counts: ArrayLike | None = None,
    level: float = 0.9,
    duration: float = 600.0,
) -> Interval:
    """The return level by crude Monte Carlo, with an interval that assumes no family.

    The number of runs above the true level is binomial, and that gives the ranks of
    the ends. The upper end is infinite if the runs are too few to bound the level.

    Parameters
    ----------
    maxima : array_like
        The maxima of runs at speeds drawn from the site's distribution.
    years, level, duration
        As for `return_interval`.
    counts : array_like, optional
        How many runs had each value, as in `helpers.datasets.campaign`.
    """
    require_same_index(maxima=maxima, counts=counts)
    loads, p = as_finite(maxima, "maxima"), run_probability(years, duration)
    counts = np.ones(loads.shape) if counts is None else as_non_negative(counts, "counts")
    if loads.ndim != 1 or counts.shape != loads.shape:
        raise ValueError("maxima and counts must be two columns of equal length")
    if (n := round(counts.sum())) * p.min() < 1:
        raise ValueError(
            f"{n:,} runs are fewer than the {1 / p.min():,.0f} in {np.max(years):g} years, "
            "so the level cannot be counted; extrapolate it with return_interval"
        )
    order = np.argsort(-loads)
    few, many = stats.binom.interval(1 - 2 * _outside(level), n, p.ravel())
    ranks = np.array([np.round(n * p.ravel() + 0.5), many + 1, few]).clip(max=n)
    load, low, high = loads[order][np.searchsorted(np.cumsum(counts[order]), ranks)]
    return _shaped_like(p, load, low, np.where(few, high, np.inf))


def _outside(level: float) -> float:
    require_level(level)
    return (1 - level) / 2
