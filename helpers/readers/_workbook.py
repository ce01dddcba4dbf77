"""A workbook's sheets as text, so that one set of rules reads both."""

import io
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from python_calamine import CalamineError, CalamineWorkbook

from helpers.readers._files import Text

_MIDNIGHT = datetime(2000, 1, 1)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets(name: str, data: bytes, only: str | None) -> Iterator[Text]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        if only is not None and only not in book.sheet_names:
            raise ValueError(f"{name}: no sheet is named {only!r}; use {book.sheet_names}")
        for sheet in book.sheet_names if only is None else [only]:
            rows = book.get_sheet_by_name(sheet).to_python(skip_empty_area=False)
            lines = ["\t".join(map(_written, row)).encode() for row in rows]
            yield Text(f"{name}, sheet {sheet!r}", [*lines, b""])
    except CalamineError as error:
        raise ValueError(
            f"{name}: is not a workbook that can be opened ({error}); remove its password, "
            "save it again, or unpack it if it is an archive of several files"
        ) from error


def _written(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, str):
        return " ".join(cell.replace('"', "″").split())
    if isinstance(cell, datetime):
        return str(_on_the_second(cell))
    if isinstance(cell, time):
        cell = datetime.combine(_MIDNIGHT, cell) - _MIDNIGHT
    if isinstance(cell, timedelta):
        moment = _on_the_second(_MIDNIGHT + cell)
        return (
            f"{(moment - _MIDNIGHT) // timedelta(hours=1)}{moment.time().isoformat()[2:]}"
        )
    return str(cell)


def _on_the_second(moment: datetime) -> datetime:
    """A spreadsheet keeps times as fractions of a day, and filling down lets them drift."""
    nearest = (moment + timedelta(seconds=0.5)).replace(microsecond=0)
    return nearest if abs(nearest - moment) < timedelta(milliseconds=9) else moment
