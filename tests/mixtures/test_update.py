import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from helpers.mixtures import GaussianMixture, fit_gaussian, update_gaussian

KNOWN = GaussianMixture([0.7, 0.3], [[0, 100], [5, 103]], [np.eye(2), [[2, 1], [1, 1]]])


@given(n_new=st.integers(1, 300))
def test_one_component_keeps_the_exact_mean_and_covariance(n_new):
    x = KNOWN.sample(50 + n_new)
    old = GaussianMixture([1], [x[:50].mean(axis=0)], [np.cov(x[:50].T, ddof=0)])
    new = update_gaussian(old, x[50:], n_seen=50)
    assert_allclose(new.means[0], x.mean(axis=0))
    assert_allclose(new.covariances[0], np.cov(x.T, ddof=0))


def test_updates_approach_the_fit_to_all_points():
    x = KNOWN.sample(10_000)
    mixture, whole = fit_gaussian(x[:200], 2), fit_gaussian(x, 2)
    for n_seen in range(200, 10_000, 200):
        mixture = update_gaussian(mixture, x[n_seen : n_seen + 200], n_seen=n_seen)
    assert_allclose(mixture.means, whole.means, atol=0.02)
    assert_allclose(mixture.covariances, whole.covariances, atol=0.06)
    with pytest.raises(ValueError, match="2 columns"):
        update_gaussian(mixture, x[:, :1], n_seen=100)
