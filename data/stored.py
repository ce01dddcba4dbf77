"""What the scripts that rebuild stored results share."""

import argparse
import os
from collections.abc import Callable, Mapping
from pathlib import Path

import pandas as pd

_RESULTS = Path(__file__).parent / "results"


def field_data() -> Path:
    """The folder of files that are not bundled. The validation page lists them."""
    if "WIND_FIELD_DATA" not in os.environ:
        raise SystemExit("set WIND_FIELD_DATA to the folder of field data")
    return Path(os.environ["WIND_FIELD_DATA"])


def store(name: str, table: pd.DataFrame, digits: int = 5) -> None:
    """Write a table for `datasets.stored_result`."""
    path = _RESULTS / f"{name}.csv"
    table.to_csv(path, float_format=f"%.{digits}g", lineterminator="\n")


def rebuild(prefix: str, studies: Mapping[str, Callable[[], pd.DataFrame]]) -> None:
    """Run and store the studies that the command line names."""
    parser = argparse.ArgumentParser(description=f"Recompute the results {prefix}-*.csv.")
    parser.add_argument("study", nargs="+", choices=list(studies))
    for name in parser.parse_args().study:
        store(f"{prefix}-{name}", studies[name]())
