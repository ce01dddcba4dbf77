"""Find the table in a file's first lines: its separator, its names and its first record.

A *record* is a row with a time, and any other row is a title, a setting or a note. The
names are in the row above the records that looks most like a row of names.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import median_high

from helpers._checks import warn
from helpers.readers import _names
from helpers.readers._cells import CLOCK, DATE, EMPTY, NUMBER, TEXT, WORD, cells_of, kind
from helpers.readers._files import Text

_SAMPLE_LINES, _MOST_COLUMNS, _LONGEST_LINE = 2000, 5000, 500_000
_TIE = 0.05  # between the scores of two rows


@dataclass(frozen=True)
class Layout:
    separator: str  # a space stands for any run of white space
    names: list[str]
    units: list[str]  # whatever stands under the names
    first: int  # the row of the first record
    preamble: list[list[str]]
    sample: list[list[str]]  # the first records
    anchor: int  # the column that marks a record, with its date if it has one
    marker: str  # the kind of that cell

    def cells(self, place: int) -> list[str]:
        return [row[place] for row in self.sample if place < len(row)] or [""]

    def usual_kind(self, place: int) -> str:
        return Counter(map(kind, self.cells(place)[:50])).most_common(1)[0][0]


def find_layout(text: Text, wanted: Sequence[str], dated: bool, line: int | None) -> Layout:
    """`wanted` are names that the table must have, and `line` is theirs if it is known.
    Unless `dated`, the table needs no dates."""
    separator, rows, kinds = _best_split(text)
    if line is not None:
        kinds[:line] = [TEXT] * len(kinds[:line])
    anchor, marker, is_record = _records(kinds, dated)
    if not any(is_record):
        raise text.error(
            None,
            f"no row of numbers was found in the first {_SAMPLE_LINES} lines; columns must "
            "be separated by commas, semicolons, tabs or spaces",
        )
    used = [len(row) for row, record in zip(rows, is_record, strict=True) if record]
    if (width := median_high(used)) > _MOST_COLUMNS:
        raise text.error(None, f"over the limit of {_MOST_COLUMNS} columns; export fewer")
    if line is None:
        scores = [
            0 if record else _names.score(row, k, anchor, width, wanted)
            for row, k, record in zip(rows, kinds, is_record, strict=True)
        ]
        header, records = _main_table(text, rows, kinds, is_record, scores)
    elif rows[line - 1]:
        header, records = line - 1, [i for i, record in enumerate(is_record) if record]
    else:
        raise text.error(line - 1, "this line is empty; give header= the line of the names")
    first = records[0]
    _report_skipped(text, kinds[:first], is_record, header, anchor, width)
    units = rows[header + 1] if header + 1 < first else []
    names = _names.tidied(rows[header], units, anchor)
    if separator == " ":
        names = _names.unspaced(names, kinds[first])
        if len(names) != width:
            raise text.error(
                header,
                f"{len(names)} names stand over {width} values; take the spaces out of the "
                "names, or separate the columns by commas",
            )
    sample = [rows[i] for i in records]
    return Layout(separator, names, units, first, rows[:first], sample, anchor, marker)


def _main_table(
    text: Text,
    rows: list[list[str]],
    kinds: list[str],
    is_record: list[bool],
    scores: list[float],
) -> tuple[int, list[int]]:
    """The row of names and the rows of records, of the first sizeable table."""
    tables: list[tuple[list[int], list[int]]] = []
    filled = (i for i, row in enumerate(rows) if row)
    for of_records, group in groupby(filled, is_record.__getitem__):
        if not of_records:
            ranked = sorted(group, key=lambda i: (scores[i], i), reverse=True)
            repeated = tables and rows[tables[-1][0][0]] == rows[ranked[0]]
            if scores[ranked[0]] >= _names.PLAUSIBLE and not repeated:
                tables.append((ranked, []))
        elif tables:
            tables[-1][1].extend(group)
    tables = [table for table in tables if table[1]]
    if not tables:
        raise text.error(
            is_record.index(True),
            "there is no row of names above this record; add one, or pass header=",
        )
    sizes = [sum(kinds[i].count(NUMBER) for i in records) for _, records in tables]
    (best, *rivals), records = tables[[n >= max(sizes) / 5 for n in sizes].index(True)]
    for rival in rivals[:1]:
        if scores[rival] > scores[best] - _TIE and rows[rival] != rows[best]:
            warn(
                f"{text.place(best)}: these were taken as the names, but line {rival + 1} "
                "looks as likely; give the right line as header="
            )
    return best, records


def _best_split(text: Text) -> tuple[str, list[list[str]], list[str]]:
    """The separator that gives the most values, the rows, and the kinds of their cells."""
    lines = text.lines[:_SAMPLE_LINES]
    if max(map(len, lines)) > _LONGEST_LINE:
        raise text.error(None, f"over the limit of {_MOST_COLUMNS} columns, or not a table")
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


def _records(kinds: list[str], dated: bool) -> tuple[int, str, list[bool]]:
    """The column that marks a record, the kind of its cells, and which rows are records."""
    dates: Counter[int] = Counter()
    numbers: Counter[int] = Counter()
    for k in filter(lambda k: NUMBER in k, kinds):
        votes, marker = (dates, DATE) if DATE in k else (numbers, NUMBER)
        votes[k.index(marker)] += len(k) - k.count(TEXT)
    # A date in a title does not make the table below it a dated one.
    if dated and 3 * dates.total() > numbers.total():
        ((anchor, _),) = dates.most_common(1)
        return anchor, DATE, [k[anchor : anchor + 1] == DATE for k in kinds]
    firsts = Counter(k.index(NUMBER) for k in kinds if NUMBER in k)
    anchor = max(firsts, key=firsts.__getitem__, default=0)
    marks = [k[anchor : anchor + 1] for k in kinds]
    lacks_it = [NUMBER in k and TEXT not in k and not dated for k in kinds]
    pairs = zip(marks, lacks_it, strict=True)
    return anchor, NUMBER, [m == NUMBER or (m in (EMPTY, WORD) and own) for m, own in pairs]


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
        and (i > header or (is_record[i] and len(kinds) >= width and TEXT not in kinds))
    ]
    if skipped:
        warn(
            f"{text.place(skipped[0])}: left out {len(skipped)} row(s) with numbers, above "
            "the table's first record; if they are records, mend their times or move them"
        )
