"""Recompute the stored results of chapter 5, from two measured records of raw wind.

    WIND_FIELD_DATA=<folder> python data/build_regimes_results.py

The book's validation page says what the folder must hold.
"""

import pandas as pd
from build_detrending_results import RECORDS, raw_wind
from stored import field_data, store

from helpers import datasets, mixtures, regimes

STEP = 60  # s, between the sliding windows that the mixtures are fitted to
RAMP_SPEED = 8.0  # m/s: the records are scaled to this mean, to drive a turbine


def classes_of(wind: pd.Series, fitted_to: pd.Series, k: int = 3) -> pd.Series:
    mixture = mixtures.fit_dirichlet(regimes.histograms(fitted_to, step=STEP), k)
    histograms = regimes.histograms(wind)
    return pd.Series(mixture.predict(histograms), histograms.index)


def classes(wind: pd.Series) -> pd.DataFrame:
    labels, windows = classes_of(wind, wind), regimes.windows(wind)
    stays = regimes.spells(labels).query("complete").groupby("class")["windows"]
    ramps = regimes.power_ramps(windows * RAMP_SPEED / wind.mean(), datasets.power_curve())
    table = regimes.describe(windows, labels).assign(
        ramp=ramps.groupby(labels).mean(),
        stay=stays.mean(),
        stay_spread=stays.std() / (stays.mean() * (stays.mean() - 1)) ** 0.5,
    )
    table = table.join(regimes.transitions(labels).add_prefix("to_"))
    return table.join(regimes.histograms(wind).groupby(labels).mean().add_prefix("bin_"))


def sizes(wind: pd.Series) -> pd.DataFrame:
    return regimes.held_out_likelihood(regimes.histograms(wind), 5)


def ranges(wind: pd.Series) -> pd.DataFrame:
    """What the classes explain, with bins over each window's range or the record's."""
    windows, rows = regimes.windows(wind), {}
    facts = pd.DataFrame({"speed": windows.mean(axis=1), "skewness": windows.skew(axis=1)})
    for name, span in {"own": None, "fixed": (0, wind.max())}.items():
        histograms = regimes.histograms(wind, span=span)
        labels = mixtures.fit_dirichlet(histograms, 3).predict(histograms)
        explained = facts.groupby(labels).transform("mean").var() / facts.var()
        rows[name] = {**explained, "empty": (histograms == 0).any(axis=1).mean()}
    return pd.DataFrame(rows).T.rename_axis("range")


def forecasts(wind: pd.Series) -> pd.DataFrame:
    """The first half of the record teaches both the classes and the forecasts."""
    middle = len(wind) // 1200 * 600
    labels = classes_of(wind, wind.iloc[:middle])
    past = labels.index < wind.index[middle]
    return regimes.score_forecasts(labels[past], labels[~past])


STUDIES = {"classes": classes, "sizes": sizes, "ranges": ranges, "forecasts": forecasts}


def measured(study: str) -> pd.DataFrame:
    # A line bridges the one second that Finse lacks.
    winds = {site: raw_wind(field_data(), site).interpolate(limit=1) for site in RECORDS}
    return pd.concat({s: STUDIES[study](wind) for s, wind in winds.items()}, names=["site"])


if __name__ == "__main__":
    for name in STUDIES:
        store(f"regimes-{name}", measured(name))
