"""The discriminant analysis as a scikit-learn regressor."""

from typing import Self

import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import RegressorMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from helpers._checks import Array, warn
from helpers._labels import require_same_index
from helpers.expected_load._classifier import ClassSettings, LoadClassifier


class LoadRegressor(RegressorMixin, ClassSettings):
    """`LoadClassifier.predict_load` as an estimator that passes ``check_estimator``.

    Use it in scikit-learn's pipelines, searches and cross-validation. It predicts loads
    and its `score` is R², so any score for regression means what it says. A DataFrame's
    columns must keep their names and order. Too few records give a warning, where the
    classifier refuses them.

    Parameters
    ----------
    n_classes, degree, shared, edges
        As for `LoadClassifier`.

    Attributes
    ----------
    classifier_ : LoadClassifier
        The fitted classifier, for its classes, its probabilities and `integrate`.
    """

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Learn the loads `y` from the wind `X`."""
        require_same_index(X=X, y=y)
        x, loads = validate_data(self, X, y, y_numeric=True, ensure_min_samples=2)
        wind = pd.DataFrame(x, columns=X.columns) if isinstance(X, pd.DataFrame) else x
        classifier = LoadClassifier(**self.get_params())
        self.classifier_ = classifier._fit(wind, loads.astype(float), if_too_few=warn)
        return self

    def predict(self, X: ArrayLike) -> Array:
        """The classes' mean loads, weighted by their probabilities."""
        check_is_fitted(self)
        return self.classifier_.predict_load(validate_data(self, X, reset=False))

    def score(
        self, X: ArrayLike, y: ArrayLike, sample_weight: ArrayLike | None = None
    ) -> float:
        """R², the share of the loads' variance that the predictions explain."""
        require_same_index(X=X, y=y, sample_weight=sample_weight)
        return float(super().score(X, y, sample_weight))
