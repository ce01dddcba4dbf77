import warnings
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy import stats

from helpers import turbulence


@dataclass
class Shifted:
    """A model whose contour is the mean of sigma plus a constant."""

    mean: float
    speed = stats.norm(10, 1)

    def sigma_given(self, speed):
        return stats.norm(self.mean + np.zeros_like(speed), 0.1)


def fit_mean(speed, sigma):
    return Shifted(sigma.mean())


def test_exceedances_and_loss_are_those_counted_directly(standard, simulated):
    speed, sigma = simulated.to_numpy().T
    table = turbulence.held_out_exceedances(speed, sigma, lambda *_: standard)
    for q, row in table.iterrows():
        excess = sigma - standard.sigma_given(speed).isf(q)
        pinball = np.where(excess > 0, (1 - q) * excess, -q * excess)
        assert row["observed"] == np.sum(excess > 0)
        assert row["ratio"] == pytest.approx(np.mean(excess > 0) / q)
        assert row["loss"] == pytest.approx(pinball.mean() / q, rel=1e-4)


def test_the_true_model_has_the_lowest_loss(standard, simulated):
    def loss(i_ref):
        model = replace(standard, i_ref=i_ref)
        table = turbulence.held_out_exceedances(*simulated.to_numpy().T, lambda *_: model)
        return table.loc[0.01, "loss"]

    assert loss(0.12) < min(loss(0.11), loss(0.13))


def test_times_left_as_text_are_refused(simulated):
    table = simulated.rename(index=str)
    with pytest.raises(ValueError, match="to_datetime"):
        turbulence.held_out_exceedances(table["speed"], table["sigma"])


@pytest.mark.parametrize("kind", ["naive", "UTC", "periods"])
def test_whole_weeks_are_held_out_in_any_order_and_across_gaps(standard, kind):
    times = pd.date_range("2020-01-01", periods=6 * 1008, freq="10min")
    kinds = {"naive": times, "UTC": times.tz_localize("UTC"), "periods": times.to_period()}
    times = kinds[kind]
    week = pd.Series(np.arange(len(times)) // 1008 + 1.0, times)
    week = week[week != 3].iloc[200:].sample(frac=1, random_state=0)
    week[times[0]] = 1
    seen = []

    def spy(speed, sigma):
        seen.append(set(speed))
        return standard

    turbulence.held_out_exceedances(week, week / 10, spy, n_folds=2)
    assert seen == [{2, 5}, {1, 4, 6}]


@pytest.mark.parametrize(("block_days", "n_independent"), [(1, 200), (1 / 144, 200 * 144)])
def test_the_band_of_a_mean_is_its_standard_error(block_days, n_independent):
    sigma = np.random.default_rng(0).uniform(1, 2, 200).repeat(144)
    options = {"at": 10, "block_days": block_days, "n_resamples": 400}
    band = turbulence.contour_band(0 * sigma + 10, sigma, fit_mean, **options).iloc[0]
    expected = 2 * stats.norm.ppf(0.95) * sigma.std() / np.sqrt(n_independent)
    assert_allclose(band["upper"] - band["lower"], expected, rtol=0.12)
    assert band["lower"] < band["sigma"] < band["upper"]


def test_the_band_depends_on_the_seed_and_not_on_the_processes(simulated):
    def band(**options):
        speed, sigma = simulated.to_numpy().T
        fit = turbulence.fit_copula
        return turbulence.contour_band(speed, sigma, fit, at=[9], n_resamples=19, **options)

    assert_frame_equal(band(), band(n_jobs=2))
    assert not band().equals(band(seed=1))


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_warnings_from_refits_arrive_once_with_a_count(standard, simulated, n_jobs):
    def grumble(speed, sigma):
        warnings.warn("no summit", RuntimeWarning, stacklevel=1)
        return standard

    with pytest.warns(RuntimeWarning, match="in 4 of 4 refits: no summit") as caught:
        turbulence.held_out_exceedances(*simulated.to_numpy().T, grumble, n_jobs=n_jobs)
    assert len(caught) == 1


def test_the_band_is_nan_beyond_the_contour(simulated):
    with pytest.warns(UserWarning, match="outside the contour"):
        band = turbulence.contour_band(
            *simulated.to_numpy().T, fit_mean, at=[10, 40], n_resamples=19
        )
    assert band.isna().sum(axis=1).tolist() == [0, 3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"level": 90}, "fraction"),
        ({"n_resamples": 18}, "at least 19"),
        ({"block_days": 30}, "only 2 block"),
        ({"block_days": 0}, "block_days must be positive"),
    ],
)
def test_bad_options_are_named(simulated, options, message):
    with pytest.raises(ValueError, match=message):
        turbulence.contour_band(*simulated.to_numpy().T, at=[10], **options)
