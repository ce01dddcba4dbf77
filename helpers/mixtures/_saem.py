"""Fit a Dirichlet mixture by SAEM or EM.

The state is `totals`: a row for each class, with its count of histograms and its sums of
their logarithms. The M step turns totals into parameters, and the E step back again.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import logsumexp, softmax
from sklearn.exceptions import ConvergenceWarning

from helpers._checks import Array, require_count, require_positive, warn
from helpers._labels import column_names
from helpers.mixtures._dirichlet import (
    EMPTY_SHARE,
    DirichletMixture,
    alphas_for,
    coefficients,
    log_features,
)
from helpers.mixtures._em import Solution
from helpers.mixtures._fit import one_thread

_FEWEST_IN_CLASS = 5  # the paper's restart threshold c(n) is this over n
_MOST_RESTARTS = 20
_ANNEALING_STEPS = 60
_MOST_FOR_SEARCH = 20_000
_LEAST_SCATTER = 1e-6  # of a class's histograms; with less they are all the same
_CHUNK = 16_384


def fit_dirichlet(
    histograms: ArrayLike,
    n_components: int,
    *,
    seed: int = 0,
    method: str = "saem",
    start: str = "grow",
    empty_share: float = EMPTY_SHARE,
    tol: float = 1e-7,
    max_iter: int = 500,
) -> DirichletMixture:
    """Fit a Dirichlet mixture by maximum likelihood: Algorithm 1 of Calif et al. (2008).

    The search uses a random 20,000 of the histograms at most. EM then runs to
    convergence on all of them.

    Parameters
    ----------
    histograms : array_like, shape (n, bins)
        A row for each window, as shares or as counts.
    n_components : int
        The number of classes.
    seed : int
        Seeds the start and SAEM's draws.
    method : {"saem", "em"}
        Stochastic approximation EM (SAEM) blends each E step with a random assignment to
        the classes. The random share γ falls from one to zero over 60 steps, which leaves
        plain EM. A start is given up when a class has fewer than five histograms.
    start : {"grow", "random"}
        ``"grow"`` adds one class at a time. The new class is either the least likely
        histograms or half of an old class, whichever fits best. ``"random"`` is the
        paper's start, with at most 20 restarts; it often loses a rare class.
    empty_share : float
        The share given to an empty bin: half a sample in 600 by default.
    tol : float
        Stop when an iteration gains less log-likelihood than this for each histogram.
    max_iter : int
        The most iterations of EM. A fit that needs more gives a warning.

    Returns
    -------
    DirichletMixture
        With its classes in order of falling weight.

    Warns
    -----
    sklearn.exceptions.ConvergenceWarning
        If `max_iter` was reached.
    UserWarning
        If the last class that was grown does not improve the BIC.
    """
    require_count(n_components, "n_components")
    require_count(max_iter, "max_iter")
    require_positive(tol, "tol")
    if method not in ("saem", "em") or start not in ("grow", "random"):
        raise ValueError("method must be 'saem' or 'em', and start 'grow' or 'random'")
    if not 0 < empty_share < 0.1:
        raise ValueError(f"empty_share must lie between 0 and 0.1, got {empty_share}")
    features, rng = log_features(histograms, empty_share), np.random.default_rng(seed)
    n = features.shape[1]
    if n < (needed := 2 * _FEWEST_IN_CLASS * n_components):
        raise ValueError(
            f"too few histograms: {n_components} class(es) need {needed}, got {n}; use a "
            "longer record or fewer classes"
        )
    if not _is_sound(features.sum(axis=1)[None]):
        raise ValueError("the histograms are all the same; look for a stuck sensor")
    some = features[:, rng.permutation(n)[:_MOST_FOR_SEARCH]]
    search = _Search(some, rng, method == "saem", tol, max_iter)
    with one_thread():
        best = (
            search.grow(n_components) if start == "grow" else search.restart(n_components)
        )
        if best is not None and n > some.shape[1]:
            best = _iterate(best.totals * n / some.shape[1], features, tol, max_iter)
    if best is None:
        raise ValueError(
            f"the data does not support {n_components} classes: in every start, one was "
            f"left with under {_FEWEST_IN_CLASS} histograms, or with identical ones; use "
            "fewer classes, and look for a stuck sensor"
        )
    if not best.converged:
        warn(
            f"the fit did not converge in {max_iter} iterations; raise max_iter or use "
            "fewer classes",
            ConvergenceWarning,
        )
    weights, alphas = _m_step(best.totals)
    order = np.argsort(-weights)
    names = column_names(histograms)
    return DirichletMixture(
        weights[order], alphas[order], best.converged, empty_share, names
    )


class _Search(NamedTuple):
    features: Array
    rng: np.random.Generator
    anneal: bool
    tol: float
    max_iter: int

    def restart(self, k: int) -> Solution | None:
        for _ in range(_MOST_RESTARTS):
            shares = self.rng.dirichlet(np.ones(k), self.features.shape[1]).T
            if (solution := self.run(shares)) is not None:
                return solution
        return None

    def grow(self, k: int) -> Solution | None:
        size, n = self.features.shape
        best, gain = self.run(np.ones((1, n))), np.inf
        while best is not None and len(best.totals) < k:
            level = best.log_likelihood
            solutions = filter(None, map(self.run, self._with_one_more(best.totals)))
            best = max(solutions, key=lambda each: each.log_likelihood, default=None)
            gain = np.inf if best is None else best.log_likelihood - level
        if gain < size * np.log(n) / 2:
            warn(
                f"the data may not support {k} classes: the last adds only {gain:.0f} to "
                "the log-likelihood, which chance could give; use fewer classes"
            )
        return best

    def run(self, shares: Array) -> Solution | None:
        """From each class's share of each histogram to a maximum, unless a class dies."""
        totals = shares @ self.features.T
        n_steps = _ANNEALING_STEPS if self.anneal and len(shares) > 1 else 0
        for gamma in np.linspace(1, 0, n_steps, endpoint=False):
            # The stochastic step: draw each histogram's class from its shares.
            passed = self.rng.random(shares.shape[1]) > np.cumsum(shares, axis=0)[:-1]
            members = passed.sum(axis=0) == np.arange(len(shares))[:, None]
            drawn = members @ self.features.T
            if not _is_sound(drawn):
                return None
            counts = (1 - gamma) * totals[:, :1] + gamma * drawn[:, :1]
            means = (1 - gamma) * totals / totals[:, :1] + gamma * drawn / drawn[:, :1]
            shares = softmax(coefficients(*_m_step(counts * means)) @ self.features, axis=0)
            totals = shares @ self.features.T
        return _iterate(totals, self.features, self.tol, self.max_iter)

    def _with_one_more(self, totals: Array) -> Iterator[Array]:
        joint = coefficients(*_m_step(totals)) @ self.features
        shares, n = softmax(joint, axis=0), joint.shape[1]
        rank = np.argsort(np.argsort(logsumexp(joint, axis=0)))
        for size in sorted({max(n // 100, 2 * _FEWEST_IN_CLASS), n // 10}):
            yield np.vstack([shares * (rank >= size), rank < size])
        roots = np.exp(self.features[1:] / 2)  # square roots give all bins a like scatter
        for j, own in enumerate(shares):
            centred = roots - (roots @ own / own.sum())[:, None]
            side = np.linalg.eigh((centred * own) @ centred.T)[1][:, -1] @ centred > 0
            yield np.vstack([np.delete(shares, j, axis=0), own * side, own * ~side])


def _is_sound(totals: Array) -> bool:
    if not totals[:, 0].min() >= _FEWEST_IN_CLASS:
        return False
    mean_logs = np.minimum(totals[:, 1:] / totals[:, :1], 0)
    return bool(np.exp(mean_logs).sum(axis=1).max() < 1 - _LEAST_SCATTER)


def _m_step(totals: Array) -> tuple[Array, Array]:
    return totals[:, 0] / totals[:, 0].sum(), alphas_for(totals[:, 1:] / totals[:, :1])


def _step(totals: Array, features: Array) -> tuple[Array, float]:
    """An M and an E step: new totals, and the log-likelihood of the old."""
    rows, updated, level = coefficients(*_m_step(totals)), np.zeros_like(totals), 0.0
    for first in range(0, features.shape[1], _CHUNK):
        part = features[:, first : first + _CHUNK]
        shares = rows @ part
        peak = shares.max(axis=0)
        shares = np.exp(np.maximum(shares - peak, -100))  # the cut avoids slow subnormals
        density = shares.sum(axis=0)
        updated += (shares / density) @ part.T
        level += peak.sum() + np.log(density).sum()
    return updated, level


def _iterate(totals: Array, features: Array, tol: float, max_iter: int) -> Solution | None:
    """EM, with each pair of steps extended along its own curve (SQUAREM)."""
    level = -np.inf
    for _ in range(max_iter):
        if not _is_sound(totals):
            return None
        once, new_level = _step(totals, features)
        if new_level - level < tol * features.shape[1]:
            return Solution(totals, new_level, True)
        if not _is_sound(once):
            return None
        twice, level_once = _step(once, features)
        first, bend = once - totals, twice - 2 * once + totals
        stretch = np.linalg.norm(first) / max(float(np.linalg.norm(bend)), 1e-300)
        origin, totals, level = totals, twice, new_level
        while 1.5 < stretch < 1e9:
            leap = origin + 2 * stretch * first + stretch**2 * bend
            if _is_sound(leap):
                landing, level_leap = _step(leap, features)
                if level_leap >= level_once and _is_sound(landing):
                    totals = landing
                    break
            stretch /= 3
    return Solution(totals, level, False)
