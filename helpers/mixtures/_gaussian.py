"""The Gaussian mixture as a probability distribution."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_softmax, logsumexp

from helpers._checks import Array, as_finite, as_floats, require_count
from helpers._labels import Names, in_order
from helpers.mixtures._univariate import UnivariateMixture


@dataclass(frozen=True, eq=False)
class GaussianMixture:
    """A weighted sum of Gaussian densities, Eq. 2 of Zhang and Natarajan (2022).

    `fit_gaussian` returns one, and you can also build one from known parameters.
    `cdf`, `sf`, `logsf`, `ppf` and `isf` need a mixture in one dimension, such as a
    `marginal` or a `conditional`, and follow `scipy.stats`.

    Attributes
    ----------
    weights : ndarray, shape (k,)
        They sum to one.
    means : ndarray, shape (k, d)
        The centre of each component.
    covariances : ndarray, shape (k, d, d)
        The covariance matrix of each component.
    converged : bool
        False if the fit ran out of iterations.
    collapsed : bool
        True if the fit left a component on a few points or on one repeated value.
        The likelihood, AIC and BIC of such a fit mean little.
    names : tuple or None
        The columns of the table that it was fitted to. A later table is matched to them
        by label.
    """

    weights: Array
    means: Array
    covariances: Array
    converged: bool = True
    collapsed: bool = False
    names: Names = None

    def __post_init__(self) -> None:
        weights = np.array(as_finite(self.weights, "weights"), ndmin=1)
        means = np.array(as_finite(self.means, "means"), ndmin=1)
        covariances = np.array(as_finite(self.covariances, "covariances"), ndmin=1)
        if means.ndim == covariances.ndim == 1:
            means, covariances = means[:, None], covariances[:, None, None]
        k, d = len(weights), means.shape[-1]
        shapes = weights.shape, means.shape, covariances.shape
        if shapes != ((k,), (k, d), (k, d, d)):
            raise ValueError(
                "weights, means and covariances must have shapes (k,), (k, d) and "
                f"(k, d, d), got {shapes}"
            )
        if self.names is not None and len(self.names) != d:
            raise ValueError(f"names must have one entry for each of the {d} variables")
        if np.any(weights < 0) or abs(weights.sum() - 1) > 1e-9:
            raise ValueError("weights must be non-negative and sum to 1; rescale them")
        if not _is_covariance(covariances):
            raise ValueError("covariances must be symmetric and positive definite")
        for name, array in (
            ("weights", weights),
            ("means", means),
            ("covariances", covariances),
        ):
            array.flags.writeable = False
            object.__setattr__(self, name, array)

    def logpdf(self, x: ArrayLike) -> Array:
        """Log density at points of shape (..., d), or of any shape in one dimension."""
        if self._dimension == 1:
            x = as_floats(x, "x")
            return self._univariate().logpdf(x[:, 0] if x.shape[1:] == (1,) else x)
        distances, log_heights, _ = self._distances(self._points(x))
        with np.errstate(over="ignore"):
            return logsumexp(log_heights - distances**2 / 2, axis=-1)

    def pdf(self, x: ArrayLike) -> Array:
        """Density, for the same shapes as `logpdf`."""
        return np.exp(self.logpdf(x))

    def aic(self, x: ArrayLike) -> float:
        """Akaike's information criterion on the points `x`. Lower is better."""
        return float(2 * self._n_parameters - 2 * self._finite_logpdf(x).sum())

    def bic(self, x: ArrayLike) -> float:
        """The Bayesian information criterion on the points `x`. Lower is better."""
        log_density = self._finite_logpdf(x)
        return float(self._n_parameters * np.log(log_density.size) - 2 * log_density.sum())

    def sample(self, n: int, *, seed: int = 0) -> Array:
        """Draw `n` points, of shape (n, d), or (n,) in one dimension."""
        require_count(n, "n", minimum=0)
        rng = np.random.default_rng(seed)
        labels = rng.choice(len(self.weights), size=n, p=self.weights)
        points = rng.standard_normal((n, self._dimension))
        for label, root in enumerate(np.linalg.cholesky(self.covariances)):
            points[labels == label] = points[labels == label] @ root.T + self.means[label]
        return points[:, 0] if self._dimension == 1 else points

    def marginal(self, i: int | Sequence[int]) -> "GaussianMixture":
        """The mixture of variable `i` alone, or of several variables."""
        kept = self._variables(i)
        covariances = self.covariances[:, kept][:, :, kept]
        return self._derived(self.weights, self.means[:, kept], covariances, kept)

    def conditional(self, i: int | Sequence[int], value: ArrayLike) -> "GaussianMixture":
        """The mixture of the other variables, given that variable `i` equals `value`.

        With several variables in `i`, give one value for each.
        """
        given = self._variables(i)
        value = in_order(value, self._names_of(given), "value")
        value = np.atleast_1d(as_finite(value, "value"))
        if value.shape != (len(given),):
            raise ValueError(
                f"give one value for each of the {len(given)} variable(s) in i, "
                f"got shape {value.shape}"
            )
        log_weights, means, covariances = self._condition(given, value)
        rest = [j for j in range(self._dimension) if j not in given]
        return self._derived(np.exp(log_weights), means, covariances, rest)

    def cdf(self, x: ArrayLike) -> Array:
        """Probability of a value at or below `x`."""
        return np.exp(self._univariate().logcdf(x))

    def sf(self, x: ArrayLike) -> Array:
        """Probability of a value above `x`, accurate far into the tail."""
        return np.exp(self.logsf(x))

    def logsf(self, x: ArrayLike) -> Array:
        """The logarithm of `sf`."""
        return self._univariate().logsf(x)

    def ppf(self, q: ArrayLike) -> Array:
        """The inverse of `cdf`."""
        return self._univariate().ppf(q)

    def isf(self, q: ArrayLike) -> Array:
        """The inverse of `sf`: the value that is exceeded with probability `q`."""
        return self._univariate().isf(q)

    @property
    def _dimension(self) -> int:
        return int(self.means.shape[1])

    @property
    def _n_parameters(self) -> int:
        return len(self.weights) * (self._dimension + 1) * (self._dimension + 2) // 2 - 1

    @property
    def _log_weights(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(self.weights)

    def _derived(
        self, weights: Array, means: Array, covariances: Array, kept: Sequence[int]
    ) -> "GaussianMixture":
        flags = self.converged, self.collapsed
        return GaussianMixture(weights, means, covariances, *flags, self._names_of(kept))

    def _names_of(self, variables: Sequence[int]) -> Names:
        if self.names is None or len(variables) < 2:
            return None
        return tuple(self.names[j] for j in variables)

    def _finite_logpdf(self, x: ArrayLike) -> Array:
        return self.logpdf(as_finite(in_order(x, self.names, "x"), "x"))

    def _points(self, x: ArrayLike) -> Array:
        x = as_floats(in_order(x, self.names, "x"), "x")
        if x.shape[-1:] != (self._dimension,):
            raise ValueError(
                f"x must have {self._dimension} columns, one for each variable, "
                f"got shape {x.shape}"
            )
        return x

    def _variables(self, i: int | Sequence[int]) -> list[int]:
        chosen, d = np.atleast_1d(i), self._dimension
        valid = chosen.dtype.kind in "iu" and np.all((-d <= chosen) & (chosen < d))
        if not valid or len(set(chosen % d)) < len(chosen):
            raise ValueError(f"i must name distinct variables from 0 to {d - 1}, got {i!r}")
        return [int(variable) for variable in chosen % d]

    def _univariate(self) -> UnivariateMixture:
        if self._dimension != 1:
            raise ValueError(
                f"this mixture has {self._dimension} variables, and the method needs one; "
                "take .marginal(i) or .conditional(i, value) first"
            )
        stds = np.sqrt(self.covariances[:, 0, 0])
        return UnivariateMixture(self._log_weights, self.means[:, 0], stds)

    def _distances(self, x: Array) -> tuple[Array, Array, Array]:
        """Mahalanobis distances, log(weight × peak density), and the whitened points."""
        roots = np.linalg.cholesky(self.covariances)
        offsets = x[..., None, :] - self.means
        whitened = np.einsum("kij,...kj->...ki", np.linalg.inv(roots), offsets)
        spreads = np.sqrt(2 * np.pi) * np.diagonal(roots, axis1=1, axis2=2)
        distances = np.hypot.reduce(whitened, axis=-1, initial=0)
        distances[np.isinf(x).any(axis=-1)] = np.inf
        return distances, self._log_weights - np.log(spreads).sum(axis=1), whitened

    def _condition(self, given: list[int], values: Array) -> tuple[Array, Array, Array]:
        """Log weights, means and covariances of the rest, for values (..., len(given))."""
        rest = [j for j in range(self._dimension) if j not in given]
        if not rest:
            raise ValueError("i names every variable; leave at least one free")
        distances, log_heights, whitened = self.marginal(given)._distances(values)
        distances = np.where(self.weights > 0, distances, np.inf)
        nearest = distances.min(axis=-1, keepdims=True)
        # Far from the data every squared distance overflows, but not this difference.
        with np.errstate(over="ignore"):
            penalties = (distances - nearest) * (distances / 2 + nearest / 2)
        order, n = given + rest, len(given)
        roots = np.linalg.cholesky(self.covariances[:, order][:, :, order])
        shifts = np.einsum("kij,...kj->...ki", roots[:, n:, :n], whitened)
        return (
            log_softmax(log_heights - penalties, axis=-1),
            self.means[:, rest] + shifts,
            roots[:, n:, n:] @ roots[:, n:, n:].mT,
        )


def second_given_first(mixture: GaussianMixture, values: Array) -> UnivariateMixture:
    """The conditionals of a two-variable mixture for a whole array of values at once."""
    log_weights, means, covariances = mixture._condition([0], values[..., None])
    return UnivariateMixture(log_weights, means[..., 0], np.sqrt(covariances[:, 0, 0]))


def first_alone(mixture: GaussianMixture) -> UnivariateMixture:
    """The marginal of the first variable, in the same form as `second_given_first`."""
    return mixture.marginal(0)._univariate()


def _is_covariance(matrices: Array) -> bool:
    try:
        spreads = np.linalg.norm(np.linalg.cholesky(matrices), axis=2)
    except np.linalg.LinAlgError:
        return False
    asymmetry = (matrices - matrices.mT) / spreads[:, :, None] / spreads[:, None, :]
    return bool(np.abs(asymmetry).max() < 1e-9)
