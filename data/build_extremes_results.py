"""Recompute the stored results of chapter 3.

    python data/build_extremes_results.py methods coverage runs

All three use the tails of exact_tails.py, and the last two also use the load campaign.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from exact_tails import DESIGN, HELD_OUT
from stored import rebuild

from helpers import datasets, extremes, iec
from helpers._parallel import for_each

TAILS = DESIGN | HELD_OUT
RESPONSES = list(datasets._LOAD_STEPS)
METHODS = ["gev-ls", "weibull-ls", "lognormal-ls", "gumbel-ls", "gmm-aic", "pot", "average"]
N_RUNS, SIZES, YEARS = 10_000, [300, 1000, 3000, 10_000, 30_000, 100_000], [0.1, 1, 10, 50]


def draw(law: str, n_samples: int, n_runs: int = N_RUNS) -> np.ndarray:
    if law in TAILS:
        rng = np.random.default_rng([3, list(TAILS).index(law)])
        return TAILS[law](rng.uniform(size=(n_samples, n_runs)))
    runs = datasets.campaign_sample(law, n_samples * n_runs, seed=3)
    return runs["load"].to_numpy().reshape(n_samples, n_runs)


def truth(law: str, years: float) -> float:
    if law in TAILS:
        return float(TAILS[law](iec.exceedance_probability(years)))
    runs = datasets.campaign(law)
    return extremes.counted_interval(runs["load"], years, counts=runs["count"]).load


def method_errors(law: str, methods: list[str] = METHODS) -> pd.DataFrame:
    samples = draw(law, 100 if law in HELD_OUT else 30)
    table = extremes.scores(extremes.study(samples, methods), truth(law, 10))
    return table[["load_bias", "load_error", "too_low", "failed"]].assign(
        held_out=law in HELD_OUT
    )


def coverage(law: str) -> pd.DataFrame:
    """Where 100 nominal 90% intervals lie, and their mean width over the true load."""
    years = 10 if law in RESPONSES else 50  # only an exact law can tell the 50-year load
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", extremes.FitWarning)
        intervals = [extremes.return_interval(x, years) for x in draw(law, 100)]
    _, low, high = np.transpose(intervals) / truth(law, years)
    row = {
        "covered": np.mean((low <= 1) & (high >= 1)),
        "too_low": np.mean(high < 1),
        "width": np.mean(high - low),
        "failed": len(caught),
    }
    return pd.DataFrame(row, pd.Index([years], name="years"))


def errors_by_size(law: str, sizes: list[int] = SIZES) -> pd.DataFrame:
    """The default method's error, from 50 samples of each size."""
    true = {y: truth(law, y) for y in YEARS if law in TAILS or y <= 10}
    tables: dict[tuple[int, float], pd.DataFrame] = {}
    for size in sizes:
        laws = extremes.study(draw(law, 50, size), ["average"])
        tables |= {(size, y): extremes.scores(laws, load, y) for y, load in true.items()}
    table = pd.concat(tables, names=["runs", "years"]).droplevel("method")
    return table[["load_bias", "load_error", "failed"]]


def for_laws(study: Callable[[str], pd.DataFrame], laws: list[str]) -> pd.DataFrame:
    return pd.concat(for_each(study, laws, -1, "laws"), keys=laws, names=["law"])


if __name__ == "__main__":
    rebuild(
        "extremes",
        {
            "methods": partial(for_laws, method_errors, list(TAILS)),
            "coverage": partial(for_laws, coverage, [*RESPONSES, *HELD_OUT]),
            "runs": partial(for_laws, errors_by_size, [*RESPONSES, *HELD_OUT]),
        },
    )
