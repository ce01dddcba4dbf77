"""Step 4, for values: from cells to numbers, with NaN for those that are missing."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from helpers._checks import Array, warn
from helpers.readers._2_cells import MISSING_WORDS, bare, certain_marks, number, other_mark

_FLAGS = (
    *(
        sign * value
        for value in (999, 999.9, 6999, 7999, 9998, 9999, 9999.9)
        for sign in (1, -1)
    ),
    *(99_999, -99_999, 999_999, -999_999, -99, -99.9, -99.99, -999.99, -9999.99),
)
_NINES = (99, 99.9, 99.99)  # flags at some stations, and humidities at all
_CLEARANCE = 0.05  # of a flag's size, between it and a column's other values


Marks = Iterable[float | str] | float | str


class Missing:
    """The user's marks of a missing value, for all columns or for those that are named."""

    def __init__(self, marks: Marks | Mapping[str, Marks]) -> None:
        self._everywhere = [] if isinstance(marks, Mapping) else _listed(marks)
        pairs = marks.items() if isinstance(marks, Mapping) else ()
        self.by_column = {column: _listed(own) for column, own in pairs}

    def words(self, column: str | None = None) -> frozenset[str]:
        marks = self._marks(column)
        return MISSING_WORDS | {m.strip().casefold() for m in marks if isinstance(m, str)}

    def values(self, column: str) -> list[float]:
        marks = self._marks(column)
        found = (
            number(m.replace(",", "."), ".") if isinstance(m, str) else m for m in marks
        )
        return [value for value in found if value is not None]

    def _marks(self, column: str | None) -> list[float | str]:
        return self._everywhere + self.by_column.get(column, [])


def _listed(marks: Marks) -> list[float | str]:
    return [marks] if isinstance(marks, str | float | int | np.number) else list(marks)


class Numbers(NamedTuple):
    values: Array
    is_text: np.ndarray
    ambiguous: str | None  # a cell that the other decimal mark would read otherwise


def to_numbers(column: pd.Series, decimal: str, words: Collection[str]) -> Numbers:
    if pd.api.types.is_numeric_dtype(column):
        return Numbers(column.to_numpy(float), np.zeros(len(column), bool), None)
    codes, cells = pd.factorize(column)
    texts = [cell for cell in cells if isinstance(cell, str)]
    marks = set(certain_marks(texts))
    if decimal in marks or len(marks) != 1 or len(texts) < len(cells):
        mark = decimal
    else:
        (mark,) = marks  # this column was typed in the other convention
    values, is_text = np.full(len(cells) + 1, np.nan), np.zeros(len(cells) + 1, bool)
    ambiguous = None
    for i, cell in enumerate(cells):
        if not isinstance(cell, str):
            values[i] = cell
        elif bare(cell).casefold() in words:
            continue
        elif (value := number(cell, mark)) is None:
            is_text[i] = True
        else:
            values[i] = value
            if other_mark(mark) in cell and number(cell, other_mark(mark)) is not None:
                ambiguous = cell
    return Numbers(values[codes], is_text[codes], ambiguous)


def _flags_in(values: Array, flags: Collection[float]) -> tuple[list[float], list[float]]:
    """The flags that stand clear of a column's other values, and the suspects among them.

    999 is a fine pressure and 9999 a fine record number, so a flag must stand clear. A
    suspect does not but is the column's commonest value, or is a 99 far from
    any other.
    """
    if not flags or not np.any(np.abs(values) >= min(map(abs, flags))):
        return [], []
    flagged = np.isin(values, [*flags, *_NINES])
    if not flagged.any():
        return [], []
    others = values[~flagged & np.isfinite(values)]
    low, high = others.min(initial=np.inf), others.max(initial=-np.inf)
    commonest = np.unique_counts(others).counts.max(initial=0)
    clear, suspects = [], []
    for flag, count in zip(*np.unique_counts(values[flagged]), strict=True):
        if flag in _NINES:
            suspects += [flag] * bool(0 < high < 0.6 * flag or not len(others))
        elif max(flag - high, low - flag) > _CLEARANCE * abs(flag):
            clear.append(flag)
        elif count > 2 * commonest:
            suspects.append(flag)
    return clear, suspects


def without_missing(
    name: str, table: pd.DataFrame, missing: Missing, flags: bool
) -> pd.DataFrame:
    if unknown := [column for column in missing.by_column if column not in table]:
        raise ValueError(
            f"{name}: missing= names {unknown[0]!r}; choose from {list(table)}"
        )
    counts: Counter[str] = Counter()
    columns = {}
    for column in table.columns:
        values, marks = table[column].to_numpy(), missing.values(column)
        absent = ~np.isfinite(values)
        counts["empty or a word"] += int(absent.sum())
        others = values[~np.isin(values, marks)] if marks else values
        clear, suspects = _flags_in(others, _FLAGS if flags else ())
        for mark in {*marks, *clear}:
            found = values == mark
            counts[f"flagged {mark:g}"] += int(found.sum())
            absent |= found
        for mark in suspects:
            warn(
                f"{name}: {mark:g} in column {column!r} was kept, as it may be a real "
                f"value; pass missing={{{column!r}: [{mark:g}]}} if it is a flag"
            )
        columns[column] = np.where(absent, np.nan, values)
    if counts := +counts:
        kinds = ", ".join(f"{count} {kind}" for kind, count in counts.items())
        warn(f"{name}: {counts.total()} value(s) are missing, and are now NaN: {kinds}")
    return pd.DataFrame(columns, table.index, copy=False)
