"""Dirichlet mixtures against SciPy, closed forms and known mixtures."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose, assert_array_equal
from scipy import optimize, special, stats
from sklearn.exceptions import ConvergenceWarning

from helpers.mixtures import DirichletMixture, fit_dirichlet
from helpers.mixtures._dirichlet import alphas_for

X = (np.arange(12) + 0.5) / 12
TWO = DirichletMixture([0.7, 0.3], [[20, 10, 5, 5], [4, 6, 12, 18]])


def like_the_paper(masses):
    shapes = [
        stats.norm.pdf(X, 0.5, 0.2),
        stats.gamma.pdf(X, 3, scale=0.13),
        stats.norm.pdf(X, 0.2, 0.13) + stats.norm.pdf(X, 0.75, 0.13),
    ]
    alphas = [a * shape / shape.sum() for a, shape in zip(masses, shapes, strict=True)]
    return DirichletMixture([0.9, 0.09, 0.01], alphas)


def test_the_density_is_scipys():
    h = TWO.sample(50)
    joint = np.array([stats.dirichlet.pdf(h.T, a) for a in TWO.alphas]).T * TWO.weights
    assert_allclose(TWO.logpdf(h), np.log(joint.sum(axis=1)))
    assert_allclose(TWO.predict_proba(h), joint / joint.sum(axis=1, keepdims=True))
    assert_array_equal(TWO.predict(h), joint.argmax(axis=1))


def test_a_share_follows_a_mixture_of_beta_laws():
    betas = stats.beta(TWO.alphas[:, :1], 40 - TWO.alphas[:, :1])
    test = stats.kstest(TWO.sample(5000)[:, 0], lambda x: TWO.weights @ betas.cdf(x))
    assert test.pvalue > 0.01


@given(arrays(float, st.integers(2, 30), elements=st.floats(0.05, 5000)))
def test_the_m_step_inverts_the_digamma_equations(alpha):
    mean_logs = special.digamma(alpha) - special.digamma(alpha.sum())
    assert_allclose(alphas_for(mean_logs[None])[0], alpha, rtol=1e-5)


def test_one_class_is_the_maximum_of_scipys_likelihood():
    h = stats.dirichlet.rvs([3, 9, 0.8], 300, random_state=0)
    best = optimize.minimize(
        lambda logs: -stats.dirichlet.logpdf(h.T, np.exp(logs)).mean(), np.zeros(3)
    )
    assert_allclose(fit_dirichlet(h, 1).alphas[0], np.exp(best.x), rtol=1e-3)


@pytest.mark.parametrize("masses", [(150, 150, 100), (60, 50, 40)])
def test_a_class_of_one_per_cent_is_recovered_in_19_of_20_samples(masses):
    known, found = like_the_paper(masses), 0
    for seed in range(20):
        fit = fit_dirichlet(known.sample(3000, seed=seed), 3, seed=seed)
        weights_agree = np.allclose(fit.weights, known.weights, atol=0.005, rtol=0.2)
        found += weights_agree and np.abs(fit.means - known.means).max() < 0.04
    assert found >= 19


@pytest.mark.parametrize("method", ["saem", "em"])
@pytest.mark.parametrize("start", ["grow", "random"])
def test_every_search_finds_two_plain_classes_in_order_of_weight(method, start):
    fit = fit_dirichlet(TWO.sample(4000), 2, method=method, start=start, seed=3)
    assert fit.converged
    assert_allclose(fit.weights, TWO.weights, atol=0.02)
    assert_allclose(fit.alphas, TWO.alphas, rtol=0.08)


def test_a_large_fit_uses_every_histogram():
    h = TWO.sample(60_000)
    fit = fit_dirichlet(h, 2)
    shares = fit.predict_proba(h)
    expected = special.digamma(fit.alphas) - special.digamma(fit.alphas.sum(1))[:, None]
    assert_allclose(fit.weights, shares.mean(axis=0), atol=1e-4)
    assert_allclose(expected, shares.T @ np.log(h) / shares.sum(0)[:, None], atol=1e-4)


def test_a_seed_fixes_the_fit_and_the_input_is_kept():
    h = pd.DataFrame(TWO.sample(300))
    copy = h.copy()
    assert_array_equal(fit_dirichlet(h, 2).alphas, fit_dirichlet(h, 2).alphas)
    assert h.equals(copy)


def test_counts_shares_and_per_cent_give_one_fit_despite_empty_bins():
    sparse = DirichletMixture([0.6, 0.4], [[20, 10, 5, 0.2], [0.3, 6, 12, 18]])
    counts = np.random.default_rng(0).multinomial(600, sparse.sample(500))
    assert np.mean(counts == 0) > 0.05
    fits = [fit_dirichlet(h, 2) for h in (counts, counts / 600, counts / 6)]
    for fit in fits:
        assert_allclose(fit.alphas, fits[0].alphas, rtol=1e-6)
        assert_allclose(fit.weights, [0.6, 0.4], atol=0.05)


def test_an_empty_bin_gets_half_a_count():
    assert_allclose(TWO.logpdf([30, 20, 10, 0]), TWO.logpdf([60, 40, 20, 1]))


def test_more_classes_than_the_data_has_are_reported():
    with pytest.warns(UserWarning, match="may not support 3 classes"):
        fit_dirichlet(TWO.sample(1000), 3)


@pytest.mark.parametrize("start", ["grow", "random"])
def test_restarts_are_bounded(start):
    two_rows = np.repeat([[0.5, 0.3, 0.2], [0.1, 0.1, 0.8]], 40, axis=0)
    with pytest.raises(ValueError, match="does not support 3 classes"):
        fit_dirichlet(two_rows, 3, start=start)


def test_a_fit_that_did_not_converge_says_so():
    with pytest.warns(ConvergenceWarning, match="did not converge"):
        assert not fit_dirichlet(TWO.sample(300), 2, max_iter=1).converged


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda h: h[:15], "too few histograms"),
        (lambda h: h[0], "a row for each window"),
        (lambda h: h.T, "rows sum to anything"),
        (lambda h: h - 0.1, "cannot be negative"),
        (lambda h: np.where(h > 0.6, np.nan, h), "NaN"),
        (lambda h: np.vstack([h, np.zeros(4)]), "1 histogram.* all zero"),
        (lambda h: np.tile(h[0], (100, 1)), "all the same"),
        (lambda h: np.column_stack([np.arange(100), np.arange(100), h]), "other columns"),
    ],
)
def test_bad_histograms_are_refused(change, message):
    with pytest.raises(ValueError, match=message):
        fit_dirichlet(change(TWO.sample(100)), 2)


def test_other_bins_than_the_mixtures_are_refused():
    with pytest.raises(ValueError, match="must have 4 bins"):
        TWO.predict([[0.2, 0.3, 0.5]])
