"""Eq. 11, against closed forms."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers.expected_load import LoadClassifier, RangeWarning, by_condition, integrate
from helpers.mixtures import GaussianMixture


@pytest.fixture(scope="module")
def squares():
    """A classifier of the load u² + σ, trained evenly over all the winds below."""
    x = np.random.default_rng(0).uniform([0, 0], [20, 4], (20_000, 2))
    return LoadClassifier(40).fit(x, x[:, 0] ** 2 + x[:, 1])


def test_the_integral_has_the_closed_form(squares):
    wind = GaussianMixture(
        [0.7, 0.3], [[8, 1], [13, 2]], [[[2, 0.2], [0.2, 0.05]], [[4, 0], [0, 0.1]]]
    )
    exact = 0.7 * (64 + 2 + 1) + 0.3 * (169 + 4 + 2)
    results = pd.DataFrame([integrate(squares, wind, seed=seed) for seed in range(3)])
    assert_allclose(results["load"], exact, rtol=0.005)
    assert np.ptp(results["load"]) < 1e-3 * exact
    sampled = squares.predict(wind.sample(50_000).clip(0.1, [19.9, 3.9])).mean()
    assert_allclose(results["load_class"], sampled, rtol=0.01)


def test_wind_in_the_wrong_order_is_flagged(squares):
    with pytest.warns(RangeWarning, match="check the order"):
        result = integrate(squares, GaussianMixture([1], [[2, 4]], [np.diag([0.1, 1])]))
    assert result["outside"] == pytest.approx(0.5, abs=0.01)


def weekly_weather(seed=0):
    """Forty weeks, each with its own mean wind; every other record has 3 m/s more."""
    rng, n = np.random.default_rng(seed), 40 * 168
    time = pd.date_range("2020-01-01", periods=n, freq="h")
    strong = np.arange(n) % 2 == 1
    speed = 10 + 3 * strong + rng.normal(0, 1, 40).repeat(168) + rng.normal(0, 1, n)
    return pd.DataFrame({"speed": speed}, time), 2 * speed, np.where(strong, "b", "a")


def test_the_interval_has_the_standard_error_of_the_weeks():
    wind, load, condition = weekly_weather()
    table = by_condition(wind, load, condition, n_components=1, n_resamples=100)
    assert list(table.index) == ["a", "b"]
    assert_allclose(table["measured"], [load[::2].mean(), load[1::2].mean()])
    assert_allclose(table["predicted"], table["measured"], rtol=0.005)
    error = load[::2].reshape(40, -1).mean(axis=1).std() / 40**0.5
    assert_allclose((table["high"] - table["low"]) / 2, 1.645 * error, rtol=0.2)


def test_incomplete_records_are_counted_and_processes_change_nothing():
    wind, load, condition = weekly_weather()
    load[:6] = np.nan
    options = {"n_components": 1, "n_resamples": 10}
    with pytest.warns(UserWarning, match="dropped 6 of 6720"):
        one, two = (
            by_condition(wind, load, condition, n_jobs=n, **options) for n in (1, 2)
        )
    assert_allclose(one, two)
    assert one["records"].tolist() == [3357, 3357]


def test_a_thin_or_missing_condition_is_refused():
    wind, load, condition = weekly_weather()
    with pytest.raises(ValueError, match="condition 'c' has 30 complete records"):
        by_condition(wind, load, np.where(np.arange(len(load)) < 30, "c", condition))
    with pytest.raises(ValueError, match="have no condition"):
        by_condition(wind, load, np.where(load > 30, None, condition))
    with pytest.raises(ValueError, match="time index"):
        by_condition(wind.reset_index(drop=True), load, condition)
