"""The recommended extreme turbulence of a site, with an interval."""

from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri
from sklearn.exceptions import ConvergenceWarning

from helpers._checks import Array, as_non_negative, require_level, require_resamples, warn
from helpers._laws import to_score
from helpers._parallel import for_each
from helpers.turbulence._blocks import (
    RECORDS_PER_DAY,
    day_name,
    resampled_copies,
    timed_records,
)
from helpers.turbulence._contour import iform_contour, reliability_index, upper_score
from helpers.turbulence._tails import TailModel, TailStudy
from helpers.turbulence._weibull_tail import CALM

_BLOCK_DAYS = 3
_BATCHES = 20  # a batch of resamples shares one copy of the records between processes
_ALLOWANCE = 0.06  # for each factor e between the record's length and the return period
_DOMINANT_CHANGE, _SUSPECT_DAYS = 0.1, 4
_SHORTEST_SPAN, _FEWEST_MEASURED = 360, 270  # days


def design_turbulence(
    speed: ArrayLike,
    sigma: ArrayLike,
    *,
    at: ArrayLike,
    years: float = 50,
    level: float = 0.9,
    seed: int = 0,
    n_jobs: int = 1,
    share: float = 1.0,
    n_resamples: int = 200,
) -> pd.DataFrame:
    """The recommended sigma on the upper branch of the IFORM contour, with an interval.

    The estimate is the weighted mean over the four models of `fit_tails`. The interval
    pools their refits to resampled blocks of three days, so it covers both the choice
    of tail and the sampling uncertainty. A record with no sign of rare fronts can still
    hide mild ones, so its upper end has an allowance: for a 50-year level from two years
    of records, it is at least 19% above the estimate. The interval cannot cover a kind of
    weather that the record never met.

    Parameters
    ----------
    speed, sigma : Series or array_like
        Ten-minute records in m/s, with a time index or in order of time. They are
        treated as in `fit_tails`.
    at : array_like
        The speeds at which to give sigma.
    years, share : float
        As in `iform_contour`.
    level : float
        The confidence level at each speed.
    seed : int
        Seeds the fit and the resampling. The result does not depend on `n_jobs`.
    n_jobs : int
        How many processes to use.
    n_resamples : int
        How many bootstrap resamples give the interval.

    Returns
    -------
    DataFrame
        Indexed by speed, with ``sigma`` and the interval's ``lower`` and ``upper`` ends,
        in m/s. NaN marks a speed that the contour does not reach.

    Warns
    -----
    UserWarning
        If the record is shorter than a year, if leaving out one day would lower the
        estimate by a tenth, or if a speed lies outside those measured.
    """
    require_level(level)
    require_resamples(n_resamples, level)
    beta = reliability_index(years, share)
    at = as_non_negative(at, "at").ravel()
    if at.size == 0:
        raise ValueError("at is empty; give the speeds at which sigma is wanted")
    u, s, elapsed = timed_records(speed, sigma)
    study = TailStudy.of(u, s, elapsed, seed=seed)
    measured_days = len(u) / RECORDS_PER_DAY / share
    _report_short_record(elapsed, measured_days, years)

    reached = np.abs(to_score(study.models[0].speed, at)) <= beta
    if not reached.all():
        # The contour words the warning, with the speeds that it spans.
        iform_contour(study.models[0], years=years, share=share).sigma_at(at)
    table = pd.DataFrame(np.nan, pd.Index(at, name="speed"), ["sigma", "lower", "upper"])
    if not reached.any():
        return table
    at = at[reached]
    _report_unmeasured_speeds(at, u)

    estimate = _estimate(study.models, at, beta)
    _report_dominant_day(study, estimate, at, beta, speed)
    streams = np.random.SeedSequence(seed).spawn(n_resamples)
    lower, upper = _interval(study, at, beta, level, streams, n_jobs)
    allowance = _allowance(study.models, 365 * years / measured_days, level)
    ends = np.minimum(lower, estimate), np.maximum(upper, (1 + allowance) * estimate)
    table.loc[reached] = np.column_stack([estimate, *ends])
    return table


def _levels(models: list[TailModel], at: Array, beta: float) -> Array:
    """Each model's contour at `at`. One that ends short of a speed gives its median."""
    z2 = upper_score(models[0], at, beta)
    return np.array([model.sigma_given(at).isf(ndtr(-z2)) for model in models])


def _estimate(models: list[TailModel], at: Array, beta: float) -> Array:
    return np.array([model.weight for model in models]) @ _levels(models, at, beta)


def _allowance(models: list[TailModel], ratio: float, level: float) -> float:
    """The least share by which the upper end lies above the estimate.

    Mild fronts in one record of 200 leave next to no mark on two years, and no resample
    can show them, yet they raise the 50-year level by a tenth or more. The size was set
    on simulated sites of that kind. `ratio` is the return period over the record's length.
    """
    # Where fronts do show, the weight moves to the high tails, whose scatter takes over.
    looks_smooth = min(1, 2 * (models[0].weight + models[1].weight))
    confidence = ndtri((1 + level) / 2) / ndtri(0.95)
    return float(_ALLOWANCE * max(np.log(ratio), 0) * looks_smooth * confidence)


def _interval(
    study: TailStudy,
    at: Array,
    beta: float,
    level: float,
    streams: list[np.random.SeedSequence],
    n_jobs: int,
) -> Array:
    """The quantiles of all the tails' resampled levels, each counted by its weight."""
    weights = np.array([model.weight for model in study.models])
    batches = [streams[first::_BATCHES] for first in range(min(_BATCHES, len(streams)))]
    task = partial(_resampled_levels, study, weights, at, beta)
    outcomes = for_each(task, batches, n_jobs, "resamples")
    if n_failed := sum(n_failed for _, n_failed in outcomes):
        warn(
            f"the tail did not converge in {n_failed} of {len(streams)} resamples; look "
            "for spikes and stuck values in sigma",
            ConvergenceWarning,
        )
    pool = np.concatenate([levels for levels, _ in outcomes])
    ends = [(1 - level) / 2, (1 + level) / 2]
    pool_weights = np.tile(weights, len(streams))
    return np.quantile(pool, ends, axis=0, weights=pool_weights, method="inverted_cdf")


def _resampled_levels(
    study: TailStudy,
    weights: Array,
    at: Array,
    beta: float,
    streams: list[np.random.SeedSequence],
) -> tuple[Array, int]:
    """A row for each resample and tail, and the number of fits that did not converge."""
    blocks = study.blocks(_BLOCK_DAYS)
    levels, n_failed = [], 0
    for rng in map(np.random.default_rng, streams):
        copies = resampled_copies(blocks, rng).astype(float)
        models, converged = study.refit(copies, weights, rng)
        levels.append(_levels(models, at, beta))
        n_failed += not converged
    return np.concatenate(levels), n_failed


def _report_short_record(elapsed: Array, measured_days: float, years: float) -> None:
    span = np.ptp(elapsed)
    if span < _SHORTEST_SPAN or measured_days < _FEWEST_MEASURED:
        warn(
            f"the record is too short for a {years:g}-year level: it holds "
            f"{len(elapsed):,} records over {span:.0f} days. The interval cannot allow for "
            "seasons and storms that it missed; use at least a whole year"
        )


def _report_unmeasured_speeds(at: Array, speed: Array) -> None:
    lowest = max(CALM, speed.min())
    if (outside := at[(at < lowest) | (at > speed.max())]).size:
        warn(
            f"sigma at {', '.join(f'{u:g}' for u in outside)} m/s is extrapolated: the "
            f"tail was fitted to speeds from {lowest:.3g} to {speed.max():.3g} m/s"
        )


def _report_dominant_day(
    study: TailStudy, estimate: Array, at: Array, beta: float, speed: ArrayLike
) -> None:
    """Leave out each of the most surprising days in turn, and name any that matters."""
    for day in study.most_surprising_days(_SUSPECT_DAYS):
        copies = study.records.every_day
        copies[day] = 0
        models, _ = study.refit(copies, study.weights(copies))
        without = _estimate(models, at, beta)
        worst = np.argmin(without / estimate)
        if without[worst] < (1 - _DOMINANT_CHANGE) * estimate[worst]:
            name = day_name(speed, study.days[day])
            warn(
                f"one day, {name}, dominates the estimate: without it, sigma "
                f"at {at[worst]:g} m/s falls from {estimate[worst]:.2f} to "
                f"{without[worst]:.2f} m/s. Look at that day's records, and remove them "
                "only if they are not real wind"
            )
