"""Run a notebook, and report its time, its peak memory and its slowest cells.

    python tests/benchmarks/chapter_cost.py chapters/1-extreme-turbulence.ipynb

Memory is that of the kernel and its workers together, with shared pages counted once
(the proportional set size, which needs Linux).
"""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import nbformat
import psutil
from nbclient import NotebookClient


def memory_in_use():
    total = 0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            total += child.memory_full_info().pss
    return total


def seconds(cell):
    stamps = {k: datetime.fromisoformat(v) for k, v in cell.metadata.execution.items()}
    return (stamps["shell.execute_reply"] - stamps["iopub.execute_input"]).total_seconds()


def main(path):
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, resources={"metadata": {"path": path.parent}})
    start, peak = time.perf_counter(), 0
    with ThreadPoolExecutor() as pool:
        run = pool.submit(client.execute)
        while not run.done():
            peak = max(peak, memory_in_use())
            time.sleep(0.5)
        run.result()
    print(f"{path.name}: {time.perf_counter() - start:.0f} s, {peak / 1e6:.0f} MB")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in sorted(code, key=seconds, reverse=True)[:5]:
        print(f"{seconds(cell):6.1f} s  {cell.source.splitlines()[0][:70]}")
    if peak > 1e9:
        raise SystemExit("that is more than the 1 GB that Binder guarantees")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
