"""A return level with its uncertainty: extrapolated, or counted."""

from functools import partial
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
from helpers._parallel import for_each
from helpers.extremes._fit import FitWarning, fit_checked
from helpers.extremes._methods import Fitter, default_share, members, pareto
from helpers.extremes._sample import Sample, read_sample
from helpers.iec import exceedance_probability


class Interval(NamedTuple):
    """A return level, and the ends of an interval for it."""

    load: float
    low: float
    high: float


def return_interval(
    maxima: ArrayLike,
    years: float = 50,
    *,
    level: float = 0.9,
    speed: ArrayLike | None = None,
    seed: int = 0,
    wind: Any = None,
    bins: ArrayLike | None = None,
    n_resamples: int = 50,
    n_jobs: int = 1,
) -> Interval:
    """The return level of `fit`'s default method, with a bootstrap interval.

    Three tails each get a normal interval from their bootstrap standard error: the
    method's own two, and a Pareto tail that is free to bend up. The result spans all
    three, so it holds the doubt about the tail's form as well as that from sampling.
    It cannot hold a mechanism that none of the runs has met.

    Parameters
    ----------
    maxima, speed, wind, bins
        As for `fit`. With `speed`, runs are resampled within their bins.
    years : float
        The return period, in years of operation.
    level : float
        The nominal coverage. Chapter 3 measures the true one.
    seed : int
        Seeds the resampling.
    n_resamples : int
    n_jobs : int
        How many processes to use; -1 for all. The result does not depend on it.

    Warns
    -----
    FitWarning
        If a fit failed, or some of the refits, which is usual with a few hundred runs.
    """
    outside = _outside(level)
    require_count(n_resamples, "n_resamples", minimum=20)
    log_p = np.log(exceedance_probability(years))
    sample, rng = read_sample(maxima, speed, wind, bins), np.random.default_rng(seed)
    law = fit_checked(Fitter(sample), "average")
    if law.failure:
        warn(f"the fit failed: {law.failure}; look at the tail, and add runs", FitWarning)
    if (fewest := np.bincount(sample.bins).min()) < 5:
        warn(
            f"a wind speed bin has only {fewest} run(s), too few to resample, so the "
            "interval may be too narrow; add runs or pass wider bins="
        )
    loads, failure = _three_answers(sample, log_p)
    resamples = (sample.resampled(rng) for _ in range(n_resamples))
    refits = for_each(partial(_three_answers, log_p=log_p), resamples, n_jobs, "refits")
    if failure and not law.failure:
        warn(f"the free tail behind the upper end failed: {failure}; add runs", FitWarning)
    if failures := [why for _, why in refits if why]:
        warn(
            f"{len(failures)} of {n_resamples} refits failed: {failures[0]}; they were "
            "kept and the interval is rough, so add runs",
            FitWarning,
        )
    margins = stats.norm.isf(outside) * np.std([own for own, _ in refits], axis=0, ddof=1)
    # The free tail lies at or above the capped one, and has no say in the lower end.
    low, high = np.min((loads - margins)[:2]), np.max(loads + margins)
    return Interval(float(law.return_level(years)), float(low), float(high))


def _three_answers(sample: Sample, log_p: Array) -> tuple[Array, str | None]:
    tails = *members(sample), pareto(sample, default_share(sample), capped=False)
    failure = next((tail.failure for tail in tails if tail.failure), None)
    return np.array([tail.curve.level(log_p) for tail in tails]), failure


def counted_interval(
    maxima: ArrayLike, years: float, *, counts: ArrayLike | None = None, level: float = 0.9
) -> Interval:
    """The return level by crude Monte Carlo, with an interval that assumes no law.

    The number of runs above the true level is binomial, and that gives the ranks of
    the ends. The upper end is infinite if the runs are too few to bound the level.

    Parameters
    ----------
    maxima : array_like
        Ten-minute maxima, from runs at speeds drawn from the site's distribution.
    years, level : float
        As for `return_interval`.
    counts : array_like, optional
        How many runs had each value, as in `helpers.datasets.campaign`.
    """
    loads, p = as_finite(maxima, "maxima"), exceedance_probability(years)
    counts = np.ones(loads.shape) if counts is None else as_non_negative(counts, "counts")
    if loads.ndim != 1 or counts.shape != loads.shape:
        raise ValueError("maxima and counts must be two columns of equal length")
    if (n := round(counts.sum())) * p < 1:
        raise ValueError(
            f"{n:,} runs are fewer than the {1 / p:,.0f} in {years:g} years, so the level "
            "cannot be counted; extrapolate it with return_interval"
        )
    order = np.argsort(-loads)
    few, many = stats.binom.interval(1 - 2 * _outside(level), n, p)
    ranks = np.minimum([round(n * p + 0.5), many + 1, few], n)
    load, low, high = loads[order][np.searchsorted(np.cumsum(counts[order]), ranks)]
    return Interval(float(load), float(low), float(high) if few else np.inf)


def _outside(level: float) -> float:
    require_level(level)
    return (1 - level) / 2
