"""Step 5: each file's table, with an account of what was left out, and their join."""

import re
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import numpy as np
import pandas as pd

from helpers._checks import warn
from helpers._speed_units import NOT_CONVERTED, speed_unit
from helpers.readers._1_bytes import Text
from helpers.readers._2_cells import cells_of
from helpers.readers._3_layout import Layout, require_same_names
from helpers.readers._3_layout_of_time import is_offset
from helpers.readers._4_numbers import Numbers
from helpers.readers._4_times import AmbiguousOrderError, times_of
from helpers.readers._5_sources import require_one_source


@dataclass(frozen=True)
class Part:
    name: str
    values: pd.DataFrame  # indexed by the row in the file
    labels: pd.DataFrame  # the columns of text
    stamps: np.ndarray
    fields: pd.DataFrame
    units: dict[str, str]

    def describe(self, i: int) -> str:
        return f"{self.name}, line {self.values.index[i] + 1}: {self.stamps[i]!r}"


def part_of(
    text: Text,
    layout: Layout,
    cells: pd.DataFrame,
    columns: dict[int, Numbers],
    stamps: np.ndarray,
    fields: pd.DataFrame,
) -> Part:
    """The rows that are records, and the columns that are numbers."""
    has_number = np.any([~np.isnan(column.values) for column in columns.values()], axis=0)
    has_number = np.broadcast_to(has_number, len(cells))
    dated = "orders" in fields
    if dated:
        is_record = (fields["orders"] != "").to_numpy()
    else:
        anchor = columns.get(layout.anchor)
        is_record = has_number if anchor is None else has_number & ~anchor.is_text
    _account_for(text, layout, cells.index.to_numpy(), is_record, has_number, stamps)

    # A slice copies nothing, and serves where only notes at the end are left out.
    n_records = int(is_record.sum())
    kept = slice(n_records) if is_record[:n_records].all() else is_record
    table, labels, left_out = {}, {}, []
    for name, place in zip(
        _unique_names(text, layout, list(columns)), columns, strict=True
    ):
        values, is_text, _ = columns[place]
        n_numbers, is_text = np.sum(is_record & ~np.isnan(values)), is_text & is_record
        if is_text.any():
            row = cells.index[is_text.argmax()]
            example = cells.loc[row, place]
            if n_numbers >= is_text.sum():
                raise text.error(
                    row,
                    f"{example!r} in column {name!r} is not a number; mend it, or pass "
                    f"missing=[{example!r}] if it marks a missing value",
                )
            hint = "; if the times are local, name it too in time="
            labels[name] = cells[place].to_numpy()[kept]
            is_zone = dated and is_offset(layout, place)
            left_out.append(f"{name!r} ({example!r}{hint if is_zone else ''})")
        elif n_numbers or layout.names[place]:
            table[name] = values[kept]
    if left_out:
        warn(f"{text.name}: left out columns of text: {', '.join(left_out)}")
    if not table:
        raise text.error(
            layout.first, "no column holds numbers; remove any units from the cells"
        )
    frame = pd.DataFrame(table, cells.index[kept], copy=False)
    texts = pd.DataFrame(labels, frame.index)
    return Part(text.name, frame, texts, stamps[kept], fields.iloc[kept], _units(layout))


def _units(layout: Layout) -> dict[str, str]:
    """What stands under each name, or else in brackets at its end."""
    units = {}
    for name, below in zip_longest(layout.names, layout.units[: len(layout.names)]):
        if below and not name.endswith(f" {below}"):
            units[name] = below.strip("#()[]")
        elif bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]$", name):
            units[name] = bracketed[1]
    return units


def units_of(name: str, table: pd.DataFrame, parts: list[Part]) -> dict[str, str]:
    units = {
        c: part.units[c]
        for part in parts[::-1]
        for c in map(str, table)
        if part.units.get(c)
    }
    if other := {c: u for c, u in units.items() if speed_unit(u) not in (None, "m/s")}:
        warn(f"{name}: {NOT_CONVERTED}: {other}")
    return units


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


def table_of(
    name: str, parts: list[Part], dated: bool, dayfirst: bool | None
) -> pd.DataFrame:
    if dated:
        return _in_order(name, parts, _times_of_parts(parts, dayfirst))
    return _joined([part.values for part in parts], parts).reset_index(drop=True)


def _times_of_parts(parts: list[Part], dayfirst: bool | None) -> list[pd.DatetimeIndex]:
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
    require_one_source(name, table, pd.concat([parts[i].labels for i in order]))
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
