"""The simulator as its users meet it."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from helpers import fatigue, iec
from helpers.simulation import _turbine, turbine_loads, turbine_series


@pytest.mark.parametrize(("speed", "sigma"), [(4, 1.2), (12, 2), (24, 3.3)])
def test_the_loads_are_the_statistics_of_the_time_series(speed, sigma):
    run = turbine_series(speed, sigma, 0.2, seed=7)
    root = run["root_oop"]
    maxima = run[["tip_deflection", "root_oop", "root_ip", "tower_ss"]].max()
    rest = root.mean(), root.std(ddof=0), fatigue.equivalent_load(root, m=10, n_eq=600)
    assert_allclose(turbine_loads(speed, sigma, 0.2, seed=7).iloc[0], [*maxima, *rest])
    assert (len(run), run.index[-1]) == (7500, 599.92)


def test_a_run_depends_on_its_seed_and_inputs_alone(monkeypatch):
    speed, seeds = np.linspace(4, 24, 7), np.arange(10, 17)
    whole = turbine_loads(speed, 1.5, 0.2, seed=3)
    assert_array_equal(whole[:3], turbine_loads(speed[:3], 1.5, 0.2, seed=3))
    assert not np.any(whole.to_numpy() == turbine_loads(speed, 1.5, 0.2, seed=4).to_numpy())
    monkeypatch.setattr(_turbine, "_MOST_IN_BATCH", 2)
    assert_array_equal(whole, turbine_loads(speed, 1.5, 0.2, seed=3))
    own = turbine_loads(speed, 1.5, 0.2, seed=seeds)
    assert_array_equal(own[::-1], turbine_loads(speed[::-1], 1.5, 0.2, seed=seeds[::-1]))
    assert_array_equal(own[4:5], turbine_loads(speed[4], 1.5, 0.2, seed=14))


@pytest.mark.slow  # each process compiles the simulator afresh
def test_the_number_of_processes_changes_no_run():
    speed = np.linspace(4, 24, 7)
    one, two = (turbine_loads(speed, 1.5, 0.2, seed=3, n_jobs=n) for n in (1, 2))
    assert_array_equal(one, two)


@pytest.mark.parametrize("speed", [4, 8, 12, 18, 25])
def test_halving_the_time_step_moves_no_mean_by_two_per_cent(speed):
    wind = np.full(40, speed), iec.normal_turbulence(speed, 0.14), 0.2
    fine = turbine_loads(*wind, time_step=0.04)
    assert_allclose(turbine_loads(*wind).mean(), fine.mean(), rtol=0.02)


@pytest.mark.filterwarnings("ignore:.*strike the tower")
@given(st.floats(3, 25), st.floats(0, 5), st.floats(-0.3, 0.8), st.integers(0, 2**63))
def test_any_likely_wind_gives_sane_loads(speed, sigma, shear, seed):
    run = turbine_loads(speed, sigma, shear, seed=seed).iloc[0]
    assert 0 < run["tip_deflection_max"] < 14
    assert run["root_oop_mean"] + run["root_oop_std"] < run["root_oop_max"] < 30
    assert 0 < run["root_oop_del"] < 25


def test_fatigue_grows_with_turbulence_and_with_shear():
    def fatigue_load(sigma, shear):
        return turbine_loads(np.full(20, 15), sigma, shear)["root_oop_del"].mean()

    assert fatigue_load(1, 0) < fatigue_load(1, 0.3) < fatigue_load(2, 0.3)


def test_the_index_of_the_input_is_kept(mast):
    records = mast.iloc[:3]
    loads = turbine_loads(records["speed"], records["sigma"], records["shear"])
    assert loads.index.equals(records.index)
    assert turbine_loads([], [], []).shape == (0, 7)


@pytest.mark.parametrize("simulate", [turbine_loads, turbine_series])
def test_a_blade_that_would_strike_the_tower_is_reported(simulate):
    with pytest.warns(UserWarning, match="in 1 run.* strike the tower"):
        simulate(12, 2, 3)


def test_a_diverged_run_is_reported_and_is_no_load(monkeypatch):
    monkeypatch.setattr(_turbine, "TIME_STEP", 1)  # lets an unstable step through
    with pytest.warns(RuntimeWarning, match="2 run.* diverged"):
        assert turbine_loads([10, 20], 2, 0.2, time_step=0.5).isna().all(axis=None)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"speed": [10, 2.9]}, "parked"),
        ({"speed": 25.1}, "from 3 to 25"),
        ({"sigma": -0.1}, "sigma must lie from 0"),
        ({"sigma": 14}, "not turbulence intensity"),
        ({"shear": 20}, "exponent"),
        ({"shear": np.nan}, "shear has 1 NaN"),
        ({"speed": [8, 9, 10], "sigma": [1, 2]}, "equal length"),
        ({"speed": [8, 9], "sigma": [1]}, "equal length"),
        ({"speed": pd.Series([8, 9]), "sigma": pd.Series([1, 2], [1, 0])}, "indexes"),
        ({"seed": -1}, "seed must be"),
        ({"seed": 0.5}, "seed must be"),
        ({"time_step": 0.07}, "divide a minute"),
        ({"time_step": 0.5}, "at most"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        turbine_loads(**{"speed": 10, "sigma": 1, "shear": 0.2} | arguments)


def test_without_numba_the_package_imports_and_the_error_names_the_extra():
    code = (
        "import sys; sys.modules['numba'] = None;"
        "from helpers import datasets, fatigue, simulation;"
        "print(len(datasets.example_run()));"
        "simulation.turbine_loads(10, 1, 0.2)"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout.strip() == "7500"
    assert ".[simulate]" in result.stderr.splitlines()[-1]
