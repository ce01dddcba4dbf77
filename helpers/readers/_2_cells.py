"""Step 2: split lines into cells, and say what kind of thing each holds."""

import csv
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from heapq import nlargest

from helpers.readers._1_bytes import Text

SAMPLE_LINES, MOST_COLUMNS, _LONGEST_LINE = 2000, 5000, 500_000
_TO_ONES = str.maketrans("23456789", "1" * 8)
# The kinds of cell, each one letter, so that a row's kinds are a string.
DATE, CLOCK, NUMBER, EMPTY, WORD, TEXT = "dcn_?t"
MISSING_WORDS = frozenset(
    {"", "-", "--", "---", "----", "–", "—", ".", "?", "*", "nan", "-nan", "na", "n/a"}
    | {"n.a.", "<na>", "null", "none", "nil", "missing", "no data", "nodata", "inf", "-inf"}
    | {"+inf", "#n/a", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#null!", "-1.#ind"}
)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SPACED = re.compile(r"[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
# English, German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages.
_MONTHS = [
    "jan ene gen", "feb fev", "mar mrz mrt maa", "apr avr abr", "may mai maj mei mag",
    "jun juin giu", "jul juil lug", "aug aou ago", "sep set", "oct okt ott out", "nov",
    "dec dez dic des",
]  # fmt: skip
ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1,
    "cest": 2, "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "mst": -7, "mdt": -6,
    "pst": -8, "pdt": -7,
}  # fmt: skip
_WORD = r"[^\W\d_]{3,10}"
_PART = rf"\d{{1,4}}|{_WORD}"
_BETWEEN = r"(?:st|nd|rd|th)?(?:\sde\s|[-/.,\s年月년월]{1,3}|(?<=\D)(?=\d)|(?<=\d)(?=\D))"
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?P<colon>[:.h]?)(?P<minute>\d\d)"
    r"(?:(?:[:.]|(?<=\d{4}))(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?"
    r"\s*(?:(?P<half>[ap])(?:\.?\s?m\.?)?)?"
    rf"\s*(?P<bracket>\()?(?P<zone>{'|'.join(ZONES)})?"
    r"\s*(?:(?P<sign>[+-])(?P<hours_east>\d{1,2})(?::?(?P<minutes_east>\d\d))?)?"
    r"(?(bracket)\))",
    re.IGNORECASE,
)
# Three digits are left out, since -300 may be minutes.
OFFSET = re.compile(
    rf"(?=.)({'|'.join(ZONES)})?\s*([+-](\d\d?(:\d\d)?|\d{{4}}))?", re.IGNORECASE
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
        rf"{_WEEKDAY}{_DATE}(?:(?(year)[T_\s:-]*|[T_\s,:-]+){_CLOCK.pattern})?",
        rf"(?=\d\d?:){_CLOCK.pattern},?\s+{_WEEKDAY}{_DATE}",
        rf"{_WEEKDAY}(?P<a>{_WORD})\s+(?P<b>\d\d?)\s+{_CLOCK.pattern}\s+(?P<c>\d{{4}})"
        r"(?P<year>)",
    )
]
_LONGEST_DATE = 60


def split_lines(text: Text) -> tuple[str, list[list[str]], list[str]]:
    """The separator, the first rows, and the kinds of their cells."""
    head, rest = text.lines[:SAMPLE_LINES], text.lines[SAMPLE_LINES:]
    separator, rows, kinds = _best_split(text, head)
    if rest and not any(NUMBER in k for k in kinds[-100:]):
        # A logger may run for weeks before its sensors do, so look further on too.
        later = rest[:: len(rest) // 200 + 1] + nlargest(200, rest, key=len) + rest[-100:]
        return _best_split(text, head + later)
    return separator, rows, kinds


def _best_split(text: Text, lines: list[bytes]) -> tuple[str, list[list[str]], list[str]]:
    """The separator that gives the most values, the rows, and the kinds of their cells."""
    if max(map(len, lines)) > _LONGEST_LINE:
        raise text.error(None, f"over the limit of {MOST_COLUMNS} columns, or not a table")
    present = [mark for mark in "\t;,|" if any(mark.encode() in line for line in lines)]
    splits = {mark: _split(lines, mark) for mark in present}
    best = max(splits, key=lambda mark: sum(splits[mark][2]), default="")
    if best and any(scores := splits[best][2]):
        # Spaces also part a date from its time, so they only get the lines that are left.
        left = [line for line, score in zip(lines, scores, strict=True) if not score]
        _, kinds, spaced = _split(left, " ")
        pure = [n for n, k in zip(spaced, kinds, strict=True) if TEXT not in k]
        if sum(pure) <= sum(scores):
            return best, *splits[best][:2]
    return " ", *_split(lines, " ")[:2]


def _split(
    lines: list[bytes], separator: str
) -> tuple[list[list[str]], list[str], list[int]]:
    """The rows, the kinds of their cells, and how much each looks like a record."""
    rows = [cells_of(line, separator) for line in lines]
    kinds = ["".join(map(kind, row)) for row in rows]
    values = [sum(map(k.count, (DATE, CLOCK, NUMBER, WORD))) for k in kinds]
    # A wrong separator leaves the right one inside the cells.
    torn = [re.search(r"[;\t](\d|(?<=\d.))", " ".join(row)) for row in rows]
    scores = [
        n + 10 * (DATE in k) if (n > 1 or (DATE in k and len(k) > 1)) and not wrong else 0
        for n, k, wrong in zip(values, kinds, torn, strict=True)
    ]
    return rows, kinds, scores


def kind(cell: str) -> str:
    return _kind_of_shape(cell.translate(_TO_ONES))


@lru_cache(maxsize=10_000)
def _kind_of_shape(cell: str) -> str:
    cell = bare(cell)
    if cell.casefold() in MISSING_WORDS:
        return WORD if cell else EMPTY
    if any(number(cell, mark) is not None for mark in ".,"):
        return NUMBER
    if match_date(cell):
        return DATE
    return CLOCK if _CLOCK.fullmatch(cell) else TEXT


def cells_of(line: bytes, separator: str) -> list[str]:
    text = " ".join(line.decode().split()) if separator == " " else line.decode()
    try:
        cells = next(csv.reader([text], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        cells = [text]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def bare(cell: str) -> str:
    """A cell without the padding and guards that spreadsheets add."""
    return cell.strip().lstrip("=").strip("\"'").strip()


def number(cell: str, decimal: str) -> float | None:
    """The value of a cell, or None if it is not a number with this decimal mark."""
    cell = bare(cell).replace("−", "-").removesuffix("%").rstrip()
    other = other_mark(decimal)
    if _SPACED.fullmatch(cell):
        cell = re.sub(r"[\s'’]", "", cell)
    if other in cell:
        if not _GROUPED[decimal].fullmatch(cell):
            return None
        cell = cell.replace(other, "")
    cell = cell.replace(decimal, ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def certain_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of each cell that can be read with only one."""
    readable = ([m for m in ".," if number(cell, m) is not None] for cell in cells)
    return [marks[0] for marks in readable if len(marks) == 1]


def other_mark(decimal: str) -> str:
    return "," if decimal == "." else "."


def match_date(cell: str) -> re.Match[str] | None:
    """The parts of a date, with or without a time of day."""
    matches = (form.fullmatch(cell) for form in _FORMS if len(cell) <= _LONGEST_DATE)
    found = next((found for found in matches if found and orders_of(found)), None)
    # The pattern also takes the digits of other scripts, which `split_stamps` cannot read.
    return found if cell.isascii() or not re.search(r"[^\D0-9]", cell) else None


def orders_of(found: re.Match[str]) -> str:
    """The orders that a date's form allows: d for day first, m for month, y for year."""
    if found["year"]:
        return "y"
    a, b, c = found.group("a", "b", "c")
    if not a.isdigit():
        return "m" if month_number(a) and b.isdigit() and len(b) < 3 else ""
    if (len(b) > 2 if b.isdigit() else not month_number(b)) or len(a) == 3:
        return ""
    if len(a) == 4:
        return "y" if len(c) < 3 else ""
    if len(c) == 1:
        return ""
    if not b.isdigit():
        return "d" if len(c) == 4 else "dy"
    return "dm" if len(c) == 4 else "dmy"


def month_number(name: str) -> int:
    plain = unicodedata.normalize("NFKD", name.lower()).encode("ascii", "ignore").decode()
    starts = (plain.startswith(tuple(names.split())) for names in _MONTHS)
    return next((i + 1 for i, found in enumerate(starts) if found), 0)
