"""Extrapolate extreme loads, after Zhang and Dimitrov (2023). See chapter 3.

`return_interval` gives the 50-year load of a campaign of runs, with an interval. `fit`
offers each method by name, and `study` compares them on many samples.
"""

from helpers.extremes import _methods
from helpers.extremes._fit import FitWarning, LoadLaw, fit
from helpers.extremes._intervals import Interval, counted_interval, return_interval
from helpers.extremes._study import scores, study

METHODS = _methods.METHODS
"""The names that `fit` takes as its `method`."""

__all__ = [
    "METHODS",
    "FitWarning",
    "Interval",
    "LoadLaw",
    "counted_interval",
    "fit",
    "return_interval",
    "scores",
    "study",
]
