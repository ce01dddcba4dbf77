"""Input checks that several modules share."""

import inspect
import warnings
from numbers import Integral
from pathlib import Path
from types import FrameType

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from helpers._labels import require_same_index

Array = NDArray[np.float64]

# In m/s. Beyond any ten-minute record, and below the flags 99.9 and 999.
MOST_SPEED, MOST_SIGMA = 90.0, 30.0
MOST_GUST = 98.0  # for a single second; below the flags 99 and 99.9


def as_floats(values: ArrayLike, name: str) -> Array:
    """Return `values` as floats, with masked and missing entries as NaN."""
    if np.asarray(values).dtype.kind in "mMc":
        raise ValueError(f"{name} must hold real numbers, not times or complex values")
    try:
        if isinstance(values, pd.Series | pd.DataFrame):
            return values.to_numpy(dtype=float, na_value=np.nan)
        if isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(float), np.nan)
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise ValueError(
            f"{name} must hold numbers ({error}); convert it with pandas.to_numeric"
        ) from error


def as_finite(values: ArrayLike, name: str) -> Array:
    """Return `values` as floats, refusing NaN and infinities."""
    array = as_floats(values, name)
    if n_bad := np.count_nonzero(~np.isfinite(array)):
        raise ValueError(
            f"{name} has {n_bad} NaN or infinite value(s); drop or repair them first"
        )
    return array


def as_non_negative(values: ArrayLike, name: str) -> Array:
    """Return `values` as finite floats, refusing negative ones."""
    array = as_finite(values, name)
    if np.any(array < 0):
        raise ValueError(f"{name} cannot be negative, got {array.min():g}")
    return array


def as_probability(values: ArrayLike, name: str) -> Array:
    """Return `values` as floats between 0 and 1."""
    array = as_finite(values, name)
    if np.any((array < 0) | (array > 1)):
        raise ValueError(f"{name} is a probability and must lie between 0 and 1")
    return array


def wind_records(
    speed: ArrayLike, sigma: ArrayLike
) -> tuple[Array, Array, NDArray[np.bool_]]:
    """The usable records' speed and sigma, and which of the given ones they are."""
    u, s = as_floats(speed, "speed"), as_floats(sigma, "sigma")
    if u.ndim != 1 or u.shape != s.shape:
        raise ValueError(
            "speed and sigma must be two columns of equal length, got shapes "
            f"{u.shape} and {s.shape}"
        )
    require_same_index(speed=speed, sigma=sigma)
    missing = ~(np.isfinite(u) & np.isfinite(s))
    require_wind(u, s)
    still = ~missing & ((u == 0) | (s == 0))
    usable = ~missing & ~still
    if not usable.any():
        raise ValueError(f"none of the {len(u)} records has a positive speed and sigma")
    if not usable.all():
        warn(
            f"dropped {np.sum(~usable)} of {len(u)} records: {missing.sum()} with NaN or "
            f"infinity, {still.sum()} with a speed or sigma of zero (a still sensor)"
        )
    u, s = u[usable], s[usable]
    if (times := time_index(speed)) is not None and times.nunique() > 1:
        step = usual_step(times).total_seconds()
        if abs(step - 600) > 5:
            warn(
                f"most records are {step / 60:g} minutes apart, but sigma and return "
                "periods are defined for ten; use ten-minute statistics"
            )
    return u, s, usable


def require_wind(u: Array, s: Array) -> None:
    """Refuse what cannot be speed and sigma in m/s. NaN and zero may pass."""
    missing = ~(np.isfinite(u) & np.isfinite(s))
    if np.sum((s > u) & (u > 0)) > np.sum(~missing) / 2:
        raise ValueError(
            "sigma exceeds speed in most records; give speed first, and sigma in m/s "
            "rather than turbulence intensity in per cent"
        )
    impossible = ~missing & ((u < 0) | (s < 0) | (u > MOST_SPEED) | (s > MOST_SIGMA))
    if impossible.any():
        first = np.flatnonzero(impossible)[0]
        raise ValueError(
            f"{impossible.sum()} record(s) cannot be wind in m/s, the first with speed "
            f"{u[first]:g} and sigma {s[first]:g}; set missing-data flags to NaN, and "
            "check the units"
        )
    u, s = u[~missing], s[~missing]
    if (
        len(u) >= 100
        and np.median(s) < 0.5
        and np.cov(u, s)[0, 1] < -0.1 * u.std() * s.std()
    ):
        warn(
            "sigma falls as speed rises, as turbulence intensity does; if that is what "
            "it is, multiply it by the speed"
        )


def time_index(values: ArrayLike) -> pd.DatetimeIndex | None:
    """The times of a Series, if it has any."""
    index = values.index if isinstance(values, pd.Series) else None
    if isinstance(index, pd.PeriodIndex):
        return index.to_timestamp()
    return index if isinstance(index, pd.DatetimeIndex) else None


def usual_step(times: pd.DatetimeIndex) -> pd.Timedelta:
    """The logger's interval: the commonest step, unless most records are lost."""
    steps = times.unique().sort_values().to_series().diff().dropna()
    commonest = pd.Timedelta(steps.mode()[0])
    if np.mean(steps == commonest) >= 0.5:
        return commonest
    # Then the commonest is some multiple of the interval, like all the others.
    for interval in commonest, *sorted(set(steps[steps < commonest]), reverse=True)[:100]:
        if np.mean(steps / interval % 1 == 0) >= 0.9:
            return pd.Timedelta(interval)
    return commonest


def is_number(value: ArrayLike | None) -> bool:
    return not (value is None or isinstance(value, str) or np.ndim(value))


def require_positive(value: float, name: str) -> None:
    if not is_number(value) or not 0 < value < np.inf:
        raise ValueError(
            f"{name} must be positive, finite and a single number, got {value}"
        )


def require_level(level: float) -> None:
    if not is_number(level) or not 0 < level < 1:
        raise ValueError(f"level must be a fraction such as 0.9, got {level}")


def require_count(value: int, name: str, minimum: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < minimum:
        raise ValueError(
            f"{name} must be a whole number of at least {minimum}, got {value!r}"
        )


def require_resamples(n_resamples: int, level: float) -> None:
    """Refuse too few resamples for an interval at this level."""
    # The lowest and highest of n values enclose a further one with chance 1 - 2/(n + 1).
    require_count(n_resamples, "n_resamples", minimum=int(np.ceil(2 / (1 - level) - 1.001)))


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the first line outside this package, which is the one a user can edit."""
    package = str(Path(__file__).parent)
    frame: FrameType | None = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
