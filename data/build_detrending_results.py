"""Recompute the stored results of chapter 2.

    python data/build_detrending_results.py coefficients
    WIND_FIELD_DATA=<folder> python data/build_detrending_results.py measured

The book's validation page says what the folder must hold.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.exceptions import ConvergenceWarning
from stored import field_data, store

from helpers import detrending
from helpers.detrending import _calibrated
from helpers.simulation._site_wind import Site, wind_at

RECORDS = {"Finse": "finse-1hz.csv.gz", "AmeriFlux": "ameriflux-1hz.csv.gz"}
N_SITES, DAYS = 100, 4
N_RESAMPLES = 200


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
        clues = pd.DataFrame(_calibrated.clues(u[around], s[around], *extremes)).dropna(
            axis=1
        )
        terms = _calibrated.terms(list(clues.columns))
        design = np.column_stack([clues[list(term)].prod(axis=1) for term in terms])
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
        # The chapter reports that Model 2's iteration sometimes fails to settle.
        warnings.simplefilter("ignore", ConvergenceWarning)
        paper = {
            method: run(method) for method in ("m1", "m1-linear", "gp", "m2", "m2-global")
        }
    return {
        "none": records["sigma"],
        "raw, linear": records["sigma_linear"],
        "raw, filtered": records["sigma_filtered"],
        **paper,
        "calibrated": run("calibrated"),
        "calibrated, gust": run("calibrated", "gust"),
        "calibrated, gust and lull": run("calibrated", "gust", "lull"),
    }


def scores(records: pd.DataFrame, restore_below: float, n_resamples: int) -> pd.DataFrame:
    """Each method's scores, and their standard errors from resampling whole hours."""
    results = records.join(pd.DataFrame(every_method(records, restore_below)))
    methods = results.columns[len(records.columns) :]

    def table(rows: pd.DataFrame) -> pd.DataFrame:
        scored = pd.DataFrame({m: detrending.score(rows, rows[m]) for m in methods}).T
        filtered = [
            detrending.score(rows, rows[m], baseline="filtered")["over"] for m in methods
        ]
        return scored.assign(
            over_filtered=filtered, gain=1 - scored["error"] / scored["error"]["m1"]
        )

    hours = np.array_split(np.arange(len(records)), len(records) // 6)
    draws = np.random.default_rng(0).integers(len(hours), size=(n_resamples, len(hours)))
    resampled = [table(results.iloc[np.concatenate([hours[i] for i in d])]) for d in draws]
    errors = pd.concat(resampled).groupby(level=0).std().add_suffix("_se")
    return table(results).join(errors).rename_axis("method")


def spectrum(wind: pd.Series) -> pd.Series:
    """A line bridges the one second that Finse lacks."""
    return detrending.spectrum(wind.interpolate(limit=1))


def measured() -> dict[str, pd.DataFrame]:
    winds = {site: raw_wind(field_data(), site) for site in RECORDS}
    scored = {
        (site, restore): scores(detrending.from_raw(wind), restore, N_RESAMPLES)
        for site, wind in winds.items()
        for restore in (0, 0.05)
    }
    return {
        "scores": pd.concat(scored, names=["site", "restore_below"]),
        "sites": pd.DataFrame(
            {s: detrending.describe(w) for s, w in winds.items()}
        ).T.rename_axis("site"),
        "spectra": pd.concat(
            {s: spectrum(w).to_frame() for s, w in winds.items()}, names=["site"]
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Recompute stored results of chapter 2.")
    parser.add_argument("study", choices=["coefficients", "measured"])
    tables = (
        measured()
        if parser.parse_args().study == "measured"
        else {"coefficients": coefficients()}
    )
    for name, table in tables.items():
        store(f"detrending-{name}", table)


if __name__ == "__main__":
    main()
