"""What the classes hold, how many there are, and what they mean for power."""

import warnings

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.model_selection import KFold

from helpers._checks import as_finite, require_count
from helpers.mixtures import fit_dirichlet
from helpers.regimes._densities import distances, refuse_histograms


def describe(windows: pd.DataFrame, classes: ArrayLike) -> pd.DataFrame:
    """For each class of `windows`, their ``share`` and the means of their statistics.

    Those are the ``speed`` and ``sigma`` in m/s, the ``skewness``, the excess
    ``kurtosis``, and the three `distances`.
    """
    if isinstance(classes, pd.Series):
        classes = classes.reindex(windows.index)
    labels = np.asarray(classes)
    if labels.shape != (len(windows),):
        raise ValueError(f"give one class for each of the {len(windows)} windows")
    if n_missing := pd.isna(labels).sum():
        raise ValueError(f"{n_missing} window(s) have no class; use one index for both")
    columns = {
        "speed": windows.mean(axis=1),
        "sigma": windows.std(axis=1, ddof=0),
        "skewness": windows.skew(axis=1),
        "kurtosis": windows.kurt(axis=1),
    }
    groups = pd.DataFrame(columns).join(distances(windows)).groupby(labels)
    table = groups.mean().rename_axis("class")
    table.insert(0, "share", groups.size() / len(windows))
    return table


def held_out_likelihood(
    histograms: pd.DataFrame, most: int = 6, *, n_folds: int = 4, seed: int = 0
) -> pd.DataFrame:
    """Cross-validate mixtures of 1 to `most` classes, on `n_folds` stretches of time.

    Returns
    -------
    DataFrame
        For each number of classes, the ``gain`` in a held-out window's mean
        log-likelihood over one class, the ``step`` that the last class adds, and that
        step's standard error ``step_se``, from 20 consecutive blocks.
    """
    require_count(most, "most", minimum=2)
    h = as_finite(histograms, "histograms")
    levels = pd.DataFrame(0.0, range(len(h)), pd.RangeIndex(1, most + 1, name="classes"))
    with warnings.catch_warnings():
        # Whether the data supports so many classes is the very question.
        warnings.filterwarnings("ignore", "the data may not support")
        for train, test in KFold(n_folds).split(h):
            for k in range(1, most + 1):
                levels.loc[test, k] = fit_dirichlet(h[train], k, seed=seed).logpdf(h[test])
    steps = levels.diff(axis=1)
    columns = {
        "gain": levels.mean() - levels[1].mean(),
        "step": steps.mean(),
        "step_se": steps.groupby(levels.index * 20 // len(h)).mean().sem(),
    }
    return pd.DataFrame(columns)


def power_ramps(windows: pd.DataFrame, curve: pd.Series, *, seconds: int = 60) -> pd.Series:
    """Each window's largest rise or fall of power within `seconds`, in the curve's unit.

    The wind is first averaged over ten seconds, as a rough stand-in for a rotor's size
    and inertia. `curve` is the power by wind speed in m/s, and is zero beyond its ends.
    """
    require_count(seconds, "seconds")
    if not (curve.index.is_monotonic_increasing and np.isfinite(curve).all()):
        raise ValueError("curve must give a finite power at each of some rising speeds")
    wind = as_finite(windows, "windows")
    refuse_histograms(wind)
    smooth = pd.DataFrame(wind.T).rolling(10).mean().iloc[9:]
    power = pd.DataFrame(np.interp(smooth, curve.index, curve, left=0, right=0))
    spans = power.rolling(seconds + 1, min_periods=1)
    return (spans.max() - spans.min()).max().set_axis(windows.index).rename("ramp")
