"""Score `design_turbulence` and virocon on the same records."""

import time
from collections.abc import Iterable

import numpy as np
import pandas as pd
from build_turbulence_results import AT, FAMILIES, known_sample
from mean_tail import fit_mean_tail
from numpy.typing import ArrayLike
from scipy import stats
from virocon_models import SET_UPS, fit_virocon

from helpers import turbulence
from helpers._checks import Array
from helpers.turbulence._blocks import block_numbers, timed_records
from helpers.turbulence._contour import reliability_index, upper_score

OURS = "design_turbulence"
MODELS = [OURS, *SET_UPS]
PROBABILITIES = 1e-3, 1e-4
N_FOLDS = 4
CUT_IN, CUT_OUT = 3, 25  # m/s


def fit(
    model: str, speed: ArrayLike, sigma: ArrayLike, seed: int = 0
) -> turbulence.JointModel:
    if model == OURS:
        return fit_mean_tail(speed, sigma, seed)
    return fit_virocon(np.asarray(speed), np.asarray(sigma), model)


def contour_sigma(fitted: turbulence.JointModel, speed: Array, years: float = 50) -> Array:
    """The upper branch of the IFORM contour, and the median beyond its ends."""
    z2 = upper_score(fitted, speed, reliability_index(years, share=1))
    return fitted.sigma_given(speed).isf(stats.norm.sf(z2))


def held_out(records: pd.DataFrame, model: str, seed: int) -> pd.DataFrame:
    """Records above four levels, in the folds of `turbulence.held_out_exceedances`."""
    speed, sigma, elapsed = timed_records(records["speed"], records["sigma"])
    fold = block_numbers(elapsed, days=7, fewest=N_FOLDS) % N_FOLDS
    shares = {f"{p:g}": p for p in PROBABILITIES}
    for years in (1, 50):
        # Half of what lies outside a circle of radius β, for two standard normal values.
        shares[f"{years}-year contour"] = (
            np.exp(-(reliability_index(years, 1) ** 2) / 2) / 2
        )

    above = np.zeros((len(shares), len(speed)), bool)
    for held in (fold == number for number in range(N_FOLDS)):
        fitted = fit(model, speed[~held], sigma[~held], seed)
        levels = [fitted.sigma_given(speed[held]).isf(p) for p in PROBABILITIES]
        levels += [contour_sigma(fitted, speed[held], years) for years in (1, 50)]
        if not np.isfinite(levels).all():
            raise RuntimeError(f"{model} has no level for some held-out records")
        above[:, held] = sigma[held] > np.array(levels)

    start = time.process_time()
    whole = fit(model, records["speed"], records["sigma"], seed)
    sigma_50 = contour_sigma(whole, np.array([15.0]))
    columns = {
        "observed": above.sum(axis=1),
        "operating": above[:, (speed >= CUT_IN) & (speed <= CUT_OUT)].sum(axis=1),
        "days": [len(np.unique(np.floor(elapsed[chosen]))) for chosen in above],
        "expected": len(speed) * np.array(list(shares.values())),
        "sigma_50": sigma_50[0],
        "seconds": time.process_time() - start,
    }
    return pd.DataFrame(columns, pd.Index(list(shares), name="level"))


def known_site(family: str, seed: int, models: Iterable[str] = MODELS) -> pd.DataFrame:
    """Each model's 50-year sigma from two simulated years, beside the true value."""
    speed, sigma = known_sample(family, seed).to_numpy().T
    at = pd.Index(AT, name="speed")
    true = turbulence.iform_contour(FAMILIES[family]).sigma_at(at)
    table = pd.DataFrame({"true": true}, at)
    for model in models:
        try:
            table[model] = contour_sigma(fit(model, speed, sigma), at.to_numpy())
        except RuntimeError:  # virocon could not fit a function of speed
            table[model] = np.nan
    return table
