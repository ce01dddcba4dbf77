"""Whole days and weeks of records, which resampling must keep together.

A Series with a time index gives the days; other input is taken as consecutive
ten-minute records.
"""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from helpers._checks import Array, time_index, wind_records

RECORDS_PER_DAY = 144


def timed_records(speed: ArrayLike, sigma: ArrayLike) -> tuple[Array, Array, Array]:
    """The usable records, and their times in days from the first midnight."""
    u, s, usable = wind_records(speed, sigma)
    if isinstance(speed, pd.Series) and pd.api.types.is_string_dtype(speed.index.dtype):
        raise ValueError(
            "the index holds text, so the records cannot be grouped by day; convert it "
            "with pandas.to_datetime(index, format=...)"
        )
    if (index := time_index(speed)) is None:
        return u, s, np.flatnonzero(usable) / RECORDS_PER_DAY
    if index.hasnans:
        raise ValueError("the time index has missing times (NaT); drop those records")
    elapsed = np.asarray((index - index.min().normalize()) / pd.Timedelta(days=1))
    return u, s, elapsed[usable]


def block_numbers(elapsed: Array, *, days: float, fewest: int) -> NDArray[np.intp]:
    """The number of each record's block, among the blocks that hold data."""
    starts, block = np.unique(np.floor(elapsed / days + 1e-9), return_inverse=True)
    if len(starts) < fewest:
        length = "one day" if days == 1 else f"{days:g} days"
        raise ValueError(
            f"the records fill only {len(starts)} block(s) of {length}, and at least "
            f"{fewest} are needed; use a longer record"
        )
    return block


def resampled_copies(block: NDArray[np.intp], rng: np.random.Generator) -> NDArray[np.intp]:
    """How often each item occurs when its blocks are drawn with replacement."""
    n_blocks = block.max() + 1
    drawn = rng.integers(n_blocks, size=n_blocks)
    return np.bincount(drawn, minlength=n_blocks)[block]


def day_name(speed: ArrayLike, elapsed: float) -> str:
    """The date of a time from `timed_records`, or its rows if the input has no times."""
    day = int(elapsed + 1e-9)
    if (index := time_index(speed)) is None:
        first = day * RECORDS_PER_DAY
        return f"day {day + 1} (rows {first} to {first + RECORDS_PER_DAY - 1})"
    # Noon keeps the date right when the clocks have changed in between.
    return f"{index.min().normalize() + pd.Timedelta(days=day + 0.5):%Y-%m-%d}"
