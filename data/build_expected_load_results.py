"""Recompute the stored results of chapter 4.

    WIND_FIELD_DATA=<folder> python data/build_expected_load_results.py turbine mast

The book's validation page says what the folder must hold. `mast` needs numba.
"""

import warnings

import numpy as np
import pandas as pd
from build_turbulence_results import nwtc
from sklearn.model_selection import KFold
from stored import field_data, rebuild

from helpers import datasets, mixtures, simulation
from helpers.expected_load import LoadClassifier, RangeWarning, integrate

MEASURED = {
    "tower, maximum": ("maxs", "TB_ForeAft"),
    "tower, standard deviation": ("std", "TB_ForeAft"),
    "blade, standard deviation": ("std", "BL3_FlapMom"),
}
INPUTS, N_SIMULATED = ["speed", "shear", "sigma"], 3000


def _column(statistic: str, name: str) -> pd.Series:
    return pd.read_csv(field_data() / "loads" / f"data_loads_{statistic}.csv")[name]


def _held_out_shares(wind: pd.DataFrame, load: pd.Series, degree: int) -> dict[str, float]:
    """Five folds of consecutive records, since the files give no times to split by."""
    misses, guesses = [], []
    for train, test in KFold(5).split(wind):
        model = LoadClassifier(degree=degree).fit(wind.iloc[train], load.iloc[train])
        true = model.classify(load.iloc[test])
        misses += list(model.predict(wind.iloc[test]) - true)
        best_guess = np.convolve(model.class_counts_, np.ones(3), "same").argmax() + 1
        guesses += list(best_guess - true)
    return {
        "exact": np.mean(np.abs(misses) == 0),
        "within_one": np.mean(np.abs(misses) <= 1),
        "guess_within_one": np.mean(np.abs(guesses) <= 1),
    }


def turbine() -> pd.DataFrame:
    """The classifier on a real turbine, and Eq. 11 for each half from the other half."""
    wind = pd.DataFrame({s: _column(s, "uWind_80m") for s in ("means", "std")})
    first, rows = wind.index < len(wind) / 2, {}
    for name, source in MEASURED.items():
        load = _column(*source) / 1000
        rows[name] = {"records": len(load), **_held_out_shares(wind, load, 2)}
        rows[name]["plain_within_one"] = _held_out_shares(wind, load, 1)["within_one"]
        for half, own in {"first": first, "second": ~first}.items():
            model = LoadClassifier().fit(wind[~own], load[~own])
            expected = integrate(model, mixtures.fit_gaussian(wind[own], 2))["load"]
            rows[name][f"{half}_measured"] = load[own].mean()
            rows[name][f"{half}_predicted"] = expected
    return pd.DataFrame(rows).T.rename_axis("load")


def second_mast() -> pd.DataFrame:
    records = nwtc(field_data()).query("3 <= speed <= 25")
    speeds = records[["speed_30m", "speed", "speed_130m"]]
    speeds = speeds[(speeds > 0).all(axis=1)]
    shear = np.polyfit(np.log([30, 80, 130]), np.log(speeds.to_numpy()).T, 1)[0]
    return records.loc[speeds.index].assign(shear=shear)[INPUTS]


def mast() -> pd.DataFrame:
    """Eq. 11 at NWTC with the bundled mast's classifier, beside a sample of new runs."""
    wind, known = second_mast(), datasets.mast_loads()
    mixture, sample = (
        mixtures.fit_gaussian(wind, 4),
        wind.sample(N_SIMULATED, random_state=0),
    )
    runs = simulation.turbine_loads(sample["speed"], sample["sigma"], sample["shear"])
    rows = {}
    for load in "root_oop_max", "root_oop_del":
        model = LoadClassifier().fit(known[INPUTS], known[load])
        rows[load] = {
            "records": len(wind),
            "intensity": (wind["sigma"] / wind["speed"]).median(),
            "outside": model.outside(wind).mean(),
            "predicted": integrate(model, mixture)["load"],
            "simulated": runs[load].mean(skipna=False),
            "simulated_se": runs[load].sem(),
        }
    return pd.DataFrame(rows).T.rename_axis("load")


if __name__ == "__main__":
    # Held-out records often lie just beyond the training range.
    warnings.simplefilter("ignore", RangeWarning)
    rebuild("expected-load", {"turbine": turbine, "mast": mast})
