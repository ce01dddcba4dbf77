"""Score the default of `helpers.extremes` and pyextremes on the same campaigns."""

import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import build_extremes_results as large
import build_seeds_results as small
import numpy as np
import pandas as pd
import pyextremes_loads as peer
from exact_campaigns import SPEEDS, WIND

from helpers import extremes
from helpers._checks import Array

# From a campaign to its load, alone or followed by the ends of a 90% interval.
Method = Callable[[Array], Sequence[float]]

OURS = "helpers"
YEARS = 10  # the longest period for which the simulated responses have a reference value
GROSS_ERROR = 0.5


def _ours_by_bin(loads: Array) -> Sequence[float]:
    speed = np.tile(SPEEDS, len(loads))
    return extremes.return_interval(loads.ravel(), YEARS, speed=speed, wind=WIND)


def _peer_by_bin(fit: Callable[[Array], dict[str, float]], loads: Array) -> Sequence[float]:
    return [peer.level_over_bins([fit(in_bin) for in_bin in loads.T], YEARS)]


SMALL: dict[str, Method] = {
    OURS: _ours_by_bin,
    "Gumbel": partial(_peer_by_bin, peer.gumbel),
    "GEV by L-moments": partial(_peer_by_bin, peer.gev_by_l_moments),
}
SMALL_BY_AIC: dict[str, Method] = {
    OURS: _ours_by_bin,
    "GEV or Gumbel": partial(_peer_by_bin, peer.chosen_by_aic),
}
LARGE: dict[str, Method] = {
    OURS: lambda loads: [float(extremes.fit(loads).return_level(YEARS))],
    "peaks, top 10%": lambda loads: [peer.level(peer.peaks(loads, 0.1), YEARS)],
    "peaks, top 2%": lambda loads: [peer.level(peer.peaks(loads, 0.02), YEARS)],
    "maxima of 100 runs": lambda loads: [peer.level(peer.blocks(loads, 100), YEARS)],
}
LARGE_INTERVALS: dict[str, Method] = {
    OURS: lambda loads: extremes.return_interval(loads, YEARS),
    "peaks, top 10%": lambda loads: peer.interval(peer.peaks(loads, 0.1), YEARS),
    "peaks, top 2%": lambda loads: peer.interval(peer.peaks(loads, 0.02), YEARS),
}


def _answers(method: Method, campaigns: Array) -> Array:
    """The load and its two ends for each campaign, with NaN for any that is not given."""
    answers = np.full((3, len(campaigns)), np.nan)
    for i, campaign in enumerate(campaigns):
        try:
            answer = method(campaign)
        except (RuntimeError, ValueError):
            continue
        answers[: len(answer), i] = answer
    return np.where(np.isfinite(answers), answers, np.nan)


def scores(methods: Mapping[str, Method], campaigns: Array, true: float) -> pd.DataFrame:
    """Errors and widths are shares of the true load. Ours must be the first method."""
    rows, distances = {}, {}
    for name, method in methods.items():
        start = time.process_time()
        load, low, high = _answers(method, campaigns) / true
        seconds = (time.process_time() - start) / len(campaigns)
        distances[name] = np.abs(load - 1)
        has_interval = not np.isnan(low).all()
        rows[name] = {
            "campaigns": len(campaigns),
            "bias": np.nanmean(load - 1),
            "error": np.sqrt(np.nanmean((load - 1) ** 2)),
            "too_low": np.mean(load < 1),
            "no_answer": np.mean(np.isnan(load)),
            "gross": np.mean(distances[name] > GROSS_ERROR),
            "closer": np.mean(distances[name] < distances[OURS]),
            "covered": np.mean((low <= 1) & (high >= 1)) if has_interval else np.nan,
            "width": np.nanmedian(high - low) if has_interval else np.nan,
            "seconds": seconds,
        }
    return pd.DataFrame(rows).T.rename_axis("method")


def small_campaigns(
    load: str, n_seeds: int, n_campaigns: int, methods: Mapping[str, Method]
) -> pd.DataFrame:
    campaigns = small.draw(load, n_seeds, n_campaigns)
    return scores(methods, campaigns, small.truths(load)[YEARS])


def large_campaigns(
    load: str, n_campaigns: int, methods: Mapping[str, Method]
) -> pd.DataFrame:
    # The first of the 100 samples on which chapter 3's companion tests the interval.
    campaigns = large.draw(load, 100)[:n_campaigns]
    return scores(methods, campaigns, large.truth(load, YEARS))
