"""Read a campaign's files into one table of numbers."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from helpers._checks import require_count, warn
from helpers.readers._calendar import AmbiguousOrderError, times_of
from helpers.readers._files import Paths, expand, read_bytes, require_size
from helpers.readers._numbers import FLAGS, MISSING_WORDS, flags_in, number
from helpers.readers._one_file import Options, Part, read_part

_LONGEST_HEADING = 20_000  # bytes


def read_table(
    path: Paths,
    *,
    time: str | Sequence[str] | Literal[False] | None = None,
    dayfirst: bool | None = None,
    missing: Iterable[float | str] | float | str = (),
    flags: bool = True,
    header: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a logger's text files or workbooks, and find their layout from their content.

    Whatever is left out, sorted or guessed is reported in a warning. The book's page on
    reading files lists the forms that are understood, and the limits of size.

    Parameters
    ----------
    path : path, or list of paths
        Files, folders or patterns such as ``"mast/*.txt"``. Several files are joined.
    time : str, list of str or False, optional
        The column of times, or the columns that make them up, from the largest unit down,
        and last any column of offsets from UTC. By default it is the first with dates.
        False reads a table that has no times.
    dayfirst : bool, optional
        Whether 01/02/2024 is in February. By default the values and their steps decide.
    missing : list of numbers and words
        Further marks of a missing value.
    flags : bool
        Whether the usual flags, such as 9999 and -999, are missing values. They are so
        only where they lie clear of their column's other values.
    header : int, optional
        The line of the names, counted from 1, if the wrong one is taken.
    decimal : {".", ","}, optional
    encoding : str, optional
        Such as ``"cp1250"``, for a code page that is not Western or Cyrillic.
    sheet : str, optional
        A workbook's sheet. By default it is the longest that holds a table.

    Returns
    -------
    DataFrame
        Numbers under the file's own names, in order of time. Repeated times are kept.
        The index has no time zone if the stamps have none, their offset if they have
        one, and UTC if the offset changes. Times are never shifted within their interval.

    Raises
    ------
    ValueError
        With the file, the line and the remedy.
    """
    if decimal not in (None, ".", ",") or dayfirst not in (None, True, False):
        raise ValueError("decimal must be '.' or ',', and dayfirst True or False")
    if header is not None:
        require_count(header, "header")
    marks = (
        [missing] if isinstance(missing, str | float | int | np.number) else list(missing)
    )
    words = {mark.strip().casefold() for mark in marks if isinstance(mark, str)}
    values = [number(m.replace(",", "."), ".") if isinstance(m, str) else m for m in marks]
    columns = (
        None if time is False else [time] if isinstance(time, str) else list(time or [])
    )
    options = Options(columns, MISSING_WORDS | words, decimal, encoding, sheet, header)

    files = expand(path)
    name = str(files[0]) if len(files) == 1 else f"{files[0]} and {len(files) - 1} more"
    parts = _read_parts(name, files, options)
    if time is False:
        table = _joined([part.values for part in parts], parts).reset_index(drop=True)
    else:
        table = _in_order(name, parts, _times(parts, dayfirst))
    return _without_missing(name, table, [v for v in values if v is not None], flags)


def _read_parts(name: str, files: list[Path], options: Options) -> list[Part]:
    require_size(name, sum(file.stat().st_size for file in files))
    parts, starts, failures, size = [], set(), [], 0
    for file in files:
        data = read_bytes(file)
        require_size(name, size := size + len(data))
        try:
            parts.append(read_part(file, data, options))
            starts.add(data[:_LONGEST_HEADING])
        except ValueError as error:
            if len(data) > _LONGEST_HEADING:
                raise
            failures.append((file, data.rstrip(), error))
    for file, data, failure in failures:
        # A logger that recorded nothing writes the same heading as in its other files.
        if not any(start.startswith(data) for start in starts):
            raise failure
        warn(f"{file}: has no records, and was left out")
    return parts


def _times(parts: list[Part], dayfirst: bool | None) -> list[pd.DatetimeIndex]:
    try:
        return [times_of(part.fields, dayfirst, part.describe) for part in parts]
    except AmbiguousOrderError:
        if len(parts) == 1:
            raise
    # A file of one day cannot tell its own order, but its neighbours can.
    starts = np.cumsum([0, *(len(part.values) for part in parts)])

    def describe(i: int) -> str:
        which = int(np.searchsorted(starts, i, "right")) - 1
        return parts[which].describe(i - starts[which])

    fields = pd.concat([part.fields for part in parts]).astype({"orders": "category"})
    times = times_of(fields, dayfirst, describe)
    return [times[a:b] for a, b in pairwise(starts)]


def _joined(tables: list[pd.DataFrame], parts: list[Part]) -> pd.DataFrame:
    if len(tables) == 1:
        return tables[0]
    table = pd.concat(tables)
    for part in parts:
        if absent := [name for name in table if name not in part.values]:
            warn(f"{part.name}: lacks the columns {absent}, which other files have")
            break
    for name in table.columns:
        units = {part.units[name]: part.name for part in parts if part.units.get(name)}
        if len(units) > 1:
            warn(f"column {name!r} has different units, and was not converted: {units}")
    return table


def _in_order(name: str, parts: list[Part], times: list[pd.DatetimeIndex]) -> pd.DataFrame:
    zones = {index.tz: part for index, part in zip(times, parts, strict=True)}
    if len(zones) > 1:
        if None in zones:
            raise ValueError(
                f"{zones[None].describe(0)} has no offset from UTC, and other files' times "
                "have; read them apart, and join them after tz_localize"
            )
        times = [index.tz_convert("UTC") for index in times]
    for part, index in zip(parts, times, strict=True):
        if not index.is_monotonic_increasing:
            back = np.flatnonzero(index[1:] < index[:-1]) + 1
            warn(
                f"{part.describe(back[0])} is earlier than the row before it; the rows "
                f"were sorted, as the time goes back {len(back)} time(s)"
            )
    order = sorted(range(len(parts)), key=lambda i: times[i].min())
    table = _joined([parts[i].values.set_axis(times[i]) for i in order], parts)
    if len(parts) > 1 and not table.index.is_unique:
        table = _without_overlap(name, table, [len(times[i]) for i in order])
    if not table.index.is_monotonic_increasing:
        table = table.sort_index(kind="stable")
    if not table.index.is_unique:
        repeated = table.index[table.index.duplicated()]
        warn(
            f"{name}: kept {len(repeated)} row(s) with a repeated time, the first "
            f"{repeated[0]}"
        )
    return table


def _without_overlap(name: str, table: pd.DataFrame, lengths: list[int]) -> pd.DataFrame:
    """Successive downloads of a logger often share rows."""
    rows = pd.util.hash_pandas_object(table).to_numpy()
    source = pd.Series(np.repeat(np.arange(len(lengths)), lengths))
    copies = (source != source.groupby(rows).transform("first")).to_numpy()
    if copies.any():
        warn(f"{name}: dropped {copies.sum()} row(s) that an earlier file also has")
    return table[~copies]


def _without_missing(
    name: str, table: pd.DataFrame, marks: list[float], flags: bool
) -> pd.DataFrame:
    counts: Counter[str] = Counter()
    columns = {}
    for column in table.columns:
        values = table[column].to_numpy()
        absent = ~np.isfinite(values)
        counts["empty or a word"] += int(absent.sum())
        others = values[~np.isin(values, marks)] if marks else values
        clear, suspects = flags_in(others, FLAGS if flags else ())
        for mark in {*marks, *clear}:
            found = values == mark
            counts[f"flagged {mark:g}"] += int(found.sum())
            absent |= found
        for mark in suspects:
            warn(
                f"{name}: {mark:g} in column {column!r} was kept, as it may be a real "
                f"value; pass missing=[{mark:g}] if it is a flag"
            )
        columns[column] = np.where(absent, np.nan, values)
    if counts := +counts:
        kinds = ", ".join(f"{count} {kind}" for kind, count in counts.items())
        warn(f"{name}: {counts.total()} value(s) are missing, and are now NaN: {kinds}")
    return pd.DataFrame(columns, table.index, copy=False)
