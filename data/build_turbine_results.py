"""Compare the turbine model with published FAST results, and store the summary.

    WIND_FIELD_DATA=<folder> python data/build_turbine_results.py

The book's validation page says what the folder must hold.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pandas as pd
import stored
from scipy import signal

from helpers import fatigue, readers, simulation
from helpers.simulation import _aerodynamics, _nrel5mw, _rotor_wind, _run, _turbine

OFFSHORE_SHEAR = 0.14  # the standard's value; the runs do not record theirs
N_SEEDS = 400
# Table 9-1 of Jonkman et al. (2009), in Hz. For blades, the mean of the asymmetric pair.
PUBLISHED = {"flapwise": 0.667, "edgewise": 1.085, "fore-aft": 0.324, "side-to-side": 0.312}


def frequencies() -> pd.DataFrame:
    turbine = _nrel5mw.structure()
    modes = (*turbine.modes, turbine.fore_aft, turbine.side)
    model = [np.sqrt(mode.stiffness / mode.mass) / (2 * np.pi) for mode in modes]
    index = pd.Index(PUBLISHED, name="mode")
    return pd.DataFrame({"published": PUBLISHED.values(), "model": model}, index)


def steady(field_data: Path, speeds: Sequence[float]) -> pd.DataFrame:
    """The model in uniform wind, and its error: in degrees for pitch, else in per cent."""
    path = field_data / "loads" / "nrel5mw-steady.csv"
    published = pd.read_csv(path, sep="\t", index_col=0).loc[list(speeds)]
    runs = [
        simulation.turbine_series(u, 0, 0, heights=[90]).loc[300:].mean() for u in speeds
    ]
    model = pd.DataFrame(runs, pd.Index(speeds, name="speed"))
    errors = {
        "power": 100 * (1000 * model["power"] / published["GenPower_[kW]"] - 1),
        "rotor_speed": 100 * (model["rotor_speed"] / published["RotSpeed_[rpm]"] - 1),
        "thrust": 100 * (1000 * model["thrust"] / published["RtAeroFxh_[kN]"] - 1),
        "pitch": model["pitch"] - published["BldPitch_[deg]"],
    }
    tables = {
        q: pd.DataFrame({"model": model[q], "error": e.round(2)}) for q, e in errors.items()
    }
    return pd.concat(tables, names=["quantity", "speed"])


@contextmanager
def clean_airfoils() -> Iterator[None]:
    """Switch the calibration off."""
    calibrated = _aerodynamics.LIFT_FACTOR, _aerodynamics.DRAG_FACTOR
    _aerodynamics.LIFT_FACTOR = _aerodynamics.DRAG_FACTOR = 1.0
    _aerodynamics.force_table.cache_clear()
    try:
        yield
    finally:
        _aerodynamics.LIFT_FACTOR, _aerodynamics.DRAG_FACTOR = calibrated
        _aerodynamics.force_table.cache_clear()


def fast_run(field_data: Path, speed: int) -> pd.DataFrame:
    return readers.read_openfast(field_data / "formats" / f"fast7-oc3-{speed}ms.outb").iloc[
        :-1
    ]


def blade_statistics(run: pd.DataFrame, blade: int) -> dict[str, float]:
    root = run[f"RootMyc{blade}"] / 1000
    return {
        "root_oop_mean": root.mean(),
        "root_oop_std": root.std(),
        "root_oop_del": fatigue.equivalent_load(root, m=10, n_eq=600),
        "tip_deflection_max": run[f"OoPDefl{blade}"].max(),
        "root_oop_max": root.max(),
        "root_ip_max": run[f"RootMxc{blade}"].max() / 1000,
    }


def in_same_hub_wind(hub_wind: pd.Series, seed: int) -> np.ndarray:
    """A run whose turbulence is drawn on condition that the hub sees `hub_wind`."""
    speed, sigma, hub = hub_wind.mean(), hub_wind.std(), np.array([_nrel5mw.HUB_HEIGHT])
    rng = np.random.default_rng(seed)
    noise = _rotor_wind.draw_noise(rng)
    free = _rotor_wind.mast_wind(speed, sigma, 0, noise, rng, hub, len(hub_wind))[:, 0]
    felt = slice(1, len(noise) + 1)
    gap = 2 * np.fft.rfft(hub_wind.to_numpy() - free, norm="forward")[felt]
    gap /= _rotor_wind.amplitudes(speed, sigma)[: len(noise)]
    # For Gaussian variables, conditioning adds the regression on the gap.
    shift = (
        _rotor_wind.noise_weights(speed, hub) * np.stack([gap.real, gap.imag], -1)[:, None]
    )
    noise += shift.reshape(noise.shape)
    condition = np.array([speed, sigma, OFFSHORE_SHEAR])
    return _run.statistics(_turbine._simulate(condition, noise, _turbine.TIME_STEP))


def turbulent(field_data: Path, speed: int) -> pd.DataFrame:
    """FAST's one seed, as the mean of its three blades, beside many seeds of the model."""
    run = fast_run(field_data, speed)
    wind = run["WindVxi"]
    ours = simulation.turbine_loads(
        np.full(N_SEEDS, wind.mean()), wind.std(), OFFSHORE_SHEAR
    )
    matched = np.mean([in_same_hub_wind(wind, seed) for seed in range(50)], axis=0)
    fast = pd.DataFrame([blade_statistics(run, blade) for blade in (1, 2, 3)]).mean()
    columns = {
        "fast": fast,
        "model": ours.mean(),
        "low": ours.quantile(0.025),
        "high": ours.quantile(0.975),
        "same_hub_wind": pd.Series(matched, ours.columns),
    }
    return pd.DataFrame(columns).loc[fast.index].rename_axis("statistic")


def spectra(field_data: Path, speed: int) -> pd.DataFrame:
    """Spectra of the root moments in (MN·m)²/Hz, averaged in bands 6% wide."""
    run = fast_run(field_data, speed)
    wind = run["WindVxi"].mean(), run["WindVxi"].std(), OFFSHORE_SHEAR
    ours = [simulation.turbine_series(*wind, seed=seed, heights=[90]) for seed in range(20)]

    def in_bands(series: np.ndarray, step: float) -> pd.Series:
        frequency, density = signal.welch(series, 1 / step, nperseg=round(200 / step))
        table = pd.DataFrame({"frequency": frequency, "density": density.mean(axis=0)})[
            1:601
        ]
        bands = table.groupby(np.floor(np.log(np.arange(1, 601)) / np.log(1.06))).mean()
        return bands.set_index(bands["frequency"].round(4))["density"]

    tables = {}
    for channel, name in {"root_oop": "RootMyc", "root_ip": "RootMxc"}.items():
        fast = in_bands(run.filter(like=name).to_numpy().T / 1000, 0.1)
        model = in_bands(np.array([series[channel] for series in ours]), _turbine.TIME_STEP)
        tables[channel] = pd.DataFrame({"fast": fast, "model": model})
    return pd.concat(tables, names=["channel"])


def main() -> None:
    field_data, speeds = (
        stored.field_data(),
        np.arange(5, 25.1, 0.25).tolist(),
    )
    with clean_airfoils():
        uncalibrated = steady(field_data, speeds)["error"]
    results = {
        "frequencies": frequencies(),
        "steady": steady(field_data, speeds).assign(uncalibrated=uncalibrated),
        "turbulent": pd.concat(
            {u: turbulent(field_data, u) for u in (8, 12)}, names=["speed"]
        ),
        "spectra": pd.concat({u: spectra(field_data, u) for u in (8, 12)}, names=["speed"]),
    }
    for name, table in results.items():
        stored.store(f"turbine-{name}", table, digits=4)


if __name__ == "__main__":
    main()
