"""Split a line into cells, and say what kind of thing each holds."""

import csv
from functools import lru_cache

from helpers.readers import _stamps
from helpers.readers._numbers import MISSING_WORDS, bare, is_number

_ZEROS = str.maketrans("23456789", "1" * 8)
# The kinds of cell, each one letter, so that a row's kinds are a string.
DATE, CLOCK, NUMBER, EMPTY, WORD, TEXT = "dcn_?t"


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
