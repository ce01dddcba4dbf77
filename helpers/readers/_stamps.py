"""Split written times into their numbers. `_calendar` decides which is the day."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd

# English, German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages.
_MONTHS = [
    "jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai maj mei mag",
    "jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov",
    "dec dez dic des",
]  # fmt: skip
_ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1,
    "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "mst": -7, "mdt": -6,
    "pst": -8, "pdt": -7,
}  # fmt: skip
_WORD = r"[^\W\d_]{3,10}"
_PART = rf"\d{{1,4}}|{_WORD}"
_BETWEEN = r"(?:st|nd|rd|th)?(?:\sde\s|[-/.,\s年月년월]{1,3}|(?<=\D)(?=\d)|(?<=\d)(?=\D))"
CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?P<colon>[:.h]?)(?P<minute>\d\d)"
    r"(?:(?:[:.]|(?<=\d{4}))(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r"\s*(?:(?P<half>[ap])(?:\.?\s?m\.?)?)?"
    rf"\s*(?P<bracket>\()?(?P<zone>{'|'.join(_ZONES)})?"
    r"\s*(?:(?P<sign>[+-])(?P<hours_east>\d{1,2})(?::?(?P<minutes_east>\d\d))?)?"
    r"(?(bracket)\))",
    re.IGNORECASE,
)
# Three digits are left out, since -300 may be minutes.
OFFSET = re.compile(
    rf"(?=.)({'|'.join(_ZONES)})?\s*([+-](\d\d?(:\d\d)?|\d{{4}}))?", re.IGNORECASE
)
_WEEKDAY = r"(?:[^\W\d_]{2,10}\.?,?\s+)??"
_DATE = (
    r"(?:(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)"
    rf"|(?P<a>{_PART}){_BETWEEN}(?P<b>{_PART}){_BETWEEN}(?P<c>\d{{4}}|\d{{1,2}})[.日일]?)"
)
# The clock comes after the date, before it, or before the year as in C's ctime.
_FORMS = [
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"{_WEEKDAY}{_DATE}(?:(?(year)[T_\s:-]*|[T_\s,:-]+){CLOCK.pattern})?",
        rf"(?=\d\d?:){CLOCK.pattern},?\s+{_WEEKDAY}{_DATE}",
        rf"{_WEEKDAY}(?P<a>{_WORD})\s+(?P<b>\d\d?)\s+{CLOCK.pattern}\s+(?P<c>\d{{4}})"
        r"(?P<year>)",
    )
]
_LONGEST, _BATCH = 60, 2000
_ZEROS = str.maketrans("123456789", "0" * 9)
NO_OFFSET = 10**6
_FIELDS = ["a", "b", "c", "micros", "offset"]


def match(cell: str) -> re.Match[str] | None:
    """The parts of a date, with or without a time of day."""
    matches = (form.fullmatch(cell) for form in _FORMS if len(cell) <= _LONGEST)
    found = next((found for found in matches if found and orders_of(found)), None)
    # The pattern also takes the digits of other scripts, which `split` cannot read.
    return found if cell.isascii() or not re.search(r"[^\D0-9]", cell) else None


def orders_of(found: re.Match[str]) -> str:
    """The orders that a date's form allows: d for day first, m for month, y for year."""
    if found["year"]:
        return "y"
    a, b, c = found.group("a", "b", "c")
    if not a.isdigit():
        return "m" if _month(a) and b.isdigit() and len(b) < 3 else ""
    if (len(b) > 2 if b.isdigit() else not _month(b)) or len(a) == 3:
        return ""
    if len(a) == 4:
        return "y" if len(c) < 3 else ""
    if len(c) == 1:
        return ""
    if not b.isdigit():
        return "d" if len(c) == 4 else "dy"
    return "dm" if len(c) == 4 else "dmy"


def split(stamps: Sequence[str]) -> pd.DataFrame:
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
        if found := match(stamps[rows[0]]):
            # Each letter becomes one byte, so the digits stay where the pattern found them.
            joined = "".join(texts[rows].tolist()).encode("ascii", "replace")
            letters = np.frombuffer(joined, np.uint8)
            *fields, sound = _read(found, letters.reshape(len(rows), -1))
            values[:, rows], orders[rows[sound]] = fields, orders_of(found)
    return pd.DataFrame(values.T, columns=_FIELDS).assign(orders=pd.Categorical(orders))


def _shape_codes(stamps: Sequence[str]) -> np.ndarray:
    known: dict[str, int] = {}
    codes = np.empty(len(stamps), int)
    for first in range(0, len(stamps), _BATCH):
        batch = stamps[first : first + _BATCH]
        text = "\n".join([*batch, ""]).translate(_ZEROS)
        # In most files all the stamps have one shape.
        same = text == text[: len(batch[0]) + 1] * len(batch)
        shapes = text.split("\n", 1 if same else -1)[:-1]
        codes[first : first + _BATCH] = [known.setdefault(s, len(known)) for s in shapes]
    return codes


def _read(found: re.Match[str], letters: np.ndarray) -> list[np.ndarray]:
    def part(name: str, most: int = 6) -> np.ndarray:
        if found[name] and not found[name].isdigit():
            return np.full(len(letters), _month(found[name]))
        digits = letters[:, slice(*found.span(name))][:, :most] - ord("0")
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
        east += 60 * _ZONES[found["zone"].lower()]
    elif not found["sign"]:
        east += NO_OFFSET
    return [*date, micros, east, sound]


def _month(name: str) -> int:
    plain = unicodedata.normalize("NFKD", name.lower()).encode("ascii", "ignore").decode()
    starts = (plain.startswith(tuple(names.split())) for names in _MONTHS)
    return next((i + 1 for i, found in enumerate(starts) if found), 0)
