"""The fit, against scikit-learn run to convergence and against known parameters."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from sklearn import mixture as scikit
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning

from helpers.mixtures import CollapseWarning, GaussianMixture, fit_gaussian
from helpers.mixtures._cells import Cells
from helpers.mixtures._em import EM
from helpers.mixtures._em_line import LineEM
from helpers.mixtures._kmeans import kmeans_labels


def known(d):
    rng = np.random.default_rng(d)
    roots = np.eye(d) + 0.25 * rng.normal(size=(3, d, d))
    means = np.outer([-3, 0, 4], np.ones(d))
    return GaussianMixture([0.2, 0.5, 0.3], means, roots @ roots.mT)


@pytest.mark.parametrize("d", [1, 2, 3, 5])
def test_recovers_known_parameters(d):
    truth = known(d)
    fitted = fit_gaussian(truth.sample(60_000), 3)
    assert fitted.converged
    assert_allclose(fitted.weights, truth.weights, atol=0.015)
    assert_allclose(fitted.means, truth.means, atol=0.08)
    assert_allclose(fitted.covariances, truth.covariances, atol=0.1)


@pytest.mark.parametrize(("d", "n"), [(1, 2000), (2, 2000), (2, 20_000), (3, 20_000)])
def test_agrees_with_scikit_learn_run_to_convergence(d, n):
    x = known(d).sample(n).reshape(n, d)
    peer = scikit.GaussianMixture(3, tol=1e-11, max_iter=10**5, reg_covar=0, random_state=0)
    order = np.argsort(peer.fit(x).means_[:, 0])
    fitted = fit_gaussian(x, 3)
    assert_allclose(fitted.logpdf(x).sum(), n * peer.score(x), atol=0.05)
    assert_allclose(fitted.weights, peer.weights_[order], atol=1e-3)
    assert_allclose(fitted.means, peer.means_[order], atol=5e-3)
    assert_allclose(fitted.covariances, peer.covariances_[order], atol=1e-2)
    assert_allclose([fitted.aic(x), fitted.bic(x)], [peer.aic(x), peer.bic(x)], atol=0.1)


def test_reaches_the_tail_and_table_2_of_the_papers_t_case():
    x = stats.multivariate_t([0, 0], [[1, 0.6], [0.6, 1]], df=5).rvs(
        100_000, random_state=0
    )
    fitted = fit_gaussian(x, 4)
    assert_allclose(fitted.marginal(0).sf(10), stats.t(5).sf(10), rtol=0.25)
    widest_first = np.argsort(-fitted.covariances[:, 0, 0])
    assert_allclose(fitted.weights[widest_first], [0.004, 0.119, 0.504, 0.373], rtol=0.3)
    variances = fitted.covariances[widest_first, 0, 0]
    assert_allclose(variances, [24.655, 4.794, 1.505, 0.586], rtol=0.25)


@given(st.integers(0, 1000), st.floats(-9, 9), st.floats(-9, 9), st.floats(-100, 100))
def test_units_do_not_matter(seed, first_power, second_power, offset):
    x = known(2).sample(400, seed=seed)
    scale = 10 ** np.array([first_power, second_power])
    plain, scaled = fit_gaussian(x, 2), fit_gaussian((x + offset) * scale, 2)
    assert_allclose(scaled.weights, plain.weights, atol=1e-6)
    assert_allclose(scaled.means / scale - offset, plain.means, atol=1e-6)
    assert_allclose(
        scaled.covariances / np.outer(scale, scale), plain.covariances, atol=1e-6
    )


@given(st.integers(0, 1000), st.integers(1, 3), st.integers(1, 3))
def test_a_fit_has_the_mean_and_covariance_of_its_data(seed, d, k):
    x = known(d).sample(500, seed=seed).reshape(-1, d)
    fitted = fit_gaussian(x, k)
    squares = fitted.covariances + fitted.means[:, :, None] * fitted.means[:, None]
    assert_allclose(fitted.weights @ fitted.means, x.mean(axis=0), atol=1e-6)
    assert_allclose(np.tensordot(fitted.weights, squares, 1), x.T @ x / len(x), atol=1e-5)


def test_the_seed_fixes_the_result_and_the_input_is_left_alone():
    x = known(2).sample(3000)
    copy = x.copy()
    assert_array_equal(fit_gaussian(x, 4, seed=5).means, fit_gaussian(x, 4, seed=5).means)
    assert_array_equal(x, copy)


def test_restarts_escape_a_poor_summit():
    centres = [[3 * i, 3 * j] for i in range(4) for j in range(3)]
    truth = GaussianMixture(np.arange(1, 13) / 78, centres, [0.3 * np.eye(2)] * 12)
    x = truth.sample(3000)
    once = [fit_gaussian(x, 12, seed=s, n_starts=1).logpdf(x).sum() for s in range(8)]
    often = fit_gaussian(x, 12, n_starts=20).logpdf(x).sum()
    assert min(once) < truth.logpdf(x).sum() < often


@pytest.mark.parametrize("step", [0.01, 0.1, 0.5])
def test_rounded_values_give_the_tail_of_the_unrounded(step):
    x = 8 * np.random.default_rng(0).weibull(2, 50_000)
    exact, rounded = fit_gaussian(x, 5), fit_gaussian(np.round(x / step) * step, 5)
    assert_allclose(rounded.isf([1e-2, 1e-4]), exact.isf([1e-2, 1e-4]), rtol=0.02)
    assert np.sqrt(rounded.covariances.min()) > 0.49 * step


@pytest.mark.parametrize("extra", [np.full(300, 0.5), [999.0]], ids=["stuck", "flag"])
def test_a_collapse_is_reported(extra):
    x = np.append(np.random.default_rng(0).normal(4, 1, 2000), extra)
    with pytest.warns(CollapseWarning, match=f"onto {len(extra)} point"):
        fitted = fit_gaussian(x, 2)
    assert fitted.collapsed
    assert np.isfinite(fitted.logpdf(x)).all()


def test_an_unfinished_fit_says_so():
    with pytest.warns(ConvergenceWarning, match="raise max_iter"):
        fitted = fit_gaussian(known(2).sample(2000), 5, max_iter=1)
    assert not fitted.converged
    assert not fitted.marginal(0).converged


RAMP = np.linspace(0, 1, 50)


@pytest.mark.parametrize(
    ("x", "k", "message"),
    [
        (np.append(RAMP, np.nan), 2, "1 NaN or infinite"),
        (np.append(RAMP, [np.inf, -np.inf]), 2, "2 NaN or infinite"),
        (pd.Series([*RAMP, None], dtype="Float64"), 2, "1 NaN"),
        (np.ma.masked_greater(RAMP, 0.99), 2, "1 NaN"),
        (np.column_stack([RAMP, np.full(50, 0.1)]), 2, "column 1 of x is constant"),
        (np.column_stack([RAMP, 3 * RAMP]), 2, "linearly dependent"),
        (RAMP[:5], 3, "too few points"),
        ([], 1, "too few points"),
        (np.tile([1.0, 2.0], 50), 3, "only 2 distinct points"),
        (RAMP, 0, "n_components must be a whole number"),
        (RAMP, 2.5, "n_components must be a whole number"),
        (["a", "b"], 1, "must hold numbers"),
        (np.zeros((4, 4, 4)), 1, "shape"),
    ],
)
def test_bad_input_is_named(x, k, message):
    with pytest.raises(ValueError, match=message):
        fit_gaussian(x, k)


def test_weights_equal_repeating_the_points():
    rng = np.random.default_rng(0)
    x = np.concatenate([rng.normal(0, 1, (300, 2)), rng.normal(4, 1, (300, 2))])
    counts = rng.integers(1, 6, 600) * np.repeat([1, 3], 300)
    weighted = fit_gaussian(x, 2, weights=counts / 1e4)
    repeated = fit_gaussian(np.repeat(x, counts, axis=0), 2)
    assert_allclose(weighted.weights, repeated.weights, atol=1e-4)
    assert_allclose(weighted.covariances, repeated.covariances, atol=1e-3)
    with pytest.raises(ValueError, match="positive numbers"):
        fit_gaussian(x, 2, weights=counts - 1)


@pytest.mark.parametrize("k", [1, 2, 5, 10])
@pytest.mark.parametrize("rounded", [False, True], ids=["smooth", "with ties"])
def test_clusters_on_a_line_are_scikit_learns(k, rounded):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        x = np.arange(-20, 21) / 10 if rounded else rng.gumbel(size=300)
        counts = np.ones(len(x)) if rounded else rng.uniform(1, 50, len(x))
        peer = KMeans(k, n_init=1, random_state=seed)
        theirs = peer.fit_predict(x[:, None], sample_weight=counts)
        ours = kmeans_labels(x[:, None], counts, k, seed)
        assert_array_equal(pd.factorize(ours)[0], pd.factorize(theirs)[0])


@pytest.mark.parametrize("n", [500, 5000], ids=["one chunk", "three chunks"])
@pytest.mark.parametrize("floor", [1e-5, 1.0], ids=["free", "at the floor"])
def test_the_steps_for_one_variable_are_the_general_ones(n, floor):
    cells = Cells.of_points(known(1).sample(n)[:, None], np.ones(n))
    general, line = EM(np.array([floor])), LineEM(np.array([floor]))
    means = np.array([[-1.0], [0.5], [2.0]])
    start = general.totals(np.full(3, n / 3), means, np.full((3, 1, 1), 4.0))
    for max_iter in 1, 3, 100:
        expected = general.iterate(start, cells, 1e-4, max_iter)
        found = line.iterate(start, cells, 1e-4, max_iter)
        assert_allclose(found.totals, expected.totals, rtol=1e-7)
        assert found.log_likelihood == pytest.approx(expected.log_likelihood, rel=1e-12)


def test_sorted_points_get_the_cells_of_shuffled_ones():
    x = np.sort(known(1).sample(2000))
    tables = []
    for points in x, np.random.default_rng(0).permutation(x):
        depth = np.where(points > 0, 3, 1)
        cells = Cells.of_points(points[:, None], 1 + points**2).merged(points[None], depth)
        in_order = cells.cell_of_point[np.argsort(points)]
        tables.append(cells.sums[:, in_order])
    assert_allclose(*tables, rtol=1e-12)
