"""Take the slow trend out of a record's sigma, after Hart et al. (2021). See chapter 2.

`detrend` needs only ten-minute statistics. `from_raw` computes the reference values from
raw wind, and `score` compares the two.
"""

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
