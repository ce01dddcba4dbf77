"""Damage-equivalent loads: of one run by rainflow counting (ASTM E1049), and of a life."""

from typing import Any

import numpy as np
import rainflow
from numpy.typing import ArrayLike

from helpers._checks import (
    MOST_SPEED,
    Array,
    as_finite,
    as_non_negative,
    require_positive,
    warn,
)
from helpers._labels import require_same_index
from helpers._speed_bins import bin_runs

__all__ = ["equivalent_load", "lifetime_load"]

_STRAY = 5  # times the loads' 90% quantile


def equivalent_load(series: ArrayLike, *, m: float, n_eq: float) -> float:
    """The damage-equivalent load: `n_eq` cycles of this range do the damage of `series`.

    It is ``(Σ n R**m / n_eq)**(1/m)`` over the rainflow cycles. R is a cycle's *range*,
    from trough to peak, which is twice its amplitude. A whole cycle has n = 1, and the
    residue counts as half cycles. There is no correction for the mean load.

    Parameters
    ----------
    series : array_like
        Loads in order of time. The result has their unit, and is zero if they never change.
    m : float
        The Wöhler exponent: about 4 for steel, and 10 for glass fibre.
    n_eq : float
        The number of equivalent cycles. For 1 Hz over ten minutes it is 600.
    """
    require_positive(m, "m")
    require_positive(n_eq, "n_eq")
    loads = as_finite(series, "series")
    if loads.ndim != 1 or not loads.size:
        raise ValueError(f"series must be one column of loads, got shape {loads.shape}")
    if (span := np.ptp(loads)) == 0:
        return 0.0
    # In units of the span, no power overflows. The library needs three points to see a
    # half cycle, and a repeated last one changes nothing else.
    scaled = (np.append(loads, loads[-1]) - loads.min()) / span
    cycles = rainflow.extract_cycles(scaled.tolist())
    damage = sum(count * size**m for size, _, count, _, _ in cycles)
    return float(span * (damage / n_eq) ** (1 / m))


def lifetime_load(
    loads: ArrayLike,
    speed: ArrayLike,
    *,
    m: float,
    wind: Any,
    bins: ArrayLike | None = None,
) -> float:
    """The one damage-equivalent load that stands for a life in `wind`, by Miner's rule.

    It is ``(Σ P mean(L**m))**(1/m)`` over the bins of wind speed, where P is a bin's
    share of the *operating* time: its probability over that of all the bins. So the
    result has the unit and the rate of cycles of `loads`, such as one for each second
    of operation. For `n` cycles in a life of `T` operating seconds, multiply such a
    1 Hz load by ``(T / n)**(1/m)``. Starts, stops and idling are not counted.

    Parameters
    ----------
    loads : array_like
        Each run's `equivalent_load`, all for the same number of cycles a second.
    speed : array_like
        Each run's mean wind speed in m/s. Means that cluster about nominal speeds are
        taken as those speeds. Two Series must have the same index.
    m : float
        The Wöhler exponent with which `loads` were computed.
    wind : frozen scipy.stats distribution
        The distribution of the ten-minute mean speed, such as
        ``stats.weibull_min(2, scale=9)``.
    bins : array_like, optional
        The edges of the bins. By default there is one about each nominal speed, or else
        they are 2 m/s wide from 3 to 25 m/s. Each needs a run.
    """
    require_positive(m, "m")
    if wind is None:
        raise ValueError("wind must be given, such as stats.weibull_min(2, scale=9)")
    loads, speeds = _read_runs(loads, speed)
    weights = bin_runs(speeds, bins, wind).weights
    # In units of the largest load, no power overflows.
    unit = loads.max() or 1.0
    return float(unit * (weights @ (loads / unit) ** m) ** (1 / m))


def _read_runs(loads: ArrayLike, speed: ArrayLike) -> tuple[Array, Array]:
    y, u = as_non_negative(loads, "loads"), as_non_negative(speed, "speed")
    if y.ndim != 1 or y.shape != u.shape or not y.size:
        raise ValueError(
            "loads and speed must be two columns with a value for each run, got shapes "
            f"{y.shape} and {u.shape}"
        )
    require_same_index(loads=loads, speed=speed)
    if u.max() > MOST_SPEED:
        raise ValueError(
            f"a speed of {u.max():g} cannot be wind in m/s; give the loads first, and "
            "remove missing-data flags"
        )
    usual = np.quantile(y, 0.9, method="lower")
    if len(y) >= 10 and (stray := y > _STRAY * usual).any():
        warn(
            f"{stray.sum()} load(s), up to {y.max():g}, are over {_STRAY} times the 90% "
            "quantile, and may dominate the damage; look for flags and runs that diverged"
        )
    return y, u
