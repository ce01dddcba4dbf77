"""One file's numbers and time stamps, with an account of all that was left out."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from helpers._checks import warn
from helpers.readers import _stamps, _workbook
from helpers.readers._body import read_body, require_same_names
from helpers.readers._cells import cells_of
from helpers.readers._files import Text, as_text
from helpers.readers._joining import joined_stamps
from helpers.readers._layout import Layout, find_layout
from helpers.readers._numbers import certain_marks, number, to_numbers
from helpers.readers._time_columns import is_offset, time_columns


@dataclass(frozen=True)
class Options:
    time: list[str] | None  # None for a table without times, and empty to find them
    words: Collection[str]
    decimal: str | None
    encoding: str | None
    sheet: str | None
    header: int | None


@dataclass(frozen=True)
class Part:
    name: str
    values: pd.DataFrame  # indexed by the row in the file
    stamps: np.ndarray
    fields: pd.DataFrame
    units: dict[str, str]

    def describe(self, i: int) -> str:
        return f"{self.name}, line {self.values.index[i] + 1}: {self.stamps[i]!r}"


def read_part(path: Path, data: bytes, options: Options) -> Part:
    text, layout = _find_table(str(path), data, options)
    places = [] if options.time is None else time_columns(text, layout, options.time)
    decimal = options.decimal or _decimal_mark(text, layout)
    cells = read_body(text, layout, places, decimal, options.words)
    stamps, fields = np.full(len(cells), "", object), pd.DataFrame(index=range(len(cells)))
    if places:
        stamps[:] = joined_stamps(text, layout, cells, places)
        fields = _stamps.split(stamps.tolist())
    columns = {
        place: to_numbers(cells[place], decimal, options.words)
        for place in range(len(layout.names))
        if place not in places
    }
    has_number = np.zeros(len(cells), bool)
    for values, _, _ in columns.values():
        has_number |= ~np.isnan(values)
    if places:
        is_record = (fields["orders"] != "").to_numpy()
    else:
        is_record = has_number & ~columns[layout.anchor][1]
    _account_for(text, layout, cells.index.to_numpy(), is_record, has_number, stamps)

    # A slice copies nothing, and serves where only notes at the end are left out.
    n_records = int(is_record.sum())
    kept = slice(n_records) if is_record[:n_records].all() else is_record
    table, left_out = {}, []
    for name, (place, (values, is_text, doubtful)) in zip(
        _unique_names(text, layout, list(columns)), columns.items(), strict=True
    ):
        n_numbers, is_text = np.sum(is_record & ~np.isnan(values)), is_text & is_record
        if is_text.any():
            row, example = (
                cells.index[is_text.argmax()],
                cells[place].iloc[is_text.argmax()],
            )
            if n_numbers >= is_text.sum():
                raise text.error(
                    row,
                    f"{example!r} in column {name!r} is not a number; mend it, or pass "
                    f"missing=[{example!r}] if it marks a missing value",
                )
            hint = "; if the times are local, name it too in time="
            is_zone = bool(places) and is_offset(layout, place)
            left_out.append(f"{name!r} ({example!r}{hint if is_zone else ''})")
        elif n_numbers or layout.names[place]:
            table[name] = values[kept]
            if doubtful and not options.decimal:
                _warn_of_mark(text, doubtful, decimal)
    if left_out:
        warn(f"{text.name}: left out columns of text: {', '.join(left_out)}")
    if not table:
        raise text.error(
            layout.first, "no column holds numbers; remove any units from the cells"
        )
    units = dict(zip(layout.names, layout.units, strict=False))
    frame = pd.DataFrame(table, cells.index[kept], copy=False)
    return Part(text.name, frame, stamps[kept], fields.iloc[kept], units)


def _find_table(name: str, data: bytes, options: Options) -> tuple[Text, Layout]:
    wanted, dated = options.time or [], options.time is not None
    if not _workbook.is_workbook(data):
        if not data or data.isspace():
            raise ValueError(f"{name}: the file is empty; export or copy it again")
        text = as_text(name, data, options.encoding)
        return text, find_layout(text, wanted, dated, options.header)
    tables, errors = [], []
    for text in _workbook.sheets(name, data, options.sheet):
        try:
            layout = find_layout(text, wanted, dated, options.header)
            if dated:
                time_columns(text, layout, wanted)
            tables.append((text, layout))
        except ValueError as error:
            errors.append((len(text.lines), error))
    if not tables:
        raise max(errors, key=lambda pair: pair[0])[1]
    longest = max(tables, key=lambda table: len(table[0].lines))
    if len(tables) > 1:
        warn(
            f"{longest[0].name}: this is the longest of {len(tables)} sheets with a table, "
            "and the others were not read; choose one with sheet="
        )
    return longest


def _decimal_mark(text: Text, layout: Layout) -> str:
    cells = list({cell: 0 for row in layout.sample[:300] for cell in row})
    if marks := Counter(certain_marks(cells)):
        return marks.most_common(1)[0][0]
    # Every number so far is whole, or has three digits after its mark.
    commas = [cell for cell in cells if "," in cell and number(cell, ",") is not None]
    if commas and layout.separator != ";":
        _warn_of_mark(text, commas[0], ",")
    return "," if commas else "."


def _warn_of_mark(text: Text, cell: str, decimal: str) -> None:
    warn(
        f"{text.name}: {cell!r} was read as {number(cell, decimal):g}; pass decimal='.' or "
        "decimal=',' to say which is the decimal mark"
    )


def _account_for(
    text: Text,
    layout: Layout,
    rows: np.ndarray,
    is_record: np.ndarray,
    has_number: np.ndarray,
    stamps: np.ndarray,
) -> None:
    """Empty rows and notes under the table go silently. Anything else is reported."""
    last = np.flatnonzero(is_record).max(initial=-1)
    lost = []
    for i in np.flatnonzero(~is_record):
        cells = cells_of(text.lines[rows[i]], layout.separator)
        looks_like_time = stamps[i][:1].isdigit()
        if has_number[i] and looks_like_time:
            raise text.error(
                rows[i], f"{stamps[i]!r} is not a date and time; mend or delete the row"
            )
        if not has_number[i] and i < last:
            require_same_names(text, layout, rows[i], cells)
        if (
            cells
            and cells not in layout.preamble
            and (has_number[i] or looks_like_time or i < last)
        ):
            lost.append(rows[i])
    if last < 0:
        raise text.error(layout.first, f"{stamps[0]!r} is not a date and time; check time=")
    if lost:
        start = text.lines[lost[0]].decode().strip()[:40]
        warn(
            f"{text.place(lost[0])}: left out {len(lost)} row(s) that are not records, "
            f"the first {start!r}"
        )


def _unique_names(text: Text, layout: Layout, places: list[int]) -> list[str]:
    given = [layout.names[i] or f"column {i + 1}" for i in places]
    names: dict[str, None] = {}
    for name in given:
        numbered = (f"{name}.{i}" for i in range(1, 2 * len(given)))
        free = (new for new in numbered if new not in names and new not in given)
        names[next(free) if name in names else name] = None
    if renamed := [name for name in names if name not in given]:
        warn(f"{text.name}: some names are repeated, and the later ones are now {renamed}")
    accented = [n for n in names if any(c.isalpha() and c > "º" for c in n)]
    if text.guess and accented:
        warn(
            f"{text.name}: names such as {accented[0]!r} were read in the code page "
            f"{text.guess}; pass encoding= if they look wrong"
        )
    return list(names)
