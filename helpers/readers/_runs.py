"""A campaign of OpenFAST runs, reduced to a row of statistics for each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

import numpy as np
import pandas as pd

from helpers._checks import require_positive, warn
from helpers._parallel import for_each
from helpers.fatigue import equivalent_load
from helpers.readers._1_bytes import Paths
from helpers.readers._hub_wind import WIND_CHANNELS, HubWind, find_hub_wind, report_winds
from helpers.readers._openfast import read_output, valid_channels
from helpers.readers._run_files import run_files

_ENDINGS = "max", "min", "del"


@dataclass(frozen=True)
class _Run:
    statistics: dict[str, float]
    wind: HubWind
    seconds: float
    units: dict[str, str]  # of the loads, by channel


def read_runs(
    path: Paths,
    loads: str | Sequence[str],
    *,
    wind: str | None = None,
    heights: Mapping[str, float] | None = None,
    skip: float = 0.0,
    duration: float = 600.0,
    m: float = 10.0,
    n_jobs: int = 1,
) -> pd.DataFrame:
    """Reduce OpenFAST runs to the table of winds and loads that chapters 3 and 4 take.

    Parameters
    ----------
    path : path, or list of paths
        Files, patterns or folders. Of a folder's ``.out`` and ``.outb`` files, those of
        a run's modules are passed over, and binary is preferred to text.
    loads : str or list of str
        Channels, such as ``"RootMyc1"``.
    wind : str, optional
        The channel of the wind at the hub. By default it is ``WindHubVelX``, or FAST 7's
        ``WindVxi`` or ``uWind``. Failing those it is ``Wind1VelX``, which is at the hub
        only if InflowWind's first point is. A choice among several such points, an
        average over the rotor's disc, or different channels in different runs gives a
        warning.
    heights : mapping, optional
        Two or more wind channels and their heights in m, from which to find the shear.
    skip : float
        The seconds of start-up to leave out, from each file's first time.
    duration : float
        The seconds that each run should last after that. Another length gives a warning,
        and is not cut.
    m : float
        The Wöhler exponent of the damage-equivalent loads, at one cycle a second.
    n_jobs : int
        How many processes to use.

    Returns
    -------
    DataFrame
        A row for each file: the wind's ``speed``, ``sigma`` and any ``shear``, and for
        each load ``<name>_max``, ``<name>_min`` and the damage-equivalent ``<name>_del``.
        ``.attrs["wind"]`` names the wind's channel, or several with commas between them.
        ``.attrs["duration"]`` is the runs' length in s, without the start-up.
        ``.attrs["units"]`` has the unit of each load's columns.

    Raises
    ------
    ValueError
        If any run is truncated, has diverged, or differs from the rest in length or units.
        The message names each of them.
    """
    require_positive(m, "m")
    require_positive(duration, "duration")
    if not skip >= 0 or (heights is not None and len(set(heights.values())) < 2):
        raise ValueError("skip cannot be negative, and heights needs two different heights")
    for name, height in (heights or {}).items():
        require_positive(height, f"the height of {name}")
    channels = [loads] if isinstance(loads, str) else list(loads)
    files = run_files(path, channels, [wind] if wind else WIND_CHANNELS)

    def attempt(file: Path) -> _Run | str:
        try:
            return _reduce(file, channels, wind, heights or {}, skip, m)
        except ValueError as error:
            return str(error)

    outcomes = dict(zip(files, for_each(attempt, files, n_jobs, "runs"), strict=True))
    runs = {str(file): run for file, run in outcomes.items() if isinstance(run, _Run)}
    faults = [fault for fault in outcomes.values() if isinstance(fault, str)]
    if faults := faults + _unlike_the_rest(runs):
        shown = "\n".join(faults[:20] + ["and more"] * (len(faults) > 20))
        raise ValueError(
            f"{len(faults)} run(s) cannot be used; mend or move them:\n{shown}"
        )
    rows = {file: run.statistics for file, run in runs.items()}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("file")
    table.attrs["wind"] = report_winds({file: run.wind for file, run in runs.items()})
    units = next(iter(runs.values())).units
    table.attrs["units"] = {f"{c}_{end}": units[c] for c in units for end in _ENDINGS}
    table.attrs["duration"] = seconds = _usual_length(runs)
    # A file may lack its first or last time step.
    if abs(seconds - duration) > min(2, 0.01 * duration):
        warn(
            f"the runs last {seconds:g} s, not {duration:g}, and a return period depends "
            "on that; leave out any start-up with skip=, or if the length is meant, pass "
            f"duration={seconds:g} here and to the functions of helpers.extremes"
        )
    return table


def _spelled(units: Mapping[str, str]) -> str:
    """Versions of OpenFAST differ in how they write one unit."""
    return str([unit.replace("·", "-").lower() for unit in units.values()])


def _usual_length(runs: Mapping[str, _Run]) -> float:
    return sorted(run.seconds for run in runs.values())[len(runs) // 2]


def _unlike_the_rest(runs: Mapping[str, _Run]) -> list[str]:
    """A fault for each run whose length or units are not those of most."""
    if not runs:
        return []
    seconds = _usual_length(runs)
    units = pd.Series([_spelled(run.units) for run in runs.values()]).mode()[0]
    faults = []
    for file, run in runs.items():
        if abs(run.seconds - seconds) > 0.002 * seconds:
            faults.append(
                f"{file}: has {run.seconds:g} s, and most runs {seconds:g}; "
                "is it truncated?"
            )
        elif _spelled(run.units) != units:
            faults.append(
                f"{file}: has the units {_spelled(run.units)}, and most runs {units}"
            )
    return faults


def _reduce(
    file: Path,
    loads: list[str],
    wind: str | None,
    heights: Mapping[str, float],
    skip: float,
    m: float,
) -> _Run:
    run = read_output(file)
    valid = valid_channels(run)
    hub = HubWind(wind) if wind else find_hub_wind(valid, heights)
    if hub is None:
        raise ValueError(
            f"{file}: has no channel of the hub's wind, such as 'WindHubVelX' or "
            "'Wind1VelX'; add one to InflowWind's outputs, or name another with wind=, "
            f"such as {_most_like('WindVel', valid)}"
        )
    needed = list(dict.fromkeys([hub.channel, *loads, *heights]))
    _require_channels(file, run, needed)
    units = {name: run.attrs["units"][name] for name in loads}
    run = run.loc[run.index >= run.index[0] + skip - 1e-6, needed]
    if len(run) < 2:
        raise ValueError(f"{file}: nothing is left after skip={skip:g} s")
    if not np.isfinite(run.to_numpy()).all():
        raise ValueError(f"{file}: has NaN or infinite values, so the run has diverged")
    seconds = round(float(run.index[-1] - run.index[0]), 6)
    row = {"speed": run[hub.channel].mean(), "sigma": run[hub.channel].std(ddof=0)}
    if heights:
        profile = np.log(run[list(heights)].mean())
        row["shear"] = np.polyfit(np.log(list(heights.values())), profile, 1)[0]
    for name in loads:
        row |= {f"{name}_max": run[name].max(), f"{name}_min": run[name].min()}
        row[f"{name}_del"] = equivalent_load(run[name], m=m, n_eq=seconds)
    return _Run(row, hub, seconds, units)


def _require_channels(file: Path, run: pd.DataFrame, needed: list[str]) -> None:
    valid = valid_channels(run)
    for name in needed:
        if name not in run:
            like = _most_like(name, valid)
            raise ValueError(
                f"{file}: has no channel {name!r}; name another, such as {like}"
            )
        if name not in valid:
            raise ValueError(f"{file}: OpenFAST marks {name!r} as invalid; name another")


def _most_like(name: str, channels: list[str]) -> list[str]:
    return get_close_matches(name, channels, 5, 0.3) or channels[:5]
