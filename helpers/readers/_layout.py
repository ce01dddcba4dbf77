"""Find the table in a file's first lines: its separator, its names and its first record.

A *record* is a row with a time, and any other row is a title, a setting or a note. The
names are in the row above the records that looks most like a row of names.
"""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from statistics import median_high

from helpers._checks import warn
from helpers.readers import _stamps
from helpers.readers._files import Text
from helpers.readers._numbers import MISSING_WORDS, bare, is_number

SAMPLE_LINES, MOST_COLUMNS, _LONGEST_LINE = 2000, 5000, 500_000
TIME_NAME = re.compile(
    r"time|date|stamp|zeit|datum|dato|fecha|hora|heure|\btid|tijd|epoch|дата|время|\byear\b",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[°º%].?|\S+/\S+|deg\w*|[kmh]?(pa|bar|w|v|nm|m)|c|mph|kn|ts|rn|utc|"
    r"avg|std|smp|min|max|mean|[dmy]{2,4}[-./].*|hh:mm.*",
    re.IGNORECASE,
)
_ZEROS = str.maketrans("23456789", "1" * 8)
# The kinds of cell, each one letter, so that a row's kinds are a string.
DATE, CLOCK, NUMBER, EMPTY, WORD, TEXT = "dcn_?t"


@dataclass(frozen=True)
class Layout:
    separator: str  # a space stands for any run of white space
    names: list[str]
    first: int  # the row of the first record
    preamble: list[list[str]]
    sample: list[list[str]]  # the first records
    anchor: int  # a column that is filled in every record, with its time if it has one


def kind(cell: str) -> str:
    return _kind_of_shape(cell.translate(_ZEROS))


@lru_cache(maxsize=10_000)
def _kind_of_shape(cell: str) -> str:
    cell = bare(cell)
    if cell.casefold() in MISSING_WORDS:
        return WORD if cell else EMPTY
    if is_number(cell):
        return NUMBER
    if _stamps.match(cell):
        return DATE
    return CLOCK if _stamps.CLOCK.fullmatch(cell) else TEXT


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


def find_layout(text: Text, wanted: Sequence[str], dated: bool) -> Layout:
    """`wanted` are names that the table must have. Unless `dated`, it needs no dates."""
    separator, rows, kinds = _best_split(text)
    anchor, is_record = _records(kinds, dated)
    if not any(is_record):
        raise text.error(
            None,
            f"no row of numbers was found in the first {SAMPLE_LINES} lines; columns must "
            "be separated by commas, semicolons, tabs or spaces",
        )
    used = [len(row) for row, record in zip(rows, is_record, strict=True) if record]
    if (width := median_high(used)) > MOST_COLUMNS:
        raise text.error(None, f"over the limit of {MOST_COLUMNS} columns; export fewer")

    # Each block of other rows may hold the names of the records that follow it.
    tables: list[tuple[int, list[int]]] = []
    filled = (i for i, row in enumerate(rows) if row)
    for of_records, group in groupby(filled, is_record.__getitem__):
        block = list(group)
        if not of_records:
            scores = {i: _score(rows[i], kinds[i], anchor, width, wanted) for i in block}
            header = max(reversed(block), key=scores.__getitem__)
            if scores[header] >= 0.5 and not (
                tables and rows[tables[-1][0]] == rows[header]
            ):
                tables.append((header, []))
        elif tables:
            tables[-1][1].extend(block)
    sizes = [sum(kinds[i].count(NUMBER) for i in records) for _, records in tables]
    if not any(records for _, records in tables):
        raise text.error(
            is_record.index(True),
            "there is no row of names above this record; add a name for each column",
        )
    chosen = next(
        i for i, size in enumerate(sizes) if tables[i][1] and size >= max(sizes) / 5
    )
    header, records = tables[chosen]
    _report_skipped(text, kinds[: records[0]], is_record, header, anchor, width)
    names = [" ".join(name.split()) for name in rows[header]]
    names[0] = names[0].lstrip("#").strip()
    if separator == " ":
        names = _spaced_names(names, kinds[records[0]])
    sample = [rows[i] for i in records]
    return Layout(separator, names, records[0], rows[: records[0]], sample, anchor)


def _best_split(text: Text) -> tuple[str, list[list[str]], list[str]]:
    """The separator that gives the most values, the rows, and the kinds of their cells."""
    lines = text.lines[:SAMPLE_LINES]
    if max(map(len, lines)) > _LONGEST_LINE:
        raise text.error(None, f"over the limit of {MOST_COLUMNS} columns, or not a table")
    splits: list[tuple[int, str, list[list[str]], list[str]]] = []
    for separator in "\t;,| ":
        # Spaces come last, because they also part a date from its time.
        if separator == " " and any(score > 0 for score, *_ in splits):
            break
        if separator == " " or any(separator.encode() in line for line in lines):
            rows = [cells_of(line, separator) for line in lines]
            kinds = ["".join(map(kind, row)) for row in rows]
            values = [sum(map(k.count, (DATE, CLOCK, NUMBER, WORD))) for k in kinds]
            # A wrong separator leaves the right one inside the cells.
            torn = [any(re.search(r"\d[;\t]|[;\t]\d", c) for c in row) for row in rows]
            score = sum(
                n + 10 * (DATE in k)
                for n, k, wrong in zip(values, kinds, torn, strict=True)
                if (n > 1 or (DATE in k and len(k) > 1)) and not wrong
            )
            splits.append((score, separator, rows, kinds))
    return max(splits, key=lambda split: split[0])[1:]


def _records(kinds: list[str], dated: bool) -> tuple[int, list[bool]]:
    """The column that marks a record, and which rows are records."""
    dates = Counter(k.index(DATE) for k in kinds if DATE in k and NUMBER in k)
    numbers = Counter(k.index(NUMBER) for k in kinds if 2 * k.count(NUMBER) >= len(k) > 0)
    # A date in a title does not make the table below it a dated one.
    if dated and dates and 3 * max(dates.values()) > max(numbers.values(), default=0):
        marker, ((anchor, _),) = DATE, dates.most_common(1)
    else:
        firsts = Counter(k.index(NUMBER) for k in kinds if NUMBER in k)
        marker, anchor = NUMBER, max(firsts, key=firsts.__getitem__, default=0)
    return anchor, [k[anchor : anchor + 1] == marker for k in kinds]


def _score(
    row: list[str], kinds: str, anchor: int, width: int, wanted: Sequence[str]
) -> float:
    """How much a row looks like the names of `width` columns. A plain one scores 1."""
    names = [cell for cell in row if cell]
    over_time = row[anchor] if anchor < len(row) else ""
    named_time = TIME_NAME.search(over_time) and not over_time.endswith((":", "="))
    if 2 * len(names) < width or (len(names) < 2 <= width and not named_time):
        return 0
    if DATE in kinds or (not named_time and 2 * kinds.count(NUMBER) >= len(names)):
        return 0
    if len(names) < min(width, 2 + (width > 2)) and anchor < len(row) and row[anchor]:
        return 0
    fit = min(len(row), width) / max(len(row), width)
    variety = len(set(names)) / len(names)
    units = sum(bool(_UNIT.fullmatch(name)) for name in names) / len(names)
    asked = bool(wanted) and set(wanted) <= set(row)
    plain = 0.7 * fit + 0.3 * variety - 0.3 * units - 0.5 * kinds.count(NUMBER) / len(names)
    return max(plain, 0.5) + bool(named_time) + 2 * asked


def _report_skipped(
    text: Text,
    above: list[str],
    is_record: list[bool],
    header: int,
    anchor: int,
    width: int,
) -> None:
    """Rows above the first record are left out, which must not cost any measurements."""
    skipped = [
        i
        for i, kinds in enumerate(above)
        if 2 * kinds.count(NUMBER) >= max(width - 1, 1)
        and (i > header or (is_record[i] and len(kinds) >= width))
    ]
    if skipped:
        warn(
            f"{text.place(skipped[0])}: left out {len(skipped)} row(s) with numbers, above "
            "the table's first record; if they are records, mend their times or move them"
        )


def _spaced_names(names: list[str], kinds: str) -> list[str]:
    """With spaces between the columns, one name may stand over a date and its time."""
    names = names if names[0] else names[1:]
    place = kinds.find(DATE + CLOCK) + 1
    if place and len(names) == len(kinds) - 1:
        return [*names[:place], "", *names[place:]]
    return names
