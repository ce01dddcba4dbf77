"""Cut raw wind into windows, and count each into a histogram."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from helpers._checks import Array, require_count, warn
from helpers._times import count_within, raw_samples, stretches, times_like

_STUCK_SECONDS = 120
_MOST_FILLED = 0.1  # of a window's seconds
_CHUNK = 64_000  # samples at a time, to stay in the processor's cache
_MOST_VALUES = 100_000_000


class _Cut(NamedTuple):
    wind: Array  # the known and the filled seconds, in order
    firsts: NDArray[np.intp]  # where in `wind` each window starts
    starts: pd.DatetimeIndex


def histograms(
    speed: pd.Series,
    *,
    bins: int = 12,
    window: int = 600,
    step: int = 600,
    span: tuple[float, float] | None = None,
    longest_gap: int = 10,
) -> pd.DataFrame:
    """The share of each window's seconds that falls in each bin of wind speed.

    Windows start at the first sample and every `step` after it. A short gap is filled
    by a straight line. A window is dropped if it has a longer gap, if over a tenth of it
    was filled, or if the sensor stood still for two minutes. A warning counts the filled
    seconds and the dropped windows.

    Parameters
    ----------
    speed : Series
        In m/s, with a time index, at 1 Hz. Faster records are averaged to that. NaN
        counts as a gap.
    bins : int
        How many equal bins of speed a histogram has.
    window, step : int
        In seconds. With a `step` shorter than the `window`, the windows overlap.
    span : (float, float), optional
        A fixed range for the bins of all windows, in m/s. By default each window's bins
        span its own range, so that a histogram shows shape alone.
    longest_gap : int
        The most seconds in a row that are filled. With 0, none are.

    Returns
    -------
    DataFrame
        A row for each window, indexed by its start, that sums to one.
    """
    require_count(bins, "bins", minimum=2)
    wind, firsts, starts = _cut(speed, window, step, longest_gap)
    if span is not None and not span[0] <= wind.min() <= wind.max() <= span[1]:
        raise ValueError(
            f"span must hold all the wind, {wind.min():g} to {wind.max():g} m/s; got {span}"
        )
    view, size = sliding_window_view(wind, window), _CHUNK // window + 1
    shares, widths = np.empty((len(firsts), bins)), np.empty(len(firsts))
    offsets = (bins + 1) * np.arange(size)[:, None]
    for first in range(0, len(firsts), size):
        rows = slice(first, first + size)
        part = view[firsts[rows]]
        low, high = (part.min(axis=1), part.max(axis=1)) if span is None else span
        widths[rows] = np.subtract(high, low) / bins
        part -= np.reshape(low, (-1, 1))
        # The nudge puts a rounded value that lies on an edge in the upper bin.
        part *= (1 + 1e-12) / widths[rows, None]
        places = part.astype(np.intp)
        places += offsets[: len(part)]
        counts = np.bincount(places.ravel(), minlength=len(part) * (bins + 1))
        counts = counts.reshape(-1, bins + 1)
        counts[:, -2] += counts[:, -1]  # the maximum belongs to the last bin
        shares[rows] = counts[:, :-1] / window
    _report_rounding(wind, widths)
    return pd.DataFrame(shares, starts, pd.RangeIndex(bins, name="bin"), copy=False)


def windows(
    speed: pd.Series, *, window: int = 600, step: int = 600, longest_gap: int = 10
) -> pd.DataFrame:
    """The wind in the windows of `histograms`: a row each, and a column for each second."""
    wind, firsts, starts = _cut(speed, window, step, longest_gap)
    if len(firsts) * window > _MOST_VALUES:
        raise ValueError(
            f"{len(firsts):,} windows would fill the memory; use a longer step"
        )
    values = sliding_window_view(wind, window)[firsts]
    return pd.DataFrame(values, starts, pd.RangeIndex(window, name="second"), copy=False)


def _cut(speed: pd.Series, window: int, step: int, longest_gap: int) -> _Cut:
    require_count(window, "window", minimum=10)
    require_count(step, "step")
    require_count(longest_gap, "longest_gap", minimum=0)
    seconds, wind, filled = _fill_gaps(*_at_one_hertz(*raw_samples(speed)), longest_gap)
    if len(wind) < window:
        raise ValueError(
            f"the record has {len(wind)} seconds of wind, less than one window of "
            f"{window}; give a longer record"
        )
    # Each unbroken stretch holds the starts on the grid from which a whole window fits.
    heads, lengths = stretches(np.diff(seconds) == 1)
    waits = (seconds[0] - seconds[heads]) % step
    counts = np.maximum((lengths - waits - window) // step + 1, 0)
    firsts = np.repeat(heads + waits, counts) + step * count_within(counts)
    n_filled = np.searchsorted(filled, firsts + window) - np.searchsorted(filled, firsts)
    firsts = firsts[n_filled <= _MOST_FILLED * window]
    n_planned = (seconds[-1] - seconds[0] + 1 - window) // step + 1

    still_for = min(_STUCK_SECONDS, window)
    still = np.flatnonzero(wind[1:] == wind[:-1])
    lag = still_for - 2
    stuck_from = still[:-lag][still[lag:] - still[:-lag] == lag]
    last = firsts + window - still_for
    stuck = np.searchsorted(stuck_from, last, "right") > np.searchsorted(stuck_from, firsts)
    causes = f"{n_planned - len(firsts)} with a gap, {stuck.sum()} with a stuck sensor"
    if stuck.all():
        raise ValueError(
            f"no window is usable: {causes}; gaps of up to {longest_gap} s are filled, in "
            f"up to {_MOST_FILLED:.0%} of a window; raise longest_gap, shorten the window, "
            "or use another sensor"
        )
    firsts = firsts[~stuck]
    notes = []
    if len(filled):
        notes.append(f"filled {len(filled)} missing second(s) by interpolation")
    if len(firsts) < n_planned:
        notes.append(f"dropped {n_planned - len(firsts)} of {n_planned} windows: {causes}")
    if notes:
        warn("; ".join(notes))
    return _Cut(wind, firsts, times_like(speed, seconds[firsts]))


def _at_one_hertz(
    seconds: NDArray[np.int64], wind: Array
) -> tuple[NDArray[np.int64], Array]:
    if np.all(seconds[1:] > seconds[:-1]):
        return seconds, wind
    means = pd.Series(np.where(np.isfinite(wind), wind, np.nan)).groupby(seconds).mean()
    return means.index.to_numpy(np.int64), np.asarray(means, np.float64)


def _fill_gaps(
    logged: NDArray[np.int64], wind: Array, longest_gap: int
) -> tuple[NDArray[np.int64], Array, NDArray[np.intp]]:
    """The seconds and their wind, with short gaps filled, and the places of the filled."""
    seconds, nowhere = logged, np.zeros(0, dtype=np.intp)
    if not (known := np.isfinite(wind)).all():
        seconds, wind = seconds[known], wind[known]
    if not len(seconds):
        return seconds, wind, nowhere
    # Missing values at either end are gaps too, or they would move or cost a window.
    bounds = np.concatenate([logged[:1] - 1, seconds, logged[-1:] + 1])
    sizes = np.diff(bounds) - 1
    gaps = np.flatnonzero((sizes > 0) & (sizes <= longest_gap))
    if not len(gaps):
        return seconds, wind, nowhere
    places = np.repeat(gaps, sizes[gaps])
    missing = bounds[places] + 1 + count_within(sizes[gaps])
    return (
        np.insert(seconds, places, missing),
        np.insert(wind, places, np.interp(missing, seconds, wind)),
        places + np.arange(len(places)),
    )


def _report_rounding(wind: Array, widths: Array) -> None:
    levels = np.unique(wind[:: len(wind) // 100_000 + 1].round(9))
    rounding = np.median(np.diff(levels)) if len(levels) > 1 else 0
    if (coarse := np.mean(widths < 2 * rounding)) > 0.1:
        warn(
            f"the wind is rounded to {rounding:.2g} m/s, over half a bin in {coarse:.0%} "
            "of the windows, so classes may only show the rounding; add uniform noise as "
            "wide as the rounding, or use fewer bins"
        )
