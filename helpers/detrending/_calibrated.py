"""A quadratic regression for the fraction of sigma that a straight line would remove.

Its coefficients come from simulated wind alone: see data/build_detrending_results.py.
"""

from functools import cache
from itertools import combinations_with_replacement

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from helpers import datasets
from helpers._checks import Array
from helpers._times import count_within

# Removing too much turbulence is the worse error, so a fifth of the prediction is left in.
CAUTION = 0.8
_USUAL_PEAK_FACTOR = 2.7  # (gust - mean) / sigma, for a one-second gust


def neighbours(starts: NDArray[np.intp], lengths: NDArray[np.intp]) -> NDArray[np.intp]:
    """Three rows: each record, the one before and the one after. At the end of a stretch
    a record stands in for its missing neighbour, which suggests less trend."""
    first, last = starts.repeat(lengths), (starts + lengths - 1).repeat(lengths)
    own = first + count_within(lengths)
    return np.array([own, np.maximum(own - 1, first), np.minimum(own + 1, last)])


def features(u: Array, s: Array, gust: Array, lull: Array) -> dict[str, Array]:
    """The regression's inputs, each bounded and without a unit. `u` and `s` have the three
    rows of `neighbours`."""
    slope = np.abs(u[2] - u[1]) / (np.sqrt(12) * s[0])
    bend = np.abs(u[1] - 2 * u[0] + u[2]) / (2 * s[0])
    rise, fall = gust - u[0], u[0] - lull
    peak = np.where(np.isnan(rise + fall), np.fmax(rise, fall), (rise + fall) / 2) / s[0]
    # A cup, or an averaged gust, makes every record look narrow. That is no trend.
    if np.any(peak > 0):
        peak *= max(_USUAL_PEAK_FACTOR / np.median(peak[peak > 0]), 1)
    return {
        "slope": slope / np.sqrt(1 + slope**2),
        "bend": bend / np.sqrt(1 + bend**2),
        "excess": (s[0] ** 2 - s[1] * s[2]) / (s[0] ** 2 + s[1] * s[2]),
        "narrowness": 2 / np.clip(peak, 1.5, 5),
    }


def terms(names: list[str]) -> list[tuple[str, ...]]:
    """The products of up to two features."""
    return [term for n in range(3) for term in combinations_with_replacement(names, n)]


def trend_variance(u: Array, s: Array, gust: Array, lull: Array) -> Array:
    found, fraction = features(u, s, gust, lull), np.empty(u.shape[1])
    known = ~np.isnan(gust) + 2 * ~np.isnan(lull)
    for code, extremes in enumerate(["neither", "gust", "lull", "both"]):
        rows = np.flatnonzero(known == code)
        x = {name: values[rows] for name, values in found.items()} | {"1": np.ones(1)}
        total = np.zeros(len(rows))
        for term, coefficient in _coefficients()[extremes].dropna().items():
            first, second = [*str(term).split(" × "), "1"][:2]
            total += coefficient * x[first] * x[second]
        fraction[rows] = total
    return s[0] ** 2 * (1 - (1 - CAUTION * np.clip(fraction, 0, 1)) ** 2)


@cache
def _coefficients() -> pd.DataFrame:
    return datasets.stored_result("detrending-coefficients").set_index("term")
