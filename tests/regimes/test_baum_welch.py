"""The hidden Markov fit against a sum over every path, closed forms and hmmlearn."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from sklearn.exceptions import ConvergenceWarning

from helpers import regimes
from helpers.regimes import _forecast
from helpers.regimes._baum_welch import ClassSequence, Parameters


def random_model(n_states, n_classes, seed):
    rng = np.random.default_rng(seed)
    return Parameters(
        rng.dirichlet(np.ones(n_states), 1),
        rng.dirichlet(np.ones(n_states), (1, n_states)),
        rng.dirichlet(np.ones(n_classes), (1, n_states)),
    )


def sum_over_paths(model, codes, follows):
    """The likelihood and the expected counts, from their definitions."""
    likelihood, expected = 0, [np.zeros_like(part) for part in model]
    for path in product(range(model.first.shape[1]), repeat=len(codes)):
        counts = Parameters(*(np.zeros_like(part) for part in model))
        for i, state in enumerate(path):
            if follows[i]:
                counts.transitions[0, path[i - 1], state] += 1
            else:
                counts.first[0, state] += 1
            counts.emissions[0, state, codes[i]] += 1
        chance = np.prod([np.prod(p**n) for p, n in zip(model, counts, strict=True)])
        likelihood += chance
        for total, count in zip(expected, counts, strict=True):
            total += chance * count
    return likelihood, [total / likelihood for total in expected]


def showery(n, seed, missing=0.0):
    """Classes whose chances switch every 20 windows or so, with some left out."""
    rng = np.random.default_rng(seed)
    state = np.cumsum(rng.random(n) < 0.05) % 2
    labels = rng.binomial(2, np.where(state, 0.75, 0.2))
    classes = pd.Series(labels, pd.date_range("2024", periods=n, freq="10min"))
    return classes[rng.random(n) >= missing]


@given(
    windows=st.lists(st.tuples(st.integers(0, 2), st.booleans()), min_size=1, max_size=5),
    n_states=st.integers(1, 3),
    seed=st.integers(0, 100),
)
def test_the_e_step_is_the_sum_over_every_path(windows, n_states, seed):
    codes, follows = map(np.array, zip(*windows, strict=True))
    follows[0] = False
    model = random_model(n_states, 3, seed)
    likelihood, expected = sum_over_paths(model, codes, follows)
    level, counts = ClassSequence(codes, follows[1:], 3).expect(model)
    assert_allclose(level, np.log(likelihood))
    for ours, theirs in zip(counts, expected, strict=True):
        assert_allclose(ours, theirs, atol=1e-12)


def test_a_long_sequence_of_nearly_impossible_steps_does_not_underflow():
    # Each state gives its own class and never ends, yet the class changes all the time.
    rare, n = 1e-14, 200_000
    codes = np.random.default_rng(0).integers(2, size=n)
    codes[0] = 0
    model = Parameters(
        first=np.array([[1.0, 0.0]]),
        transitions=np.array([[[1, rare], [rare, 1]]]),
        emissions=np.array([[[1, rare**3], [rare**3, 1]]]),
    )
    level, counts = ClassSequence(codes, np.ones(n - 1, bool), 2).expect(model)
    n_changes = np.count_nonzero(np.diff(codes))
    assert_allclose(level, n_changes * np.log(rare))
    assert_allclose(counts.transitions[0], pd.crosstab(codes[:-1], codes[1:]))


def test_one_state_gives_the_shares_of_the_classes():
    classes = showery(300, seed=0, missing=0.1)
    counts = np.bincount(classes, minlength=4) + 0.5
    fit = regimes.fit_hidden_markov(classes, 1, n_classes=4)
    assert_allclose(fit.emissions, [counts / counts.sum()])


def test_a_class_that_never_changes_is_forecast_to_stay():
    classes = 0 * showery(200, seed=0)
    fit = regimes.fit_hidden_markov(classes, 3, n_classes=2)
    assert fit.converged
    assert (fit.forecast(classes)[0] > 0.98).all()


def test_a_fit_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr(_forecast, "_MAX_ITER", 3)
    with pytest.warns(ConvergenceWarning, match="use fewer states"):
        assert not regimes.fit_hidden_markov(showery(300, seed=0)).converged


@pytest.mark.parametrize(("n_states", "missing"), [(2, 0), (3, 0.01), (4, 0.03)])
def test_the_fit_is_hmmlearns_from_the_same_starts(n_states, missing):
    hmm = pytest.importorskip("hmmlearn.hmm", reason="hmmlearn has no wheel here")
    classes = showery(512, seed=n_states, missing=missing)
    stretch = (classes.index.diff() != pd.Timedelta("10min")).cumsum()
    data = classes.to_numpy()[:, None], np.bincount(stretch)[1:]
    peers = []
    for start in zip(*_forecast._sticky_starts(n_states, 3, seed=1), strict=True):
        peer = hmm.CategoricalHMM(
            n_states, n_iter=2000, init_params="", implementation="scaling"
        )
        peer.startprob_, peer.transmat_, peer.emissionprob_ = start
        peers.append(peer.fit(*data))
    best = max(peers, key=lambda peer: peer.score(*data))
    visits = best.predict_proba(*data).sum(axis=0)
    order = np.argsort(-visits)
    counts = {
        "shares": visits[order],
        "transitions": (visits[:, None] * best.transmat_)[np.ix_(order, order)],
        "emissions": (visits[:, None] * best.emissionprob_)[order],
    }

    fit = regimes.fit_hidden_markov(classes, n_states, seed=1)
    for name, count in counts.items():
        shares = (count + 0.5) / (count + 0.5).sum(axis=-1, keepdims=True)
        assert_allclose(getattr(fit, name), shares, atol=1e-6)
