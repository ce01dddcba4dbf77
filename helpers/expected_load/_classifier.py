"""Gaussian discriminant analysis of load classes, which can learn as records arrive."""

from collections.abc import Callable
from typing import NoReturn, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import softmax
from sklearn.base import BaseEstimator
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import PolynomialFeatures, StandardScaler
from sklearn.utils.validation import check_is_fitted

from helpers._checks import Array, as_finite, require_count, warn
from helpers.expected_load._domain import Domain
from helpers.expected_load._inputs import RangeWarning, as_load, refuse_flags

Classes = NDArray[np.intp]


class ClassSettings(BaseEstimator):
    """The parameters that the classifier and the regressor share."""

    def __init__(
        self,
        n_classes: int = 10,
        *,
        degree: int = 2,
        shared: bool = True,
        edges: ArrayLike | None = None,
    ) -> None:
        self.n_classes = n_classes
        self.degree = degree
        self.shared = shared
        self.edges = edges


class LoadClassifier(ClassSettings):
    """Predicts a load's class from the wind: Eqs. 1 to 5 of Park (2012).

    With a shared covariance it equals ``LinearDiscriminantAnalysis`` on polynomial
    features. Each class's count, mean and scatter are updated exactly, so `partial_fit`
    takes new records alone. A class with no training record is never predicted.

    It learns from loads and predicts class numbers, which scikit-learn's scores and
    ``cross_val_predict`` do not expect. Give those a `LoadRegressor`.

    The wind `X` has a row for each record. A DataFrame's columns are matched by name.

    Parameters
    ----------
    n_classes : int
        The number of classes, of equal width over the first training loads.
    degree : int
        The order of the features; 2 adds the squares and products of the inputs.
    shared : bool
        Whether all classes share one covariance, as in the paper. Otherwise each has its
        own, blended with the shared one so that a class of one member still has a spread.
        The shared one then counts for as many records as there are features.
    edges : array_like, optional
        The ``n_classes + 1`` edges of the classes, in place of the training loads' own.

    Attributes
    ----------
    edges_ : ndarray, shape (n_classes + 1,)
        The loads at the borders of the classes.
    class_counts_ : ndarray, shape (n_classes,)
        How many training records each class has.
    class_loads_ : ndarray, shape (n_classes,)
        The mean training load of each class, or the middle of an empty one.
    """

    def fit(self, X: ArrayLike, load: ArrayLike) -> Self:
        """Set the classes, and learn from these records alone."""
        _warn_of_ranks(load)
        return self._fit(X, load, if_too_few=_refuse)

    def _fit(
        self, X: ArrayLike, load: ArrayLike, *, if_too_few: Callable[[str], None]
    ) -> Self:
        require_count(self.n_classes, "n_classes", minimum=2)
        require_count(self.degree, "degree")
        domain = Domain.of(X, self.degree)
        x, y = domain.read(X), as_load(load, X)
        refuse_flags(x, "the wind")
        refuse_flags(y, "load")
        edges = self._edges(y)
        # Scaling keeps the squares well conditioned, and changes no prediction.
        expand = PolynomialFeatures(self.degree, include_bias=False)
        features = make_pipeline(StandardScaler(), expand).fit(x)
        k, d = self.n_classes, expand.n_output_features_
        if len(y) < 2 * (k + d):
            if_too_few(
                f"too few records: {k} classes and {d} features need {2 * (k + d)}, got "
                f"{len(y)}; add records, or lower n_classes or degree"
            )
        self._domain, self._features, self.edges_ = domain, features, edges
        self.classes_, self.n_features_in_ = np.arange(1, k + 1), x.shape[1]
        self.class_counts_ = np.zeros(k, dtype=int)
        self.class_loads_ = (edges[:-1] + edges[1:]) / 2
        self._means, self._scatters = np.zeros((k, d)), np.zeros((k, d, d))
        return self._learn(x, y)

    def partial_fit(self, X: ArrayLike, load: ArrayLike) -> Self:
        """Learn from further records, as if all had come at once with the same edges."""
        if not hasattr(self, "edges_"):
            return self.fit(X, load)
        x, y = self._domain.read(X), as_load(load, X)
        # A batch may be too small to judge alone, so the known range stands beside it.
        ends = np.repeat([self._domain.low, self._domain.high], 100 * len(y), axis=0)
        refuse_flags(np.vstack([ends, x]), "the wind")
        refuse_flags(np.append(np.repeat(self.edges_[[0, -1]], 100 * len(y)), y), "load")
        self._domain = self._domain.widened(x)
        return self._learn(x, y)

    def classify(self, load: ArrayLike) -> Classes:
        """The class of each load. Beyond the edges it is the end class, with a warning."""
        check_is_fitted(self)
        y, (low, high) = as_finite(load, "load"), self.edges_[[0, -1]]
        if n_outside := np.sum((y < low) | (y > high)):
            warn(
                f"{n_outside} of {y.size} loads lie outside the classes, {low:.4g} to "
                f"{high:.4g}, and count in the first or last; pass wider edges=",
                RangeWarning,
            )
        return np.digitize(y, self.edges_[1:-1]) + 1

    def outside(self, X: ArrayLike) -> NDArray[np.bool_]:
        """Which records have a wind unlike those of the training records.

        That is so if one input is beyond its training range, or if the combination is
        new, such as a calm sigma in a strong wind after training on one turbulence class.
        A combination is new if no training wind lies within one standard deviation of it
        (more where they are sparse), or if its polynomial features lie farther from their
        mean than any training record's by a quarter. Both are Mahalanobis distances.
        """
        check_is_fitted(self)
        return self._domain.outside(self._domain.read(X))

    def predict_proba(self, X: ArrayLike) -> Array:
        """Eq. 1: the probability of each class. Warns of any record that is `outside`."""
        if (outside := self.outside(X)).any():
            warn(
                f"{outside.sum()} of {len(outside)} records have wind outside the training "
                "range, in one input or in their combination, so their class is a guess; "
                "LoadClassifier.outside marks them",
                RangeWarning,
            )
        return self._probabilities(self._domain.read(X))

    def predict(self, X: ArrayLike) -> Classes:
        """Eq. 2: the most probable class, from 1 to `n_classes`."""
        return self.predict_proba(X).argmax(axis=1) + 1

    def predict_load(self, X: ArrayLike) -> Array:
        """The classes' mean loads, weighted by their probabilities."""
        return self.predict_proba(X) @ self.class_loads_

    def score(self, X: ArrayLike, load: ArrayLike) -> float:
        """The share of records whose predicted class is within one of the true class.

        Fewer classes always score better, so choose their number with `LoadRegressor`.
        """
        if self.n_classes <= 3:
            warn(
                f"with {self.n_classes} classes, naming class 2 is always within one; to "
                "choose n_classes, score a LoadRegressor"
            )
        misses = self.predict(X) - self.classify(as_load(load, X))
        return float(np.mean(np.abs(misses) <= 1))

    def _edges(self, y: Array) -> Array:
        if self.edges is None:
            if np.ptp(y) == 0:
                raise ValueError("all loads are the same, so they have no classes")
            return np.linspace(y.min(), y.max(), self.n_classes + 1)
        edges = np.array(as_finite(self.edges, "edges"))
        if edges.shape != (self.n_classes + 1,) or np.any(np.diff(edges) <= 0):
            raise ValueError(f"edges must be {self.n_classes + 1} rising loads")
        return edges

    def _learn(self, x: Array, y: Array) -> Self:
        features, labels = self._features.transform(x), self.classify(y) - 1
        for j in np.unique(labels):
            rows, n_old = features[labels == j], self.class_counts_[j]
            n, mean = n_old + len(rows), rows.mean(axis=0)
            shift, share = mean - self._means[j], len(rows) / n
            self._scatters[j] += (rows - mean).T @ (rows - mean)
            self._scatters[j] += n_old * share * np.outer(shift, shift)
            self._means[j] += share * shift
            self.class_loads_[j] += share * (y[labels == j].mean() - self.class_loads_[j])
            self.class_counts_[j] = n
        return self

    def _probabilities(self, x: Array) -> Array:
        counts = self.class_counts_
        spreads, axes = np.linalg.eigh(self._scatters.sum(axis=0) / counts.sum())
        # A constant or repeated input leaves directions with no spread and no information.
        kept = spreads > 1e-12 * spreads.max()
        whiten = axes[:, kept] / np.sqrt(spreads[kept])
        z, d = self._features.transform(x) @ whiten, kept.sum()
        logits = np.full((len(x), len(counts)), -np.inf)
        for j in np.flatnonzero(counts):
            mean = self._means[j] @ whiten
            if self.shared:
                logits[:, j] = z @ mean - mean @ mean / 2
            else:
                own = (whiten.T @ self._scatters[j] @ whiten + d * np.eye(d)) / (
                    counts[j] + d
                )
                distances = np.sum((z - mean) @ np.linalg.inv(own) * (z - mean), axis=1)
                logits[:, j] = -(distances + np.linalg.slogdet(own)[1]) / 2
            logits[:, j] += np.log(counts[j])
        return softmax(logits, axis=1)


def _refuse(message: str) -> NoReturn:
    raise ValueError(message)


def _warn_of_ranks(load: ArrayLike) -> None:
    """Asked for probabilities, ``cross_val_predict`` swaps the loads for their ranks."""
    y = np.asarray(load)
    if y.dtype.kind == "i" and y.size and y.min() == 0 and len(np.unique(y)) > y.max() / 4:
        warn(
            "the loads look like ranks, as cross_val_predict makes them for predict_proba, "
            "and its columns are then not the classes; loop over the folds with fixed "
            "edges=, or use LoadRegressor. If they are loads, pass them as floats"
        )
