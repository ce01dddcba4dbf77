"""Loads of the NREL 5 MW turbine: check the input, and share out the runs."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
import pandas as pd
from joblib import Parallel, delayed, effective_n_jobs
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import threadpool_limits

from helpers._checks import Array, as_finite, require_count, warn
from helpers._labels import require_same_index

COLUMNS = (
    "tip_deflection_max",
    "root_oop_max",
    "root_ip_max",
    "tower_ss_max",
    "root_oop_mean",
    "root_oop_std",
    "root_oop_del",
)
CHANNELS = (
    "tip_deflection",
    "root_oop",
    "root_ip",
    "tower_ss",
    "thrust",
    "power",
    "rotor_speed",
    "pitch",
)
TIME_STEP = 0.08

_LIMITS = {
    "speed": (
        3,
        25,
        "the turbine is parked outside that range, so leave those records out",
    ),
    "sigma": (0, 8, "give a standard deviation in m/s, not turbulence intensity"),
    "shear": (-1, 3, "give the exponent of the power law, such as 0.2"),
}
_MOST_IN_BATCH = 2000
_TOWER_CLEARANCE = 10.5  # m, for the tip of an unbent blade


def turbine_loads(
    speed: ArrayLike,
    sigma: ArrayLike,
    shear: ArrayLike,
    *,
    seed: int | Sequence[int] | NDArray[np.integer] = 0,
    time_step: float = TIME_STEP,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """Simulate ten-minute runs of the onshore NREL 5 MW turbine. This needs numba.

    The model is a reduced one, for studying statistical methods. Do not certify a
    turbine with it. The first call in each process spends some seconds compiling.

    Parameters
    ----------
    speed : array_like
        The mean wind speed at the hub's height of 90 m, from 3 to 25 m/s.
    sigma : array_like
        Its target standard deviation in m/s. Each run's own value scatters about it.
    shear : array_like
        The exponent of the power law. A single number serves for all runs, in any of
        these three arguments.
    seed : int or array of int
        With one seed, run i takes its wind from that seed and i. With a seed for each
        run, a run is the same wherever it stands in the arrays.
    time_step : float
        In s. It must divide a minute, and be no longer than the default.
    n_jobs : int
        How many processes to use. The result does not depend on it.

    Returns
    -------
    DataFrame
        A row for each run, on the index of the inputs if they are Series. Deflection is
        in m and moments in MN·m, for blade 1. ``tip_deflection_max``, ``root_oop_max``
        (out of plane), ``root_ip_max`` (in plane) and ``tower_ss_max`` (side to side, at
        the base) are signed maxima. ``root_oop_mean``, ``root_oop_std`` and
        ``root_oop_del`` describe the out-of-plane moment; the last is its
        damage-equivalent load, with m = 10 and 600 cycles, as in `helpers.fatigue`. A run
        that diverges gives NaN, and a warning.
    """
    require_same_index(speed=speed, sigma=sigma, shear=shear, seed=seed)
    conditions, index = _conditions(speed=speed, sigma=sigma, shear=shear)
    streams = _streams(seed, len(conditions))
    _require_time_step(time_step)
    n_batches = max(effective_n_jobs(n_jobs), len(conditions) // _MOST_IN_BATCH)
    batches = np.array_split(np.arange(len(conditions)), n_batches)
    results = Parallel(n_jobs)(
        delayed(_run_batch)(conditions[rows], streams[rows], time_step) for rows in batches
    )
    loads = np.concatenate(results)
    if (diverged := np.flatnonzero(np.isnan(loads[:, 0]))).size:
        warn(
            f"{len(diverged)} run(s) diverged and are NaN, the first in row {diverged[0]}; "
            "try a shorter time_step, or a smaller sigma",
            RuntimeWarning,
        )
    _report_strikes(loads[:, 0])
    return pd.DataFrame(loads, index=index, columns=list(COLUMNS))


def turbine_series(
    speed: float,
    sigma: float,
    shear: float,
    *,
    seed: int = 0,
    heights: Sequence[float] = (40, 60, 90, 120, 150),
    time_step: float = TIME_STEP,
) -> pd.DataFrame:
    """The time series of the one run that `turbine_loads` makes from these arguments.

    Returns
    -------
    DataFrame
        Indexed by time in s. ``wind_40m`` and so on are the undisturbed wind in m/s at
        each of `heights`, in line with the hub. Then come ``tip_deflection`` in m;
        ``root_oop``, ``root_ip`` and ``tower_ss`` in MN·m; the aerodynamic ``thrust`` in
        MN; the electrical ``power`` in MW; ``rotor_speed`` in rpm; and ``pitch`` in
        degrees.
    """
    from helpers.simulation._rotor_wind import draw_noise, mast_wind

    conditions, _ = _conditions(speed=speed, sigma=sigma, shear=shear)
    if len(conditions) != 1:
        raise ValueError("turbine_series makes one run; give one speed, sigma and shear")
    _require_time_step(time_step)
    levels = as_finite(heights, "heights").ravel()
    if not len(levels) or levels.min() <= 0 or len(set(levels)) < len(levels):
        raise ValueError(f"heights must be distinct and above the ground, got {heights}")
    rng = _generator(_streams(seed, 1)[0])
    noise = draw_noise(rng)
    with threadpool_limits(1):
        out = _simulate(conditions[0], noise, time_step)
    if not out.size:
        raise RuntimeError("the run diverged; try a shorter time_step, or a smaller sigma")
    _report_strikes(out[0].max(keepdims=True))
    speed, sigma, shear = conditions[0]
    wind = mast_wind(speed, sigma, shear, noise, rng, levels, out.shape[1])
    time = pd.Index(np.round(np.arange(len(wind)) * time_step, 9), name="time")
    columns = [*(f"wind_{height:g}m" for height in levels), *CHANNELS]
    return pd.DataFrame(np.column_stack([wind, out.T]), index=time, columns=columns)


# The numerical modules are imported on first use, so that the book can do without numba.
def _simulate(condition: Array, noise: NDArray[np.float32], time_step: float) -> Array:
    from helpers.simulation import _aerodynamics, _nrel5mw, _rotor_wind, _run

    speed, sigma, shear = condition
    box = _rotor_wind.rotor_box(speed, sigma, shear, noise)
    table, turbine = _aerodynamics.force_table(), _nrel5mw.structure()
    return _run.simulate(box, speed, table, turbine, time_step)


def _run_batch(conditions: Array, streams: NDArray[np.uint64], time_step: float) -> Array:
    from helpers.simulation._rotor_wind import draw_noise
    from helpers.simulation._run import statistics

    loads = np.full((len(conditions), len(COLUMNS)), np.nan)
    with threadpool_limits(1):
        for i, condition in enumerate(conditions):
            out = _simulate(condition, draw_noise(_generator(streams[i])), time_step)
            if out.size:
                loads[i] = statistics(out)
    return loads


def _report_strikes(tip_deflection: Array) -> None:
    if n_runs := np.sum(tip_deflection > _TOWER_CLEARANCE):
        warn(
            f"in {n_runs} run(s) a blade bends far enough to strike the tower, so the "
            "loads are beyond the model; check sigma and shear"
        )


def _generator(stream: NDArray[np.uint64]) -> np.random.Generator:
    seed, place = stream.tolist()
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(place,)))


def _streams(seed: ArrayLike, n_runs: int) -> NDArray[np.uint64]:
    """For each run, its seed and its place among the runs of that seed."""
    if isinstance(seed, Integral):
        require_count(int(seed), "seed", minimum=0)
        return np.array([(seed, i) for i in range(n_runs)], np.uint64).reshape(-1, 2)
    seeds = np.asarray(seed)
    if seeds.shape != (n_runs,) or seeds.dtype.kind not in "iu" or np.any(seeds < 0):
        raise ValueError(f"seed must be one whole number from 0 up, or {n_runs} of them")
    return np.column_stack([seeds.astype(np.uint64), np.zeros(n_runs, np.uint64)])


def _conditions(**inputs: ArrayLike) -> tuple[Array, pd.Index | None]:
    """A row of speed, sigma and shear for each run, and the inputs' index if any."""
    columns = {name: as_finite(values, name) for name, values in inputs.items()}
    shapes = {name: column.shape for name, column in columns.items() if column.ndim}
    if len(set(shapes.values())) > 1 or any(len(shape) > 1 for shape in shapes.values()):
        raise ValueError(
            f"give single numbers or columns of equal length, not shapes {shapes}"
        )
    indexes = [values.index for values in inputs.values() if isinstance(values, pd.Series)]
    for name, (lowest, highest, remedy) in _LIMITS.items():
        values = columns[name].ravel()
        if (outside := values[(values < lowest) | (values > highest)]).size:
            raise ValueError(
                f"{name} must lie from {lowest} to {highest}, but {len(outside)} value(s) "
                f"do not, the first {outside[0]:g}; {remedy}"
            )
    table = np.column_stack(np.broadcast_arrays(*columns.values()))
    return table, indexes[0] if indexes else None


def _require_time_step(time_step: float) -> None:
    if not 0 < time_step <= TIME_STEP or abs(60 / time_step - round(60 / time_step)) > 1e-6:
        raise ValueError(
            f"time_step must divide a minute and be at most {TIME_STEP} s, as 0.05 does; "
            f"got {time_step}"
        )
