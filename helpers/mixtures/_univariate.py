"""Gaussian mixtures in one dimension, with tails kept in log space."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from scipy.optimize.elementwise import find_root
from scipy.special import log_ndtr, ndtri_exp

from helpers._checks import Array, as_floats, as_probability


@dataclass(frozen=True, eq=False)
class UnivariateMixture:
    """One mixture, or an array of them: the last axis runs over the components."""

    log_weights: Array
    means: Array
    stds: Array

    def _scores(self, x: ArrayLike) -> Array:
        return (as_floats(x, "x")[..., None] - self.means) / self.stds

    def _mirrored(self) -> "UnivariateMixture":
        return UnivariateMixture(self.log_weights, -self.means, self.stds)

    def logpdf(self, x: ArrayLike) -> Array:
        with np.errstate(over="ignore"):
            terms = -(self._scores(x) ** 2) / 2 - np.log(self.stds * np.sqrt(2 * np.pi))
        return _log_sum(self.log_weights + terms)

    def logsf(self, x: ArrayLike) -> Array:
        terms = self.log_weights + log_ndtr(-self._scores(x))
        return np.minimum(_log_sum(terms), 0)

    def logcdf(self, x: ArrayLike) -> Array:
        return self._mirrored().logsf(-as_floats(x, "x"))

    def isf(self, q: ArrayLike) -> Array:
        with np.errstate(divide="ignore"):
            return self.inverse_logsf(np.log(as_probability(q, "q")))

    def ppf(self, q: ArrayLike) -> Array:
        return -self._mirrored().isf(q)

    def inverse_logsf(self, log_q: Array) -> Array:
        """The x at which `logsf` equals `log_q`."""
        log_q, *parameters = np.broadcast_arrays(
            np.asarray(log_q)[..., None], self.log_weights, self.means, self.stds
        )
        shape = log_q.shape[:-1]
        log_q = log_q[..., 0].ravel()
        log_weights, means, stds = (p.reshape(-1, p.shape[-1]) for p in parameters)
        # Below the median, solve the mirror image: small probabilities keep their digits.
        lower = log_q > -np.log(2)
        sign = np.where(lower, -1.0, 1.0)
        means = means * sign[:, None]
        with np.errstate(divide="ignore"):
            log_q = np.where(lower, np.log(-np.expm1(log_q)), log_q)

        def excess(x: Array, row: Array) -> Array:
            at = row.astype(int)
            mixtures = UnivariateMixture(log_weights[at], means[at], stds[at])
            return mixtures.logsf(x) - log_q[at]

        rows = np.flatnonzero(np.isfinite(log_q))
        # The mixture's quantile lies between those of its components.
        own = means[rows] - stds[rows] * ndtri_exp(log_q[rows, None])
        margin = stds[rows].min(axis=1) + 1e-9 * np.abs(own).max(axis=1)
        bracket = own.min(axis=1) - margin, own.max(axis=1) + margin
        x = -log_q  # infinite for a probability of zero
        if len(rows) == 1:  # for a single root, this routine takes a tenth of the time
            one = UnivariateMixture(log_weights[rows[0]], means[rows[0]], stds[rows[0]])
            low, high, goal = bracket[0][0], bracket[1][0], log_q[rows[0]]
            step = 1e-15 * one.stds.min()
            x[rows] = brentq(
                lambda at: one.logsf(at) - goal, low, high, xtol=step, maxiter=500
            )
        else:
            x[rows] = find_root(
                excess, bracket, args=(rows,), tolerances={"fatol": 1e-15}
            ).x
        return (sign * x).reshape(shape)[()]


def _log_sum(logs: Array) -> Array:
    """Twice as fast as SciPy's `logsumexp`, which dominates the time of a quantile."""
    with np.errstate(invalid="ignore"):
        return np.logaddexp.reduce(logs, axis=-1)
