"""pyextremes' return levels for a campaign of ten-minute maxima.

The set-ups were fixed before any was scored. Where a set-up names no distribution,
pyextremes chooses it by AIC: the GEV or Gumbel for maxima, and the generalised Pareto or
exponential for peaks.
"""

from typing import Any

import numpy as np
import pandas as pd
from exact_campaigns import true_load
from scipy import stats

from helpers._checks import Array

_RUN = pd.Timedelta("10min")
_YEAR = "365D"


def as_series(maxima: Array) -> pd.Series:
    """The runs end to end, since pyextremes needs times."""
    return pd.Series(maxima, pd.date_range("2000", periods=len(maxima), freq=_RUN))


def gumbel(maxima: Array) -> dict[str, float]:
    from pyextremes.models import Distribution

    return Distribution(pd.Series(maxima), "gumbel_r").mle_parameters


def gev_by_l_moments(maxima: Array) -> dict[str, float]:
    from pyextremes.models import Distribution

    return Distribution(pd.Series(maxima), "genextreme", "Lmoments").mle_parameters


def chosen_by_aic(maxima: Array) -> dict[str, float]:
    from pyextremes import EVA

    analysis = EVA.from_extremes(as_series(maxima), block_size=_RUN)
    analysis.fit_model()
    return analysis.model.fit_parameters


def level_over_bins(fits: list[dict[str, float]], years: float) -> float:
    """pyextremes has no weights, so we sum the bins' exceedances with the wind's shares."""
    # A Gumbel distribution is the GEV with no shape.
    shape, location, scale = (
        np.array([fit.get(name, 0) for fit in fits]) for name in ("c", "loc", "scale")
    )
    return true_load(stats.genextreme(shape, location, scale), years)


def peaks(maxima: Array, share: float) -> Any:
    from pyextremes import EVA

    analysis = EVA(as_series(maxima))
    # The runs are independent, so neighbours must not be merged into one cluster.
    analysis.get_extremes("POT", threshold=np.quantile(maxima, 1 - share), r=_RUN / 2)
    analysis.fit_model()
    return analysis


def blocks(maxima: Array, n_runs: int) -> Any:
    from pyextremes import EVA

    analysis = EVA(as_series(maxima))
    analysis.get_extremes("BM", block_size=n_runs * _RUN)
    analysis.fit_model()
    return analysis


def level(analysis: Any, years: float) -> float:
    return float(analysis.get_return_value(years, _YEAR)[0])


def interval(analysis: Any, years: float, seed: int = 0) -> tuple[float, float, float]:
    """The level, and the ends of pyextremes' 90% interval from its usual 100 resamples."""
    np.random.seed(seed)  # noqa: NPY002, as pyextremes draws from the global generator
    # More than 50 new resamples at once would start other processes.
    analysis.get_return_value(years, _YEAR, alpha=0.9, n_samples=50)
    return analysis.get_return_value(years, _YEAR, alpha=0.9, n_samples=100)
