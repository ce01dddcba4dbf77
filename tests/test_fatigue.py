import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from helpers.fatigue import equivalent_load, lifetime_load

# The rainflow example of ASTM E1049, and its count of cycles by range.
ASTM_SERIES = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
ASTM_CYCLES = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1.0, 9: 0.5}

WIND = stats.weibull_min(2, scale=9)
NOMINAL = np.arange(4.0, 25, 2).repeat(6)

any_series = st.lists(st.integers(-100, 100), min_size=1, max_size=40).map(np.array)


@pytest.mark.parametrize("m", [1, 4, 10])
def test_the_astm_example(m):
    damage = sum(count * size**m for size, count in ASTM_CYCLES.items())
    assert equivalent_load(ASTM_SERIES, m=m, n_eq=3) == pytest.approx(
        (damage / 3) ** (1 / m)
    )


def test_a_sine_wave_gives_its_range_and_not_its_amplitude():
    wave = 7 + 2 * np.cos(np.linspace(0, 600 * 2 * np.pi, 600 * 8 + 1))
    assert equivalent_load(wave, m=10, n_eq=600) == pytest.approx(4)


@pytest.mark.parametrize("series", [[0, 5], [0, 1, 2, 5], [5, 5, 0, 0]])
def test_one_rise_or_fall_is_half_a_cycle(series):
    assert equivalent_load(series, m=3, n_eq=0.5) == pytest.approx(5)


@pytest.mark.parametrize("series", [[3.0], [3.0] * 10])
def test_a_series_without_cycles_gives_zero(series):
    assert equivalent_load(series, m=10, n_eq=600) == 0


@given(any_series)
def test_with_m_of_one_it_is_half_the_distance_travelled(series):
    assert equivalent_load(series, m=1, n_eq=1) == pytest.approx(
        abs(np.diff(series)).sum() / 2
    )


@given(any_series, st.sampled_from([-1, 1e-40, 1e40]))
def test_it_scales_with_the_load_and_ignores_the_mean(series, factor):
    scaled = equivalent_load(factor * (series + 50.0), m=10, n_eq=1) / abs(factor)
    assert scaled == pytest.approx(equivalent_load(series, m=10, n_eq=1))


@pytest.mark.parametrize(
    ("series", "m", "message"),
    [
        ([1, np.nan], 4, "NaN"),
        ([], 4, "one column"),
        ([[1, 2]], 4, "one column"),
        ([1], 0, "m must"),
    ],
)
def test_bad_input_is_named(series, m, message):
    with pytest.raises(ValueError, match=message):
        equivalent_load(series, m=m, n_eq=1)


def scattered_loads(seed):
    return NOMINAL * np.random.default_rng(seed).lognormal(0, 0.1, len(NOMINAL))


def test_a_lifetime_load_worked_by_hand():
    # The bins hold 1/4 and 3/4 of the operating time, however many runs each has.
    wind = stats.rv_histogram(([5, 1, 3], [0, 3, 5, 7]), density=False)
    found = lifetime_load([1, 3, 2], [4, 4, 6], m=2, wind=wind, bins=[3, 5, 7])
    assert found == pytest.approx((0.25 * (1 + 9) / 2 + 0.75 * 4) ** 0.5)


@pytest.mark.parametrize("m", [4, 10])
def test_fine_bins_give_the_integral_over_the_wind(m):
    speed = np.arange(3.125, 25, 0.25)
    damage = WIND.expect(lambda u: u**m, lb=3, ub=25, conditional=True)
    found = lifetime_load(speed, speed, m=m, wind=WIND)
    assert found == pytest.approx(damage ** (1 / m), rel=1e-3)


def test_it_is_the_equivalent_load_of_the_runs_joined_in_the_winds_proportions():
    calm, rough = (np.append(np.tile([0, size], 600), 0) for size in (1.0, 1.5))
    loads = [equivalent_load(run, m=4, n_eq=600) for run in (calm, rough)]
    life = np.concatenate([calm, calm, calm, rough])
    found = lifetime_load(loads, [5, 20], m=4, wind=stats.uniform(0, 24), bins=[0, 18, 24])
    assert found == pytest.approx(equivalent_load(life, m=4, n_eq=2400))


def test_records_drawn_from_the_wind_give_their_own_mean_damage():
    speed = WIND.rvs(100_000, random_state=0)
    speed = speed[(speed > 3) & (speed < 25)]
    found = lifetime_load(speed, speed, m=4, wind=WIND)
    assert found == pytest.approx(np.mean(speed**4) ** 0.25, rel=0.005)


@given(st.integers(0, 10**6), st.sampled_from([1e-40, 1, 1e40]))
def test_order_units_repeats_and_measured_speeds_change_nothing(seed, unit):
    rng, loads = np.random.default_rng(seed), scattered_loads(seed)
    rows = rng.permutation(np.append(np.arange(66), np.arange(24, 30)))
    measured = NOMINAL + rng.normal(0, 0.06 * 0.14 * (0.75 * NOMINAL + 5.6))
    found = lifetime_load(unit * loads[rows], measured[rows], m=10, wind=WIND) / unit
    assert found == pytest.approx(lifetime_load(loads, NOMINAL, m=10, wind=WIND))


@pytest.mark.parametrize("load", [0, 3.5])
def test_one_load_in_every_run_is_the_lifetime_load(load):
    assert lifetime_load(0 * NOMINAL + load, NOMINAL, m=10, wind=WIND) == pytest.approx(
        load
    )


def test_missing_speeds_and_stray_loads_are_announced():
    loads = scattered_loads(0)
    with pytest.warns(UserWarning, match="stand for 3 to 15 m/s"):
        lifetime_load(loads[:36], NOMINAL[:36], m=10, wind=WIND)
    with pytest.warns(UserWarning, match=r"1 load\(s\), up to 999"):
        lifetime_load(np.append(loads[:-1], 999), NOMINAL, m=10, wind=WIND)


def test_one_speed_with_its_bin_gives_the_load_in_that_wind():
    found = lifetime_load([3, 4], [12, 12], m=2, wind=WIND, bins=[11, 13])
    assert found == pytest.approx(12.5**0.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads": -NOMINAL}, "cannot be negative"),
        ({"loads": np.nan * NOMINAL}, "NaN"),
        ({"loads": NOMINAL[1:]}, "a value for each run"),
        ({"loads": pd.Series(NOMINAL)[::-1]}, "different indexes"),
        ({"speed": 1000 * NOMINAL}, "give the loads first"),
        ({"speed": 0 * NOMINAL + 12}, "one wind speed"),
        ({"wind": None}, "wind must be given"),
        ({"wind": 8.5}, "frozen scipy.stats"),
        ({"bins": [3, 25, 27]}, "empty"),
        ({"m": 0}, "m must"),
    ],
)
def test_a_bad_campaign_is_named(changes, message):
    given = {"loads": NOMINAL, "speed": pd.Series(NOMINAL), "m": 10, "wind": WIND}
    with pytest.raises(ValueError, match=message):
        lifetime_load(**given | changes)
