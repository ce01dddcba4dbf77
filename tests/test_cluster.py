"""Long work on a local Dask cluster gives exactly what one core gives."""

from functools import partial

import build_loads
import joblib
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from helpers import datasets, expected_load, extremes, turbulence

distributed = pytest.importorskip("distributed")
# Each worker imports the package and compiles the simulator afresh.
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **options) as c,
        distributed.Client(c) as client,
    ):
        yield client


def campaign(n_jobs):
    return build_loads.campaign_runs(np.arange(12), n_jobs)


def study(n_jobs):
    samples = (
        datasets.campaign_sample("root_oop_max", 6000)["load"].to_numpy().reshape(6, -1)
    )
    laws = extremes.study(samples, ["gmm-aic", "average"], n_jobs=n_jobs)
    return laws.map(lambda law: law.return_level(50))


def interval(n_jobs):
    maxima = datasets.campaign_sample("root_oop_max", 2000)["load"]
    return pd.DataFrame([extremes.return_interval(maxima, n_jobs=n_jobs)])


def band(n_jobs):
    u, sigma = datasets.mast()[["speed", "sigma"]][:4000].T.to_numpy()
    fit = partial(turbulence.fit_mixture, n_components=2)
    return turbulence.contour_band(u, sigma, fit, at=[10], n_resamples=19, n_jobs=n_jobs)


def expected(n_jobs):
    runs = datasets.mast_loads()[::20]
    given = runs[["speed", "sigma"]], runs["root_oop_del"], runs.index.hour < 12
    return expected_load.by_condition(*given, n_components=2, n_resamples=20, n_jobs=n_jobs)


@pytest.mark.parametrize("work", [campaign, study, interval, band, expected])
def test_a_cluster_gives_the_result_of_one_core(client, work):
    def n_done():
        return sum(
            client.run(lambda dask_worker: dask_worker.state.executed_count).values()
        )

    before = n_done()
    with joblib.parallel_config(backend="dask"):
        on_cluster = work(n_jobs=-1)
    assert n_done() > before
    assert_frame_equal(on_cluster, work(n_jobs=1), check_exact=True)
