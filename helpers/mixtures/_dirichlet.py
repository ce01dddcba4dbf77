"""The Dirichlet mixture as a distribution of histograms."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import digamma, gammaln, logsumexp, softmax, zeta

from helpers._checks import Array, as_finite, as_non_negative, require_count
from helpers._labels import Names, in_order

EMPTY_SHARE = 0.5 / 600  # half a sample in a ten-minute window at 1 Hz


@dataclass(frozen=True, eq=False)
class DirichletMixture:
    """A weighted sum of Dirichlet densities, as in section 4.2 of Calif et al. (2008).

    Its methods take a row for each histogram, as shares or as counts.

    Attributes
    ----------
    weights : ndarray, shape (k,)
        The classes' shares, which sum to one.
    alphas : ndarray, shape (k, bins)
        The Dirichlet parameters of each class.
    converged : bool
        False if the fit ran out of iterations.
    empty_share : float
        An empty bin has no likelihood, so it is given this share. Where the rows are
        counts, it gets half a count.
    names : tuple or None
        The columns of the table that it was fitted to. A later table is matched to them
        by label.
    """

    weights: Array
    alphas: Array
    converged: bool = True
    empty_share: float = EMPTY_SHARE
    names: Names = None

    def __post_init__(self) -> None:
        weights = np.array(as_non_negative(self.weights, "weights"), ndmin=1)
        alphas = np.array(as_finite(self.alphas, "alphas"), ndmin=2)
        if alphas.ndim != 2 or weights.shape != alphas.shape[:1] or alphas.min() <= 0:
            raise ValueError("alphas must have a row of positive numbers for each weight")
        if abs(weights.sum() - 1) > 1e-9:
            raise ValueError("weights must sum to 1; rescale them")
        for name, array in ("weights", weights), ("alphas", alphas):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    @property
    def means(self) -> Array:
        """Each class's mean histogram."""
        return self.alphas / self.alphas.sum(axis=1, keepdims=True)

    def logpdf(self, histograms: ArrayLike) -> Array:
        """The log density of each histogram."""
        return logsumexp(self._log_joint(histograms), axis=0)

    def predict_proba(self, histograms: ArrayLike) -> Array:
        """The probability of each class (column), for each histogram (row)."""
        return softmax(self._log_joint(histograms), axis=0).T

    def predict(self, histograms: ArrayLike) -> NDArray[np.intp]:
        """The most probable class, from 0, as an index into `weights` and `alphas`."""
        return self._log_joint(histograms).argmax(axis=0)

    def sample(self, n: int, *, seed: int = 0) -> Array:
        """Draw `n` histograms."""
        require_count(n, "n", minimum=0)
        rng = np.random.default_rng(seed)
        labels = rng.choice(len(self.weights), n, p=self.weights)
        histograms = np.empty((n, self.alphas.shape[1]))
        for label, alpha in enumerate(self.alphas):
            histograms[labels == label] = rng.dirichlet(alpha, np.sum(labels == label))
        return histograms

    def _log_joint(self, histograms: ArrayLike) -> Array:
        histograms = in_order(histograms, self.names, "histograms")
        features = log_features(np.atleast_2d(histograms), self.empty_share)
        if len(features) - 1 != self.alphas.shape[1]:
            raise ValueError(
                f"the histograms must have {self.alphas.shape[1]} bins, as the mixture's "
                f"do, got {len(features) - 1}"
            )
        return coefficients(self.weights, self.alphas) @ features


def log_features(histograms: ArrayLike, empty_share: float) -> Array:
    """Columns (1, log h₁, log h₂, ...), on which log densities are linear."""
    h = as_non_negative(histograms, "histograms")
    if h.ndim != 2 or h.shape[1] < 2 or not len(h):
        raise ValueError(
            "histograms must have a row for each window and a column for each of two or "
            f"more bins, got shape {h.shape}"
        )
    sums = h.sum(axis=1)
    if n_empty := np.sum(sums == 0):
        raise ValueError(f"{n_empty} histogram(s) are all zero; drop them")
    counts = sums.min() > 1 and not any(np.any(column % 1) for column in h.T)
    if not counts and np.ptp(sums) > 0.02 * sums.max():
        raise ValueError(
            f"the rows sum to anything from {sums.min():.4g} to {sums.max():.4g}; give "
            "shares or whole counts, a row for each window, and no other columns"
        )
    features = np.ones((h.shape[1] + 1, len(h)))
    shares = features[1:]
    np.divide(h.T, sums, out=shares)
    np.copyto(shares, 0.5 / sums if counts else empty_share, where=shares == 0)
    shares /= shares.sum(axis=0)
    np.log(shares, out=shares)
    return features


def coefficients(weights: Array, alphas: Array) -> Array:
    """For each class, the row that turns `log_features` into log(weight × density)."""
    with np.errstate(divide="ignore"):
        constant = (
            np.log(weights) + gammaln(alphas.sum(axis=1)) - gammaln(alphas).sum(axis=1)
        )
    return np.column_stack([constant, alphas - 1])


def alphas_for(mean_logs: Array) -> Array:
    """Solve ψ(α) - ψ(Σα) = mean of log h, for each row, by Newton's method."""
    geometric = np.exp(mean_logs)
    total = geometric.sum(axis=1, keepdims=True)
    # The geometric means fall short of summing to one by about (bins - 1) / (2 Σα).
    mass = (mean_logs.shape[1] - 1) / 2 / np.maximum(1 - total, 1e-9)
    alphas = 0.5 + mass * geometric / total
    for _ in range(100):
        mass = alphas.sum(axis=1, keepdims=True)
        slope, curvature = digamma(mass) - digamma(alphas) + mean_logs, zeta(2, alphas)
        # The Hessian is a diagonal plus a constant, which has a closed-form inverse.
        spare = 1 / zeta(2, mass) - (1 / curvature).sum(axis=1, keepdims=True)
        shared = (slope / curvature).sum(axis=1, keepdims=True) / spare
        step = (slope + shared) / curvature
        alphas = np.minimum(np.maximum(alphas + step, alphas / 4), 1e9)
        if (np.abs(step) / alphas).max() < 1e-6:
            break
    return alphas
