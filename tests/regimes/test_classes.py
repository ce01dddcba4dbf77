"""Densities, descriptions and ramps against SciPy and closed forms."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

from helpers import datasets, regimes
from helpers.mixtures import DirichletMixture

AT = np.linspace(0.001, 40, 40_000)


def quantiles(law, n=600):
    return law.ppf((np.arange(n) + 0.5) / n)


def moments(density):
    mean = np.trapezoid(AT * density, AT)
    m2, m3, m4 = (np.trapezoid((AT - mean) ** p * density, AT) for p in (2, 3, 4))
    return [np.trapezoid(density, AT), mean, m2, m3 / m2**1.5, m4 / m2**2 - 3]


@given(st.floats(3, 50), st.integers(0, 100))
def test_each_density_has_the_moments_that_it_matches(shape, seed):
    wind = 10 + stats.gamma(shape, scale=shape**-0.5).rvs(600, random_state=seed)
    expected = [1, wind.mean(), wind.var(), stats.skew(wind), stats.kurtosis(wind)]
    table = regimes.densities(wind, AT)
    for name, n in {"Gaussian": 3, "bi-Weibull": 3, "Gram-Charlier": 5}.items():
        assert_allclose(moments(table[name])[:n], expected[:n], atol=1e-4)


def test_two_separate_weibull_laws_are_recovered():
    slow, fast = stats.weibull_min(10, scale=6), stats.weibull_min(30, scale=14)
    wind = np.append(quantiles(slow, 1500), quantiles(fast, 4500))
    exact = 0.25 * slow.pdf(AT) + 0.75 * fast.pdf(AT)
    assert_allclose(regimes.densities(wind, AT)["bi-Weibull"], exact, atol=0.003)


def test_the_distances_are_scipys():
    wind = stats.gamma(4, 8, 0.5).rvs(600, random_state=0)
    for name, density in regimes.densities(wind, AT).items():
        cdf = integrate.cumulative_trapezoid(density, AT, initial=0)
        expected = stats.kstest(wind, lambda x, cdf=cdf: np.interp(x, AT, cdf)).statistic
        assert regimes.distances([wind])[name][0] == pytest.approx(expected, abs=1e-5)


def test_two_overlapping_weibull_laws_need_the_likelihood():
    slow, fast = stats.weibull_min(6, scale=8), stats.weibull_min(9, scale=11)
    wind = np.append(quantiles(slow, 2400), quantiles(fast, 3600))
    exact = 0.4 * slow.pdf(AT) + 0.6 * fast.pdf(AT)
    by_likelihood = regimes.densities(wind, AT, bi_weibull="likelihood")["bi-Weibull"]
    assert_allclose(by_likelihood, exact, atol=0.001)
    assert abs(regimes.densities(wind, AT)["bi-Weibull"] - exact).max() > 0.03


def test_the_bi_weibulls_likelihood_is_that_of_a_search_without_gradients():
    wind = stats.gamma(8, 6, 0.4).rvs(600, random_state=0)

    def loss(p):
        slow, fast = (stats.weibull_min.pdf(wind, k, 0, c) for k, c in (p[1:3], p[3:]))
        return -np.log(p[0] * slow + (1 - p[0]) * fast).sum()

    best = optimize.minimize(loss, [0.5, 12, 9, 9, 10], method="Nelder-Mead")
    ours = regimes.densities(wind, wind, bi_weibull="likelihood")["bi-Weibull"]
    assert np.log(ours).sum() == pytest.approx(-best.fun, abs=0.01)


def test_a_held_out_distance_is_from_the_other_minutes():
    minutes = stats.gamma(4, 8, 0.5).rvs((10, 60), random_state=0)
    fitted = stats.norm(minutes[::2].mean(), minutes[::2].std())
    expected = stats.kstest(minutes[1::2].ravel(), fitted.cdf).statistic
    found = regimes.distances([minutes.ravel()], held_out=True)
    assert found["Gaussian"][0] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [({"bi_weibull": "em"}, "'moments' or"), ({"held_out": True}, "two minutes or more")],
)
def test_bad_options_of_the_distances_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        regimes.distances([quantiles(stats.norm(8), 100)], **options)


@pytest.mark.parametrize("fit", ["moments", "likelihood"])
def test_a_window_that_is_partly_calm_has_finite_distances(fit):
    wind = np.append(np.zeros(400), quantiles(stats.norm(4, 0.3), 200))
    assert np.isfinite(regimes.distances([wind], bi_weibull=fit)).all(axis=None)


def test_a_still_window_is_refused():
    with pytest.raises(ValueError, match="speeds that vary"):
        regimes.densities(np.full(600, 5.0), AT)


def test_a_description_averages_each_class():
    laws = [stats.norm(8, 1), stats.norm(10, 2), stats.gamma(16, 2, 0.25)]
    windows = pd.DataFrame([quantiles(law, 20_000) for law in laws])
    table = regimes.describe(windows, [0, 0, 1])
    assert_allclose(table.iloc[:, :4], [[2 / 3, 9, 1.5, 0], [1 / 3, 6, 1, 0.5]], atol=0.005)
    with pytest.raises(ValueError, match="one class for each"):
        regimes.describe(windows, [0, 1])


def test_classes_are_matched_to_windows_by_their_index():
    windows = pd.DataFrame([quantiles(stats.norm(u, 1)) for u in (6, 9)], [10, 20])
    assert_allclose(regimes.describe(windows, pd.Series([1, 0], [20, 10]))["speed"], [6, 9])
    with pytest.raises(ValueError, match="no class"):
        regimes.describe(windows, pd.Series([0, 1], [20, 30]))


def test_held_out_likelihood_stops_rising_at_the_true_number_of_classes():
    known = DirichletMixture([0.7, 0.3], [[20, 10, 5, 5], [4, 6, 12, 18]])
    table = regimes.held_out_likelihood(pd.DataFrame(known.sample(800)), 3)
    assert table.loc[2, "step"] > 5 * table.loc[2, "step_se"]
    assert table.loc[3, "step"] < 2 * table.loc[3, "step_se"]


def test_a_ramp_is_the_largest_change_within_the_time():
    t, curve = np.arange(600), pd.Series([0, 10], [0, 20])
    windows = pd.DataFrame(
        [4 + t / 100, np.where(t < 300, 12, 7), np.where(t < 300, 18, 22)]
    )
    assert_allclose(regimes.power_ramps(windows, curve), [0.3, 2.5, 10])


def test_the_power_curve_is_the_turbines():
    curve = datasets.power_curve()
    assert_allclose(np.interp([3, 12, 25], curve.index, curve), [0, 5, 5], atol=0.02)


@pytest.mark.parametrize("bins", [5, 12])
def test_histograms_are_not_taken_for_wind(bins):
    histograms = regimes.histograms(datasets.half_hour()["speed"], bins=bins)
    calls = [
        lambda: regimes.describe(histograms, [0, 1, 0]),
        lambda: regimes.distances(histograms),
        lambda: regimes.densities(histograms.iloc[0], AT),
        lambda: regimes.power_ramps(histograms, datasets.power_curve()),
    ]
    for call in calls:
        with pytest.raises(ValueError, match=r"as a histogram does.*regimes\.windows"):
            call()
