"""Save a table so that a spreadsheet shows its text as text."""

from os import PathLike
from pathlib import Path

import pandas as pd


def write_table(table: pd.DataFrame | pd.Series, path: str | PathLike[str]) -> None:
    """Save a table as CSV in UTF-8, and make its folder if need be.

    A name or a cell that a spreadsheet would run as a formula gets an apostrophe first.
    """
    frame = pd.DataFrame(table).rename(index=_as_text, columns=_as_text)
    frame.index.names = [_as_text(name) for name in frame.index.names]
    frame.columns.names = [_as_text(name) for name in frame.columns.names]
    for i, dtype in enumerate(frame.dtypes):
        if dtype.kind == "O":
            frame.isetitem(i, frame.iloc[:, i].map(_as_text).array)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    # The byte-order mark tells Excel that this is UTF-8.
    frame.to_csv(path, encoding="utf-8-sig")


def _as_text(cell: object) -> object:
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell
