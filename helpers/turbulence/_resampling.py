"""How far to trust a joint model: refit it on other weeks, and on resampled days.

Neighbouring records are alike, so both tools move whole blocks of time. A Series with
a time index gives the blocks; other input is taken as consecutive ten-minute records.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from helpers._checks import (
    Array,
    as_non_negative,
    as_probability,
    require_count,
    require_level,
    require_positive,
    require_resamples,
    warn,
)
from helpers._parallel import for_each_warning_once
from helpers.turbulence import _mixture
from helpers.turbulence._blocks import block_numbers, resampled_copies, timed_records
from helpers.turbulence._contour import iform_contour, upper_branch
from helpers.turbulence._joint import JointModel

Fit = Callable[[Array, Array], JointModel]

_FEWEST_BLOCKS = 10
_SPEED_STEP = 0.05  # m/s, between the quantiles that the loss interpolates


def held_out_exceedances(
    speed: ArrayLike,
    sigma: ArrayLike,
    fit: Fit = _mixture.fit,
    *,
    probabilities: Sequence[float] = (1e-2, 1e-3, 1e-4),
    n_folds: int = 4,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """Cross-validate the tail of sigma given speed, on weeks that the model has not seen.

    Weeks are dealt to `n_folds` folds in turn. Each fold is judged by a model fitted to
    the others, so every record is judged once.

    Parameters
    ----------
    speed, sigma : Series or array_like
        Ten-minute records in m/s, with a time index or in order of time.
    fit : callable
        Makes a joint model from ``(speed, sigma)``.
    probabilities : sequence of float
        The exceedance probabilities to test.
    n_folds : int
        How many groups of weeks are held out in turn.
    n_jobs : int
        How many processes to use.

    Returns
    -------
    DataFrame
        A row for each probability p. ``observed`` counts the records that exceed the
        model's 1 - p quantile at their speed, ``expected`` is p times the number of
        records, and ``ratio`` is the first over the second. ``loss`` is the mean quantile
        (pinball) loss divided by p, in m/s; lower is better.
    """
    require_count(n_folds, "n_folds", minimum=2)
    p = as_probability(probabilities, "probabilities").ravel()
    if np.any((p == 0) | (p == 1)):
        raise ValueError("probabilities must lie strictly between 0 and 1")
    u, s, elapsed = timed_records(speed, sigma)
    week = block_numbers(elapsed, days=7, fewest=n_folds)

    def judge(held: NDArray[np.bool_]) -> Array:
        model = fit(u[~held], s[~held])
        exceeds = model.sigma_given(u[held]).sf(s[held]) < p[:, None]
        grid = np.arange(u.min(), u.max() + _SPEED_STEP, _SPEED_STEP)
        levels = [np.interp(u[held], grid, model.sigma_given(grid).isf(q)) for q in p]
        excess = s[held] - np.array(levels)
        loss = np.maximum(excess, 0) / p[:, None] - excess
        return np.sum([exceeds, loss], axis=-1)

    folds = [week % n_folds == fold for fold in range(n_folds)]
    observed, loss = np.sum(for_each_warning_once(judge, folds, n_jobs), axis=0)
    columns = {
        "observed": observed.astype(int),
        "expected": len(u) * p,
        "ratio": observed / (len(u) * p),
        "loss": loss / len(u),
    }
    return pd.DataFrame(columns, pd.Index(p, name="probability"))


def contour_band(
    speed: ArrayLike,
    sigma: ArrayLike,
    fit: Fit = _mixture.fit,
    *,
    at: ArrayLike,
    years: float = 50,
    share: float = 1.0,
    level: float = 0.9,
    block_days: float = 3,
    n_resamples: int = 200,
    seed: int = 0,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """The upper branch of a contour, with a confidence band from a block bootstrap.

    The band covers the sampling uncertainty of the days measured. It does not cover a
    wrong model, or weather that the record never saw, and so it holds the true contour far
    less often than `level`. For a design value use `design_turbulence`.

    Parameters
    ----------
    speed, sigma : Series or array_like
        Ten-minute records in m/s, with a time index or in order of time.
    fit : callable
        Makes a joint model from ``(speed, sigma)``.
    at : array_like
        The speeds at which to give sigma.
    years, share : float
        As in `iform_contour`.
    level : float
        The confidence level at each speed.
    block_days : float
        The length of the blocks that are drawn with replacement.
    n_resamples : int
        Each takes one call of `fit`.
    seed : int
        Seeds the draws. The result does not depend on `n_jobs`.
    n_jobs : int
        How many processes to use.

    Returns
    -------
    DataFrame
        Indexed by speed, with ``sigma`` from all records and the band's ``lower`` and
        ``upper`` ends, in m/s. NaN marks a speed that the contours do not reach.
    """
    require_level(level)
    require_positive(block_days, "block_days")
    require_resamples(n_resamples, level)
    at = as_non_negative(at, "at").ravel()
    u, s, elapsed = timed_records(speed, sigma)
    block = block_numbers(elapsed, days=block_days, fewest=_FEWEST_BLOCKS)
    contour = partial(iform_contour, years=years, share=share)
    estimate = contour(fit(u, s)).sigma_at(at)

    def refit(stream: np.random.SeedSequence) -> Array:
        copies = resampled_copies(block, np.random.default_rng(stream))
        return upper_branch(contour(fit(u.repeat(copies), s.repeat(copies))), at)

    resampled = for_each_warning_once(
        refit, np.random.SeedSequence(seed).spawn(n_resamples), n_jobs
    )
    # A contour that ends before a speed ranks below all those that reach it.
    ranked = np.where(np.isnan(resampled), -np.inf, resampled)
    with np.errstate(invalid="ignore"):
        ends = np.quantile(ranked, [(1 - level) / 2, (1 + level) / 2], 0, method="weibull")
    if (short := ~np.isfinite(ends).all(axis=0) & np.isfinite(estimate)).any():
        warn(
            f"many resampled contours miss {at[short].tolist()} m/s; the band has NaN there"
        )
    lower, upper = np.where(np.isfinite(ends), ends, np.nan)
    columns = {"sigma": estimate, "lower": lower, "upper": upper}
    return pd.DataFrame(columns, index=pd.Index(at, name="speed"))
