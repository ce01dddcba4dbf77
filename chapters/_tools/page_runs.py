"""Run a page once, with its checks, and keep the run until something could change it."""

import hashlib
import json
import os
import sys
from ast import literal_eval
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from functools import cache
from importlib.metadata import distributions
from pathlib import Path
from queue import Empty
from typing import Any

import joblib
import jupytext
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbclient.util import run_sync
from page_source import checks_of, expressions_in

CELL_TIMEOUT = 600  # seconds
MOST_AT_ONCE = 4  # pages, each of which may take 1 GB
IN_KERNEL = Path(__file__).with_name("in_kernel.py")


@dataclass
class Run:
    """What a page computed. A run that failed has `problems`, and may stop short.

    `outputs[i]` belongs to the i-th code cell. `numbers[i]` maps each expression in the
    prose that follows i code cells to its text.
    """

    outputs: list[list[dict[str, Any]]] = field(default_factory=list)
    numbers: list[dict[str, str]] = field(default_factory=lambda: [{}])
    problems: list[str] = field(default_factory=list)


class KernelError(Exception):
    """A call raised an exception inside the kernel."""


def stored_run(page: Path, root: Path) -> Run | None:
    """The page's last run, if running it again would give the same."""
    try:
        stored = json.loads(_store(page, root).read_text(encoding="utf-8"))
    except (FileNotFoundError, json.JSONDecodeError):
        return None
    is_current = stored.pop("fingerprint") == _fingerprint(page, root)
    return Run(**stored) if is_current else None


def fresh_run(page: Path, root: Path) -> Run:
    """Run the page and then its checks. Only a run without problems is stored."""
    store = _store(page, root)
    store.unlink(missing_ok=True)
    # Taken first, so that an edit made during the run is not taken for run.
    fingerprint = _fingerprint(page, root)
    run = _execute(page, checks_of(page, root))
    if not run.problems:
        store.parent.mkdir(parents=True, exist_ok=True)
        content = json.dumps({"fingerprint": fingerprint, **asdict(run)})
        store.write_text(content, encoding="utf-8")
    return run


def current_runs(pages: Iterable[Path], root: Path) -> dict[Path, Run]:
    """Each page's run. Those that are out of date are run again, one on each core."""

    def current(page: Path) -> Run:
        if run := stored_run(page, root):
            return run
        # One write for the whole line, since another thread may print too.
        print(f"Running {page.relative_to(root)}\n", end="", flush=True)
        return fresh_run(page, root)

    # The long pages go first, so that the cores finish together.
    pages = sorted(pages, key=lambda page: page.stat().st_size, reverse=True)
    with ThreadPoolExecutor(min(joblib.cpu_count(), MOST_AT_ONCE)) as pool:
        return dict(zip(pages, pool.map(current, pages), strict=True))


def _store(page: Path, root: Path) -> Path:
    return root / "_build" / "runs" / page.relative_to(root).with_suffix(".json")


def _fingerprint(page: Path, root: Path) -> str:
    """A digest of all that a run depends on. The page's words are not part of it."""
    computed: list[object] = []
    for cell in jupytext.read(page).cells:
        if cell.cell_type == "code":
            computed.append(["code", cell.source, cell.metadata.get("tags", [])])
        computed += expressions_in(cell)
    checks = checks_of(page, root)
    checked = checks.read_text(encoding="utf-8") if checks.exists() else None
    parts = json.dumps([computed, checked, _shared_fingerprint(root)])
    return hashlib.sha256(parts.encode()).hexdigest()


@cache
def _installed_versions() -> bytes:
    packages = {f"{package.name} {package.version}" for package in distributions()}
    return json.dumps([sys.version, *sorted(packages)]).encode()


def _shared_fingerprint(root: Path) -> str:
    """A digest of the package, the data, these tools and the installed versions."""
    digest = hashlib.sha256(_installed_versions())
    for tool in Path(__file__), IN_KERNEL:
        digest.update(tool.read_bytes())
    for path in sorted([*root.glob("helpers/**/*"), *root.glob("data/**/*")]):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.relative_to(root).as_posix().encode())
            digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()


def _execute(page: Path, checks: Path) -> Run:
    notebook = jupytext.read(page)
    resources = {"metadata": {"path": str(page.parent)}}
    client = NotebookClient(notebook, timeout=CELL_TIMEOUT, resources=resources)
    run = Run()
    # Threads of linear algebra would only compete with the other pages for the cores.
    with client.setup_kernel(env=os.environ | {"OMP_NUM_THREADS": "1"}):
        try:
            for index, cell in enumerate(notebook.cells):
                if cell.cell_type == "code":
                    client.execute_cell(cell, index)
                    run.outputs.append(cell.outputs)
                    run.numbers.append({})
                for expression in expressions_in(cell):
                    _evaluate(client, expression, run)
            if checks.exists():
                run.problems += _call(client, "failed_checks", str(checks))
        except (
            CellExecutionError,
            CellTimeoutError,
            DeadKernelError,
            KernelError,
        ) as error:
            run.problems.append(str(error))
    return run


def _evaluate(client: NotebookClient, expression: str, run: Run) -> None:
    try:
        run.numbers[-1][expression] = _call(client, "as_prose", expression)
    except KernelError as error:
        run.problems.append(f"the prose cannot show `{expression}`: {error}")


def _call(client: NotebookClient, function: str, argument: str) -> Any:
    """Call a function of `in_kernel` on the page's variables, leaving no output."""
    loaded = f"__import__('runpy').run_path({str(IN_KERNEL)!r})[{function!r}]"
    # As JSON in one string, since IPython would shorten a long list.
    call = f"__import__('json').dumps({loaded}({argument!r}, globals()))"
    assert client.kc is not None
    request = client.kc.execute("", silent=True, user_expressions={"answer": call})
    reply = client.wait_for_reply(request)
    assert reply is not None
    _wait_until_idle(client.kc, request)
    answer = reply["content"]["user_expressions"]["answer"]
    if answer["status"] != "ok":
        raise KernelError(f"{answer['ename']}: {answer['evalue']}")
    return json.loads(literal_eval(answer["data"]["text/plain"]))


def _wait_until_idle(kernel: Any, request: str) -> None:
    """A kernel that is shut down between its reply and its rest logs a false error."""
    with suppress(Empty):
        while True:
            message = run_sync(kernel.get_iopub_msg)(timeout=2)
            is_idle = message["content"].get("execution_state") == "idle"
            if is_idle and message["parent_header"].get("msg_id") == request:
                return
