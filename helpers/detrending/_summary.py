"""Summaries of raw wind, for comparing one site with another."""

import numpy as np
import pandas as pd
from scipy import signal

from helpers._checks import as_finite
from helpers._times import checked_times, nanoseconds
from helpers.detrending._raw import statistics_and_lengthscale

_SEGMENT = 6 * 3600


def describe(speed: pd.Series) -> pd.Series:
    """A few facts about raw wind, which is given as for `from_raw`.

    They are its ``hours``, its mean ``speed``, its median turbulence ``intensity``, the
    mean share of a record's variance that each baseline takes for trend (``linear_share``
    and ``filtered_share``), and its `lengthscale`.
    """
    records, lengthscale = statistics_and_lengthscale(speed)
    shares = (
        1 - records[["sigma_linear", "sigma_filtered"]].div(records["sigma"], axis=0) ** 2
    )
    facts = {
        "hours": len(records) / 6,
        "speed": records["speed"].mean(),
        "intensity": (records["sigma"] / records["speed"]).median(),
        "linear_share": shares["sigma_linear"].mean(),
        "filtered_share": shares["sigma_filtered"].mean(),
        "lengthscale": lengthscale,
    }
    return pd.Series(facts)


def spectrum(speed: pd.Series) -> pd.Series:
    """The spectrum of six or more unbroken hours of wind at 1 Hz, in m²/s² per Hz.

    It is Welch's estimate, averaged in eight bands to a decade and indexed by frequency.
    """
    if len(speed) < _SEGMENT or np.any(np.diff(nanoseconds(checked_times(speed))) != 10**9):
        raise ValueError(
            "speed must be at least six hours at 1 Hz, in order and without gaps"
        )
    frequency, density = signal.welch(as_finite(speed, "speed"), nperseg=_SEGMENT)
    table = pd.DataFrame({"frequency": frequency, "density": density})[1:]
    bands = table.groupby(np.floor(8 * np.log10(table["frequency"]))).mean()
    return bands.set_index("frequency")["density"]
