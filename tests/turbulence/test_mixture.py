import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from helpers import iec, turbulence
from helpers.mixtures import CollapseWarning, GaussianMixture

ONE = GaussianMixture([1], [[4, 0.5]], [[[9, 0], [0, 0.25]]])


def fifty_year(speed, sigma, seed=0):
    model = turbulence.fit(speed, sigma, seed=seed)
    return turbulence.iform_contour(model).sigma_at([5, 10, 15, 20])


def over_seeds(table):
    """One seed's start moves a contour by several per cent, which would hide the rest."""
    return np.mean(
        [fifty_year(table["speed"], table["sigma"], seed) for seed in range(3)], 0
    )


@pytest.fixture(scope="module")
def exact_contour(mast):
    return over_seeds(mast)


def test_one_component_is_a_truncated_normal_or_a_lognormal():
    q = np.array([0.99, 0.5, 1e-7])
    model, logarithm = turbulence.MixtureModel(ONE), turbulence.MixtureModel(ONE, 0)
    truncated = stats.truncnorm(-1, np.inf, 0.5, 0.5).isf(q)
    assert_allclose(model.speed.isf(q), stats.truncnorm(-4 / 3, np.inf, 4, 3).isf(q))
    assert_allclose(model.sigma_given(7).isf(q), truncated)
    assert_allclose(turbulence.MixtureModel(ONE, 0.5).sigma_given(7).isf(q), truncated**2)
    assert_allclose(
        logarithm.sigma_given(7).isf(q), stats.lognorm(0.5, 0, np.e**0.5).isf(q)
    )


def test_two_simulated_years_give_nearly_the_true_contour(standard):
    records = turbulence.sample(standard, 105_120, seed=100)
    truth = turbulence.iform_contour(standard).sigma_at([5, 10, 15, 20])
    assert_allclose(fifty_year(records["speed"], records["sigma"]), truth, rtol=0.08)


@pytest.mark.slow
def test_the_pooled_mixtures_predict_the_masts_unseen_weeks(mast):
    ratio = turbulence.held_out_exceedances(mast["speed"], mast["sigma"], n_jobs=2)["ratio"]
    assert 1 / 1.5 < ratio[1e-3] < 1.5
    assert 1 / 2 < ratio[1e-4] < 2


@pytest.mark.slow
@pytest.mark.parametrize("first_coarse", [0, 9000, 60_000])
def test_a_coarse_logger_gives_nearly_the_same_contour(mast, exact_contour, first_coarse):
    coarse = mast[["speed", "sigma"]].copy()
    coarse.iloc[first_coarse:] = coarse.iloc[first_coarse:].round(1)
    coarse = coarse.query("sigma > 0")
    assert_allclose(over_seeds(coarse), exact_contour, rtol=0.08)


def test_the_order_of_the_records_does_not_matter(simulated):
    speed, sigma = simulated.round(1).query("speed > 0").to_numpy().T
    assert_array_equal(fifty_year(speed, sigma), fifty_year(speed[::-1], sigma[::-1]))


def test_missing_and_still_records_are_dropped_and_counted(simulated):
    speed = np.append(simulated["speed"], [np.nan, 5, 0])
    sigma = np.append(simulated["sigma"], [1, np.inf, 0])
    with pytest.warns(UserWarning, match="dropped 3 of 8067 records: 2 with NaN") as caught:
        found = fifty_year(speed, sigma)
    assert caught[0].filename == __file__
    assert_array_equal(found, fifty_year(simulated["speed"], simulated["sigma"]))


@pytest.mark.filterwarnings("ignore::helpers.mixtures.CollapseWarning")
def test_a_spike_is_named(simulated):
    speed, sigma = np.append(simulated["speed"], 12), np.append(simulated["sigma"], 9.99)
    with pytest.warns(UserWarning, match="1 record.* 9.99 m/s at 12 m/s"):
        turbulence.fit(speed, sigma)


def test_a_stuck_sensor_is_located(simulated):
    stuck = simulated.copy()
    stuck.iloc[:500] = 12.3, 1.44
    with pytest.warns(CollapseWarning, match=r"\(speed, √sigma\) = \(12.3, 1.2\)"):
        turbulence.fit(stuck["speed"], stuck["sigma"])


def test_intensity_in_place_of_sigma_is_noticed(mast):
    with pytest.warns(UserWarning, match="multiply it by the speed"):
        iec.site_i_ref(mast["speed"], mast["sigma"] / mast["speed"])


def test_hourly_records_are_noticed(mast):
    hourly = mast.resample("h").mean().dropna()
    with pytest.warns(UserWarning, match="60 minutes apart"):
        turbulence.fit_mixture(hourly["speed"], hourly["sigma"], 2)


def test_a_bare_mixture_is_pointed_to_its_wrapper():
    with pytest.raises(TypeError, match="MixtureModel"):
        turbulence.iform_contour(ONE)


def test_a_short_record_gets_few_components_and_a_warning(simulated):
    with pytest.warns(UserWarning, match="500 records are under a week"):
        model = turbulence.fit(simulated["speed"][:500], simulated["sigma"][:500])
    assert len(model.mixture.weights) == 1 + 2 + 2


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda u, s: (u[:50], s[:50]), "too few records"),
        (lambda u, s: (u, s[:-1]), "equal length"),
        (lambda u, s: (u, s[::-1]), "different indexes"),
        (lambda u, s: (s, u), "give speed first"),
        (lambda u, s: (u, 100 * s / u), "turbulence intensity"),
        (lambda u, s: (u.mask(u.index == 9, -999), s), "missing-data flags"),
        (lambda u, s: (u, s.mask(u.index == 9, 99.9)), "missing-data flags"),
        (lambda u, s: (u, 0 * s + 1), "sigma is constant"),
        (lambda u, s: (u, np.nan * s), "none of the"),
    ],
)
def test_bad_records_are_named(simulated, spoil, message):
    with pytest.raises(ValueError, match=message):
        turbulence.fit(*spoil(simulated["speed"], simulated["sigma"]))
