import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import signal, stats

from helpers import detrending
from helpers.detrending._scores import over_detrending


def series(values, freq="s", **options):
    return pd.Series(
        values, pd.date_range("2024", periods=len(values), freq=freq, **options)
    )


def sine(period, hours=6):
    return np.sin(2 * np.pi * (np.arange(3600 * hours) + 0.5) / period)


@pytest.fixture
def wind():
    return series(10 + sine(2500) + np.random.default_rng(0).normal(size=21_600))


def test_statistics_agree_with_pandas_and_scipy(wind):
    records, bins = detrending.from_raw(wind), wind.resample("10min")
    expected = [bins.mean(), bins.std(ddof=0), bins.max(), bins.min()]
    expected.append(signal.detrend(wind.to_numpy().reshape(-1, 600)).std(axis=1))
    assert_allclose(records.iloc[:, :5].T, expected)
    assert records.index.equals(bins.mean().index)


@pytest.mark.parametrize("period", [3000, 600, 200])
def test_the_filter_has_butterworths_gain_twice_and_no_delay(period):
    trend = detrending.filtered_trend(series(10 + sine(period)))
    expected = 10 + sine(period) / (1 + (600 / period) ** 6)
    assert_allclose(trend.iloc[3600:-3600], expected[3600:-3600], atol=1e-3)


def test_the_lengthscale_of_a_sine_is_its_period_over_two_pi():
    found = detrending.lengthscale(series(10 + np.roll(sine(1200, 24), 300)))
    assert found == pytest.approx(1200 / (2 * np.pi), rel=0.01)


def test_faster_unsorted_wind_is_averaged_to_one_hertz(wind):
    fast = series(wind.to_numpy().repeat(4) + np.tile([1, -1, 2, -2], len(wind)), "250ms")
    shuffled = fast.sample(frac=1, random_state=0)
    assert_allclose(detrending.from_raw(shuffled), detrending.from_raw(wind))


def test_a_summary_reports_its_dropped_bins_once(wind):
    with pytest.warns(UserWarning, match="dropped 1 of 36 bins") as caught:
        facts = detrending.describe(wind.drop(wind.index[1800:1921]))
    assert len(caught) == 1
    assert facts["hours"] == 35 / 6


def test_a_bin_may_lack_a_fifth_and_no_more(wind):
    wind.iloc[600:720] = np.nan
    with pytest.warns(UserWarning, match="dropped 1 of 36 bins"):
        records = detrending.from_raw(wind.drop(wind.index[1800:1921]))
    assert len(records) == 35
    line = stats.linregress(np.arange(480), wind.iloc[720:1200])
    expected = wind.iloc[720:1200].std(ddof=0) * np.sqrt(1 - line.rvalue**2)
    assert records["sigma_linear"].iloc[1] == pytest.approx(expected)


def test_the_filter_does_not_reach_across_a_gap(wind):
    before, after = wind.iloc[:7200], wind.iloc[7800:] + 20
    apart = pd.concat([detrending.from_raw(before), detrending.from_raw(after)])
    assert_frame_equal(detrending.from_raw(pd.concat([before, after])), apart)


@pytest.mark.parametrize("offset", [0, 0.3, 0.8])
def test_a_jittery_clock_loses_no_sample(wind, offset):
    jitter = offset + np.random.default_rng(0).uniform(-0.01, 0.01, len(wind))
    late = wind.set_axis(wind.index + pd.to_timedelta(jitter, unit="s"))
    assert_allclose(detrending.from_raw(late), detrending.from_raw(wind))


def test_the_time_zone_is_kept(wind):
    local = wind.tz_localize("Europe/Oslo")
    assert detrending.from_raw(local).index[0] == local.index[0]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda w: w.iloc[::10], "1 Hz or faster"),
        (lambda w: pd.concat([w, w.iloc[:5]]), "5 time stamp"),
        (lambda w: w.mask(w > 14, -999), "flags"),
        (lambda w: w.iloc[:400], "longer record"),
        (lambda w: w.to_numpy(), "time index"),
    ],
)
def test_bad_input_is_named(wind, spoil, message):
    with pytest.raises((ValueError, TypeError), match=message):
        detrending.from_raw(spoil(wind))


def test_the_spectrum_of_white_noise_is_flat_and_needs_no_gaps():
    noise = series(10 + np.random.default_rng(0).normal(size=86_400))
    assert_allclose(detrending.spectrum(noise).loc[0.02:], 2, rtol=0.1)
    with pytest.raises(ValueError, match="without gaps"):
        detrending.spectrum(noise.drop(noise.index[9]))


def test_over_detrending_of_a_shifted_normal_has_its_closed_form():
    baseline = stats.norm(0.15, 0.02).ppf(np.linspace(0, 1, 200_001)[1:-1])
    # The densities cross half-way between their peaks.
    expected = 2 * stats.norm.cdf(0.25) - 1
    assert over_detrending(baseline - 0.01, baseline) == pytest.approx(expected, rel=0.01)
    assert over_detrending(baseline + 0.01, baseline) == 0


def test_scores_of_a_known_change(wind):
    records = detrending.from_raw(wind)
    lowered = detrending.score(records, records["sigma"] - 0.01 * records["speed"])
    assert lowered["moved"] == pytest.approx(0.01)
    raised = detrending.score(records, records["sigma_linear"] + 0.02 * records["speed"])
    assert raised["error"] == pytest.approx(0.02)
