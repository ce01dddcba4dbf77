"""Spell out times that were saved as plain numbers."""

import re

import numpy as np
import pandas as pd

from helpers._checks import warn
from helpers.readers import _stamps
from helpers.readers._files import Text
from helpers.readers._numbers import number

# The range of each way to count time since 1970 or 1900, its unit, and its zero.
_COUNTS = {
    "days of a spreadsheet": (29_000, 66_000, "D", "1899-12-30"),
    "Unix seconds": (3e8, 4e9, "s", "1970-01-01 00:00Z"),
    "Unix milliseconds": (3e11, 4e12, "ms", "1970-01-01 00:00Z"),
}
_DECIMAL = re.compile(r"\d{1,2}([.,]\d+)?", re.ASCII)
_DAY = 86_400  # seconds


def stamps(text: Text, cells: list[str]) -> list[str]:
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


def clocks(text: Text, cells: list[str]) -> list[str]:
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
