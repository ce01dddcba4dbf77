"""Make logger records ready for a mixture, which would fit their faults faithfully."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from helpers._checks import Array, warn, wind_records

FEWEST_RECORDS, _FEW_RECORDS = 100, 1000
_SPIKE = 2.75  # times the 99% value of sigma at a similar speed


def screened(speed: ArrayLike, sigma: ArrayLike, seed: int | None) -> tuple[Array, Array]:
    """The usable records in order of speed, with coarse rounding undone.

    Rounded values are spread at random, or evenly if `seed` is None.
    """
    speed, sigma, _ = wind_records(speed, sigma)
    if len(speed) < FEWEST_RECORDS:
        raise ValueError(
            f"too few records: a joint model needs at least {FEWEST_RECORDS}, got "
            f"{len(speed)}; use a longer record or a wider sector"
        )
    for name, column in (("speed", speed), ("sigma", sigma)):
        if np.ptp(column) == 0:
            raise ValueError(f"{name} is constant; check for a stuck sensor")
    if len(speed) < _FEW_RECORDS:
        warn(f"{len(speed)} records are under a week of wind, too few to trust the tail")
    # In sorted order, a record's jitter does not depend on its place in the table.
    order, rng = np.lexsort((sigma, speed)), np.random.default_rng(seed)
    _report_spikes(speed[order], sigma[order])

    def jitter(stride: float) -> Array:
        if seed is None:
            return (stride * np.arange(len(speed))) % 1 - 0.5
        return rng.uniform(-0.5, 0.5, len(speed))

    # The multiples of an irrational number fill an interval evenly.
    return (
        _unrounded(speed[order], partial(jitter, np.sqrt(2))),
        _unrounded(sigma[order], partial(jitter, np.sqrt(3))),
    )


def _report_spikes(speed: Array, sigma: Array) -> None:
    groups = np.array_split(sigma, max(len(sigma) // 2000, 1))
    usual = np.concatenate([np.full(len(g), np.quantile(g, 0.99)) for g in groups])
    spikes = (sigma > _SPIKE * usual) & (sigma > np.quantile(sigma, 0.99))
    if spikes.any():
        worst = np.argmax(spikes * sigma / usual)
        warn(
            f"{spikes.sum()} record(s) have a sigma far above the others at their speed, "
            f"the worst {sigma[worst]:g} m/s at {speed[worst]:g} m/s; one such spike can "
            "raise the contour severalfold, so remove it unless it is real wind"
        )


def _unrounded(values: Array, jitter: Callable[[], Array]) -> Array:
    """Spread coarsely rounded values over their step, or components would fit the comb."""
    levels, counts = np.unique(values, return_counts=True)
    # The commonest levels show the step even if only a part of the record is rounded.
    commonest = np.argsort(-counts, kind="stable")[:5]
    step = np.diff(np.sort(levels[commonest])).min()
    on_comb = counts[commonest].min() > max(0.003 * len(values), 10)
    if not on_comb or step < 0.01 * values.std():
        return values
    return np.abs(values + step * jitter())
