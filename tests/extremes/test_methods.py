"""Each method against SciPy, scikit-learn, or an exact tail."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize, stats
from sklearn.mixture import GaussianMixture

from helpers import extremes, iec

P_50 = iec.exceedance_probability(50)
EXACT = [
    ("gev", stats.genextreme(0.3, 10, 1)),
    ("gev", stats.genextreme(0.07, -4, 0.01)),
    ("gev", stats.genextreme(-0.15, 9000, 700)),
    ("gumbel", stats.gumbel_r(10, 2)),
    ("weibull", stats.weibull_min(1.3, 5, 4)),
    ("weibull", stats.weibull_min(6, -50, 90)),
    ("lognormal", stats.lognorm(0.3, scale=7)),
]
POOLED = [method for method in extremes.METHODS if not method.endswith("bins")]
NORMAL = stats.norm(10, 1).rvs(600, random_state=0)
pytestmark = pytest.mark.filterwarnings("ignore:no maximum is positive")
any_fit = pytest.mark.filterwarnings("ignore::helpers.extremes.FitWarning")


def noise_free(law, n=5000):
    return law.isf((np.arange(n) + 0.5) / n)


@pytest.mark.parametrize(("family", "law"), EXACT)
def test_least_squares_returns_the_exact_tail(family, law):
    fitted = extremes.fit(noise_free(law), method=f"{family}-ls")
    assert fitted.sf(law.isf(P_50)) == pytest.approx(P_50, rel=1e-3)
    assert fitted.return_level(50) == pytest.approx(law.isf(P_50), rel=1e-5)
    assert_allclose(fitted.sf(law.isf([0.9, 0.5, 0.21])), [0.9, 0.5, 0.21], atol=1e-3)


@pytest.mark.parametrize(("family", "law"), EXACT)
def test_likelihood_agrees_with_scipy_started_at_the_truth(family, law):
    x = law.rvs(3000, random_state=1)
    if family == "lognormal":
        peer = law.dist(*law.dist.fit(x, floc=0))
    else:
        *shape, loc, scale = law.args
        *shape, shift, stretch = law.dist.fit((x - loc) / scale, *shape, loc=0, scale=1)
        peer = law.dist(*shape, loc + scale * shift, scale * stretch)
    fitted = extremes.fit(x, method=f"{family}-mle")
    assert_allclose(fitted.sf(peer.isf([0.5, 1e-3])), [0.5, 1e-3], rtol=0.01)


def test_least_squares_minimises_the_papers_sum():
    x = np.sort(stats.gamma(5).rvs(2000, random_state=2))
    cdf = (np.arange(1, 2001) - 0.5) / 2000

    def paper(theta):
        model = stats.genextreme.logsf(x, *theta)
        return np.sum(((np.log(1 - cdf) - model) ** 2 / np.sqrt(cdf * (1 - cdf)))[1600:])

    c, loc, scale = optimize.fmin(paper, [0, 4, 2], xtol=1e-7, ftol=1e-10, disp=False)
    expected = {"location": loc, "scale": scale, "shape": -c}
    assert extremes.fit(x, method="gev-ls").parameters == pytest.approx(expected, rel=1e-3)


def test_parameters_have_their_usual_form():
    weibull = extremes.fit(noise_free(stats.weibull_min(2, 5, 4)), method="weibull-ls")
    assert weibull.parameters == pytest.approx({"location": 5, "scale": 4, "shape": 2})
    law = extremes.fit(noise_free(stats.lognorm(0.3, scale=7)), method="lognormal-ls")
    assert law.parameters == pytest.approx({"median": 7, "shape": 0.3})


@pytest.mark.parametrize("shape", [-0.4, -0.05, 0.2])
def test_peaks_over_threshold_agrees_with_scipy(shape):
    x = stats.genpareto(shape, 3, 2).rvs(5000, random_state=3)
    fitted = extremes.fit(x, method="pot")
    threshold = fitted.parameters["location"]
    assert np.sum(x > threshold) == 500
    c, _, scale = stats.genpareto.fit(x[x > threshold] - threshold, floc=0)
    expected = stats.genpareto.isf(1e-4 / 0.1, c, threshold, scale)
    assert fitted.isf(1e-4) == pytest.approx(expected, rel=1e-3)


def test_the_mixture_agrees_with_scikit_learn():
    x = np.append(noise_free(stats.norm(5, 1), 1200), noise_free(stats.norm(11, 1.5), 800))
    peer = GaussianMixture(2, tol=1e-9, random_state=0).fit(x[:, None])
    parts = stats.norm(peer.means_.ravel(), np.sqrt(peer.covariances_.ravel()))
    fitted = extremes.fit(x, method="gmm-aic")
    assert fitted.parameters == {"components": 2}
    assert fitted.sf(17) == pytest.approx(peer.weights_ @ parts.sf(17), rel=0.02)


def test_the_tail_criterion_chooses_a_tail_no_worse_than_aic_does():
    x = np.sort(stats.gumbel_r(10).rvs(3000, random_state=0))[::-1]
    p = (np.arange(600) + 0.5) / 3000
    by_tail, by_aic = (
        np.sum(np.log(extremes.fit(x, method=m).sf(x[:600]) / p) ** 2 / np.sqrt(p - p * p))
        for m in ("gmm-ls", "gmm-aic")
    )
    assert by_tail < by_aic


def test_the_default_is_right_for_an_exponential_tail_and_never_explodes():
    law = stats.expon(5, 2)
    assert extremes.fit(noise_free(law)).return_level(50) == pytest.approx(
        law.isf(P_50), rel=0.02
    )
    x = noise_free(stats.norm(10, 1.5), 10_000)
    x += np.maximum(x - 12.8, 0)  # twice as long a tail, beyond a probability of 0.03
    true = 2 * stats.norm(10, 1.5).isf(P_50) - 12.8
    assert extremes.fit(x, method="pot").return_level(50) > 1.3 * true
    assert extremes.fit(x).return_level(50) == pytest.approx(true, rel=0.1)


def test_the_defaults_bias_falls_in_a_large_campaign():
    law = stats.gamma(9)
    small, large = (
        abs(extremes.fit(noise_free(law, n)).return_level(50) / law.isf(P_50) - 1)
        for n in (10_000, 1_000_000)
    )
    assert large < min(small, 0.01)


@any_fit
@pytest.mark.parametrize("method", POOLED)
@settings(max_examples=4)
@given(power=st.integers(-6, 6), offset=st.floats(-1000, 1000))
def test_units_and_offset_do_not_matter(method, power, offset):
    offset *= not method.startswith("lognormal")
    moved = extremes.fit((NORMAL + offset) * 10.0**power, method=method).return_level(50)
    plain = extremes.fit(NORMAL, method=method).return_level(50)
    assert moved / 10.0**power - offset == pytest.approx(plain, rel=1e-3)


@any_fit
@pytest.mark.parametrize("method", extremes.METHODS)
@settings(max_examples=3)
@given(seed=st.integers(0, 1000), digits=st.sampled_from([1, 6]))
def test_exceedance_falls_and_inverts(method, seed, digits):
    speed = np.repeat([6.0, 12.0], 200)
    x = (np.random.default_rng(seed).gumbel(size=400) + speed).round(digits)
    options = {"speed": speed, "wind": stats.rayleigh(scale=8), "bins": [3, 9, 25]}
    law = extremes.fit(x, method=method, **options)
    p = law.sf(np.linspace(-5, 60, 200))
    assert p[0] == pytest.approx(1)
    assert np.all(np.diff(p) <= 1e-12)
    assert_allclose(law.sf(law.isf([1e-2, 1e-4, 1e-6])), [1e-2, 1e-4, 1e-6], rtol=1e-4)
    assert_allclose(law.sf([-np.inf, np.inf, np.nan]), [1, 0, np.nan], atol=1e-12)
    assert law.return_level([1, 50])[1] == pytest.approx(law.return_level(50))
