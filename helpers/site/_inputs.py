"""Read a site's files, and put their wind in m/s."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from helpers import readers
from helpers._checks import warn
from helpers._speed_units import IN_METRES, NOT_CONVERTED, speed_unit
from helpers.site._settings import Settings


@dataclass(frozen=True)
class Runs:
    wind: pd.DataFrame
    loads: pd.DataFrame
    units: dict[str, str]
    seconds: float


@dataclass
class Inputs:
    """`files` has a row to describe each source."""

    mast: pd.DataFrame | None = None
    other_sigmas: pd.DataFrame | None = None
    runs: Runs | None = None
    raw: pd.Series | None = None
    files: list[dict[str, object]] = field(default_factory=list)


def read_inputs(settings: Settings) -> Inputs:
    inputs = Inputs()
    if settings.mast:
        farm = {"where": settings.farm_turbine} if settings.farm_turbine else {}
        table = _read_wind({**settings.mast, **farm})
        inputs.mast = _mast_in_metres(table, settings)
        others = {name: name for name in settings.other_sigmas}
        inputs.other_sigmas = _pick(table, others, "OTHER_SIGMAS")
        inputs.files.append(_describe("mast", settings.mast["path"], table))
    if settings.runs:
        table = _read_runs(Path(settings.runs).expanduser(), settings)
        inputs.runs = _runs_of(table, settings)
        inputs.files.append(_describe("load runs", settings.runs, table))
    if isinstance(settings.raw, Mapping) and settings.raw:
        table = _read_wind(settings.raw)
        speed = _pick(table, {"speed": settings.raw_speed}, "RAW_SPEED")["speed"]
        unit = _unit_in_file(table, settings.raw_speed) or settings.speed_unit
        inputs.raw = speed * _factor(settings.raw_speed, unit)
        inputs.files.append(_describe("raw wind", settings.raw["path"], table))
    return inputs


def _read_wind(arguments: Mapping[str, Any]) -> pd.DataFrame:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", f".*{NOT_CONVERTED}")  # they will be
        try:
            return readers.read_table(**arguments)
        except ValueError as error:
            raise ValueError(str(error).replace("where=", "FARM_TURBINE=")) from None


def _pick(table: pd.DataFrame, names: Mapping[str, str], parameter: str) -> pd.DataFrame:
    if absent := [name for name in names.values() if name not in table]:
        raise KeyError(
            f"{parameter}: no column is named {absent[0]!r}; choose from {list(table)}"
        )
    return table[list(names.values())].set_axis(list(names), axis=1)


def _mast_in_metres(table: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    names = settings.mast_columns
    mast = _pick(table, names, "MAST_COLUMNS").copy()
    in_file = _unit_in_file(table, names["speed"])
    if in_file and settings.speed_unit not in (None, in_file):
        raise ValueError(
            f"SPEED_UNIT is {settings.speed_unit!r}, but the file gives {names['speed']!r} "
            f"in {in_file}; set SPEED_UNIT to None, or mend the file"
        )
    speeds = ["speed", "gust"] + ["sigma"] * (settings.sigma_is == "m/s")
    for column in mast.columns.intersection(speeds):
        unit = _unit_in_file(table, names[column]) or in_file or settings.speed_unit
        mast[column] *= _factor(names[column], unit)
    if settings.sigma_is != "m/s":
        mast["sigma"] *= mast["speed"] / (
            100 if settings.sigma_is == "TI in per cent" else 1
        )
    return mast


def _unit_in_file(table: pd.DataFrame, name: str) -> str | None:
    return speed_unit(table.attrs["units"].get(name, ""))


def _factor(name: str, unit: str | None) -> float:
    if unit not in (None, "m/s"):
        warn(f"{name!r} was converted from {unit} to m/s")
    return IN_METRES[unit or "m/s"]


def _read_runs(path: Path, settings: Settings) -> pd.DataFrame:
    if path.is_file() and path.suffix.lower() not in (".out", ".outb"):
        return readers.read_table(path, time=False)
    channels = [re.sub("_(max|min|del)$", "", name) for name in settings.run_loads]
    try:
        return readers.read_runs(
            path,
            list(dict.fromkeys(channels)) or "RootMyc1",
            wind=settings.wind_channel,
            skip=settings.start_up,
            duration=settings.run_seconds,
            m=settings.woehler_exponent,
        )
    except ValueError as error:
        hint = "The channels are set by WIND_CHANNEL and RUN_LOADS."
        raise ValueError(f"RUNS: {error}\n{hint}") from None


def _runs_of(table: pd.DataFrame, settings: Settings) -> Runs:
    names = settings.run_loads or [
        name for end in ("_max", "_del") for name in map(str, table) if name.endswith(end)
    ]
    if not names:
        raise KeyError(f"RUN_LOADS must name the loads; choose from {list(table)}")
    wind = dict(settings.run_wind)
    if wind.get("sigma") == "sigma" and "sigma" not in table:
        del wind["sigma"]  # only the expected loads need it
    units = {
        str(name): table.attrs["units"].get(name) or settings.load_unit or "run units"
        for name in names
    }
    loads = _pick(table, {name: name for name in units}, "RUN_LOADS")
    seconds = table.attrs.get("duration", settings.run_seconds)
    return Runs(_pick(table, wind, "RUN_WIND"), loads, units, seconds)


def _describe(content: str, path: object, table: pd.DataFrame) -> dict[str, object]:
    remark = ""
    if isinstance(table.index, pd.DatetimeIndex):
        remark = f"{table.index[0]:%Y-%m-%d %H:%M} to {table.index[-1]:%Y-%m-%d %H:%M}"
    elif "wind" in table.attrs:
        remark = f"wind from {table.attrs['wind']}; runs of {table.attrs['duration']:g} s"
    return {"Content": content, "Path": path, "Rows": len(table), "Remark": remark}
