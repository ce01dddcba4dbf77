"""The turbine model against published results of the aeroelastic code FAST."""

import build_turbine_results as results
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

from helpers import datasets, readers, simulation

LIMITS = {"root_oop_mean": 0.07, "root_oop_std": 0.15, "root_oop_del": 0.15}
LIMITS |= dict.fromkeys(["tip_deflection_max", "root_oop_max", "root_ip_max"], 0.10)
MISSED_AT_8 = ["root_oop_std", "root_oop_del", "tip_deflection_max", "root_oop_max"]
known_miss = pytest.mark.xfail(strict=True, reason="too low; see the turbine model's page")


@pytest.fixture(scope="module")
def turbulent(field_data):
    return {speed: results.turbulent(field_data, speed) for speed in (8, 12)}


@pytest.mark.parametrize(
    ("speed", "expected"), [(8, [4718, 4848, 4738]), (12, [6059, 5921, 6176])]
)
def test_fatigue_loads_of_the_fast_runs_are_the_reference_values(
    field_data, speed, expected
):
    run = results.fast_run(field_data, speed)
    found = [
        1000 * results.blade_statistics(run, blade)["root_oop_del"] for blade in (1, 2, 3)
    ]
    assert_allclose(found, expected, atol=1)


def test_steady_operation(field_data):
    speeds = [5.0, 7.0, 9.0, 10.5, 11.5, 11.75, 13.0, 18.0, 25.0]
    fresh = results.steady(field_data, speeds)
    with results.clean_airfoils():
        fresh["uncalibrated"] = results.steady(field_data, speeds)["error"]
    stored = datasets.stored_result("turbine-steady").set_index(["quantity", "speed"])
    assert_allclose(fresh, stored.loc[fresh.index], rtol=1e-3, atol=0.02)
    worst = stored["error"].abs().groupby("quantity").max()
    assert worst.pop("pitch") < 1
    assert (worst < 5).all()


@pytest.mark.parametrize(
    ("speed", "statistic"),
    [
        pytest.param(speed, name, marks=[known_miss] * (speed == 8 and name in MISSED_AT_8))
        for speed in (8, 12)
        for name in LIMITS
    ],
)
def test_turbulent_loads(turbulent, speed, statistic):
    row = turbulent[speed].loc[statistic]
    assert row["model"] == pytest.approx(row["fast"], rel=LIMITS[statistic])


@pytest.mark.parametrize("speed", [8, 12])
def test_the_stored_comparison_is_current(turbulent, speed):
    stored = datasets.stored_result("turbine-turbulent").query("speed == @speed")
    assert_allclose(turbulent[speed], stored[turbulent[speed].columns], rtol=2e-3)


def test_the_stored_spectra_are_current(field_data):
    stored = datasets.stored_result("turbine-spectra").query("speed == 12")
    assert_allclose(results.spectra(field_data, 12), stored[["fast", "model"]], rtol=0.01)


@pytest.mark.parametrize(
    ("theirs", "ours", "lowest"),
    [("TwrBsMxt", "tower_ss", 0.2), ("RootMxb1", "root_ip", 0.9)],
)
def test_the_onshore_run_rings_at_the_same_frequencies(field_data, theirs, ours, lowest):
    def peak(series):
        step = series.index[1] - series.index[0]
        options = {"nperseg": round(60 / step), "nfft": round(600 / step)}
        frequency, density = signal.welch(series.to_numpy(), 1 / step, **options)
        return frequency[np.argmax(density * (frequency > lowest) * (frequency < 1.5))]

    fast = readers.read_openfast(field_data / "formats" / "fast8-onshore.outb")
    model = simulation.turbine_series(13, 2, 0.2)
    assert peak(model[ours]) == pytest.approx(peak(fast[theirs]), rel=0.05)
