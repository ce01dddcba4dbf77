"""Recompute the stored results of chapter 1.

    WIND_FIELD_DATA=<folder> python data/build_turbulence_results.py held-out
    WIND_FIELD_DATA=<folder> python data/build_turbulence_results.py held-out-seeds
    python data/build_turbulence_results.py held-out-sectors
    python data/build_turbulence_results.py components
    python data/build_turbulence_results.py known-contour
    python data/build_turbulence_results.py known-sites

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
from joblib import Parallel, delayed
from known_sites import DESIGN, UNSEEN, simulate
from mean_tail import fit_mean_tail
from numpy.typing import ArrayLike
from scipy import stats
from stored import field_data, store

from helpers import datasets, iec, turbulence
from helpers.mixtures import CollapseWarning
from helpers.turbulence._contour import reliability_index, upper_score

Fit = Callable[[ArrayLike, ArrayLike], turbulence.JointModel]

SCALES = {"σ": 1.0, "√σ": 0.5, "log σ": 0.0}


def fit_iec(speed: ArrayLike, sigma: ArrayLike, edition: int) -> iec.TurbulenceModel:
    weibull = stats.weibull_min(*stats.weibull_min.fit(np.asarray(speed), floc=0))
    i_ref = iec.site_i_ref(speed, sigma, edition=edition)
    return iec.TurbulenceModel(i_ref, weibull, edition=edition)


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
    "design_turbulence": fit_mean_tail,
}
SEEDED = ["σ, k = 8", "turbulence.fit", "design_turbulence"]
SECTORS = {"West": (225, 315), "North": (315, 45), "East": (45, 135)}
FAMILIES = DESIGN | UNSEEN
AT = [3.0, 5.0, 10.0, 15.0, 20.0, 25.0]


def nwtc(folder: Path) -> pd.DataFrame:
    """The 80 m cup of NREL's mast, without repeated times, gaps and stalled cups."""
    raw = pd.read_csv(folder / "masts" / "nwtc-2012-2017.csv.gz")
    raw.index = pd.DatetimeIndex(pd.to_datetime(raw["Date"], utc=True))
    raw = raw[~raw.index.duplicated()].sort_index()
    speed, per_cent = raw["Speed (cup_ 80 m)"], raw["Ti (cup_ 80 m)"]
    records = pd.DataFrame({"speed": speed, "sigma": speed * per_cent / 100})
    others = {f"speed_{height}m": raw[f"Speed (cup_ {height} m)"] for height in (30, 130)}
    return records.assign(**others)[(records > 0).all(axis=1)]


def judge(
    records: pd.DataFrame, model: str, n_folds: int = 4, **options: int
) -> pd.DataFrame:
    """One model's held-out exceedances at one site, and its 50-year sigma at 15 m/s."""
    speed, sigma = records["speed"], records["sigma"]
    fit = partial(CANDIDATES[model], **options)
    table = turbulence.held_out_exceedances(speed, sigma, fit, n_folds=n_folds, n_jobs=-1)
    fitted = fit(speed, sigma)
    # One point of the contour, since a mean of tails has no lower branch to draw.
    z2 = upper_score(fitted, 15, reliability_index(years=50, share=1))
    return table.assign(sigma_50=fitted.sigma_given(15).isf(stats.norm.sf(z2)))


def measured_sites() -> dict[str, pd.DataFrame]:
    return {
        "mast": datasets.mast(),
        "second site": datasets.second_site(),
        "NWTC": nwtc(field_data()),
    }


def held_out() -> pd.DataFrame:
    sites = measured_sites()
    trials = [(model, 4) for model in CANDIDATES] + [("turbulence.fit", 2)]
    tables = {(s, *trial): judge(sites[s], *trial) for s in sites for trial in trials}
    return pd.concat(tables, names=["site", "model", "folds"])


def held_out_seeds() -> pd.DataFrame:
    tables = {
        (site, model, seed): judge(records, model, seed=seed)
        for site, records in measured_sites().items()
        for model in SEEDED
        for seed in range(5)
    }
    return pd.concat(tables, names=["site", "model", "seed"])


def judge_sector(sector: str, seed: int) -> pd.DataFrame:
    records = datasets.mast()
    inside = turbulence.in_sector(records["direction"], *SECTORS[sector])
    return judge(records[inside], "σ, k = 8", seed=seed)


def held_out_sectors() -> pd.DataFrame:
    trials = [(sector, seed) for sector in SECTORS for seed in range(5)]
    tables = {trial: judge_sector(*trial) for trial in trials}
    return pd.concat(tables, names=["sector", "seed"])


def size_up(k: int, seed: int) -> dict[str, float]:
    """The paper's mixture with k components on the mast, judged on its own records."""
    records = datasets.mast()[["speed", "sigma"]]
    speed, sigma = records["speed"], records["sigma"]
    model = turbulence.fit_mixture(speed, sigma, k, seed=seed)
    rarity = model.sigma_given(speed).sf(sigma)
    contour = turbulence.iform_contour(model)
    z1, z2 = stats.norm.isf(model.speed.sf(speed)), stats.norm.isf(rarity)
    return {
        "aic": model.mixture.aic(records),
        "bic": model.mixture.bic(records),
        "above_90": np.mean(rarity[speed > 12] < 0.1),
        "ratio": np.mean(rarity < 1e-4) / 1e-4,
        "above_contour": np.sum((z2 > 0) & (np.hypot(z1, z2) > contour.beta)),
        "sigma_50": float(contour.sigma_at(15)),
    }


def components() -> pd.DataFrame:
    index = pd.MultiIndex.from_product([[3, 4, 8, 12, 16], range(5)], names=["k", "seed"])
    return pd.DataFrame(Parallel(-1)(delayed(size_up)(*trial) for trial in index), index)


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


def known_sample(family: str, seed: int) -> pd.DataFrame:
    """Two simulated years. The samples that guided the design had seeds below 10,000."""
    own_seed = 10_000 + 100 * list(FAMILIES).index(family) + seed
    return simulate(FAMILIES[family], 2, own_seed)


def design_for(family: str, seed: int) -> pd.DataFrame:
    """`design_turbulence` and `fit` on two simulated years, beside the true contour."""
    site, records = FAMILIES[family], known_sample(family, seed)
    speed, sigma = records["speed"], records["sigma"]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = turbulence.design_turbulence(speed, sigma, at=AT, n_resamples=60)
    return table.assign(
        true=turbulence.iform_contour(site).sigma_at(AT),
        fit=turbulence.iform_contour(turbulence.fit(speed, sigma)).sigma_at(AT),
        fronts=site.has_fronts,
        unseen=family in UNSEEN,
        day_named=any("one day" in str(note.message) for note in caught),
    )


def known_sites() -> pd.DataFrame:
    trials = [(family, seed) for family in UNSEEN for seed in range(20)]
    trials += [(family, seed) for family in DESIGN for seed in range(10)]
    tables = Parallel(-1, verbose=5)(delayed(design_for)(*trial) for trial in trials)
    return pd.concat(tables, keys=trials, names=["family", "seed"])


def main() -> None:
    studies = {
        "held-out": held_out,
        "held-out-seeds": held_out_seeds,
        "held-out-sectors": held_out_sectors,
        "components": components,
        "known-contour": known_contour,
        "known-sites": known_sites,
    }
    parser = argparse.ArgumentParser(description="Recompute a stored result of chapter 1.")
    parser.add_argument("study", choices=studies)
    name = parser.parse_args().study
    warnings.simplefilter("always", CollapseWarning)
    store(name, studies[name](), digits=7 if name == "components" else 5)


if __name__ == "__main__":
    main()
