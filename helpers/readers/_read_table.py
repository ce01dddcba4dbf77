"""The one pass from a campaign's files to a table, through the numbered steps."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from helpers._checks import require_count, warn
from helpers.readers._1_bytes import Paths, Text, expand, read_bytes, require_size, texts_of
from helpers.readers._3_layout import Layout, decimal_mark, find_layout, warn_of_mark
from helpers.readers._3_layout_of_time import time_columns
from helpers.readers._3_rows import read_rows
from helpers.readers._4_numbers import Marks, Missing, to_numbers, without_missing
from helpers.readers._4_stamps import split_stamps, written_stamps
from helpers.readers._5_sources import NoSuchRowsError, Where, chosen_rows
from helpers.readers._5_table import Part, part_of, table_of, units_of

_LONGEST_HEADING = 20_000  # bytes


@dataclass(frozen=True)
class Options:
    time: list[str] | None  # None for a table without times, and empty to find them
    missing: Missing
    where: Where
    decimal: str | None
    encoding: str | None
    sheet: str | None
    header: int | None


def read_table(
    path: Paths,
    *,
    time: str | Sequence[str] | Literal[False] | None = None,
    dayfirst: bool | None = None,
    missing: Marks | Mapping[str, Marks] = (),
    flags: bool = True,
    header: int | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    where: Mapping[str, str | float] | None = None,
) -> pd.DataFrame:
    """Read a logger's text files, workbooks or Parquet files, and find their layout.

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
    missing : list of numbers and words, or dict
        Further marks of a missing value. ``{"gust": [99]}`` holds for one column alone.
    flags : bool
        Whether the usual flags, such as 9999 and -999, count as missing. One does so
        only where it lies well beyond its column's other values.
    header : int, optional
        The line of the names, counted from 1, if the wrong one is taken.
    decimal : {".", ","}, optional
        The decimal mark. By default it is found from the file.
    encoding : str, optional
        Such as ``"cp1250"``, for a code page that is not Western or Cyrillic.
    sheet : str, optional
        A workbook's sheet. By default it is the longest that holds a table.
    where : dict, optional
        Keep only the rows with these values, as in ``{"Turbine": "T01"}``, from a table
        of several turbines or masts. Those columns are left out.

    Returns
    -------
    DataFrame
        Numbers under the file's own names, in order of time. Repeated times are kept.
        The index has no time zone if the stamps have none, their offset if they have
        one, and UTC if the offset changes. Times are never shifted within their interval.
        ``.attrs["units"]`` holds the units that the file gives. None is converted.

    Raises
    ------
    ValueError
        With the file, the line and the remedy.
    """
    if decimal not in (None, ".", ",") or dayfirst not in (None, True, False):
        raise ValueError("decimal must be '.' or ',', and dayfirst True or False")
    if header is not None:
        require_count(header, "header")
    columns = (
        None if time is False else [time] if isinstance(time, str) else list(time or [])
    )
    options = Options(
        columns, Missing(missing), where or {}, decimal, encoding, sheet, header
    )

    files = expand(path)
    name = str(files[0]) if len(files) == 1 else f"{files[0]} and {len(files) - 1} more"
    try:
        parts = _read_parts(name, files, options)
        table = table_of(name, parts, time is not False, dayfirst)
        table = without_missing(name, table, options.missing, flags)
    except MemoryError:
        raise ValueError(
            f"{name}: does not fit in this computer's memory; read it in parts, or export "
            "fewer columns"
        ) from None
    table.attrs["units"] = units_of(name, table, parts)
    return table


def _read_parts(name: str, files: list[Path], options: Options) -> list[Part]:
    require_size(name, sum(file.stat().st_size for file in files))
    parts, starts, size = [], set(), 0
    failures, unmatched = [], []
    for file in files:
        data = read_bytes(file)
        require_size(name, size := size + len(data))
        try:
            parts.append(_read_part(str(file), data, options))
            starts.add(data[:_LONGEST_HEADING])
        except NoSuchRowsError as error:
            unmatched.append(error)
        except ValueError as error:
            if len(data) > _LONGEST_HEADING:
                raise
            failures.append((file, data.rstrip(), error))
    if unmatched and not parts:
        raise unmatched[0]
    for file, data, failure in failures:
        # A logger that recorded nothing writes the same heading as in its other files.
        if not any(start.startswith(data) for start in starts):
            raise failure
        warn(f"{file}: has no records, and was left out")
    return parts


def _read_part(name: str, data: bytes, options: Options) -> Part:
    texts = texts_of(name, data, options.encoding, options.sheet)
    text, layout, time_places = _longest_table(texts, options)
    decimal = options.decimal or decimal_mark(text, layout)
    cells = read_rows(text, layout, time_places, decimal, options.missing.words())
    cells = chosen_rows(text, layout, cells, options.where)

    stamps, fields = np.full(len(cells), "", object), pd.DataFrame(index=range(len(cells)))
    if time_places:
        stamps[:] = written_stamps(text, layout, cells, time_places)
        fields = split_stamps(stamps.tolist())
    columns = {
        place: to_numbers(cells[place], decimal, options.missing.words(layout.names[place]))
        for place in map(int, cells.columns.difference(time_places))
    }

    part = part_of(text, layout, cells, columns, stamps, fields)
    for column in columns.values():
        if column.ambiguous and not options.decimal:
            warn_of_mark(text, column.ambiguous, decimal)
    return part


def _longest_table(texts: list[Text], options: Options) -> tuple[Text, Layout, list[int]]:
    """The text, its layout and its columns of time. Only a workbook has several texts."""
    wanted, dated = options.time or [], options.time is not None
    tables, errors = [], []
    for text in sorted(texts, key=lambda text: -len(text.lines)):
        try:
            layout = find_layout(text, wanted, dated, options.header)
            tables.append(
                (text, layout, time_columns(text, layout, wanted) if dated else [])
            )
        except ValueError as error:
            errors.append(error)
    if not tables:
        raise errors[0]
    if len(tables) > 1:
        warn(
            f"{tables[0][0].name}: this is the longest of {len(tables)} sheets with a "
            "table, and the others were not read; choose one with sheet="
        )
    return tables[0]
