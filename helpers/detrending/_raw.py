"""The baselines: de-trending when the raw wind is at hand."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import signal

from helpers._checks import Array, warn
from helpers._times import raw_samples, stretches, times_like
from helpers.detrending._curves import SECONDS

_FEWEST_SAMPLES = 480


class _Bins(NamedTuple):
    starts: pd.DatetimeIndex
    wind: Array  # (bin, second), NaN where a sample is missing
    joined: NDArray[np.bool_]  # whether each bin but the first follows the one before


def from_raw(speed: pd.Series) -> pd.DataFrame:
    """Ten-minute statistics of raw wind, with sigma de-trended in two ways.

    Faster records are first averaged to 1 Hz. The bins follow the clock, and one that
    lacks more than 20% of its seconds is dropped, with a warning.

    Parameters
    ----------
    speed : Series
        In m/s, sampled at 1 Hz or faster, with a time index. NaN counts as missing.

    Returns
    -------
    DataFrame
        Indexed by the start of each bin, in m/s. ``speed``, ``sigma``, ``gust`` and
        ``lull`` are the mean, standard deviation, maximum and minimum. ``sigma_linear``
        is the standard deviation about a straight line, and ``sigma_filtered`` that about
        `filtered_trend`. Neither exceeds ``sigma``.
    """
    return _statistics(_binned(speed))


def statistics_and_lengthscale(speed: pd.Series) -> tuple[pd.DataFrame, float]:
    """`from_raw` and `lengthscale`, with one report of the bins that were dropped."""
    bins = _binned(speed)
    return _statistics(bins), _lengthscale(bins)


def _statistics(bins: _Bins) -> pd.DataFrame:
    wind, mean = bins.wind, np.nanmean(bins.wind, axis=1)
    time = np.where(np.isnan(wind), np.nan, np.arange(SECONDS))
    time -= np.nanmean(time, axis=1, keepdims=True)
    slope = np.nansum(time * (wind - mean[:, None]), axis=1) / np.nansum(time**2, axis=1)
    sigma = np.nanstd(wind, axis=1)
    columns = {
        "speed": mean,
        "sigma": sigma,
        "gust": np.nanmax(wind, axis=1),
        "lull": np.nanmin(wind, axis=1),
        "sigma_linear": np.minimum(np.nanstd(wind - slope[:, None] * time, axis=1), sigma),
        "sigma_filtered": np.minimum(np.nanstd(wind - _filtered(bins), axis=1), sigma),
    }
    return pd.DataFrame(columns, bins.starts)


def filtered_trend(speed: pd.Series) -> pd.Series:
    """The trend of raw wind at 1 Hz, in the bins that `from_raw` keeps.

    A third-order Butterworth filter at 1/600 Hz runs forward and backward, so that it has
    no delay. It starts afresh after a dropped bin, and bridges shorter gaps with a line.
    """
    bins = _binned(speed)
    seconds = pd.to_timedelta(np.tile(np.arange(SECONDS), len(bins.starts)), unit="s")
    return pd.Series(
        _filtered(bins).ravel(), bins.starts.repeat(SECONDS) + seconds, name="trend"
    )


def lengthscale(speed: pd.Series) -> float:
    """The Gaussian process's lengthscale in s, from the trend's up-crossings.

    This is the square root of Eq. 48 of Hart et al. (2021), over all unbroken hours of
    the raw wind `speed`.
    """
    return _lengthscale(_binned(speed))


def _lengthscale(bins: _Bins) -> float:
    trend = _filtered(bins)
    parts = [trend[i : i + n - n % 6] for i, n in zip(*stretches(bins.joined), strict=True)]
    hours = np.concatenate(parts).reshape(-1, 6 * SECONDS)
    above = hours > hours.mean(axis=1, keepdims=True) + 1e-9
    if not (n_crossings := np.sum(above[:, 1:] & ~above[:, :-1])):
        raise ValueError("the trend never rises through its hourly mean; add hours")
    return float(hours.size / (2 * np.pi * n_crossings))


def _binned(speed: pd.Series) -> _Bins:
    seconds, values = raw_samples(speed)
    known = np.isfinite(values)
    number, second = np.divmod(seconds, SECONDS)
    numbers, row = np.unique(number, return_inverse=True)
    slot, size = (row * SECONDS + second)[known], len(numbers) * SECONDS
    counts = np.bincount(slot, minlength=size).reshape(-1, SECONDS)
    sums = np.bincount(slot, values[known], minlength=size).reshape(-1, SECONDS)
    kept = np.count_nonzero(counts, axis=1) >= _FEWEST_SAMPLES
    if not kept.any():
        raise ValueError("no ten-minute bin has 80% of its seconds; give a longer record")
    if not kept.all():
        warn(
            f"dropped {np.sum(~kept)} of {len(kept)} bins that lack over 20% of their data"
        )
    starts = times_like(speed, numbers[kept] * SECONDS)
    wind = sums[kept] / np.where(counts[kept], counts[kept], np.nan)
    return _Bins(starts, wind, np.diff(numbers[kept]) == 1)


def _filtered(bins: _Bins) -> Array:
    sections = signal.butter(3, 1 / SECONDS, fs=1, output="sos")
    trend = np.empty_like(bins.wind)
    for first, n in zip(*stretches(bins.joined), strict=True):
        wind = bins.wind[first : first + n].ravel()
        known = np.flatnonzero(~np.isnan(wind))
        wind = np.interp(np.arange(len(wind)), known, wind[known])
        # A long mirror image lets the filter settle before it reaches the record.
        padded = np.pad(wind, 6 * SECONDS, mode="reflect")
        smooth = signal.sosfiltfilt(sections, padded, padtype=None)
        trend[first : first + n] = smooth.reshape(-1, SECONDS)[6:-6]
    return trend
