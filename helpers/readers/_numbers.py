"""Numbers as they are written, and the ways of writing that one is missing."""

import re
from collections.abc import Collection, Iterable

import numpy as np
import pandas as pd

from helpers._checks import Array

MISSING_WORDS = frozenset(
    {"", "-", "--", "---", "----", "–", "—", ".", "?", "*", "nan", "-nan", "na", "n/a"}
    | {"n.a.", "<na>", "null", "none", "nil", "missing", "no data", "nodata", "inf", "-inf"}
    | {"+inf", "#n/a", "#nv", "#value!", "#div/0!", "#num!", "#ref!", "#null!", "-1.#ind"}
)
FLAGS = (
    *(
        sign * value
        for value in (999, 999.9, 6999, 7999, 9998, 9999, 9999.9)
        for sign in (1, -1)
    ),
    *(99_999, -99_999, 999_999, -999_999, -99, -99.9, -99.99, -999.99, -9999.99),
)

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SPACED = re.compile(r"[+-]?\d{1,3}([\s'’]\d{3})+([.,]\d*)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_NINES = (99, 99.9, 99.99)  # flags at some stations, and humidities at all
_CLEARANCE = 0.05  # of a flag's size, between it and a column's other values


def bare(cell: str) -> str:
    """A cell without the padding and guards that spreadsheets add."""
    return cell.strip().lstrip("=").strip("\"'").strip()


def number(cell: str, decimal: str) -> float | None:
    """The value of a cell, or None if it is not a number with this decimal mark."""
    cell, other = bare(cell).replace("−", "-").removesuffix("%").rstrip(), _other(decimal)
    if _SPACED.fullmatch(cell):
        cell = re.sub(r"[\s'’]", "", cell)
    if other in cell:
        if not _GROUPED[decimal].fullmatch(cell):
            return None
        cell = cell.replace(other, "")
    cell = cell.replace(decimal, ".")
    return float(cell) if _PLAIN.fullmatch(cell) else None


def is_number(cell: str) -> bool:
    return number(cell, ".") is not None or number(cell, ",") is not None


def certain_marks(cells: Iterable[str]) -> list[str]:
    """The decimal mark of each cell that can be read with only one."""
    readable = ([m for m in ".," if number(cell, m) is not None] for cell in cells)
    return [marks[0] for marks in readable if len(marks) == 1]


def to_numbers(
    column: pd.Series, decimal: str, words: Collection[str]
) -> tuple[Array, np.ndarray, str | None]:
    """A column's values, which of its cells are text, and any cell that is ambiguous."""
    if pd.api.types.is_numeric_dtype(column):
        return column.to_numpy(float), np.zeros(len(column), bool), None
    codes, cells = pd.factorize(column)
    texts = [cell for cell in cells if isinstance(cell, str)]
    marks = set(certain_marks(texts))
    if decimal in marks or len(marks) != 1 or len(texts) < len(cells):
        mark = decimal
    else:
        (mark,) = marks  # this column was typed in the other convention
    values, is_text, doubtful = (
        np.full(len(cells) + 1, np.nan),
        np.zeros(len(cells) + 1, bool),
        None,
    )
    for i, cell in enumerate(cells):
        if not isinstance(cell, str):
            values[i] = cell
        elif bare(cell).casefold() in words:
            continue
        elif (value := number(cell, mark)) is None:
            is_text[i] = True
        else:
            values[i] = value
            if _other(mark) in cell and number(cell, _other(mark)) is not None:
                doubtful = cell
    return values[codes], is_text[codes], doubtful


def flags_in(values: Array, flags: Collection[float]) -> tuple[list[float], list[float]]:
    """The flags that stand clear of a column's other values, and the suspects among them.

    999 is a fine pressure and 9999 a fine record number, so a flag must stand clear. A
    suspect does not but is the column's commonest value, or is a lone 99.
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
            suspects += [flag] * bool(0 < high < 0.6 * flag)
        elif max(flag - high, low - flag) > _CLEARANCE * abs(flag):
            clear.append(flag)
        elif count > 2 * commonest:
            suspects.append(flag)
    return clear, suspects


def _other(decimal: str) -> str:
    return "," if decimal == "." else "."
