"""The planted events are where the record says that they are."""

import numpy as np
import pytest

from helpers import regimes, simulation


@pytest.fixture(scope="module")
def wind():
    return simulation.squally_wind(12, seed=1)


def test_the_wind_jumps_at_the_fronts(wind):
    speed, arrivals = wind["speed"].to_numpy(), np.flatnonzero(wind["front"])
    jumps = [
        speed[i + 20 : i + 80].mean() - speed[i - 80 : i - 20].mean() for i in arrivals
    ]
    assert len(jumps) == 24
    assert np.mean(jumps) == pytest.approx(6, abs=1)


def test_showers_take_their_share_of_the_time_and_skew_the_wind(wind):
    assert wind["shower"].mean() == pytest.approx(3 * 45 / 1440, rel=0.25)
    showers = wind["shower"].resample("10min").min()
    skewness = regimes.windows(wind["speed"]).skew(axis=1).groupby(showers).median()
    assert skewness[True] > skewness[False] + 0.5


def test_a_seed_fixes_the_record():
    first, again, other = (simulation.squally_wind(1, seed=seed) for seed in (0, 0, 1))
    assert first.equals(again)
    assert not first.equals(other)
