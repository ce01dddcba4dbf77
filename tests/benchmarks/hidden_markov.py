"""Time the fit of a hidden Markov model beside hmmlearn's, from the same four starts.

    OMP_NUM_THREADS=1 python tests/benchmarks/hidden_markov.py

The times are the processor's. hmmlearn has wheels up to Python 3.13.
"""

import time

import numpy as np
import pandas as pd
from hmmlearn.hmm import CategoricalHMM

from helpers import regimes
from helpers.regimes._forecast import _sticky_starts

# Windows, states, classes, and the share of the windows that is missing.
CASES = [
    (144, 2, 3, 0),
    (1_728, 3, 3, 0),
    (1_728, 3, 3, 0.02),
    (52_560, 3, 3, 0),
    (10_000, 6, 8, 0),
]


def simulated(n, n_states, n_classes, missing):
    rng = np.random.default_rng(0)
    truth = CategoricalHMM(n_states, n_features=n_classes)
    truth.startprob_ = np.full(n_states, 1 / n_states)
    truth.transmat_ = 0.9 * np.eye(n_states) + 0.1 / n_states
    truth.emissionprob_ = rng.dirichlet(np.ones(n_classes), n_states)
    labels = truth.sample(n, random_state=0)[0].ravel()
    classes = pd.Series(labels, pd.date_range("2024", periods=n, freq="10min"))
    return classes[rng.random(n) >= missing]


def peer_shares(classes, n_states, n_classes):
    stretch = (classes.index.diff() != pd.Timedelta("10min")).cumsum()
    data = classes.to_numpy()[:, None], np.bincount(stretch)[1:]
    fits = []
    for start in zip(*_sticky_starts(n_states, n_classes, seed=0), strict=True):
        # Scaling is the faster of hmmlearn's two implementations.
        peer = CategoricalHMM(
            n_states, n_iter=2000, init_params="", implementation="scaling"
        )
        peer.startprob_, peer.transmat_, peer.emissionprob_ = start
        fits.append(peer.fit(*data))
    best = max(fits, key=lambda fit: fit.score(*data))
    visits = np.sort(best.predict_proba(*data).sum(axis=0))[::-1] + 0.5
    return visits / visits.sum()


def main():
    for n, n_states, n_classes, missing in CASES:
        classes = simulated(n, n_states, n_classes, missing)
        started = time.process_time()
        ours = regimes.fit_hidden_markov(classes, n_states, n_classes=n_classes).shares
        between = time.process_time()
        theirs = peer_shares(classes, n_states, n_classes)
        ended = time.process_time()
        print(
            f"{n:,} windows, {missing:.0%} missing, {n_states} states, {n_classes} "
            f"classes: helpers {between - started:.2f} s, hmmlearn {ended - between:.2f} "
            f"s; the shares differ by {np.abs(ours - theirs).max():.0e}"
        )


if __name__ == "__main__":
    main()
