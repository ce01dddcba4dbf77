"""Read loggers' exports and OpenFAST's output into tables, and save results as CSV."""

from helpers.readers._openfast import read_openfast
from helpers.readers._read_table import read_table
from helpers.readers._runs import read_runs
from helpers.readers._writing import write_table

__all__ = ["read_openfast", "read_runs", "read_table", "write_table"]
