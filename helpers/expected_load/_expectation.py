"""Eq. 11 of Park (2012): a load model, averaged over a wind model."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from sklearn.base import clone
from sklearn.utils.validation import check_is_fitted

from helpers._checks import Array, require_count, require_level, warn
from helpers._labels import in_order
from helpers._parallel import for_each_warning_once
from helpers.expected_load._classifier import LoadClassifier
from helpers.expected_load._inputs import RangeWarning, as_column, timed_records
from helpers.mixtures import GaussianMixture, fit_gaussian

_POINTS_POWER = 12  # each component gets 2**12 points
_MOST_OUTSIDE = 0.1
_RECORDS_PER_COMPONENT, _FEWEST_BLOCKS = 25, 5


def integrate(
    classifier: LoadClassifier, mixture: GaussianMixture, *, seed: int = 0
) -> pd.Series:
    """The expected load when the wind follows `mixture`.

    Each component is integrated by quasi-Monte Carlo, to about 0.1%. A Gaussian also
    reaches winds that the classifier has never seen, such as a negative sigma. Those are
    moved to the edge of the training range, or to the nearest training wind if they are
    still `LoadClassifier.outside`. It warns if their probability exceeds a tenth.

    Parameters
    ----------
    classifier : LoadClassifier
        Fitted.
    mixture : GaussianMixture
        Its variables are matched to the classifier's training columns by name, if both were
        fitted to tables. Otherwise they must be in the same order.
    seed : int
        Scrambles the Sobol points.

    Returns
    -------
    Series
        The mean of ``predict_load`` as ``load``, the mean of ``predict`` as
        ``load_class``, and the probability ``outside`` the training range.
    """
    if not isinstance(classifier, LoadClassifier):
        raise TypeError(
            "classifier must be a LoadClassifier; a LoadRegressor's is .classifier_"
        )
    check_is_fitted(classifier)
    domain, d = classifier._domain, classifier.n_features_in_
    if mixture.means.shape[1] != d:
        raise ValueError(f"the mixture must have the classifier's {d} variables")
    if mixture.names and domain.names:
        places = pd.Series(range(d), mixture.names)
        places = in_order(places, tuple(domain.names), "the mixture")
        mixture = mixture.marginal(places.tolist())
    z = stats.qmc.MultivariateNormalQMC(np.zeros(d), rng=seed).random(2**_POINTS_POWER)
    roots = np.linalg.cholesky(mixture.covariances)
    x = (mixture.means[:, None] + z @ roots.mT).reshape(-1, d)
    weights = np.repeat(mixture.weights, len(z)) / len(z)
    moved = np.clip(x, domain.low, domain.high)
    unknown = domain.outside(moved)
    moved[unknown] = domain.nearest(moved[unknown])
    outside = weights @ (unknown | domain.beyond_range(x))
    if outside > _MOST_OUTSIDE:
        warn(
            f"{outside:.0%} of the wind lies outside the training range, in one input or "
            "in their combination, so the load is not that of this wind; check the order "
            "of the mixture's variables, or train on wind like this",
            RangeWarning,
        )
    shares = classifier._probabilities(moved)
    load, most_probable = shares @ classifier.class_loads_, shares.argmax(axis=1) + 1
    return pd.Series(
        {"load": weights @ load, "load_class": weights @ most_probable, "outside": outside}
    )


def by_condition(
    wind: pd.DataFrame,
    load: ArrayLike,
    condition: ArrayLike,
    *,
    classifier: LoadClassifier | None = None,
    n_components: int = 4,
    level: float = 0.9,
    n_resamples: int = 30,
    block_days: int = 7,
    seed: int = 0,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """The expected load under each condition, with an interval.

    One classifier learns from all the records, and each condition gets its own mixture.
    The interval comes from a block bootstrap: both are refitted to blocks of days drawn
    with replacement, and the results are taken as normal. It covers sampling uncertainty,
    and not the bias of either model: compare with ``measured`` for that.

    Parameters
    ----------
    wind : DataFrame
        A time index, and a column for each input. Incomplete records are dropped.
    load : array_like
        Each record's load, in any unit.
    condition : array_like
        A label for each record, such as day or night, a season or a sector.
    classifier : LoadClassifier, optional
        Its settings are used, and it is left as it is.
    n_components : int
        The size of each mixture.
    level : float
        The interval's nominal coverage.
    n_resamples : int
        How many bootstrap resamples give the interval.
    block_days : int
        The length of a block. Weather lasts for days, so shorter blocks give too
        narrow an interval.
    seed, n_jobs : int
        The result does not depend on the number of processes.

    Returns
    -------
    DataFrame
        For each condition, the number of ``records``, their mean load as ``measured``,
        and the ``predicted`` load with its ``low`` and ``high`` ends.
    """
    require_level(level)
    require_count(n_resamples, "n_resamples", minimum=10)
    require_count(block_days, "block_days")
    as_column(condition, wind, "condition")
    labels = pd.Series(condition).reset_index(drop=True)
    if n_missing := labels.isna().sum():
        raise ValueError(f"{n_missing} record(s) have no condition; label or remove them")
    wind, y, kept = timed_records(wind, load)
    codes, names = pd.factorize(labels, sort=True)
    x, codes = wind.to_numpy(float), codes[kept]
    blocks = pd.factorize((wind.index - wind.index.min()).days // block_days)[0]
    for code, name in enumerate(names):
        _require_enough(name, blocks[codes == code], n_components)

    model = clone(LoadClassifier() if classifier is None else classifier).fit(x, y)
    groups = range(len(names))
    mixtures = [fit_gaussian(x[codes == i], n_components, seed=seed) for i in groups]
    predicted = np.array([integrate(model, m, seed=seed)["load"] for m in mixtures])
    refit = partial(_refit, x, y, codes, blocks, model, mixtures)
    seeds = np.random.SeedSequence(seed).spawn(n_resamples)
    refits = for_each_warning_once(refit, seeds, n_jobs)
    margin = stats.norm.isf((1 - level) / 2) * np.nanstd(refits, axis=0, ddof=1)
    table = {
        "records": np.bincount(codes),
        "measured": np.bincount(codes, y) / np.bincount(codes),
        "predicted": predicted,
        "low": predicted - margin,
        "high": predicted + margin,
    }
    return pd.DataFrame(table, names)


def _require_enough(name: Any, blocks: Array, n_components: int) -> None:
    needed, n_blocks = _RECORDS_PER_COMPONENT * n_components, len(np.unique(blocks))
    if len(blocks) < needed or n_blocks < _FEWEST_BLOCKS:
        raise ValueError(
            f"condition {name!r} has {len(blocks)} complete records in {n_blocks} block(s) "
            f"of days, and needs {needed} in {_FEWEST_BLOCKS}; merge it with another, or "
            "lower n_components or block_days"
        )


def _refit(
    x: Array,
    y: Array,
    codes: Any,
    blocks: Any,
    model: LoadClassifier,
    mixtures: list[GaussianMixture],
    seed: np.random.SeedSequence,
) -> Array:
    rng, n_blocks = np.random.default_rng(seed), blocks.max() + 1
    counts = rng.multinomial(n_blocks, np.full(n_blocks, 1 / n_blocks))[blocks]
    rows = np.repeat(np.arange(len(x)), counts)
    model = clone(model).set_params(edges=model.edges_).fit(x[rows], y[rows])
    loads = np.full(len(mixtures), np.nan)
    for i, start in enumerate(mixtures):
        own, k = (codes == i) & (counts > 0), len(start.weights)
        if own.sum() < _RECORDS_PER_COMPONENT * k / 5:
            warn(
                "a condition was all but absent, and its interval leaves that resample out"
            )
            continue
        mixture = fit_gaussian(x[own], k, weights=counts[own], start=start, tol=0.1)
        loads[i] = integrate(model, mixture)["load"]
    return loads
