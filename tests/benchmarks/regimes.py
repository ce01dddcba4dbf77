"""Time the way from wind to classes, beside a histogram a window and SciPy's Dirichlet.

    python tests/benchmarks/regimes.py

The peer is plain EM, and is handed the answer for a tenth of the windows as its start.
"""

import time
import tracemalloc

import numpy as np
from scipy import optimize, special, stats

from helpers import mixtures, regimes, simulation

STEP, FULL = 10, 1_000_118


def ours(speed):
    histograms = regimes.histograms(speed, step=STEP)
    mixture = mixtures.fit_dirichlet(histograms, 3)
    return mixture, histograms, mixture.predict(histograms)


def alpha_for(mean_logs, start):
    def misfit(alpha):
        return special.digamma(alpha) - special.digamma(alpha.sum()) - mean_logs

    return optimize.root(misfit, start).x


def peer(speed, start):
    wind = speed.to_numpy()
    firsts = range(0, len(wind) - 599, STEP)
    h = np.maximum([np.histogram(wind[i : i + 600], 12)[0] for i in firsts], 0.5)
    h /= h.sum(axis=1, keepdims=True)
    weights, alphas, logs, level = start.weights, start.alphas, np.log(h), -np.inf
    while True:
        joint = np.transpose([stats.dirichlet.logpdf(h.T, a) for a in alphas])
        joint += np.log(weights)
        last, level = level, special.logsumexp(joint, axis=1).mean()
        if level - last < 1e-7:
            return level
        shares = special.softmax(joint, axis=1)
        weights = shares.mean(axis=0)
        alphas = list(map(alpha_for, (shares / shares.sum(axis=0)).T @ logs, alphas))


def main():
    record, fits = simulation.squally_wind(116)["speed"], []
    for n in FULL // 10, FULL // 4, FULL // 2, FULL:
        speed, started = record.iloc[: 600 + STEP * (n - 1)], time.perf_counter()
        mixture, histograms, _ = ours(speed)
        print(
            f"helpers, {len(histograms):,} windows: {time.perf_counter() - started:.1f} s"
        )
        fits.append(mixture)
    started = time.perf_counter()
    level = peer(speed, fits[0])
    print(f"peer, {FULL:,} windows: {time.perf_counter() - started:.0f} s")
    print(
        f"log-likelihood: {mixture.logpdf(histograms).mean():.5f}, the peer's {level:.5f}"
    )
    tracemalloc.start()
    ours(speed)
    peak, wind = tracemalloc.get_traced_memory()[1], speed.memory_usage()
    print(f"helpers' peak: {peak / 1e6:.0f} MB, beside {wind / 1e6:.0f} MB of wind")


if __name__ == "__main__":
    main()
