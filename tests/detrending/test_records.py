import warnings

import build_detrending_results
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_series_equal

from helpers import datasets, detrending, simulation

METHODS = ["m1", "m1-linear", "gp", "m2", "m2-global", "calibrated"]
every_method = pytest.mark.parametrize("method", METHODS)
pytestmark = pytest.mark.filterwarnings("ignore:Model 2 did not converge")


@pytest.fixture(scope="module")
def records():
    return detrending.from_raw(simulation.site_wind(10, "coastal", seed=5)["speed"])


def bare(table, method="m1", **options):
    options = {"method": method, "restore_below": 0} | options
    return detrending.detrend(table["speed"], table["sigma"], **options)


@pytest.mark.parametrize("method", METHODS[:3])
def test_whole_hours_then_a_window_that_reaches_back(records, method):
    table = records.iloc[:14]
    u = table["speed"].to_numpy()
    parts = detrending.trend_variance([u[:6], u[6:12], u[8:]], method)
    trend = np.r_[parts[0], parts[1], parts[2, 4:]]
    assert_allclose(bare(table, method) ** 2, np.maximum(table["sigma"] ** 2 - trend, 0))


@every_method
def test_no_trend_is_fitted_across_a_missing_row(records, method):
    before, after = records.iloc[:10], records.iloc[11:15] * 2
    apart = pd.concat([bare(before, method), bare(after, method)])
    assert_series_equal(bare(pd.concat([before, after]), method), apart)


@every_method
@pytest.mark.parametrize("column", ["speed", "sigma"])
@pytest.mark.parametrize("value", [np.nan, 0.0])
def test_nan_and_calms_are_gaps_that_keep_their_value(records, method, column, value):
    table = records.iloc[:20].copy()
    table.loc[table.index[[7, 10]], column] = value
    with pytest.warns(
        UserWarning, match="4 of 20 records keep .* 2 are NaN or calm, 2 lie in"
    ):
        found = bare(table, method)
    assert_array_equal(found.iloc[7:11], table["sigma"].iloc[7:11])
    assert_allclose(found.iloc[11:], bare(table.iloc[11:], method))


@every_method
@given(st.integers(0, 10**6), st.integers(0, 40), st.booleans())
def test_any_table_keeps_its_index_and_sigma_never_rises(method, seed, n, offshore):
    rng = np.random.default_rng(seed)
    times = pd.date_range("2024-03-31", periods=n, freq="10min", tz="Europe/Oslo")
    speed = pd.Series(rng.uniform(0.1, 30, n), times)
    sigma = speed * rng.uniform(0.001, 0.6, n)
    order, options = rng.permutation(n), {"method": method, "offshore": offshore}
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        found = detrending.detrend(speed.iloc[order], sigma.iloc[order], **options)
        assert_series_equal(found, detrending.detrend(speed, sigma, **options).iloc[order])
    assert found.index.equals(times[order])
    assert found.between(0, sigma.iloc[order]).all()


def test_an_iced_cup_is_a_gap(records):
    iced = records.iloc[:30].copy()
    iced.iloc[10:14, :2] = 0.3, 0.01
    with pytest.warns(UserWarning, match="4 are NaN or calm"):
        found = bare(iced, restore_below=0.05).drop(iced.index[10:14])
    assert_series_equal(found, bare(iced.drop(iced.index[10:14]), restore_below=0.05))


def test_a_small_correction_of_the_clock_is_no_gap(records):
    reset = records.index - pd.to_timedelta(8 * (np.arange(len(records)) > 100), unit="s")
    assert_array_equal(bare(records.set_axis(reset)), bare(records))


def test_the_restoring_rule(records):
    plain, restored = bare(records), detrending.detrend(records["speed"], records["sigma"])
    low = plain / records["speed"] < (records["sigma"] / records["speed"]).quantile(0.05)
    assert (plain[low] == 0).any()
    assert_array_equal(restored, records["sigma"].where(low, plain))


def test_the_calibrated_method_beats_model_1_on_an_unseen_site(records):
    def score(method, *extremes):
        result = bare(records, method, restore_below=0.05, **records[list(extremes)])
        return detrending.score(records, result)

    assert score("calibrated")["error"] < 0.85 * score("m1")["error"]
    best = score("calibrated", "gust", "lull")
    assert best["error"] < min(0.75 * score("m1")["error"], score("calibrated")["error"])
    assert best["over"] < 0.05


def test_a_record_uses_the_extremes_that_it_has(records):
    gust, lull = records["gust"].copy(), records["lull"].copy()
    gust.iloc[[3, 4]], lull.iloc[[4, 5]] = np.nan, np.nan
    found = bare(records, "calibrated", gust=gust, lull=lull)
    assert found.iloc[4] == pytest.approx(bare(records, "calibrated").iloc[4])
    only_gust = bare(records, "calibrated", gust=records["gust"])
    assert found.iloc[5] == pytest.approx(only_gust.iloc[5], rel=1e-3)
    with pytest.warns(UserWarning, match="1440 record.* impossible gust or lull"):
        swapped = bare(records, "calibrated", gust=records["speed"], lull=records["gust"])
    assert_allclose(swapped, bare(records, "calibrated"))


def test_a_sluggish_anemometers_gusts_are_not_taken_for_trend(records):
    sluggish = records["speed"] + 0.75 * (records["gust"] - records["speed"])
    means = [
        bare(records, "calibrated", gust=g).mean() for g in (records["gust"], sluggish)
    ]
    assert means[1] == pytest.approx(means[0], rel=0.01)


@pytest.mark.slow
def test_the_stored_coefficients_are_current():
    stored = datasets.stored_result("detrending-coefficients").set_index("term")
    assert_allclose(build_detrending_results.coefficients(), stored, rtol=1e-3, atol=1e-5)


@pytest.mark.parametrize(
    ("spoil", "options", "message"),
    [
        (lambda t: pd.concat([t, t.iloc[:2]]), {}, "2 time stamp.* repeated"),
        (lambda t: t.iloc[::6], {}, "60 minutes apart"),
        (
            lambda t: t.set_axis(pd.date_range("2024", periods=len(t), freq="min")),
            {},
            "ten min",
        ),
        (lambda t: t.reset_index(), {}, "time index"),
        (lambda t: t.assign(sigma=-t["sigma"]), {}, "flags"),
        (lambda t: t.assign(sigma=100 * t["sigma"] / t["speed"] + 9), {}, "per cent"),
        (lambda t: t, {"method": "m3"}, "method must be"),
        (lambda t: t, {"restore_below": 5}, "probability"),
        (lambda t: t, {"method": "calibrated", "gust": pd.Series([1])}, "gust must be"),
    ],
)
def test_bad_input_is_named(records, spoil, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        bare(spoil(records), **options)
