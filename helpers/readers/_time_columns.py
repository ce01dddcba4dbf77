"""Find the columns that hold the time, and join them into one stamp for each row."""

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from helpers._checks import warn
from helpers.readers import _stamps
from helpers.readers._files import Text
from helpers.readers._layout import CLOCK, DATE, NUMBER, TIME_NAME, Layout, kind
from helpers.readers._numbers import bare, number

_DATE_PARTS = ["year|yr|yy|yyyy|jahr", "month|mon|mo|mm|monat", "day|dy|dd|tag"]
_CLOCK_PARTS = ["hour|hr|hh|stunde", "minute|min|mn|mi|mm", "second|sec|ss|sekunde"]
# The range of each way to count time since 1970 or 1900, its unit, and its zero.
_COUNTS = {
    "days of a spreadsheet": (29_000, 66_000, "D", "1899-12-30"),
    "Unix seconds": (3e8, 4e9, "s", "1970-01-01 00:00Z"),
    "Unix milliseconds": (3e11, 4e12, "ms", "1970-01-01 00:00Z"),
}


def time_columns(text: Text, layout: Layout, wanted: Sequence[str]) -> list[int]:
    """The places of the date's column or columns, and then of the time of day's."""
    names = layout.names
    if absent := [name for name in wanted if name not in names]:
        raise text.error(None, f"no column is named {absent[0]!r}; give time= from {names}")
    if wanted:
        places = [names.index(name) for name in wanted]
        return sorted(places, key=lambda i: _usual_kind(layout, i) == CLOCK)
    if _usual_kind(layout, layout.anchor) == DATE:
        date = [layout.anchor]
    elif len(date := _named(names, _DATE_PARTS, [])) < 3:
        date = [i for i, name in enumerate(names) if TIME_NAME.search(name)][:1]
    if not date:
        raise text.error(
            layout.first,
            f"no column holds dates; name it with time=, from {names}, or pass time=False "
            "for a table without times",
        )
    stamps = (_stamps.match(bare(cell)) for cell in _cells(layout, date[0]))
    if any(found and found["hour"] and found["hour"].strip("0") for found in stamps):
        return date
    others = [i for i in range(len(names)) if i not in date]
    clocks = [i for i in others if _usual_kind(layout, i) == CLOCK]
    named = [
        i for i in others if re.fullmatch(r"(?i)\W*(time|hhmm|(uhr)?zeit)\b.*", names[i])
    ]
    named = [i for i in named if _usual_kind(layout, i) == NUMBER and i == date[-1] + 1]
    return date + (clocks[:1] or _named(names, _CLOCK_PARTS, date) or named)


def joined_stamps(
    text: Text, layout: Layout, cells: pd.DataFrame, places: list[int]
) -> list[str]:
    """One stamp for each row of `cells`, from the `places` that `time_columns` gives."""
    first, *rest = (_texts(cells[place]) for place in places)
    if _usual_kind(layout, places[0]) == NUMBER:
        if not rest:
            return _counted(text, first)
        if len(rest) >= 2 and len(_cells(layout, places[0])[0]) <= 4:
            years = [
                year.rjust(4, "0") if not year.isdigit() else _year(year) for year in first
            ]
            first = [
                "-".join(date) if any(date[1:]) else year
                for year, *date in zip(first, years, *rest[:2], strict=True)
            ]
            rest, places = rest[2:], places[2:]
    if not rest:
        return first
    if len(rest) > 1:
        clocks = [
            ":".join(p.zfill(2) for p in parts) if parts[0] else ""
            for parts in zip(*rest, strict=True)
        ]
    elif _usual_kind(layout, places[1]) == NUMBER:
        longest = max(len(cell) for cell in rest[0] if cell.isdigit() or not cell.isalnum())
        clocks = [_from_digits(cell, longest) for cell in rest[0]]
    else:
        clocks = rest[0]
    # A spreadsheet may add midnight to a plain date. A lost clock must not pass for it.
    dates = {date: re.sub(r"[T ]0?0:00(:00)?$", "", date) for date in set(first)}
    return [
        f"{dates[d]} {c or '?'}" if d else "" for d, c in zip(first, clocks, strict=True)
    ]


def _texts(column: pd.Series) -> list[str]:
    texts = column.fillna("").tolist()
    return list(map(bare if texts[0] != bare(texts[0]) else str.strip, texts))


def _year(digits: str) -> str:
    return digits if len(digits) > 2 else str((int(digits) + 30) % 100 + 1970)


def _from_digits(cell: str, longest: int) -> str:
    """Hours alone, or hhmm or hhmmss that have lost their leading zeros."""
    if not cell.isdigit():
        return cell
    return f"{cell}:00" if longest <= 2 else cell.zfill(4 if longest <= 4 else 6)


def _counted(text: Text, cells: list[str]) -> list[str]:
    """Stamps for a single column of numbers, which may count seconds or days."""
    found = _stamps.match(cells[0])
    if found and found["year"][:2] in ("19", "20"):
        return cells
    values = pd.Series([number(cell.replace(",", "."), ".") for cell in cells], dtype=float)
    for meaning, (low, high, unit, zero) in _COUNTS.items():
        if low < values.min() <= values.max() < high:
            warn(f"{text.name}: the times are plain numbers, and were read as {meaning}")
            times = pd.Timestamp(zero) + pd.to_timedelta(values, unit)  # type: ignore[call-overload]
            written = times.dt.round("s" if unit == "D" else "ms").astype(str)
            return written.where(values.notna(), pd.Series(cells)).tolist()
    raise text.error(
        None,
        f"the times, such as {cells[0]!r}, are not dates; name the right column(s) with "
        "time=, or pass time=False and make the index yourself",
    )


def _named(names: list[str], parts: list[str], taken: list[int]) -> list[int]:
    """The columns with these names, as far as they go."""
    places: list[int] = []
    for part in parts:
        free = (i for i in range(len(names)) if i not in taken + places)
        if clock_part := [i for i in free if re.fullmatch(part, names[i], re.IGNORECASE)]:
            # "Min" is a minute only right after the hour.
            if taken and places and clock_part[0] != places[-1] + 1:
                break
            places.append(clock_part[0])
        else:
            break
    return places


def _cells(layout: Layout, place: int) -> list[str]:
    return [row[place] for row in layout.sample if place < len(row)] or [""]


def _usual_kind(layout: Layout, place: int) -> str:
    return Counter(map(kind, _cells(layout, place)[:50])).most_common(1)[0][0]
