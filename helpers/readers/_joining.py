"""Join the cells that hold a row's time into one written stamp."""

import re
from datetime import date, timedelta

import pandas as pd

from helpers._checks import warn
from helpers.readers import _plain_times, _stamps
from helpers.readers._cells import NUMBER
from helpers.readers._files import Text
from helpers.readers._layout import Layout
from helpers.readers._numbers import bare
from helpers.readers._time_columns import is_day, is_day_of_year, is_half, is_offset


def joined_stamps(
    text: Text, layout: Layout, cells: pd.DataFrame, places: list[int]
) -> list[str]:
    """One stamp for each row of `cells`, from the `places` that `time_columns` gives."""
    if len(places) > 1 and (is_half(layout, places[-1]) or is_offset(layout, places[-1])):
        stamps = joined_stamps(text, layout, cells, places[:-1])
        # After a plain date, a bare -05:00 would pass for a dash and a clock.
        endings = (f"UTC{e}" if e[:1] == "-" else e for e in _texts(cells[places[-1]]))
        return [
            f"{s} {ending or '?'}" if s else ""
            for s, ending in zip(stamps, endings, strict=True)
        ]
    first, *rest = (_texts(cells[place]) for place in places)
    if rest:
        first, *rest = ([c.removesuffix(".0") for c in column] for column in (first, *rest))
    if layout.usual_kind(places[0]) == NUMBER:
        if not rest:
            return _plain_times.stamps(text, first)
        if len(first[0]) == 5:  # a spreadsheet's count of days
            first = _plain_times.stamps(text, first)
        elif len(first[0]) <= 4 and is_day(layout.names[places[1]]):
            first = _from_days_of_year(text, layout.names[places[1]], first, rest[0])
            rest, places = rest[1:], places[1:]
        elif len(first[0]) <= 4 and len(rest) >= 2:
            parts = zip(first, *rest[:2], strict=True)
            first = [f"{_year(y)}-{m}-{d}" if m or d else y for y, m, d in parts]
            rest, places = rest[2:], places[2:]
    if not rest:
        return first
    if len(rest) > 1:
        units = zip(*rest, strict=True)
        clocks = [":".join(cell.zfill(2) if cell else "?" for cell in own) for own in units]
    elif layout.usual_kind(places[1]) == NUMBER:
        clocks = _plain_times.clocks(text, rest[0])
    else:
        clocks = rest[0]
    if "" in first:
        first = _carried_down(text, first, clocks)
    # A spreadsheet may add midnight to a plain date. A lost clock must not pass for it.
    dates = {day: re.sub(r"[T ]0?0:00(:00)?$", "", day) for day in set(first)}
    return [
        f"{dates[d]} {c or '?'}" if d else "" for d, c in zip(first, clocks, strict=True)
    ]


def _texts(column: pd.Series) -> list[str]:
    texts = column.fillna("").tolist()
    return list(map(bare if texts[0] != bare(texts[0]) else str.strip, texts))


def _year(cell: str) -> str:
    return str((int(cell) + 30) % 100 + 1970) if cell.isdigit() and len(cell) < 3 else cell


def _from_days_of_year(
    text: Text, name: str, years: list[str], days: list[str]
) -> list[str]:
    pairs = list(zip(years, days, strict=True))
    dates = {pair: _from_day_of_year(*pair) for pair in set(pairs)}
    if not is_day_of_year(name) and all(int(d) <= 31 for _, d in dates if d.isdecimal()):
        warn(
            f"{text.name}: {name!r} was read as the day of the year; if there is a month, "
            "name the year, month, day and clock in time=, in that order"
        )
    return [dates[pair] for pair in pairs]


def _from_day_of_year(year: str, day: str) -> str:
    if re.fullmatch(r"(19|20)?\d\d \d{1,3}", f"{year} {day}", re.ASCII):
        start = date(int(_year(year)), 1, 1)
        if (found := start + timedelta(int(day) - 1)).year == start.year:
            return found.isoformat()
    return f"{year}, day {day}" if day else year


def _carried_down(text: Text, dates: list[str], clocks: list[str]) -> list[str]:
    """A date written once a day holds for the rows below, while their clock rises."""
    fields = _stamps.split([f"2000-01-01 {clock or '?'}" for clock in clocks])
    rises = fields["micros"].where(fields["orders"] != "").diff() > 0
    filled, count = list(dates), 0
    for i in rises.index[rises]:
        if not dates[i] and filled[i - 1]:
            filled[i], count = filled[i - 1], count + 1
    if count:
        warn(f"{text.name}: {count} row(s) have no date, and were given the one above")
    return filled
