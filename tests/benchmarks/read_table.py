"""Time `read_table` on fifteen years of 30 columns, beside pandas given the right options.

python tests/benchmarks/read_table.py
"""

import tempfile
import timeit
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from helpers import readers

FORMS = {
    "ISO times and commas": ({"sep": ",", "decimal": "."}, "%Y-%m-%d %H:%M:%S", "\n"),
    "day first, decimal commas": ({"sep": ";", "decimal": ","}, "%d.%m.%Y %H:%M", "\r\n"),
}


def best_time(function, *args, **options):
    return min(timeit.repeat(lambda: function(*args, **options), number=1, repeat=3))


def main(path):
    warnings.simplefilter("ignore")
    values = np.random.default_rng(0).uniform(0, 30, (789_000, 30)).round(2)
    values[::1000, 3] = -999
    times = pd.date_range("2005", periods=len(values), freq="10min", name="time")
    table = pd.DataFrame(values, times).add_prefix("sensor ")
    for name, (marks, dates, end) in FORMS.items():
        text = table.to_csv(date_format=dates, lineterminator=end, **marks)
        for n_rows in len(table) // 10, len(table):
            lines = ["A title", *text.split(end)[: n_rows + 1], "End of data", ""]
            path.write_bytes(end.join(lines).encode())
            known = {"skiprows": 1, "nrows": n_rows, "index_col": 0, "parse_dates": True}
            known |= {"date_format": dates, "na_values": [-999], **marks}
            assert readers.read_table(path).equals(pd.read_csv(path, **known))
            ours = best_time(readers.read_table, path)
            peer = best_time(pd.read_csv, path, **known)
            print(f"{name}, {n_rows:,} rows: {ours:.2f} s, pandas {peer:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "mast.csv"))
