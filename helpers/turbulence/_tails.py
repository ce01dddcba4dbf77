"""Joint models with a mixture for the body of sigma and a fitted tail beyond it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.exceptions import ConvergenceWarning

from helpers._checks import Array, as_floats, as_non_negative, warn
from helpers._laws import Law, TailLaw
from helpers.turbulence import _tail_ladder as ladder
from helpers.turbulence._blocks import block_numbers, timed_records
from helpers.turbulence._joint import JointModel
from helpers.turbulence._mixture import MixtureModel, fit_points
from helpers.turbulence._screening import FEWEST_RECORDS, screened
from helpers.turbulence._speed_distribution import BIN_WIDTH, fit_speed
from helpers.turbulence._weibull_tail import CALM, Tail, spline_basis

_FEWEST_DAYS = 4
_MOST_COMPONENTS, _RECORDS_PER_COMPONENT = 8, 1000


@dataclass(frozen=True, eq=False)
class TailModel:
    """A joint model whose sigma has a generalised Weibull tail, from `fit_tails`.

    Attributes
    ----------
    probability : float
        The share of the records at each speed that lie in the tail.
    weight : float
        Its share in `design_turbulence`, from its score on held-out weeks.
    speed : distribution
        Of the ten-minute mean speed: the measured histogram, with a Weibull tail.
    """

    probability: float
    weight: float
    speed: Law = field(repr=False)
    _body: JointModel = field(repr=False)
    _knots: Array = field(repr=False)
    _last_knot: float = field(repr=False)

    def sigma_given(self, speed: ArrayLike) -> Law:
        """The distribution of sigma at each speed. Below 2 m/s it is that at 2 m/s."""
        speed = np.maximum(as_non_negative(speed, "speed"), CALM)
        basis = spline_basis(speed, self._last_knot)
        tail = Tail.from_knots(self.probability, self._knots, basis)
        return _Spliced(self._body, speed, tail)


def fit_tails(
    speed: ArrayLike, sigma: ArrayLike, *, seed: int = 0
) -> dict[float, TailModel]:
    """Fit the four joint models that `design_turbulence` averages.

    Each has a Gaussian mixture for the body of sigma, and a generalised Weibull tail for
    the highest 5%, 1%, 0.2% or 0.05% of the records at each speed. A tail that starts
    higher follows the one below it unless its own records say otherwise. One that
    would hold fewer than ten records is not fitted, and has no weight.

    Parameters
    ----------
    speed, sigma : Series or array_like
        Ten-minute records in m/s, with a time index or in order of time. They are
        treated as in `fit`. Calms, up to 2 m/s, count in the distribution of speed alone.
    seed : int
        Seeds the mixture. The tails hardly depend on it.

    Returns
    -------
    dict
        The models, by the share of the records in their tails.
    """
    study = TailStudy.of(*timed_records(speed, sigma), seed=seed)
    return {model.probability: model for model in study.models}


@dataclass(frozen=True, eq=False)
class TailStudy:
    """A site's records, made ready to be refitted with days left out or repeated."""

    body: MixtureModel
    rungs: list[ladder.Rung]
    days: Array  # those that hold records, counted from the first midnight

    @classmethod
    def of(cls, speed: Array, sigma: Array, elapsed: Array, *, seed: int) -> "TailStudy":
        day = block_numbers(elapsed, days=1, fewest=_FEWEST_DAYS)
        order = np.lexsort((day, sigma, speed))  # the order that `screened` returns
        speed, sigma, day = speed[order], sigma[order], day[order]
        windy = speed > CALM
        if windy.sum() < FEWEST_RECORDS:
            raise ValueError(
                f"only {windy.sum()} records have a speed above {CALM:g} m/s, and a tail "
                f"needs at least {FEWEST_RECORDS}; check the units, or use a longer record"
            )
        speed[windy], sigma[windy] = screened(speed[windy], sigma[windy], seed=None)

        size = int(np.clip(windy.sum() // _RECORDS_PER_COMPONENT, 1, _MOST_COMPONENTS))
        points = np.column_stack([speed[windy], np.sqrt(sigma[windy])])
        body = MixtureModel(fit_points(points, 0.5, size, seed=seed, n_starts=1), 0.5)

        last_knot = max(np.quantile(speed[windy], 0.999), 2 * CALM)
        bins = (speed / BIN_WIDTH).astype(np.intp)
        records = ladder.BinnedRecords(bins, sigma, day, last_knot)
        by_bin = body.sigma_given(np.maximum(records.centres, CALM))
        rungs = ladder.build_rungs(records, by_bin.isf(ladder.PROBABILITIES[0]))
        return cls(body, rungs, np.unique(np.floor(elapsed + 1e-9)))

    @property
    def records(self) -> ladder.BinnedRecords:
        return self.rungs[0].split.records

    def blocks(self, days: int) -> NDArray[np.intp]:
        """The block of each day. A record too short for ten blocks gets shorter ones."""
        length = int(np.clip(len(self.days) // 10, 1, days))
        return block_numbers(self.days, days=length, fewest=1)

    @cached_property
    def models(self) -> list[TailModel]:
        every_day = self.records.every_day
        models, converged = self.refit(every_day, self.weights(every_day))
        if not converged:
            warn(
                "the fit of the tail did not converge; look for spikes and stuck values "
                "in sigma",
                ConvergenceWarning,
            )
        return models

    def most_surprising_days(self, n_days: int) -> NDArray[np.intp]:
        """The days whose records lie farthest out in the lowest tail."""
        records, high = self.records, self.rungs[0].split.exceeding
        lowest = self.models[0].sigma_given(records.centres[records.bin[high]])
        rarity = -np.log(np.maximum(lowest.sf(records.sigma[high]), 1e-300))
        # Only what is rarer than one record in a thousand counts.
        surprise = np.bincount(records.day[high], np.maximum(rarity - np.log(1000), 0) ** 2)
        return np.argsort(-surprise, kind="stable")[:n_days]

    def weights(self, copies: Array) -> Array:
        """Each tail's share of the answer, when each day occurs `copies` times."""
        fitted = [rung for rung in self.rungs if rung.is_fitted]
        support = np.zeros(len(self.rungs))
        scores = ladder.held_out_scores(fitted, copies, self.blocks(7))
        support[: len(fitted)] = ladder.support(scores)
        return support / support.sum()

    def refit(
        self, copies: Array, weights: Array, rng: np.random.Generator | None = None
    ) -> tuple[list[TailModel], bool]:
        """The models when each day occurs `copies` times, and whether they converged."""
        fitted, converged = ladder.refit(self.rungs, copies, rng)
        speed = fit_speed(copies @ self.records.counts)
        models: list[TailModel] = []
        for rung, weight, knots in zip(self.rungs, weights, fitted, strict=True):
            body = models[-1] if models else self.body
            last_knot = self.records.last_knot
            models.append(
                TailModel(rung.probability, float(weight), speed, body, knots, last_knot)
            )
        return models, converged


@dataclass(frozen=True, eq=False)
class _Spliced(TailLaw):
    """The tail above its start, and below it the body, scaled to hold the rest."""

    model: JointModel
    speed: Array
    tail: Tail

    @cached_property
    def _body(self) -> Law:
        return self.model.sigma_given(self.speed)

    @cached_property
    def _body_scale(self) -> Array:
        below_start = np.maximum(self._body.cdf(self.tail.start), 1e-300)
        return (1 - self.tail.probability) / below_start

    def logsf(self, x: ArrayLike) -> Array:
        x, start = as_floats(x, "x"), self.tail.start
        in_body = np.log1p(-self._body_scale * self._body.cdf(np.minimum(x, start)))
        return np.where(x < start, in_body, self.tail.logsf(np.maximum(x, start)))[()]

    def pdf(self, x: ArrayLike) -> Array:
        x, start = as_floats(x, "x"), self.tail.start
        in_tail = np.exp(self.tail.logpdf(np.maximum(x, start)))
        return np.where(x < start, self._body_scale * self._body.pdf(x), in_tail)[()]

    def _inverse_logsf(self, log_q: Array) -> Array:
        log_p = np.log(self.tail.probability)
        in_tail = self.tail.inverse_logsf(np.minimum(log_q, log_p))
        if np.all(log_q <= log_p):
            return in_tail
        below = np.abs(np.expm1(np.maximum(log_q, log_p))) / self._body_scale
        return np.where(log_q > log_p, self._body.ppf(below), in_tail)[()]
