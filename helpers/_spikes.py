"""Find a sigma that is the sensor's and not the wind's.

A real front also gives a large sigma. But it moves the mean speed, brings a gust to match,
and shows on the other sensors. A record is suspect only for what those leave unexplained.
"""

import numpy as np
import pandas as pd

# Multiples of the typical sigma. Two measured masts reach 6 in their worst fronts.
_UNUSUAL, _BEYOND_ALL = 2.5, 10.0
_OVER_NEIGHBOURS = 3.0  # those masts reach 2
_OVER_GUST = 1.5  # of the gust's rise above the mean, which is usually 2.5 sigma
_OVER_OTHERS = 3.0
SPIKE_RISK = "One can dominate the 50-year level, so look at each."
SPIKE_REMEDY = f'{SPIKE_RISK} If you agree, remove them with without("spike").'


def spikes(records: pd.DataFrame, others: pd.DataFrame, step: pd.Timedelta) -> np.ndarray:
    """`records` are in order of time, each with a time of its own."""
    u, sigma = records["speed"], records["sigma"]
    growth = 0.75 * u + 3.8  # as the standard's mean sigma grows with the speed
    typical = (sigma / growth).median() * growth
    ratio = sigma / typical

    speeds = _with_neighbours(u, step)
    # A step in the wind gives a sigma of at most half its height.
    from_front = (speeds.max(axis=1) - speeds.min(axis=1)) / 2
    around = _with_neighbours(sigma, step).drop(columns="own").max(axis=1)
    suspect = sigma > _OVER_NEIGHBOURS * (np.maximum(around, typical) + from_front)
    suspect |= sigma > _BEYOND_ALL * typical + from_front
    if "gust" in records:
        suspect |= sigma > _OVER_GUST * (records["gust"] - u)

    live = others.where(others > 0)
    usual = live.groupby((u // 2).fillna(-1).to_numpy()).transform("median")
    witness = (live / usual).max(axis=1).astype(float)
    suspect |= (ratio > _OVER_OTHERS * witness.clip(lower=1)) & (
        sigma > 2 * from_front + typical
    )
    confirmed = witness > ratio / 2
    return np.asarray(suspect & (ratio > _UNUSUAL) & ~confirmed)


def _with_neighbours(values: pd.Series, step: pd.Timedelta) -> pd.DataFrame:
    """Each value, with those before and after it unless a gap lies between."""
    joined = values.index.to_series().diff() < 1.5 * step
    before = values.shift().where(joined)
    after = values.shift(-1).where(joined.shift(-1, fill_value=False))
    columns = {"before": before, "own": values, "after": after}
    return pd.DataFrame({name: c.to_numpy() for name, c in columns.items()}, values.index)
