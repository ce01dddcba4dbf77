"""Checks on a time index, and its unbroken stretches."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from helpers._checks import MOST_GUST, Array, as_floats, time_index


def checked_times(series: pd.Series, name: str = "speed") -> pd.DatetimeIndex:
    times = time_index(series)
    if times is None:
        raise TypeError(
            f"{name} must be a pandas Series with a time index, so that gaps can be found; "
            "make one with pandas.to_datetime or pandas.date_range"
        )
    if times.hasnans:
        raise ValueError("the time index has missing times (NaT); drop those rows")
    if not times.is_unique:
        repeated = times[times.duplicated()]
        raise ValueError(
            f"{len(repeated)} time stamp(s) are repeated, the first {repeated[0]}; drop "
            "the copies, or give the time zone if the clock was put back"
        )
    return times


def nanoseconds(times: pd.DatetimeIndex) -> NDArray[np.int64]:
    return times.as_unit("ns").to_numpy("datetime64[ns]").view(np.int64)


def stretches(joined: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The starts and lengths of unbroken stretches, given which neighbours are joined."""
    starts = np.flatnonzero(np.append(True, ~joined))
    return starts, np.diff(starts, append=len(joined) + 1)


def count_within(sizes: NDArray[np.intp]) -> NDArray[np.intp]:
    """0, 1, ... within each of some consecutive groups: (2, 3) gives 0, 1, 0, 1, 2."""
    return np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes)


def times_like(speed: pd.Series, seconds: NDArray[np.int64]) -> pd.DatetimeIndex:
    """Seconds from `raw_samples` as times, in the time zone and unit of `speed`."""
    like = checked_times(speed[:0])
    times = pd.to_datetime(seconds, unit="s", utc=True).tz_convert(like.tz)
    return times.as_unit(like.unit).rename("time")


def raw_samples(speed: pd.Series) -> tuple[NDArray[np.int64], Array]:
    """The second of the clock that each sample of raw wind falls in, and its value."""
    times, values = checked_times(speed), as_floats(speed, "speed")
    stamps = nanoseconds(times)
    step = np.median(np.diff(np.sort(stamps))) / 1e9 if len(stamps) > 1 else 1
    if step > 1.1:
        raise ValueError(
            f"raw wind must be sampled at 1 Hz or faster, but the samples are {step:g} s "
            "apart; use a faster record, or detrending.detrend for ten-minute statistics"
        )
    if step > 0.75:
        # Centre 1 Hz samples in their seconds, or a jittery clock would leave many empty.
        phases = stamps[:: len(stamps) // 100_000 + 1] % 10**9 / 1e9
        beat = np.angle(np.exp(2j * np.pi * phases).sum()) / (2 * np.pi)
        stamps = stamps + round(1e9 * (0.6 - (beat + 0.1) % 1))
    known = np.isfinite(values)
    if (wrong := values[known & ((values < 0) | (values > MOST_GUST))]).size:
        raise ValueError(
            f"{len(wrong)} sample(s) cannot be wind in m/s, the first {wrong[0]:g}; "
            "set missing-data flags to NaN"
        )
    return stamps // 10**9, values
