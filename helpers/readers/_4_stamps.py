"""Step 4, for times: join each row's cells into a stamp, and split that into numbers."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import pandas as pd

from helpers._checks import warn
from helpers.readers._1_bytes import Text
from helpers.readers._2_cells import (
    NUMBER,
    ZONES,
    bare,
    match_date,
    month_number,
    number,
    orders_of,
)
from helpers.readers._3_layout import Layout
from helpers.readers._3_layout_of_time import is_day, is_day_of_year, is_half, is_offset

# The range of each way to count time since 1970 or 1900, its unit, and its zero.
_COUNTS = {
    "days of a spreadsheet": (29_000, 66_000, "D", "1899-12-30"),
    "Unix seconds": (3e8, 4e9, "s", "1970-01-01 00:00Z"),
    "Unix milliseconds": (3e11, 4e12, "ms", "1970-01-01 00:00Z"),
}
_DECIMAL = re.compile(r"\d{1,2}([.,]\d+)?", re.ASCII)
_DAY = 86_400  # seconds
_BATCH = 2000
_TO_ZEROS = str.maketrans("123456789", "0" * 9)
NO_OFFSET = 10**6
_FIELDS = ["a", "b", "c", "micros", "offset"]


def written_stamps(
    text: Text, layout: Layout, cells: pd.DataFrame, places: list[int]
) -> list[str]:
    """One stamp for each row of `cells`, from the `places` that `time_columns` gives."""
    if len(places) > 1 and (is_half(layout, places[-1]) or is_offset(layout, places[-1])):
        stamps = written_stamps(text, layout, cells, places[:-1])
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
            return _stamps_from_numbers(text, first)
        if len(first[0]) == 5:  # a spreadsheet's count of days
            first = _stamps_from_numbers(text, first)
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
        clocks = _clocks_from_numbers(text, rest[0])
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
    fields = split_stamps([f"2000-01-01 {clock or '?'}" for clock in clocks])
    rises = fields["micros"].where(fields["orders"] != "").diff() > 0
    filled, count = list(dates), 0
    for i in rises.index[rises]:
        if not dates[i] and filled[i - 1]:
            filled[i], count = filled[i - 1], count + 1
    if count:
        warn(f"{text.name}: {count} row(s) have no date, and were given the one above")
    return filled


def _stamps_from_numbers(text: Text, cells: list[str]) -> list[str]:
    """Stamps for a single column of numbers, which may count seconds or days."""
    found = match_date(cells[0])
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


def _clocks_from_numbers(text: Text, cells: list[str]) -> list[str]:
    """Times of day for a column of numbers. A cell that is none stays as it is."""
    distinct = set(cells)
    if all(cell.isdigit() for cell in distinct if _DECIMAL.fullmatch(cell)):
        longest = max((len(cell) for cell in distinct if cell.isdigit()), default=0)
        spelled = {c: _from_digits(c, longest) for c in distinct if c.isdigit()}
    else:
        spelled = _from_decimals(text, list(filter(_DECIMAL.fullmatch, cells)))
    return [spelled.get(cell, cell) for cell in cells]


def _from_digits(cell: str, longest: int) -> str:
    """Hours alone, or hhmm or hhmmss that have lost their leading zeros."""
    return f"{cell}:00" if longest <= 2 else cell.zfill(4 if longest <= 4 else 6)


def _from_decimals(text: Text, cells: list[str]) -> dict[str, str]:
    """22.50 may be ten to eleven or half past ten. The right reading has even steps."""
    codes, distinct = pd.factorize(np.array(cells, object))
    values = np.array([float(cell.replace(",", ".")) for cell in distinct])
    digits = max(len(re.sub(r"^\d+.?", "", cell)) for cell in distinct)
    hours, minutes = np.divmod(np.round(100 * values), 100)
    readings = {}
    if digits <= 2 and minutes.max() < 60:
        readings["hours.minutes"] = 3600 * hours + 60 * minutes
    if values.max() <= 1:
        readings["fractions of a day"] = _rounded(_DAY * values, _DAY * 0.1**digits)
    readings["decimal hours"] = _rounded(3600 * values, 3600 * 0.1**digits)
    meaning = min(readings, key=lambda name: _odd_steps(readings[name][codes]))
    warn(f"{text.name}: the times of day are plain numbers, and were read as {meaning}")
    return {
        cell: f"{s // 3600}:{s // 60 % 60:02}:{s % 60:02}"
        for cell, s in zip(distinct, readings[meaning].astype(int).tolist(), strict=True)
    }


def _rounded(seconds: np.ndarray, precision: float) -> np.ndarray:
    """To whole minutes if the written digits allow it, so that 0.17 h is ten minutes."""
    on_minutes = 60 * np.round(seconds / 60)
    return (
        on_minutes if np.abs(seconds - on_minutes).max() <= precision else seconds.round()
    )


def _odd_steps(seconds: np.ndarray) -> int:
    """How many steps differ from the commonest."""
    _, counts = np.unique(np.diff(seconds) % _DAY, return_counts=True)
    return int(counts.sum() - counts.max(initial=0))


def split_stamps(stamps: Sequence[str]) -> pd.DataFrame:
    """For each stamp, the three numbers of its date in their written order, the `orders`
    that its form allows ("" if it is no time), its `micros` from midnight, and its
    `offset` from UTC in minutes.

    Stamps that differ only in their digits have one *shape*. The pattern is matched once
    for each shape, and its digits are then read for all of those stamps at once.
    """
    codes = _shape_codes(stamps)
    values = np.zeros((len(_FIELDS), len(stamps)), np.int64)
    orders, texts = np.full(len(stamps), "", object), np.array(stamps, object)
    for rows in np.split(
        np.argsort(codes, kind="stable"), np.bincount(codes).cumsum()[:-1]
    ):
        if found := match_date(stamps[rows[0]]):
            # Each letter becomes one byte, so the digits stay where the pattern found them.
            joined = "".join(texts[rows].tolist()).encode("ascii", "replace")
            letters = np.frombuffer(joined, np.uint8)
            *fields, sound = _read_digits(found, letters.reshape(len(rows), -1))
            values[:, rows], orders[rows[sound]] = fields, orders_of(found)
    return pd.DataFrame(values.T, columns=_FIELDS).assign(orders=pd.Categorical(orders))


def _shape_codes(stamps: Sequence[str]) -> np.ndarray:
    known: dict[str, int] = {}
    codes = np.empty(len(stamps), int)
    for first in range(0, len(stamps), _BATCH):
        batch = stamps[first : first + _BATCH]
        text = "\n".join([*batch, ""]).translate(_TO_ZEROS)
        # In most files all the stamps have one shape.
        same = text == text[: len(batch[0]) + 1] * len(batch)
        shapes = text.split("\n", 1 if same else -1)[:-1]
        codes[first : first + _BATCH] = [known.setdefault(s, len(known)) for s in shapes]
    return codes


def _read_digits(found: re.Match[str], letters: np.ndarray) -> list[np.ndarray]:
    def part(name: str) -> np.ndarray:
        if found[name] and not found[name].isdigit():
            return np.full(len(letters), month_number(found[name]))
        digits = letters[:, slice(*found.span(name))][:, :6] - ord("0")  # to microseconds
        return digits @ 10 ** np.arange(digits.shape[1])[::-1]

    date = map(part, ("year", "month", "day") if found["year"] else "abc")
    hour, minute, second = map(part, ("hour", "minute", "second"))
    sound = (minute < 60) & (second < 60)
    if found["half"]:
        sound &= hour <= 12
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    micros = 10**6 * (3600 * hour + 60 * minute + second)
    micros += part("fraction") * 10 ** max(6 - len(found["fraction"] or ""), 0)
    east = (60 * part("hours_east") + part("minutes_east")) * (
        -1 if found["sign"] == "-" else 1
    )
    sound &= (micros <= 86_400 * 10**6) & (np.abs(east) <= 14 * 60) & (east % 15 == 0)
    if found["zone"]:
        east += 60 * ZONES[found["zone"].lower()]
    elif not found["sign"]:
        east += NO_OFFSET
    return [*date, micros, east, sound]
