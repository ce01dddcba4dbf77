"""De-trend a logger's table: find its unbroken stretches, and apply a method to each."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning

from helpers._checks import MOST_GUST, Array, as_floats, require_wind, warn
from helpers._times import checked_times, count_within, nanoseconds, stretches
from helpers.detrending import _calibrated, _model2
from helpers.detrending._curves import PAPER_LENGTHSCALE, SECONDS, trend_variance

_METHODS = ("m1", "m1-linear", "gp", "m2", "m2-global", "calibrated")
_FEWEST_RECORDS = 3
_CLOCK_SLACK = 30  # s


def detrend(
    speed: pd.Series,
    sigma: pd.Series,
    *,
    method: str = "m1",
    gust: pd.Series | None = None,
    lull: pd.Series | None = None,
    restore_below: float = 0.05,
    offshore: bool = False,
    lengthscale: float = PAPER_LENGTHSCALE,
) -> pd.Series:
    """Remove the trend's part from sigma, using ten-minute statistics alone.

    No trend is fitted across a gap. A missing row is a gap, and so is a record that is NaN
    or calm: with a speed or sigma of zero, or in a run of identical, almost still values.
    Such a record keeps its value, as do those in a stretch of fewer than three, and a
    warning counts them. A stretch is cut into windows from its start, and its last window
    overlaps the one before. So a record's result depends on its place in its window.

    Parameters
    ----------
    speed, sigma : Series
        In m/s, on one time index, in any order.
    method : str
        ``"m1"``, ``"m1-linear"`` or ``"gp"``, as in `trend_variance`, on six records at a
        time. ``"calibrated"`` is a regression that is more accurate for single records. It
        takes too much from the most turbulent ones to be safe for fatigue or extremes.
        ``"m2"`` and ``"m2-global"`` are Model 2, by iteration or global search. It is here
        for study: Hart et al. (2021) advise against it.
    gust, lull : Series, optional
        Each record's highest and lowest speed. ``"calibrated"`` uses whichever a record
        has, and the other methods use neither. A slow sensor's extremes lie closer to the
        mean than one-second extremes do. They are scaled up to match, which removes less.
    restore_below : float
        A record whose de-trended turbulence intensity falls below this quantile of the
        original intensities gets its own value back. Zero turns the rule off.
    offshore : bool
        For Model 2: let the roughness grow with the wind, as Charnock's law has it.
    lengthscale : float
        For ``"gp"``, in s.

    Returns
    -------
    Series
        The de-trended sigma on the same index, from zero up to the original.
    """
    if method not in _METHODS:
        raise ValueError(f"method must be one of {_METHODS}, got {method!r}")
    if not 0 <= restore_below < 1:
        raise ValueError(
            f"restore_below is a probability such as 0.05, got {restore_below}"
        )
    stamps = nanoseconds(checked_times(speed))
    u, s = as_floats(speed, "speed"), _column(sigma, "sigma", speed)
    require_wind(u, s)
    order = np.argsort(stamps, kind="stable")
    _require_ten_minutes(speed.index[order], np.diff(stamps[order]) / 1e9)
    moving = (np.isfinite(u) & np.isfinite(s) & (u > 0) & (s > 0))[order]
    rows = order[moving & ~_stalled(u[order], s[order])]
    starts, lengths = stretches(np.diff(stamps[rows]) / 1e9 <= SECONDS + _CLOCK_SLACK)
    long = lengths >= _FEWEST_RECORDS
    starts, lengths = starts[long], lengths[long]

    trend = np.full(len(u), np.nan)
    if method == "calibrated":
        extremes = _extremes(
            u, s, _column(gust, "gust", speed), _column(lull, "lull", speed)
        )
        around = rows[_calibrated.neighbours(starts, lengths)]
        trend[around[0]] = _calibrated.trend_variance(
            u[around], s[around], *extremes[:, around[0]]
        )
    else:
        for window, fresh in _windows(starts, lengths, 3 if method.startswith("m2") else 6):
            at = rows[window]
            trend[at[fresh]] = _fit(u[at], s[at], method, offshore, lengthscale)[fresh]

    if (skipped := np.isnan(trend)).any():
        n_invalid, n_short = len(u) - len(rows), len(rows) - lengths.sum()
        warn(
            f"{skipped.sum()} of {len(u)} records keep their value: {n_invalid} are NaN or "
            f"calm, {n_short} lie in stretches of fewer than {_FEWEST_RECORDS}, and the "
            f"method has no solution for {skipped.sum() - n_invalid - n_short}"
        )
    result = np.where(skipped, s, np.minimum(np.sqrt(np.maximum(s**2 - trend, 0)), s))
    if restore_below and len(rows):
        too_low = result[rows] / u[rows] < np.quantile(s[rows] / u[rows], restore_below)
        result[rows[too_low]] = s[rows[too_low]]
    return pd.Series(result, speed.index, name=sigma.name)


def _fit(u: Array, s: Array, method: str, offshore: bool, lengthscale: float) -> Array:
    if method == "m2-global":
        return _model2.search(u, s**2, offshore) ** 2
    if method == "m2":
        swing, converged = _model2.iterate(u, s**2, offshore)
        if not converged.all():
            warn(
                f"Model 2 did not converge in {np.sum(~converged)} of {len(u)} windows, "
                "which take its last iterate; prefer another method",
                ConvergenceWarning,
            )
        return swing**2
    return trend_variance(u, method, lengthscale=lengthscale)


def _windows(
    starts: NDArray[np.intp], lengths: NDArray[np.intp], most: int
) -> Iterator[tuple[NDArray[np.intp], NDArray[np.bool_]]]:
    """For each size of window: its records, and which of them no earlier window has."""
    sizes = np.minimum(lengths, most)
    for size in np.unique(sizes):
        first, length = starts[sizes == size], lengths[sizes == size]
        counts = -(-length // size)
        due = first.repeat(counts) + size * count_within(counts)
        latest = (first + length - size).repeat(counts)
        window = np.minimum(due, latest)[:, None] + range(size)
        yield window, window >= due[:, None]


def _column(values: pd.Series | None, name: str, speed: pd.Series) -> Array:
    if values is None and name != "sigma":
        return np.full(len(speed), np.nan)
    if not isinstance(values, pd.Series) or not values.index.equals(speed.index):
        raise ValueError(f"{name} must be a Series on the same index as speed")
    return as_floats(values, name)


def _extremes(u: Array, s: Array, gust: Array, lull: Array) -> Array:
    extremes = np.array([gust, lull])
    wrong = np.array([(gust <= u) | (gust > MOST_GUST), (lull >= u) | (lull < 0)])
    wrong &= s > 0
    if wrong.any():
        warn(
            f"{wrong.any(axis=0).sum()} record(s) have an impossible gust or lull, and are "
            "de-trended without it; a gust must lie above the mean, and a lull below"
        )
    return np.where(wrong, np.nan, extremes)


def _stalled(u: Array, s: Array) -> NDArray[np.bool_]:
    """Runs of three or more identical, almost still records: an iced or stuck cup."""
    if not len(u):
        return np.zeros(0, bool)
    _, lengths = stretches((u[1:] == u[:-1]) & (s[1:] == s[:-1]))
    return (lengths.repeat(lengths) >= 3) & ((u < 1) | (s < 0.02))


def _require_ten_minutes(times: pd.Index, steps: Array) -> None:
    short, regular = steps < SECONDS - _CLOCK_SLACK, np.abs(steps - SECONDS) <= _CLOCK_SLACK
    if short.any() or (len(steps) > 1 and not regular.any()):
        raise ValueError(
            f"records must be ten minutes long, but the closest are {steps.min() / 60:.3g} "
            f"minutes apart, at {times[int(steps.argmin())]}; if the clock drifts, use "
            "index.round('10min'), and for raw wind, use from_raw"
        )
