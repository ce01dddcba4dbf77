"""The monitor, on loads whose scatter and drift are known."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers.expected_load import LoadMonitor, RangeWarning
from helpers.expected_load._monitor import cumulative_sums


def turbine(days, seed, speeds=(4, 20)):
    rng, n = np.random.default_rng(seed), 48 * days
    wind = pd.DataFrame(
        rng.uniform([speeds[0], 0.5], [speeds[1], 2], (n, 2)).round(1),
        pd.date_range("2020-01-01", periods=n, freq="30min", tz="UTC"),
        ["speed", "sigma"],
    )
    noise = rng.normal(0, 0.08, n) + rng.normal(0, 0.02, days).repeat(48)
    return wind, wind["speed"] ** 0.7 * (1 + wind["sigma"]) * np.exp(noise)


@pytest.fixture(scope="module")
def monitor():
    return LoadMonitor.fit(*turbine(300, 0))


def test_it_finds_both_kinds_of_scatter_and_its_scores_are_standard(monitor):
    assert_allclose([monitor.record_scatter, monitor.day_scatter], [0.08, 0.02], rtol=0.15)
    days = monitor.watch(*turbine(1000, 1))
    assert days["score"].std() == pytest.approx(1, abs=0.12)
    assert days["alarm"].sum() <= 1


@pytest.mark.parametrize("drift", [-0.1, 0.05])
def test_a_drift_is_measured_and_found(monitor, drift):
    wind, load = turbine(100, 2)
    days = monitor.watch(wind.iloc[:, ::-1].assign(note=np.nan), load * (1 + drift))
    assert days["drift"].mean() == pytest.approx(drift, abs=0.008)
    assert 2 <= days["alarm"].to_numpy().argmax() < 10
    assert (np.sign(days["evidence"][days["alarm"]]) == np.sign(drift)).all()


def test_a_windy_month_is_no_drift(monitor):
    assert not monitor.watch(*turbine(30, 3, speeds=(15, 20)))["alarm"].any()


def test_false_alarms_come_at_the_published_rate():
    # A two-sided sum with k = 0.5 and h = 4 has an average run length of 168.
    scores = np.random.default_rng(0).normal(size=200_000)
    assert 1 / np.mean(abs(cumulative_sums(scores, 4)) > 4) == pytest.approx(168, rel=0.08)


def test_bad_records_are_counted_or_refused(monitor):
    wind, load = turbine(10, 4, speeds=(4, 24))
    with pytest.warns(RangeWarning, match=f"left out {(wind['speed'] > 20).sum()} of 480"):
        monitor.watch(wind, load)
    with pytest.raises(ValueError, match="not positive"):
        monitor.watch(wind, -load)
    with pytest.raises(ValueError, match="longer healthy period"):
        LoadMonitor.fit(wind, load)
    wind, load = turbine(10, 4)
    with pytest.raises(ValueError, match="repeated"):
        monitor.watch(pd.concat([wind, wind]), np.tile(load, 2))
