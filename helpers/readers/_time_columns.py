"""Find the columns that hold the time, and join them into one stamp for each row."""

import re
from collections import Counter
from collections.abc import Sequence

import pandas as pd

from helpers._checks import warn
from helpers.readers import _stamps
from helpers.readers._cells import CLOCK, DATE, NUMBER, kind
from helpers.readers._files import Text
from helpers.readers._layout import Layout
from helpers.readers._names import TIME_NAME
from helpers.readers._numbers import bare, number

_DATE_PARTS = [
    "year|yr|yy|yyyy|jahr|année",
    "month|mon|mo|mm|monat|mois",
    "day|dy|dd|tag|jour",
]
_CLOCK_PARTS = ["hours?|hr|hh|stunde", "minutes?|min|mn|mi|mm", "seconds?|sec|ss|sekunde"]
_DIGITAL_CLOCK = re.compile(r"\W*(time|hhmm|(uhr)?zeit|heure|hora)\b", re.IGNORECASE)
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
        return sorted(
            places, key=lambda i: (_is_half(layout, i), _usual_kind(layout, i) == CLOCK)
        )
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
    others = [i for i in range(len(names)) if i not in date]
    stamps = (_stamps.match(bare(cell)) for cell in _cells(layout, date[0]))
    if any(found and found["hour"] and found["hour"].strip("0") for found in stamps):
        places = date
    else:
        clocks = [i for i in others if _usual_kind(layout, i) == CLOCK]
        beside = [
            i for i in others if i == date[-1] + 1 and _usual_kind(layout, i) == NUMBER
        ]
        digits = [i for i in beside if _DIGITAL_CLOCK.match(names[i])]
        places = date + (clocks[:1] or _named(names, _CLOCK_PARTS, date) or digits)
    if places == [layout.anchor] and 2 * _variety(layout, date[0]) <= len(layout.sample):
        # A plain date may stand before the full stamp.
        dated = [i for i in range(len(names)) if _usual_kind(layout, i) == DATE]
        places = [max(dated, key=lambda i: _variety(layout, i), default=date[0])]
    return places + [i for i in others if i == places[-1] + 1 and _is_half(layout, i)]


def joined_stamps(
    text: Text, layout: Layout, cells: pd.DataFrame, places: list[int]
) -> list[str]:
    """One stamp for each row of `cells`, from the `places` that `time_columns` gives."""
    if len(places) > 1 and _is_half(layout, places[-1]):
        stamps, halves = (
            joined_stamps(text, layout, cells, places[:-1]),
            _texts(cells[places[-1]]),
        )
        return [
            f"{s} {half or '?'}" if s else ""
            for s, half in zip(stamps, halves, strict=True)
        ]
    first, *rest = (_texts(cells[place]) for place in places)
    if rest:
        first, *rest = ([c.removesuffix(".0") for c in column] for column in (first, *rest))
    if _usual_kind(layout, places[0]) == NUMBER:
        if not rest:
            return _counted(text, first)
        if len(rest) >= 2 and len(first[0]) <= 4:
            parts = zip(first, *rest[:2], strict=True)
            first = [f"{_year(y)}-{m}-{d}" if m or d else y for y, m, d in parts]
            rest, places = rest[2:], places[2:]
    if not rest:
        return first
    if len(rest) > 1:
        units = zip(*rest, strict=True)
        clocks = [":".join(cell.zfill(2) if cell else "?" for cell in own) for own in units]
    elif _usual_kind(layout, places[1]) == NUMBER:
        longest = max((len(cell) for cell in rest[0] if cell.isdigit()), default=0)
        clocks = [_from_digits(cell, longest) for cell in rest[0]]
    else:
        clocks = rest[0]
    # A spreadsheet may add midnight to a plain date. A lost clock must not pass for it.
    dates = {date: re.sub(r"[T ]0?0:00(:00)?$", "", date) for date in set(first)}
    return [
        f"{dates[d]} {c or '?'}" if d else "" for d, c in zip(first, clocks, strict=True)
    ]


def _is_half(layout: Layout, place: int) -> bool:
    return all(cell.upper() in ("AM", "PM") for cell in _cells(layout, place)[:50])


def _variety(layout: Layout, place: int) -> int:
    return len(set(_cells(layout, place)))


def _texts(column: pd.Series) -> list[str]:
    texts = column.fillna("").tolist()
    return list(map(bare if texts[0] != bare(texts[0]) else str.strip, texts))


def _year(cell: str) -> str:
    return str((int(cell) + 30) % 100 + 1970) if cell.isdigit() and len(cell) < 3 else cell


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
    # Ten digits that start with 2 would be Unix times after 2033. They spell a date.
    if len(cells[0]) == 10 and cells[0].startswith(("199", "2")):
        form = "yyyymmddhh" if cells[0].startswith(("199", "20")) else "yymmddhhmm"
        warn(f"{text.name}: the times are plain numbers, and were read as {form}")
        shape = "{}00" if form == "yyyymmddhh" else "20{}"
        return [shape.format(cell) if cell.isdigit() else cell for cell in cells]
    values = pd.Series([number(cell.replace(",", "."), ".") for cell in cells], dtype=float)
    for meaning, (low, high, unit, zero) in _COUNTS.items():
        if low < values.min() <= values.max() < high:
            warn(f"{text.name}: the times are plain numbers, and were read as {meaning}")
            times = pd.Timestamp(zero) + pd.to_timedelta(values, unit)  # type: ignore[call-overload]
            stamps = times.dt.round("s" if unit == "D" else "ms").astype(str)
            return stamps.where(values.notna(), pd.Series(cells)).tolist()
    raise text.error(
        None,
        f"the times, such as {cells[0]!r}, are not dates; name the right column(s) with "
        "time=, or pass time=False and make the index yourself",
    )


def _named(names: list[str], parts: list[str], taken: list[int]) -> list[int]:
    """The columns with these names, as far as they go."""
    places: list[int] = []
    for part in parts:
        pattern = re.compile(rf"({part})(\s*[(\[].*)?", re.IGNORECASE)
        found = [
            i
            for i, n in enumerate(names)
            if i not in taken + places and pattern.fullmatch(n)
        ]
        # "Min" is a minute only right after the hour.
        if not found or (taken and places and found[0] != places[-1] + 1):
            break
        places.append(found[0])
    return places


def _cells(layout: Layout, place: int) -> list[str]:
    return [row[place] for row in layout.sample if place < len(row)] or [""]


def _usual_kind(layout: Layout, place: int) -> str:
    return Counter(map(kind, _cells(layout, place)[:50])).most_common(1)[0][0]
