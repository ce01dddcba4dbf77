"""Chapter 2: take the slow trend out of a record's standard deviation."""

from helpers.detrending._curves import trend_curve, trend_variance
from helpers.detrending._model2 import model2_costs
from helpers.detrending._raw import filtered_trend, from_raw, lengthscale
from helpers.detrending._records import detrend
from helpers.detrending._scores import score
from helpers.detrending._summary import describe, spectrum

__all__ = [
    "describe",
    "detrend",
    "filtered_trend",
    "from_raw",
    "lengthscale",
    "model2_costs",
    "score",
    "spectrum",
    "trend_curve",
    "trend_variance",
]
