"""The generalised Weibull tail, and the joint models that are built on it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import integrate, optimize, stats

from helpers import turbulence
from helpers.turbulence import _weibull_tail as weibull
from helpers.turbulence._speed_distribution import fit_speed
from helpers.turbulence._tail_ladder import support

SHAPES = st.floats(0.05, 2)


@pytest.fixture(scope="module")
def tails(mast):
    return turbulence.fit_tails(mast["speed"], mast["sigma"])


@given(SHAPES, st.floats(1e-12, 0.05))
def test_a_weibull_distribution_is_its_own_tail(shape, q):
    exact = stats.weibull_min(1 / shape, scale=1.3)
    start = exact.isf(0.05)
    tail, sigma = weibull.Tail(0.05, start, shape * start, shape), exact.isf(q)
    assert_allclose(tail.inverse_logsf(np.log(q)), sigma)
    assert_allclose(tail.logsf(sigma), np.log(q))
    assert_allclose(tail.logpdf(sigma), exact.logpdf(sigma), atol=1e-9)


@given(st.integers(0, 1000))
def test_the_likelihoods_derivatives_match_finite_differences(seed):
    rng = np.random.default_rng(seed)
    data = weibull.Exceedances(
        basis=weibull.spline_basis(np.linspace(2, 30, 10), 25),
        threshold=rng.uniform(0.8, 1.2, 10),
        n_below=np.full(10, 50.0),
        bin=rng.integers(10, size=30),
        sigma=rng.uniform(0.9, 3, 30),
        copies=rng.integers(1, 3, 30).astype(float),
    )
    knots = rng.normal([[0], [-0.7], [0.8]], 0.05, (3, weibull.N_KNOTS))

    def value(flat):
        return weibull.log_likelihood(0.05, data, flat.reshape(knots.shape))[0]

    slopes = weibull.log_likelihood(0.05, data, knots)[1].ravel()
    assert_allclose(slopes, optimize.approx_fprime(knots.ravel(), value), atol=1e-3)


def test_the_distribution_of_speed_recovers_a_weibull():
    exact = stats.weibull_min(2.2, scale=9)
    fitted = fit_speed(1e6 * np.diff(exact.cdf(np.arange(0, 45, 0.1))))
    q = np.array([0.99, 0.5, 0.03, 1e-3, 1e-7])
    assert_allclose(fitted.isf(q), exact.isf(q), rtol=2e-3)
    assert_allclose(fitted.sf(fitted.isf(q)), q)
    assert_allclose(fitted.pdf([4.05, 12.05, 25]), exact.pdf([4.05, 12.05, 25]), rtol=0.01)


@given(
    st.sampled_from([0.05, 0.01, 0.002, 0.0005]), st.floats(0, 30), st.floats(-20, -0.01)
)
def test_a_level_is_exceeded_with_its_probability(tails, share, speed, log_q):
    law = tails[share].sigma_given(speed)
    assert_allclose(law.sf(law.isf(np.exp(log_q))), np.exp(log_q), rtol=1e-6)


def test_the_density_sums_to_the_distribution_across_every_splice(tails):
    law, sigma = tails[0.0005].sigma_given(12), np.linspace(0, 6, 6001)
    summed = integrate.cumulative_trapezoid(law.pdf(sigma), sigma, initial=0)
    assert_allclose(summed, law.cdf(sigma), atol=2e-4)


def test_each_tail_holds_its_share_of_the_records(tails, mast):
    windy = mast[mast["speed"] > 2]
    for share, model in tails.items():
        start = model.sigma_given(windy["speed"]).isf(share)
        assert np.mean(windy["sigma"] > start) == pytest.approx(share, rel=0.1)
    assert sum(model.weight for model in tails.values()) == pytest.approx(1)


def test_a_tail_can_be_sampled_and_contoured(tails, mast):
    drawn = turbulence.sample(tails[0.01], 5000)
    assert_allclose(drawn.mean(), mast[["speed", "sigma"]].mean(), rtol=0.03)
    assert np.isfinite(turbulence.iform_contour(tails[0.01]).sigma).all()


def test_support_is_that_of_a_paired_test():
    better, worse = np.random.default_rng(0).normal([[0.1], [0]], 1, (2, 400))
    z = stats.ttest_rel(worse, better).statistic
    assert_allclose(support(np.array([better, worse])), [0.5, stats.norm.cdf(z)])


@pytest.mark.parametrize("seed", range(8))
def test_a_month_gives_no_weight_to_tails_without_records(standard, seed):
    records = turbulence.sample(standard, 4400, seed=seed)
    models = turbulence.fit_tails(records["speed"], records["sigma"]).values()
    assert [model.weight > 0 for model in models] == [True, True, False, False]
    level = sum(model.weight * model.sigma_given(10).isf(1e-6) for model in models)
    assert level == pytest.approx(standard.sigma_given(10).isf(1e-6), rel=0.2)
