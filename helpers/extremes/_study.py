"""Judge methods by fitting them to many samples from one known distribution."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from helpers._parallel import for_each
from helpers.extremes._fit import LoadLaw, check_method, fit_checked
from helpers.extremes._methods import Fitter
from helpers.extremes._sample import Sample, read_sample
from helpers.iec import exceedance_probability


def study(
    samples: ArrayLike, methods: Sequence[str], *, seed: int = 0, n_jobs: int = 1
) -> pd.DataFrame:
    """Fit each method to each sample of equally weighted maxima.

    Parameters
    ----------
    samples : array_like, shape (n_samples, n_runs)
        A row of the runs' maxima for each sample.
    methods : sequence of str
        As for `fit`.
    seed : int
        As for `fit`. The result does not depend on `n_jobs`.
    n_jobs : int
        How many processes to use; -1 for all.

    Returns
    -------
    DataFrame
        A `LoadLaw` for each sample (row) and method (column). Failed fits raise no
        warning here: they stay in the table, and `scores` counts them.
    """
    for method in methods:
        check_method(method)
    checked = [read_sample(row, None, None, None) for row in np.atleast_2d(samples)]
    rows = for_each(partial(_fit_all, methods, seed), checked, n_jobs, "samples")
    return pd.DataFrame(rows, columns=list(methods))


def _fit_all(methods: Sequence[str], seed: int, sample: Sample) -> list[LoadLaw]:
    fitter = Fitter(sample, seed)
    return [fit_checked(fitter, method) for method in methods]


def scores(laws: pd.DataFrame, true_load: float, years: float = 10) -> pd.DataFrame:
    """The errors of the fits from `study`, if `true_load` has the return period `years`.

    Returns
    -------
    DataFrame
        A row for each method. The first five columns are Table 1 of Zhang and Dimitrov
        (2023), for the fitted probability of exceeding the true load: its ``mean``,
        ``variance``, ``squared_bias``, ``mse``, and ``rmse_over_p``. Then come the return
        level's relative ``load_bias`` and root mean square ``load_error``, and the share
        of fits that put it ``too_low``. ``failed`` counts the failed fits, all of which
        are included in the other columns.
    """
    p = exceedance_probability(years)
    given = laws.map(lambda fit: float(fit.sf(true_load)))
    errors = laws.map(lambda fit: float(fit.return_level(years)) - true_load)
    mse = ((given - p) ** 2).mean(skipna=False)
    columns = {
        "mean": given.mean(),
        "variance": given.var(ddof=0),
        "squared_bias": (given.mean() - p) ** 2,
        "mse": mse,
        "rmse_over_p": mse**0.5 / p,
        "load_bias": errors.mean() / abs(true_load),
        "load_error": (errors**2).mean(skipna=False) ** 0.5 / abs(true_load),
        "too_low": (errors < 0).mean(),
        "failed": laws.map(lambda fit: not fit.converged).sum(),
    }
    return pd.DataFrame(columns).rename_axis("method")
