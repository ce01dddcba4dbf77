"""Coastal wind with showers and gust fronts planted in it, at known times."""

import numpy as np
import pandas as pd
from scipy.special import expit

from helpers._checks import require_count
from helpers.simulation._site_wind import SITES, wind_at

_SHOWERS_A_DAY, _FRONTS_A_DAY = 3, 2
_SHOWER_LENGTH = 2700.0  # s, on average
_GUST_SPACING, _GUST_WIDTH, _GUST_HEIGHT = 150.0, 10.0, 3.0  # s, s and m/s, on average
_FRONT_JUMPS, _FRONT_RISE, _FRONT_DECAY = (4.0, 8.0), 5.0, 2400.0  # m/s, s and s


def squally_wind(days: int, *, seed: int = 0) -> pd.DataFrame:
    """Simulate wind at 1 Hz, with two kinds of event added to `site_wind`'s coastal wind.

    Three *showers* a day last 45 minutes on average, and bring a short gust of about
    3 m/s every few minutes. Two *gust fronts* a day raise the wind by 4 to 8 m/s within
    half a minute, after which it sinks back over an hour or two. The events are
    sketches, made to test a classifier. Their rates echo those of Calif et al. (2008).

    Returns
    -------
    DataFrame
        With a time index. ``speed`` is in m/s. ``shower`` is true during a shower, and
        ``front`` in the second in which a front arrives.
    """
    require_count(days, "days")
    rng = np.random.default_rng([seed, 5])
    speed = wind_at(SITES["coastal"], days, rng)
    shower, front = np.zeros((2, len(speed)), dtype=bool)

    def add(shape: np.ndarray, first: int) -> None:
        part = speed[max(first, 0) : first + len(shape)]
        part += shape[max(-first, 0) :][: len(part)]

    gust = np.exp(-((np.arange(-60, 60) / _GUST_WIDTH) ** 2) / 2)
    for start in rng.integers(len(speed), size=_SHOWERS_A_DAY * days):
        length = int(rng.gamma(4, _SHOWER_LENGTH / 4)) + 1
        shower[start : start + length] = True
        n_gusts = rng.poisson(length / _GUST_SPACING)
        for moment in start + rng.integers(length, size=n_gusts):
            add(rng.gamma(6, _GUST_HEIGHT / 6) * gust, moment - 60)

    t = np.arange(-60, 8 * _FRONT_DECAY)
    surge = expit(t / _FRONT_RISE) * np.exp(-t / _FRONT_DECAY)
    for arrival in rng.integers(len(speed), size=_FRONTS_A_DAY * days):
        front[arrival] = True
        add(rng.uniform(*_FRONT_JUMPS) * surge, arrival - 60)
    time = pd.date_range("2000-01-01", periods=len(speed), freq="s", name="time")
    return pd.DataFrame({"speed": speed, "shower": shower, "front": front}, time)
