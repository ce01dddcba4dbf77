"""Tails that start ever higher, each drawn towards the one below it.

A low start gives many records but assumes that one curve fits them all. A high start
can follow rare fronts, but is noisy. Held-out weeks weigh the two against each other.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from scipy.special import ndtr

from helpers._checks import Array
from helpers.turbulence._speed_distribution import BIN_WIDTH
from helpers.turbulence._weibull_tail import (
    CALM,
    N_KNOTS,
    Exceedances,
    Prior,
    Tail,
    fit_knots,
    log_likelihood,
    spline_basis,
)

PROBABILITIES = (0.05, 0.01, 0.002, 0.0005)
_N_FOLDS, _SETTLING_ROUNDS = 4, 6
_USUAL_SHAPE = 0.8
# A tail with no records above its threshold would sink, and score well for doing so.
_FEWEST_EXPECTED = 10


def _precision(level: float, slope: float, bend: float) -> Array:
    """From the standard deviations of the knots' mean, and of their differences."""
    knots = np.eye(N_KNOTS)
    rows = [
        knots.mean(axis=0, keepdims=True) / level,
        np.diff(knots, 1, axis=0) / slope,
        np.diff(knots, 2, axis=0) / bend,
    ]
    return np.vstack(rows).T @ np.vstack(rows)


# The three blocks are ln m, ln a and ρ.
_FIRST_PRECISION = linalg.block_diag(
    _precision(1, 1, 0.05), _precision(1, 0.4, 0.15), _precision(0.4, 0.15, 0.05)
)
_LATER_PRECISION = linalg.block_diag(
    _precision(1, 0.05, 0.02), _precision(1, 0.15, 0.05), _precision(0.15, 0.05, 0.05)
)


@dataclass(frozen=True, eq=False)
class BinnedRecords:
    """Records in bins of speed, with the day on which each was measured."""

    bin: NDArray[np.intp]
    sigma: Array
    day: NDArray[np.intp]
    last_knot: float

    @cached_property
    def counts(self) -> Array:
        """The number of records, with a row for each day and a column for each bin."""
        counts = np.zeros((self.day.max() + 1, self.bin.max() + 1))
        np.add.at(counts, (self.day, self.bin), 1)
        return counts

    @property
    def every_day(self) -> Array:
        """One copy of each day, in a new array that the caller may change."""
        return np.ones(len(self.counts))

    @cached_property
    def windy_counts(self) -> Array:
        return self.counts * (self.centres > CALM)

    @cached_property
    def centres(self) -> Array:
        return BIN_WIDTH * (np.arange(self.bin.max() + 1) + 0.5)

    @cached_property
    def basis(self) -> Array:
        return spline_basis(self.centres, self.last_knot)


@dataclass(frozen=True, eq=False)
class Split:
    """The records, divided by a threshold for each bin."""

    records: BinnedRecords
    threshold: Array

    @cached_property
    def exceeding(self) -> NDArray[np.intp]:
        records = self.records
        windy = records.centres[records.bin] > CALM
        return np.flatnonzero(windy & (records.sigma > self.threshold[records.bin]))

    def exceedances(self, copies: Array) -> Exceedances:
        """The data of a record in which each day occurs `copies` times."""
        records = self.records
        present = self.exceeding[copies[records.day[self.exceeding]] > 0]
        bins, weights = records.bin[present], copies[records.day[present]]
        n_records = copies @ records.windy_counts
        n_below = n_records - np.bincount(bins, weights, len(n_records))
        sigma = records.sigma[present]
        return Exceedances(records.basis, self.threshold, n_below, bins, sigma, weights)


@dataclass(frozen=True, eq=False)
class Rung:
    """One tail as fitted to all the days, from which refits start.

    One with too few records is not fitted, and only carries on the tail below.
    """

    probability: float
    split: Split
    prior: Prior
    knots: Array
    is_fitted: bool


def build_rungs(records: BinnedRecords, threshold: Array) -> list[Rung]:
    """Fit each tail to all the days. Its quantile is the threshold of the next."""
    threshold = _settled(records, threshold)
    rungs: list[Rung] = []
    for probability in PROBABILITIES:
        if rungs:
            below = Tail.from_knots(rungs[-1].probability, rungs[-1].knots, records.basis)
            threshold = below.inverse_logsf(np.log(probability))
            prior = _next_prior(rungs[-1].knots, rungs[-1].probability, probability)
        else:
            prior = _first_prior(records, threshold)
        split = Split(records, threshold)
        expected = probability * records.windy_counts.sum()
        is_fitted = not rungs or expected >= _FEWEST_EXPECTED
        knots = prior.mean
        if is_fitted:
            data = split.exceedances(records.every_day)
            knots, _ = fit_knots(probability, data, prior, knots)
        rungs.append(Rung(probability, split, prior, knots, is_fitted))
    return rungs


def _settled(records: BinnedRecords, threshold: Array) -> Array:
    """The first threshold, smoothed by the tail's own start until its origin is lost."""
    for _round in range(_SETTLING_ROUNDS):
        prior = _first_prior(records, threshold)
        data = Split(records, threshold).exceedances(records.every_day)
        knots, _ = fit_knots(PROBABILITIES[0], data, prior, prior.mean)
        threshold = Tail.from_knots(PROBABILITIES[0], knots, records.basis).start
    return threshold


def refit(
    rungs: list[Rung], copies: Array, rng: np.random.Generator | None = None
) -> tuple[list[Array], bool]:
    """The tails' knots when each day occurs `copies` times, and whether all converged.

    With `rng`, the priors' means are drawn from the priors. A bootstrap needs that, or
    it would be surest where the data say least.
    """
    fitted: list[Array] = []
    converged = True
    for number, rung in enumerate(rungs):
        prior = rung.prior
        if fitted:
            prior = _next_prior(fitted[-1], rungs[number - 1].probability, rung.probability)
        if not rung.is_fitted:
            fitted.append(prior.mean)
            continue
        if rng is not None:
            prior = _perturbed(prior, rng)
        data = rung.split.exceedances(copies)
        knots, success = fit_knots(rung.probability, data, prior, rung.knots)
        fitted.append(knots)
        converged &= success
    return fitted, converged


def _first_prior(records: BinnedRecords, threshold: Array) -> Prior:
    """A start that is a power of speed + 4, and a scale that grows half as fast."""
    knots = np.arange(N_KNOTS)
    weights = np.sqrt(records.windy_counts.sum(axis=0))
    line = np.polyfit(records.basis @ knots, np.log(threshold), 1, w=weights)
    log_start = np.polyval(line, knots)
    log_scale = (log_start + log_start.mean()) / 2 + np.log(0.5)
    mean = np.array([log_start, log_scale, np.full(N_KNOTS, _USUAL_SHAPE)])
    return Prior(mean, _FIRST_PRECISION)


def _next_prior(knots: Array, probability: float, next_probability: float) -> Prior:
    """The tail below, written from the higher start."""
    tail = Tail.from_knots(probability, knots, np.eye(N_KNOTS))
    start = tail.inverse_logsf(np.log(next_probability))
    scale = tail.scale * (np.log(next_probability) / np.log(probability)) ** tail.shape
    # A shape above 1 mostly marks the bend from usual records to fronts, and would
    # overshoot if carried on. The higher records must show it for themselves.
    shape = np.minimum(tail.shape, 1)
    return Prior(np.array([np.log(start), np.log(scale), shape]), _LATER_PRECISION)


def _perturbed(prior: Prior, rng: np.random.Generator) -> Prior:
    root = linalg.cholesky(prior.precision)
    shift = linalg.solve_triangular(root, rng.standard_normal(prior.mean.size))
    return Prior(prior.mean + shift.reshape(prior.mean.shape), prior.precision)


def held_out_scores(rungs: list[Rung], copies: Array, week: NDArray[np.intp]) -> Array:
    """Each tail's log-likelihood above the top threshold, in each week that it did not see.

    `week` numbers the week of each day. The result has a row for each tail.
    """
    scores = np.zeros((len(rungs), week.max() + 1))
    for fold in range(_N_FOLDS):
        fitted, _ = refit(rungs, copies * (week % _N_FOLDS != fold))
        for held in range(fold, week.max() + 1, _N_FOLDS):
            data = rungs[-1].split.exceedances(copies * (week == held))
            for row, (rung, knots) in enumerate(zip(rungs, fitted, strict=True)):
                scores[row, held] = log_likelihood(rung.probability, data, knots)[0]
    return scores


def support(scores: Array) -> Array:
    """For each tail, the chance that it is really as good as its strongest rival."""
    gaps = scores[:, None] - scores[None, :]
    standard_error = gaps.std(axis=-1, ddof=1) * np.sqrt(scores.shape[1])
    return ndtr(gaps.sum(axis=-1) / np.maximum(standard_error, 1e-9)).min(axis=1)
