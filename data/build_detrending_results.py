"""Recompute the stored results of chapter 2.

    python data/build_detrending_results.py coefficients
    python data/build_detrending_results.py simulated
    python data/build_detrending_results.py fronts
    WIND_FIELD_DATA=<folder> python data/build_detrending_results.py measured

The book's validation page says what the folder must hold.
"""

import argparse
import warnings
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from stored import field_data, store

from helpers import detrending, simulation, turbulence
from helpers.detrending import _calibrated
from helpers.simulation._site_wind import SITES, Site, wind_at

RECORDS = {"Finse": "finse-1hz.csv.gz", "AmeriFlux": "ameriflux-1hz.csv.gz"}
N_SITES, DAYS = 100, 4
N_RESAMPLES = 200
RESTORE_BELOW = 0, 0.05
RIVAL = 0.97  # takes about as much from the average record as Model 1 does
N_SEEDS, STUDY_DAYS = 10, 20
FEWEST_IN_BIN = 30
N_YEARS, PIECES_IN_YEAR = 5, 18


def training_site(number: int) -> pd.DataFrame:
    """Records from a simulated site of random wind, height, roughness and weather."""
    rng = np.random.default_rng([2, number])
    height, roughness = np.exp(rng.uniform(np.log([3, 2e-4]), np.log([120, 0.3])))
    site = Site(rng.uniform(3, 10), height, roughness, rng.uniform(0.5, 1.5))
    wind = wind_at(site, DAYS, rng)
    return detrending.from_raw(
        pd.Series(wind, pd.date_range("2000", periods=len(wind), freq="s"))
    )


def coefficients() -> pd.DataFrame:
    """Least squares for the error in turbulence intensity, for each set of extremes."""
    records = pd.concat(map(training_site, range(N_SITES)))
    u, s, gust, lull, linear = records.to_numpy().T[:5]
    around = _calibrated.neighbours(
        np.arange(N_SITES) * DAYS * 144, np.full(N_SITES, DAYS * 144)
    )
    weight = np.minimum(s / u, 0.5)  # the cap keeps calms from ruling the fit
    absent = np.full(len(u), np.nan)
    cases = {"both": (gust, lull), "gust": (gust, absent), "lull": (absent, lull)}
    columns = {}
    for name, extremes in (cases | {"neither": (absent, absent)}).items():
        found = _calibrated.features(u[around], s[around], *extremes)
        features = pd.DataFrame(found).dropna(axis=1)
        terms = _calibrated.terms(list(features.columns))
        design = np.column_stack([features[list(term)].prod(axis=1) for term in terms])
        fitted = np.linalg.lstsq(design * weight[:, None], (1 - linear / s) * weight)[0]
        columns[name] = pd.Series(fitted, [" × ".join(term) or "1" for term in terms])
    return pd.DataFrame(columns).loc[columns["both"].index].rename_axis("term")


def raw_wind(folder: Path, site: str) -> pd.Series:
    path = folder / "raw-wind" / RECORDS[site]
    return pd.read_csv(path, index_col="time", parse_dates=True)["speed"]


def every_method(records: pd.DataFrame, restore_below: float) -> dict[str, pd.Series]:
    def run(method: str, *extremes: str) -> pd.Series:
        gust, lull = (
            records[name] if name in extremes else None for name in ("gust", "lull")
        )
        return detrending.detrend(
            records["speed"],
            records["sigma"],
            method=method,
            gust=gust,
            lull=lull,
            restore_below=restore_below,
        )

    with warnings.catch_warnings():
        # The chapter reports that Model 2's iteration sometimes fails to settle,
        # and that its search finds no solution for a few windows.
        warnings.simplefilter("ignore", ConvergenceWarning)
        warnings.filterwarnings("ignore", ".* 0 are NaN or calm, 0 lie in stretches")
        paper = {
            method: run(method) for method in ("m1", "m1-linear", "gp", "m2", "m2-global")
        }
    kept = np.random.default_rng(0).permutation(paper["m1"] / records["sigma"])
    return {
        "none": records["sigma"],
        "raw, linear": records["sigma_linear"],
        "raw, filtered": records["sigma_filtered"],
        **paper,
        "calibrated": run("calibrated"),
        "calibrated, gust": run("calibrated", "gust"),
        "calibrated, gust and lull": run("calibrated", "gust", "lull"),
        "constant": RIVAL * records["sigma"],
        "m1, shuffled": kept * records["sigma"],
    }


def rank_correlation(records: pd.DataFrame, sigma: pd.Series) -> float:
    """Spearman's, between the fractions of sigma that a method and the raw line remove."""
    # Without rounding, the noise of the arithmetic would give a constant an order.
    kept = (sigma / records["sigma"]).round(9)
    if kept.nunique() == 1:
        return 0.0
    return kept.corr(records["sigma_linear"] / records["sigma"], method="spearman")


def score_table(records: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """A row of scores for each column of `results`."""
    rows = {}
    for method in results.columns:
        sigma = results[method]
        rows[method] = {
            **detrending.score(records, sigma).to_dict(),
            "over_filtered": detrending.score(records, sigma, baseline="filtered")["over"],
            "rank": rank_correlation(records, sigma),
            "share": (1 - (sigma / records["sigma"]) ** 2).mean(),
        }
    table = pd.DataFrame(rows).T.rename_axis("method")
    table.insert(4, "gain", 1 - table["error"] / table["error"]["m1"])
    return table


def fatigue_weighted(records: pd.DataFrame, results: pd.DataFrame) -> pd.DataFrame:
    """Each method's (mean of sigma**m)**(1/m), in well-filled bins 2 m/s wide."""
    methods = ["none", "raw, linear", "constant", "m1", "gp", "calibrated, gust and lull"]
    bins = 2 * (records["speed"] / 2).round().astype(int)
    filled = (bins >= 4) & (bins.map(bins.value_counts()) >= FEWEST_IN_BIN)
    sigmas = results.loc[filled, methods]
    weighted = {m: (sigmas**m).groupby(bins).mean() ** (1 / m) for m in (4, 10)}
    return pd.concat(weighted, names=["m"]).rename(index=int)


def scores(records: pd.DataFrame, restore_below: float, n_resamples: int) -> pd.DataFrame:
    """Each method's scores, and their standard errors from resampling whole hours."""
    results = pd.DataFrame(every_method(records, restore_below))
    hours = np.array_split(np.arange(len(records)), len(records) // 6)
    draws = np.random.default_rng(0).integers(len(hours), size=(n_resamples, len(hours)))
    resampled = []
    for drawn in draws:
        rows = np.concatenate([hours[i] for i in drawn])
        tables = (table.iloc[rows].reset_index(drop=True) for table in (records, results))
        resampled.append(score_table(*tables))
    errors = pd.concat(resampled).groupby(level=0).std().add_suffix("_se")
    return score_table(records, results).join(errors)


def simulated_records(site: str, seed: int, weather: float = 1) -> pd.DataFrame:
    """Twenty days at one of the sites of `site_wind`, or of "squally" wind."""
    if site == "squally":
        wind = simulation.squally_wind(STUDY_DAYS, seed=seed)
    else:
        wind = simulation.site_wind(STUDY_DAYS, site, seed=seed, weather=weather)
    return detrending.from_raw(wind["speed"])


def judge(records: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The scores without and with the restoring rule, and the fatigue weighting with it."""
    results = {below: pd.DataFrame(every_method(records, below)) for below in RESTORE_BELOW}
    scored = {below: score_table(records, table) for below, table in results.items()}
    weighted = fatigue_weighted(records, results[0.05])
    return pd.concat(scored, names=["restore_below"]), weighted


def simulated() -> dict[str, pd.DataFrame]:
    scored, weighted = {}, {}
    winds = [*product(SITES, [1, 0]), ("squally", 1)]
    for (site, weather), seed in product(winds, range(N_SEEDS)):
        key = site, weather, seed
        scored[key], weighted[key] = judge(simulated_records(site, seed, weather))
    names = ["site", "weather", "seed"]
    return {
        "seeds": pd.concat(scored, names=names),
        "fatigue": pd.concat(weighted, names=names),
    }


def simulated_year(site: str, year: int) -> pd.DataFrame:
    # A year at 1 Hz would fill the memory, so it is made in pieces, a day apart.
    pieces = []
    for piece in range(PIECES_IN_YEAR):
        records = simulated_records(site, year * PIECES_IN_YEAR + piece)
        pieces.append(records.shift(piece * (STUDY_DAYS + 1), freq="D"))
    return pd.concat(pieces)


def fifty_year_levels(records: pd.DataFrame) -> pd.DataFrame:
    """The 50-year sigma, as logged and de-trended in two ways."""
    u, sigma = records["speed"], records["sigma"]
    sigmas = {
        "none": sigma,
        "m1": detrending.detrend(u, sigma),
        "raw, linear": records["sigma_linear"],
    }
    with warnings.catch_warnings():
        # A simulated day that rules the answer is no fault of a sensor.
        warnings.filterwarnings("ignore", "one day")
        levels = {
            name: turbulence.design_turbulence(u, values, at=[5, 10, 15], n_resamples=20)
            for name, values in sigmas.items()
        }
    return pd.DataFrame({name: table["sigma"] for name, table in levels.items()})


def jumps(records: pd.DataFrame) -> pd.DataFrame:
    """How often a record's neighbours differ, among all records and the most turbulent."""
    speeds = records["speed"].asfreq("10min")
    jump = (speeds.shift(-1) - speeds.shift(1)).abs()
    running = records.assign(jump=jump).query("speed > 3").dropna(subset="jump")
    severity = running["sigma"] / (0.75 * running["speed"] + 3.8)
    extreme = severity > severity.quantile(0.999)
    apart = pd.DataFrame(
        {"over_2": running["jump"] > 2, "over_sigma": running["jump"] > running["sigma"]}
    )
    shares = {"all": apart.mean(), "extreme": apart[extreme].mean()}
    return pd.DataFrame(shares).T.rename_axis("records")


def fronts() -> dict[str, pd.DataFrame]:
    levels, apart = {}, {}
    for key in product(["squally", "coastal", "complex"], range(N_YEARS)):
        records = simulated_year(*key)
        levels[key], apart[key] = fifty_year_levels(records), jumps(records)
    names = ["site", "year"]
    return {
        "fronts": pd.concat(levels, names=names),
        "jumps": pd.concat(apart, names=names),
    }


def spectrum(wind: pd.Series) -> pd.Series:
    """A line bridges the one second that Finse lacks."""
    return detrending.spectrum(wind.interpolate(limit=1))


def measured() -> dict[str, pd.DataFrame]:
    winds = {site: raw_wind(field_data(), site) for site in RECORDS}
    scored = {
        (site, restore): scores(detrending.from_raw(wind), restore, N_RESAMPLES)
        for site, wind in winds.items()
        for restore in RESTORE_BELOW
    }
    weighted = {site: judge(detrending.from_raw(wind))[1] for site, wind in winds.items()}
    return {
        "scores": pd.concat(scored, names=["site", "restore_below"]),
        "fatigue-measured": pd.concat(weighted, names=["site"]),
        "sites": pd.DataFrame(
            {s: detrending.describe(w) for s, w in winds.items()}
        ).T.rename_axis("site"),
        "spectra": pd.concat(
            {s: spectrum(w).to_frame() for s, w in winds.items()}, names=["site"]
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Recompute stored results of chapter 2.")
    parser.add_argument(
        "study", choices=["coefficients", "measured", "simulated", "fronts"]
    )
    studies = {
        "coefficients": lambda: {"coefficients": coefficients()},
        "measured": measured,
        "simulated": simulated,
        "fronts": fronts,
    }
    for name, table in studies[parser.parse_args().study]().items():
        store(f"detrending-{name}", table)


if __name__ == "__main__":
    main()
