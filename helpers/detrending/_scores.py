"""How well a method de-trends, as Hart et al. (2021) measure it and record by record."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import ndimage, stats

from helpers._checks import Array, as_non_negative, warn

_CELLS_PER_BANDWIDTH = 20


def over_detrending(intensity: ArrayLike, baseline: ArrayLike) -> float:
    """The probability that a method has moved too far down, Eq. 10 of Hart et al. (2021).

    It is the area by which the density of `intensity` exceeds that of `baseline`, below
    the baseline's peak. Both densities are Gaussian kernel estimates, reflected at zero,
    with the bandwidth that Silverman's rule gives for the baseline.
    """
    ours = as_non_negative(intensity, "intensity").ravel()
    theirs = as_non_negative(baseline, "baseline").ravel()
    if not len(ours) or not len(theirs) or not (spread := stats.iqr(theirs)):
        raise ValueError(
            "give two samples of turbulence intensity, with a baseline that varies"
        )
    bandwidth = 0.9 * min(theirs.std(), spread / 1.34) * len(theirs) ** -0.2
    # The far tail holds no peak, and a calm can put an intensity very far out.
    top = np.quantile(theirs, 0.95) + 10 * bandwidth
    edges = np.arange(0, top, bandwidth / _CELLS_PER_BANDWIDTH)

    def shares(values: Array) -> Array:
        cells = np.histogram(values, edges)[0] / len(values)
        return ndimage.gaussian_filter1d(cells, _CELLS_PER_BANDWIDTH, mode="reflect")

    reference = shares(theirs)
    return float(np.maximum(shares(ours) - reference, 0)[: reference.argmax()].sum())


def score(
    records: pd.DataFrame, sigma: pd.Series, *, baseline: str = "linear"
) -> pd.Series:
    """Score a de-trended `sigma` against de-trending of the raw wind.

    Parameters
    ----------
    records : DataFrame
        From `from_raw`. Calms, which have no turbulence intensity, are left out with a
        warning.
    sigma : Series
        De-trended, on the same index.
    baseline : {"linear", "filtered"}
        The reference value: ``sigma_linear`` or ``sigma_filtered`` of `records`.

    Returns
    -------
    Series
        All three compare turbulence intensities, as fractions. ``over`` is the share of
        their distribution that was moved too far down, Eq. 10 of Hart et al. (2021).
        ``moved`` is the earth mover's distance from the original ones, Eq. 11. ``error``
        is the root mean square error of a record.
    """
    if baseline not in ("linear", "filtered"):
        raise ValueError(f"baseline must be 'linear' or 'filtered', got {baseline!r}")
    if not isinstance(sigma, pd.Series) or not sigma.index.equals(records.index):
        raise ValueError(
            "sigma must be a Series on the index of records, as detrend returns"
        )
    moving = records["speed"].to_numpy() > 0
    if not moving.all():
        warn(
            f"left out {np.sum(~moving)} calm record(s), which have no turbulence intensity"
        )
    columns = sigma, records["sigma"], records[f"sigma_{baseline}"]
    ours, original, reference = (np.asarray(c / records["speed"])[moving] for c in columns)
    scores = {
        "over": over_detrending(ours, reference),
        "moved": stats.wasserstein_distance(ours, original),
        "error": np.sqrt(np.mean((ours - reference) ** 2)),
    }
    return pd.Series(scores)
