"""Recompute the stored results of chapter 1.

    WIND_FIELD_DATA=<folder> python data/build_turbulence_results.py held-out
    python data/build_turbulence_results.py known-contour

The book's validation page says what the folder must hold.
"""

import argparse
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from stored import field_data, store

from helpers import datasets, iec, turbulence
from helpers.mixtures import CollapseWarning

Fit = Callable[[ArrayLike, ArrayLike], turbulence.JointModel]

SCALES = {"σ": 1.0, "√σ": 0.5, "log σ": 0.0}


def fit_iec(speed: ArrayLike, sigma: ArrayLike, edition: int) -> iec.TurbulenceModel:
    weibull = stats.weibull_min(*stats.weibull_min.fit(np.asarray(speed), floc=0))
    return iec.TurbulenceModel(iec.site_i_ref(speed, sigma), weibull, edition=edition)


def fit_iec_by_quantile(speed: ArrayLike, sigma: ArrayLike) -> iec.TurbulenceModel:
    """With the I_ref whose normal turbulence is the site's 90% sigma at 15 m/s."""
    high = np.quantile(np.asarray(sigma)[np.abs(np.asarray(speed) - 15) < 0.5], 0.9)
    i_ref = float(0.1 * high / iec.normal_turbulence(15, 0.1))
    return replace(fit_iec(speed, sigma, 3), i_ref=i_ref)


CANDIDATES: dict[str, Fit] = {
    "IEC edition 3": partial(fit_iec, edition=3),
    "IEC edition 4": partial(fit_iec, edition=4),
    "IEC edition 3, by 90%": fit_iec_by_quantile,
    "Gaussian copula": partial(turbulence.fit_copula, family="gaussian"),
    "Gumbel copula": partial(turbulence.fit_copula, family="gumbel"),
    **{
        f"{scale}, k = {k}": partial(turbulence.fit_mixture, n_components=k, power=power)
        for scale, power in SCALES.items()
        for k in (4, 8, 12, 16)
    },
    "turbulence.fit": turbulence.fit,
}


def nwtc(folder: Path) -> pd.DataFrame:
    """The 80 m cup of NREL's mast, without repeated times, gaps and stalled cups."""
    raw = pd.read_csv(folder / "masts" / "nwtc-2012-2017.csv.gz")
    raw.index = pd.DatetimeIndex(pd.to_datetime(raw["Date"], utc=True))
    raw = raw[~raw.index.duplicated()].sort_index()
    speed, per_cent = raw["Speed (cup_ 80 m)"], raw["Ti (cup_ 80 m)"]
    records = pd.DataFrame({"speed": speed, "sigma": speed * per_cent / 100})
    others = {f"speed_{height}m": raw[f"Speed (cup_ {height} m)"] for height in (30, 130)}
    return records.assign(**others)[(records > 0).all(axis=1)]


def judge(records: pd.DataFrame, model: str, n_folds: int = 4) -> pd.DataFrame:
    """One model's held-out exceedances at one site, and its 50-year sigma at 15 m/s."""
    speed, sigma, fit = records["speed"], records["sigma"], CANDIDATES[model]
    table = turbulence.held_out_exceedances(speed, sigma, fit, n_folds=n_folds, n_jobs=-1)
    return table.assign(sigma_50=turbulence.iform_contour(fit(speed, sigma)).sigma_at(15))


def held_out() -> pd.DataFrame:
    sites = {
        "mast": datasets.mast(),
        "second site": datasets.second_site(),
        "NWTC": nwtc(field_data()),
    }
    trials = [(model, 4) for model in CANDIDATES] + [("turbulence.fit", 2)]
    tables = {(s, *trial): judge(sites[s], *trial) for s in sites for trial in trials}
    return pd.concat(tables, names=["site", "model", "folds"])


def recover(edition: int, seed: int) -> pd.DataFrame:
    """Contours fitted to two simulated years from an IEC model, beside the true one."""
    truth = iec.TurbulenceModel(0.12, stats.weibull_min(2.35, scale=11.61), edition=edition)
    speed, sigma = turbulence.sample(truth, 105_120, seed=seed).to_numpy().T
    at = pd.Index([5.0, 15.0, 25.0], name="speed")
    models: dict[str, turbulence.JointModel] = {
        "true": truth,
        "plain": turbulence.fit_mixture(speed, sigma),
        "recommended": turbulence.fit(speed, sigma),
    }
    levels = {name: turbulence.iform_contour(m).sigma_at(at) for name, m in models.items()}
    band = turbulence.contour_band(speed, sigma, at=at, n_resamples=39, n_jobs=-1)
    return pd.DataFrame(levels, index=at).join(band[["lower", "upper"]])


def known_contour() -> pd.DataFrame:
    tables = {(e, seed): recover(e, seed) for e in (3, 4) for seed in range(20)}
    return pd.concat(tables, names=["edition", "seed"])


def main() -> None:
    studies = {"held-out": held_out, "known-contour": known_contour}
    parser = argparse.ArgumentParser(description="Recompute a stored result of chapter 1.")
    parser.add_argument("study", choices=studies)
    name = parser.parse_args().study
    warnings.simplefilter("always", CollapseWarning)
    store(name, studies[name]())


if __name__ == "__main__":
    main()
