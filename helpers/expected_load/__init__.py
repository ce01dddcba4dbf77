"""The load to expect under a condition, such as night, after Park (2012). See chapter 4.

`LoadClassifier` learns the load from the wind, and `integrate` averages it over a
distribution of the wind. `by_condition` does both, with an interval.
"""

from helpers.expected_load._classifier import LoadClassifier
from helpers.expected_load._expectation import by_condition, integrate
from helpers.expected_load._inputs import RangeWarning
from helpers.expected_load._monitor import LoadMonitor
from helpers.expected_load._regressor import LoadRegressor

__all__ = [
    "LoadClassifier",
    "LoadMonitor",
    "LoadRegressor",
    "RangeWarning",
    "by_condition",
    "integrate",
]
