"""Time the 50-year turbulence and its interval, beside the bootstrap of a whole mixture.

    python tests/benchmarks/design_turbulence.py

Both draw 200 resamples of the mast's records.
"""

import time

from helpers import datasets, turbulence

TRIALS = [
    (turbulence.design_turbulence, 1),
    (turbulence.design_turbulence, 2),
    (turbulence.contour_band, 2),
]


def main():
    records = datasets.mast()
    for method, n_jobs in TRIALS:
        start = time.perf_counter()
        table = method(records["speed"], records["sigma"], at=range(3, 26), n_jobs=n_jobs)
        seconds = time.perf_counter() - start
        sigma, lower, upper = table.loc[15]
        print(
            f"{method.__name__}, {n_jobs} process(es): {seconds:.1f} s; at 15 m/s "
            f"{sigma:.2f} ({lower:.2f} to {upper:.2f}) m/s"
        )


if __name__ == "__main__":
    main()
