"""Time the paper's five methods beside plain scikit-learn and SciPy, on one core.

    python tests/benchmarks/load_study.py [samples of each response]

Quality is the AIC of the chosen mixture, and the sum of squares of the tail fits.
"""

import sys
import time

import numpy as np
from scipy import optimize, stats
from sklearn.mixture import GaussianMixture
from threadpoolctl import threadpool_limits

from helpers import datasets, extremes

N_RUNS = 10_000
P = (np.arange(N_RUNS // 5) + 0.5) / N_RUNS
METHODS = ["gev-ls", "weibull-ls", "lognormal-ls", "gmm-aic", "gmm-ls"]


def residuals(log_sf):
    return (np.maximum(log_sf, -1e3) - np.log(P)) / (P * (1 - P)) ** 0.25


def plain_squares(top):
    """The three tail fits, from rough starts."""
    low, spread = top[-1], top.std()
    families = [
        (stats.genextreme.logsf, [0, low, spread]),
        (stats.weibull_min.logsf, [2, low - 2 * spread, 2 * spread]),
        (lambda x, s, m: stats.lognorm.logsf(x, s, 0, m), [spread / low, low]),
    ]
    return [
        2 * optimize.least_squares(lambda t, f=f: residuals(f(top, *t)), start).cost
        for f, start in families
    ]


def plain_aic(x, tol):
    fits = (
        GaussianMixture(k, tol=tol, max_iter=10**5, random_state=0) for k in range(1, 11)
    )
    return min(fit.fit(x[:, None]).aic(x[:, None]) for fit in fits)


def timed(function, *args):
    start = time.perf_counter()
    return function(*args), time.perf_counter() - start


def main(n_samples):
    rows = []
    for response in datasets._LOAD_STEPS:
        for seed in range(n_samples):
            x = datasets.campaign_sample(response, N_RUNS, seed=seed)["load"].to_numpy()
            top = np.sort(x)[::-1][: len(P)]
            laws, ours = timed(extremes.study, [x], METHODS)
            *tails, mixture, _ = laws.iloc[0]
            aic = mixture._curve.mixture.aic(x)
            squares, for_tails = timed(plain_squares, top)
            our_squares = sum(np.sum(residuals(np.log(t.sf(top))) ** 2) for t in tails)
            row = [ours, sum(squares) / our_squares]
            for tol in 1e-3, 1e-6:
                peer_aic, for_mixtures = timed(plain_aic, x, tol)
                row += [for_tails + for_mixtures, peer_aic - aic]
            rows.append(row)
    ours, squares, *peers = np.mean(rows, axis=0)
    print(f"helpers: {ours:.2f} s a sample; the peer's squares are {squares:.4f} of ours")
    for tol, (seconds, gap) in zip([1e-3, 1e-6], np.reshape(peers, (2, 2)), strict=True):
        print(f"peer at tol={tol:g}: {seconds:.1f} s a sample, AIC {gap:+.1f} from ours")


if __name__ == "__main__":
    with threadpool_limits(1):
        main(int(sys.argv[1]) if len(sys.argv) > 1 else 1)
