"""Step 1: from paths to lines of text, whatever the packing or the encoding."""

import bz2
import codecs
import glob
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, time, timedelta
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from helpers.readers._foreign import refuse_foreign

MOST_BYTES = 2 * 10**9
Paths = str | PathLike[str] | Iterable[str | PathLike[str]]
_UNPACKERS: dict[bytes, Callable[[Path], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh9": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_ZIP, _OLD_WORKBOOK, _PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
_DAMAGE = OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.error
# Systems and spreadsheets leave files of their own in a folder.
_LITTER = ".", "~$", "Thumbs.db", "desktop.ini"
_UNMEASURED_BYTES = 2**28
_LONGEST_CELL = 20  # lines
_MIDNIGHT = datetime(2000, 1, 1)


@dataclass(frozen=True)
class Text:
    """A file's lines in UTF-8. `guess` is the code page, if that had to be guessed."""

    name: str
    lines: list[bytes]
    guess: str | None = None

    def place(self, row: int | None = None) -> str:
        return self.name if row is None else f"{self.name}, line {row + 1}"

    def error(self, row: int | None, message: str) -> ValueError:
        return ValueError(f"{self.place(row)}: {message}")


def expand(paths: Paths) -> list[Path]:
    """The files that some names, patterns or folders stand for, each once."""
    found: list[Path] = []
    for given in [paths] if isinstance(paths, str | PathLike) else paths:
        if not isinstance(given, str | PathLike):
            raise TypeError("path must be the name of a file or folder, or a list of names")
        path = Path(given).expanduser()
        if path.is_file():
            found.append(path)
            continue
        named = path.iterdir() if path.is_dir() else map(Path, glob.glob(str(path)))
        files = sorted(p for p in named if p.is_file() and not p.name.startswith(_LITTER))
        if not files:
            raise FileNotFoundError(f"no file at {path.absolute()}; check the name")
        found += files
    if not found:
        raise ValueError("the list of files is empty; check the pattern that made it")
    return list({path.resolve(): path for path in found}.values())


def require_size(name: object, size: int) -> None:
    if size > MOST_BYTES:
        raise ValueError(
            f"{name}: over the limit of {MOST_BYTES / 1e9:g} GB, unpacked; read it in "
            "parts, or export fewer columns"
        )


def read_bytes(path: Path) -> bytes:
    """A file's content, unpacked if it is compressed or the only file in a zip archive."""
    require_size(path, path.stat().st_size)
    with path.open("rb") as file:
        start = file.read(8)
    try:
        for magic, unpack in _UNPACKERS.items():
            if start.startswith(magic):
                return _unpacked(path, unpack)
        if start.startswith(_ZIP):
            return _from_archive(path)
    except _DAMAGE as error:
        raise ValueError(
            f"{path}: cannot be unpacked ({error}); copy or unpack it again"
        ) from error
    return path.read_bytes()


def _unpacked(path: Path, unpack: Callable[[Path], Any]) -> bytes:
    """A large content is measured before it is kept, or it could fill the memory."""
    with unpack(path) as file:
        content: bytes = file.read(_UNMEASURED_BYTES)
        size = len(content)
        while part := file.read(2**24):
            require_size(path, size := size + len(part))
        require_size(path, size)
        file.seek(len(content))
        return content + bytes(file.read())


def _from_archive(path: Path) -> bytes:
    with zipfile.ZipFile(path) as archive:
        require_size(path, sum(member.file_size for member in archive.infolist()))
        names = [name for name in archive.namelist() if not name.endswith("/")]
        if {"[Content_Types].xml", "mimetype"} & set(names):
            return path.read_bytes()  # a workbook is an archive too
        names = [name for name in names if not Path(name).name.startswith(_LITTER)]
        if len(names) != 1:
            raise ValueError(
                f"{path}: is an archive of {len(names)} files; unpack it, and read those"
            )
        return archive.read(names[0])


def as_text(name: str, data: bytes, encoding: str | None = None) -> Text:
    encoding, guess = encoding or _marked_encoding(data), None
    if encoding is None and not data.isascii():
        data = data.replace(codecs.BOM_UTF8, b"")  # joined files have one each
        encoding = guess = None if _is_utf8(data) else _likely_code_page(data)
    if encoding is not None:
        try:
            text = data.decode(encoding, "replace" if guess else "strict")
        except UnicodeError as error:
            raise ValueError(
                f"{name}: is cut short, or is not {encoding} text ({error}); pass the "
                "right encoding=, or save it as UTF-8"
            ) from error
        data = text.replace("\ufeff", "").encode()
    data = data.rstrip(b"\0\x1a")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (first := data.find(b"\0")) >= 0:
        line = data.count(b"\n", 0, first) + 1
        raise ValueError(
            f"{name}, line {line}: this is not text; export a logger's binary file as "
            "text, use read_openfast for .outb, or delete the line if it is damaged"
        )
    lines = data.split(b"\n")
    if b'"' in data:
        _join_quoted_lines(lines)
    return Text(name, lines, guess)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero in every other byte.
    even, odd = (data[i:2000:2] for i in (0, 1))
    for zeros, others, encoding in (odd, even, "utf-16-le"), (even, odd, "utf-16-be"):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 20:
            return encoding
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _likely_code_page(data: bytes) -> str:
    # Western words have a few accents, where Cyrillic ones are made of such bytes.
    return "cp1251" if re.search(rb"[\xc0-\xff]{4}", data[:100_000]) else "cp1252"


def _join_quoted_lines(lines: list[bytes]) -> None:
    """Put a cell with line breaks on its first line. Empty lines keep the numbering."""
    for first in [i for i, line in enumerate(lines) if line.count(b'"') % 2]:
        before, _, after = lines[first].rpartition(b'"')
        if lines[first].count(b'"') % 2 == 0 or before.rstrip(b" ")[-1:] not in b",;\t":
            continue  # joined already, or a mark within a cell, as for inches
        rest = lines[first + 1 : first + _LONGEST_CELL]
        n = next((i + 1 for i, line in enumerate(rest) if b'"' in line), 0)
        has_record = any(
            re.search(rb"\d[-/.]\w+[-/.]\d", s.split(b'"')[0]) for s in rest[:n]
        )
        if n and rest[n - 1].count(b'"') % 2 and not has_record:
            joined = b" ".join([lines[first], *rest[:n]])
            lines[first : first + n + 1] = [joined] + [b""] * n
        else:
            lines[first] = before + after  # a stray quote must not swallow records


def _sheets(name: str, data: bytes, only: str | None) -> Iterator[Text]:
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
            "or save it again"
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


def _parquet_as_csv(name: str, data: bytes) -> bytes:
    try:
        table = pd.read_parquet(io.BytesIO(data))
    except ImportError as error:
        raise ValueError(
            f"{name}: pandas needs another package for Parquet; run pip install pyarrow"
        ) from error
    except (OSError, ValueError) as error:
        raise ValueError(f"{name}: cannot be opened ({error}); copy it again") from error
    has_index = any(table.index.names) or table.index.dtype.kind not in "iu"
    return table.to_csv(index=has_index).encode()


def texts_of(name: str, data: bytes, encoding: str | None, sheet: str | None) -> list[Text]:
    """A file's text, or that of each sheet, so that one set of rules reads both."""
    refuse_foreign(name, data)
    if data.startswith((_ZIP, _OLD_WORKBOOK)):
        return list(_sheets(name, data, sheet))
    if data.startswith(_PARQUET) and data.endswith(_PARQUET):
        data, encoding = _parquet_as_csv(name, data), None
    if not data or data.isspace():
        raise ValueError(f"{name}: the file is empty; export or copy it again")
    return [as_text(name, data, encoding)]
