"""Intervals, studies, and the stored results that are made of them."""

import build_extremes_results as build
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import datasets, extremes, iec

LAW = stats.gamma(9)


def test_the_interval_is_about_the_default_and_follows_its_level_and_units():
    x = LAW.rvs(3000, random_state=0)
    wide, narrow = (extremes.return_interval(x, level=level) for level in (0.99, 0.6))
    assert wide.low < narrow.low < wide.load < narrow.high < wide.high
    assert wide.load == extremes.fit(x).return_level(50)
    assert_allclose(
        extremes.return_interval(1000 * x + 7, level=0.6), 1000 * np.array(narrow) + 7, 1e-4
    )


def test_failed_refits_are_counted():
    # The tail of a uniform law has the shape -1, where the likelihood has no maximum.
    x = stats.uniform.rvs(size=500, random_state=0)
    with pytest.warns(extremes.FitWarning) as caught:
        extremes.return_interval(x, n_resamples=20)
    assert any(" of 20 refits failed" in str(note.message) for note in caught)


def test_the_interval_covers_the_truth_of_a_weighted_campaign():
    wind, speeds = stats.rayleigh(scale=8), np.arange(4.0, 25, 2)
    shares = np.diff(wind.cdf(np.arange(3, 26, 2)))
    short_term = stats.gumbel_r(speeds, 0.1 * speeds)
    covered = []
    for seed in range(20):
        loads = short_term.rvs((200, 11), random_state=seed).ravel()
        _, *ends = extremes.return_interval(loads, speed=np.tile(speeds, 200), wind=wind)
        above, below = short_term.sf(np.c_[ends]) @ shares / shares.sum()
        covered.append(below < iec.exceedance_probability(50) < above)
    assert np.mean(covered) >= 0.8


def test_the_counted_interval_has_its_nominal_coverage():
    years, rng = 1000 / 52_560, np.random.default_rng(0)
    ends = np.array(
        [extremes.counted_interval(rng.random(9500), years) for _ in range(400)]
    )
    assert 0.88 < np.mean((ends[:, 1] <= 0.999) & (ends[:, 2] >= 0.999)) < 0.97
    assert ends[:, 0].mean() == pytest.approx(0.999, abs=1e-4)


def test_counting_says_what_it_cannot_know():
    assert extremes.counted_interval([1, 2, 3], 1, counts=[1e5, 1, 1]) == (2, 1, np.inf)
    with pytest.raises(ValueError, match="cannot be counted"):
        extremes.counted_interval(np.arange(1000), 1)


def test_a_study_is_the_same_as_single_fits_on_any_number_of_processes():
    samples = LAW.rvs((3, 500), random_state=0)
    levels = extremes.study(samples, ["gmm-ls", "average"], n_jobs=2).map(
        lambda law: law.return_level(50)
    )
    for method, column in levels.items():
        singly = [extremes.fit(x, method=method).return_level(50) for x in samples]
        assert_allclose(column, singly, rtol=1e-9)


def test_scores_follow_their_definitions_and_keep_failures():
    samples = stats.uniform(5, 5).rvs((4, 2000), random_state=0)
    laws = extremes.study(samples, ["gumbel-mle"])
    peers = [stats.gumbel_r(*stats.gumbel_r.fit(x)) for x in samples]
    p = iec.exceedance_probability(10)
    given, loads = np.transpose([(peer.sf(25), peer.isf(p)) for peer in peers])
    row = extremes.scores(laws, 25).iloc[0]
    assert row["failed"] == 4
    assert row["mse"] == pytest.approx(
        row["variance"] + row["squared_bias"], rel=1e-9, abs=0
    )
    assert_allclose(
        row[["rmse_over_p", "load_error", "too_low"]],
        [
            np.mean((given / p - 1) ** 2) ** 0.5,
            np.mean((loads / 25 - 1) ** 2) ** 0.5,
            np.mean(loads < 25),
        ],
        rtol=1e-3,
    )


def check_stored(name, law, fresh):
    stored = datasets.stored_result(f"extremes-{name}").query("law == @law")
    stored = stored.set_index(fresh.index.names).loc[fresh.index, fresh.columns]
    assert_allclose(fresh.astype(float), stored.astype(float), rtol=0.02, atol=2e-4)


@pytest.mark.slow
def test_stored_errors_of_the_methods():
    law, methods = "slope flattens", ["weibull-ls", "average"]
    check_stored("methods", law, build.method_errors(law, methods))
    check_stored("methods", "normal", build.method_errors("normal", ["gmm-aic"]))


@pytest.mark.slow
def test_stored_coverage():
    check_stored("coverage", "tower_ss_max", build.coverage("tower_ss_max"))


def test_stored_errors_by_size():
    check_stored("runs", "root_oop_max", build.errors_by_size("root_oop_max", [1000]))


@pytest.mark.slow
def test_stored_repeats():
    check_stored(
        "repeats", "tower_ss_max", build.other_seeds("tower_ss_max", [2], ["gev-ls"])
    )


@pytest.mark.slow
def test_stored_large_samples():
    check_stored("large", "root_ip_max", build.large_samples("root_ip_max", [5]))


def test_stored_curves_of_the_exact_tails():
    stored = datasets.stored_result("extremes-tails")
    assert_allclose(build.tail_curves()["load"], stored["load"], rtol=1e-3)


def test_the_default_beats_the_mixture_at_worst_and_its_interval_covers_the_responses():
    errors = datasets.stored_result("extremes-methods").query("held_out")
    worst = errors.groupby("method")["load_error"].max()
    assert worst["average"] <= 0.75 * worst["gmm-aic"]
    covered = datasets.stored_result("extremes-coverage").set_index("law")["covered"]
    assert covered[build.RESPONSES].min() >= 0.8
