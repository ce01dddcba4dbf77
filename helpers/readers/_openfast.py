"""The output of FAST and OpenFAST: one run's time series, or a folder's statistics."""

import re
import struct
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
from openfast_io.FAST_output_reader import load_binary_output

from helpers._checks import require_positive, warn
from helpers._parallel import for_each
from helpers.fatigue import equivalent_load
from helpers.readers._files import Paths, Text, as_text, expand, read_bytes, require_size

_CUT_SHORT = "the file is truncated; copy it again, or run the case again"
_HUB_WINDS = ("Wind1VelX", "WindVxi", "uWind", "WindHubVelX", "RtVAvgxh")
# Modules write to names such as run.MD.out and run.AD.Blade1.out.
_MODULE = re.compile(r"\.(AD|ED|BD|MD|MAP|SD|HD|SrvD|IfW|SeaSt|FEAM|IceD|FVW|UA)\d*(\.|$)")
_BARE_EXPONENT = re.compile(rb"(?<=\d)(?=[+-]\d{3}\b)")  # Fortran writes 1.2-100
_HEADER_LINES, _RUN_SECONDS = 100, 600


def read_openfast(path: str | PathLike[str]) -> pd.DataFrame:
    """Read a text (``.out``) or binary (``.outb``) output file of FAST or OpenFAST.

    Returns
    -------
    DataFrame
        Indexed by the time in s, with a column for each channel. Values are in the file's
        own units, which are in ``.attrs["units"]``. A channel that is listed twice is
        given once.

    Raises
    ------
    ValueError
        If the file is truncated. A run that stopped early but left a whole file shows
        only beside others, and `read_runs` reports that.
    """
    table = _read(Path(path).expanduser())
    if n_bad := np.sum(~np.isfinite(table.to_numpy())):
        warn(f"{path}: {n_bad} value(s) are NaN or infinite; the run may have diverged")
    return table


def read_runs(
    path: Paths,
    loads: str | Sequence[str],
    *,
    wind: str | None = None,
    heights: Mapping[str, float] | None = None,
    skip: float = 0.0,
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
        The channel of the wind at the hub. By default it is ``Wind1VelX``, or its like.
    heights : mapping, optional
        Two or more wind channels and their heights in m, from which to find the shear.
    skip : float
        The seconds of start-up to leave out, from each file's first time.
    m : float
        The Wöhler exponent of the fatigue loads, which are for one cycle a second.
    n_jobs : int
        How many processes to use.

    Returns
    -------
    DataFrame
        A row for each file: the wind's ``speed``, ``sigma`` and any ``shear``, and for
        each load ``<name>_max``, ``<name>_min`` and the fatigue load ``<name>_del``.

    Raises
    ------
    ValueError
        That names every run that is truncated, shorter than the rest, or has diverged.
    """
    require_positive(m, "m")
    if not skip >= 0 or (heights is not None and len(set(heights.values())) < 2):
        raise ValueError("skip cannot be negative, and heights needs two different heights")
    channels, files = [loads] if isinstance(loads, str) else list(loads), _run_files(path)

    def attempt(file: Path) -> dict[str, object] | str:
        try:
            return _statistics(file, channels, wind, heights or {}, skip, m)
        except ValueError as error:
            return str(error)

    outcomes = dict(zip(files, for_each(attempt, files, n_jobs, "runs"), strict=True))
    faults = [fault for fault in outcomes.values() if isinstance(fault, str)]
    rows = {str(file): row for file, row in outcomes.items() if isinstance(row, dict)}
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("file")
    if rows:
        seconds, units = table.pop("seconds"), table.pop("units")
        usual = seconds.quantile(0.5, interpolation="higher")
        for file, own in seconds[(seconds - usual).abs() > 0.002 * usual].items():
            faults.append(
                f"{file}: has {own:g} s, and most runs {usual:g}; is it truncated?"
            )
        for file, own in units[units != units.mode()[0]].items():
            faults.append(f"{file}: has the units {own}, and most runs {units.mode()[0]}")
    if faults:
        shown = "\n".join(faults[:20] + ["and more"] * (len(faults) > 20))
        raise ValueError(
            f"{len(faults)} run(s) cannot be used; mend or move them:\n{shown}"
        )
    if abs(usual - _RUN_SECONDS) > 2:
        warn(
            f"the runs last {usual:g} s, and return periods are for ten-minute maxima; "
            "leave out any start-up with skip="
        )
    return table


def _run_files(path: Paths) -> list[Path]:
    files = [file for file in expand(path) if file.suffix.lower() in (".out", ".outb")]
    if not files:
        raise ValueError(f"there is no .out or .outb file at {path}; check the folder")
    runs = {
        file.with_suffix(""): file for file in sorted(files, key=lambda f: len(f.suffix))
    }
    return sorted(file for run, file in runs.items() if not _MODULE.search(run.name))


def _statistics(
    file: Path,
    loads: list[str],
    wind: str | None,
    heights: Mapping[str, float],
    skip: float,
    m: float,
) -> dict[str, object]:
    run = _read(file)
    wind = wind or next((name for name in _HUB_WINDS if name in run), _HUB_WINDS[0])
    needed = list(dict.fromkeys([wind, *loads, *heights]))
    for name in needed:
        if name not in run:
            like = get_close_matches(name, list(run.columns), 5, 0.3)
            raise ValueError(
                f"{file}: has no channel {name!r}; name another, such as {like}"
            )
        # The library cuts a unit's brackets off, even where it has none.
        if run.attrs["units"][name].upper() in ("INVALID", "NVALI"):
            raise ValueError(f"{file}: OpenFAST marks {name!r} as invalid; name another")
    units = str([run.attrs["units"][name].replace("·", "-").lower() for name in loads])
    run = run.loc[run.index >= run.index[0] + skip - 1e-6, needed]
    if len(run) < 2:
        raise ValueError(f"{file}: nothing is left after skip={skip:g} s")
    if not np.isfinite(run.to_numpy()).all():
        raise ValueError(f"{file}: has NaN or infinite values, so the run has diverged")
    seconds = run.index[-1] - run.index[0]
    row = {"speed": run[wind].mean(), "sigma": run[wind].std(ddof=0)}
    if heights:
        profile = np.log(run[list(heights)].mean())
        row["shear"] = np.polyfit(np.log(list(heights.values())), profile, 1)[0]
    for name in loads:
        row |= {f"{name}_max": run[name].max(), f"{name}_min": run[name].min()}
        row[f"{name}_del"] = equivalent_load(run[name], m=m, n_eq=seconds)
    return {**row, "seconds": seconds, "units": units}


def _read(path: Path) -> pd.DataFrame:
    require_size(path, path.stat().st_size)
    with path.open("rb") as file:
        start = file.read(12)
    is_binary = start[:2] in (b"\1\0", b"\2\0", b"\3\0", b"\4\0")
    values, names, units = _binary(path, start) if is_binary else _text(path)
    if not len(values):
        raise ValueError(f"{path}: there are no time steps, so {_CUT_SHORT}")
    table = pd.DataFrame(values[:, 1:], pd.Index(values[:, 0], name="time"), names[1:])
    table = table.loc[:, ~table.columns.duplicated()]
    table.attrs["units"] = dict(zip(names[1:], units[1:], strict=True))
    return table


def _binary(path: Path, start: bytes) -> tuple[np.ndarray, list[str], list[str]]:
    try:
        n_channels, n_times = struct.unpack_from("<ii", start, 4 if start[0] == 4 else 2)
        # The library would trust these two numbers, however large.
        if min(n_channels, n_times) >= 0 and 2 * n_channels * n_times < path.stat().st_size:
            values, info, _ = load_binary_output(path)
            return values, info["attribute_names"], info["attribute_units"]
    except struct.error:
        pass
    raise ValueError(f"{path}: {_CUT_SHORT}")


def _text(path: Path) -> tuple[np.ndarray, list[str], list[str]]:
    """The library's reader of text knows only one encoding and one length of header."""
    text = as_text(str(path), read_bytes(path))
    head = [line.decode().split() for line in text.lines[:_HEADER_LINES]]
    top = next((i for i, row in enumerate(head) if len(row) > 1 and row[0] == "Time"), None)
    if top is None:
        raise text.error(
            None,
            "no row of channels starts with 'Time', so this is truncated or is not the "
            "output of OpenFAST; use read_table for other tables",
        )
    names, below = head[top], b"".join(text.lines[top + 1 : top + 2]).decode()
    units = [
        unit.strip().lstrip("(") for unit in below.strip().removesuffix(")").split(")")
    ]
    units = units if len(units) == len(names) else [u.strip("()") for u in below.split()]
    if len(units) != len(names) or below.split()[0][0].isdigit():
        raise text.error(top + 1, f"each channel must have a unit here, or {_CUT_SHORT}")
    rows = {i: line for i, line in enumerate(text.lines) if i > top + 1 and line.strip()}
    values = np.empty((len(rows), len(names)))
    for place, (row, line) in enumerate(rows.items()):
        cells = line.split()
        # OpenFAST ends every line, so a last one without an end may have lost digits.
        cut = row == len(text.lines) - 1 and not _ends_whole(cells, rows.get(row - 1, b""))
        if len(cells) != len(names) or cut:
            raise text.error(row, f"{len(names)} whole values are needed, so {_CUT_SHORT}")
        try:
            values[place] = cells
        except ValueError:
            values[place] = [_fortran_number(text, row, cell) for cell in cells]
    return values, names, units


def _fortran_number(text: Text, row: int, cell: bytes) -> float:
    try:
        return float(_BARE_EXPONENT.sub(b"E", cell))
    except ValueError:
        message = f"{cell.decode()!r} is not a number; widen OutFmt, and run the case again"
        raise text.error(row, message) from None


def _ends_whole(cells: list[bytes], line_before: bytes) -> bool:
    """Whether the last number is as long as the one above it."""
    above = line_before.split() or [b""]
    return len(cells[-1].lstrip(b"-")) >= len(above[-1].lstrip(b"-"))
