"""The book's data as tables: measured wind, simulated loads and stored results.

Nothing is downloaded. The book's data page gives the source and licence of each.
"""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from helpers._checks import require_count

__all__ = [
    "campaign",
    "campaign_sample",
    "design_campaign",
    "example_run",
    "half_hour",
    "mast",
    "mast_loads",
    "openfast_runs",
    "power_curve",
    "sample_folder",
    "second_site",
    "stored_result",
]

# A wheel carries the data inside the package; a checkout keeps it beside the package.
_PACKAGED = Path(__file__).parent / "_data"
_FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parents[1] / "data"

# The campaign's responses, and the steps to which they are rounded.
_LOAD_STEPS = {
    "tip_deflection_max": 0.005,
    "root_oop_max": 0.005,
    "root_ip_max": 0.005,
    "tower_ss_max": 0.02,
}


def mast() -> pd.DataFrame:
    """Ten-minute records from a met mast, January 2016 to November 2017.

    These are measurements, but their publisher, BrightWind, calls them *modified* and
    gives neither the true place nor the time zone. Iced and still cups are left out.

    Returns
    -------
    DataFrame
        Indexed by the logger's time. ``speed``, ``sigma`` and ``gust`` are the mean,
        standard deviation and maximum at 80 m, in m/s. ``direction`` is where the wind
        comes from at 38 m, in degrees. ``shear`` is the exponent of the power law
        through ``speed_40m``, ``speed_60m`` and ``speed``. ``temperature`` is at 2 m,
        in °C.
    """
    records = pd.read_csv(_FOLDER / "mast.csv.gz", index_col="time", parse_dates=True)
    log_speeds = np.log(records[["speed_40m", "speed_60m", "speed"]].to_numpy())
    records.insert(4, "shear", np.polyfit(np.log([40, 60, 80]), log_speeds.T, 1)[0])
    return records


def second_site() -> pd.DataFrame:
    """A year's worth of ten-minute records from the examples of DTU's PyWake.

    The publisher gives no place, height or times, and does not say how the records
    were obtained. They look measured, and are in their original order.

    Returns
    -------
    DataFrame
        ``speed`` and ``sigma`` in m/s, and ``direction`` in degrees.
    """
    return pd.read_csv(_FOLDER / "second_site.csv.gz")


def half_hour() -> pd.DataFrame:
    """Thirty measured minutes of raw wind at 20 Hz, from a sonic anemometer.

    They are from the tests of fluxpart, by the US Department of Agriculture, which give
    no place, height or time zone. The wind is light and gusty.

    Returns
    -------
    DataFrame
        Indexed by the start of each sample, from 12:45 on 7 June 2012. ``speed`` is the
        horizontal speed in m/s.
    """
    samples = pd.read_csv(_FOLDER / "half_hour.csv.gz")
    times = pd.date_range("2012-06-07 12:45", periods=len(samples), freq="50ms")
    return samples.set_axis(times.rename("time"))


def campaign(response: str) -> pd.DataFrame:
    """The simulated load campaign of the NREL 5 MW turbine, as counts.

    It is design load case 1.1: Rayleigh wind with a mean of 10 m/s, between 3 and 25 m/s,
    with the normal turbulence of class B and a shear exponent of 0.2.

    Parameters
    ----------
    response : {"tip_deflection_max", "root_oop_max", "root_ip_max", "tower_ss_max"}
        A column of `helpers.simulation.turbine_loads`.

    Returns
    -------
    DataFrame
        ``count`` runs had a mean wind within 0.5 m/s of ``speed``, and a ten-minute
        maximum that rounds to ``load``, in m or MN·m. The rows are in order of load.
    """
    if response not in _LOAD_STEPS:
        raise ValueError(f"response must be one of {list(_LOAD_STEPS)}, got {response!r}")
    return _counts_of(response).copy()


@cache
def _counts_of(response: str) -> pd.DataFrame:
    """Kept, because a study draws hundreds of campaigns."""
    counts = pd.read_csv(_FOLDER / "loads" / "campaign.csv.gz")
    counts = counts[counts.pop("response") == response]
    return counts.sort_values(["load", "speed"], ignore_index=True)


def campaign_sample(response: str, n: int, *, seed: int = 0) -> pd.DataFrame:
    """The ``speed`` and ``load`` of `n` runs, drawn from `campaign` without replacement.

    Both are spread evenly over their rounding, so that no two values are the same.
    Each response is stored apart, so the rows of two responses are not the same runs.
    With one `seed` they are still correlated; for independent samples, use two seeds.
    """
    counts = campaign(response)
    ends = counts["count"].cumsum().to_numpy()
    require_count(n, "n")
    if n > ends[-1]:
        raise ValueError(
            f"the campaign has only {ends[-1]:,} runs; ask for fewer than {n:,}"
        )
    rng = np.random.default_rng(seed)
    rows = np.searchsorted(ends, rng.choice(ends[-1], n, replace=False), side="right")
    spread = rng.uniform(-0.5, 0.5, (n, 2)) * [1, _LOAD_STEPS[response]]
    return counts.loc[rows, ["speed", "load"]].reset_index(drop=True) + spread


def design_campaign(response: str, n_seeds: int, *, seed: int = 0) -> pd.DataFrame:
    """A campaign as a design office would run it, drawn from `campaign`.

    Returns
    -------
    DataFrame
        The ``nominal`` speed and the ``load`` of `n_seeds` runs at each of 4, 6, …, 24 m/s.
        Each is drawn, with replacement, from the runs within 1 m/s of its speed. With one
        `seed`, a larger campaign begins with the runs of a smaller one.
    """
    require_count(n_seeds, "n_seeds")
    counts, speeds = campaign(response), np.arange(4, 25, 2)
    draws = np.random.default_rng(seed).random((n_seeds, len(speeds), 2))
    loads = (draws[..., 0] - 0.5) * _LOAD_STEPS[response]
    for i, speed in enumerate(speeds):
        near = counts[counts["speed"].between(speed - 1, speed + 1)]
        ends = near["count"].cumsum().to_numpy()
        rows = np.searchsorted(ends, draws[:, i, 1] * ends[-1], side="right")
        loads[:, i] += near["load"].to_numpy()[rows]
    return pd.DataFrame({"nominal": np.tile(speeds, n_seeds), "load": loads.ravel()})


def mast_loads() -> pd.DataFrame:
    """Simulated loads of the NREL 5 MW turbine in the measured wind of `mast`.

    Returns
    -------
    DataFrame
        The records from 3 to 25 m/s, with their ``speed``, ``sigma`` and ``shear``, and
        the columns of `helpers.simulation.turbine_loads` from one run for each. The
        speed at 80 m stands for that at the hub.
    """
    loads = pd.read_csv(
        _FOLDER / "loads" / "mast.csv.gz", index_col="time", parse_dates=True
    )
    return mast().loc[loads.index, ["speed", "sigma", "shear"]].join(loads)


def example_run() -> pd.DataFrame:
    """One simulated run, as `helpers.simulation.turbine_series` returns it.

    The mean wind is 12 m/s, with the normal turbulence of class B and a shear of 0.2.
    """
    return pd.read_csv(_FOLDER / "loads" / "example.csv.gz", index_col="time")


def openfast_runs() -> pd.DataFrame:
    """A design office's campaign: the onshore NREL 5 MW turbine, simulated in OpenFAST.

    It is design load case 1.1, with six seeds at each of 4, 6, …, 24 m/s. The wind is
    TurbSim's, with a shear exponent of 0.2, and is scaled so that every run has the
    normal turbulence of class B at the hub. Four of the output files are in
    ``sample_folder() / "openfast"``.

    Returns
    -------
    DataFrame
        A row for each ten-minute run. ``nominal`` is the mean wind speed that was asked
        for, and ``seed`` numbers the runs at that speed; no two runs share their random
        numbers. ``speed`` and ``sigma`` are the mean and standard deviation of the run's
        wind at the hub, in m/s. The rest are the columns of
        `helpers.simulation.turbine_loads`, in m and MN·m.
    """
    return pd.read_csv(_FOLDER / "loads" / "openfast.csv")


def power_curve() -> pd.Series:
    """The steady power in MW of the simulated NREL 5 MW turbine, by wind speed.

    It is computed from 5 to 25 m/s, and joined by a line to zero at the cut-in speed.
    """
    steady = stored_result("turbine-steady").query("quantity == 'power'")
    speeds = pd.Index([3, *steady["speed"]], name="speed")
    return pd.Series([0, *steady["model"]], speeds, name="power")


def sample_folder() -> Path:
    """The folder of small example files, on which to try `helpers.readers`."""
    return _FOLDER / "sample"


def stored_result(name: str) -> pd.DataFrame:
    """A table that is stored because it is slow to compute, or needs data from elsewhere.

    Parameters
    ----------
    name : str
        The book's data page lists the names, with the command that computes each.
    """
    paths = {path.stem: path for path in sorted((_FOLDER / "results").glob("*.csv"))}
    if name not in paths:
        raise ValueError(f"no stored result is named {name!r}; choose from {list(paths)}")
    return pd.read_csv(paths[name])


def _exercise_keys() -> dict[str, Any]:
    """The answers and hints for `helpers.course`."""
    return tomllib.loads((_FOLDER / "exercises.toml").read_text(encoding="utf-8"))


def _turbine_table(name: str) -> pd.DataFrame:
    """One of the NREL 5 MW turbine's tables, for `helpers.simulation`."""
    return pd.read_csv(_FOLDER / "nrel5mw" / f"{name}.csv")
