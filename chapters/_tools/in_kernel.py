"""The functions that `page_runs` calls inside a page's kernel."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


def as_prose(expression: str, namespace: dict[str, Any]) -> str:
    """The text that stands for an expression in a sentence."""
    value = eval(expression, namespace)
    text = str(value)
    if not text.strip():
        raise ValueError("it is empty")
    # JupyterLab shows the repr without its quotes, and the same page must read there too.
    if repr(value) not in (text, f"'{text}'", f'"{text}"'):
        raise ValueError(f"JupyterLab would show {value!r}; format it as printable text")
    return text


def failed_checks(path: str, namespace: dict[str, Any]) -> list[str]:
    """Run a file of checks on a page's variables, and describe each one that fails."""
    failures = []

    def describe(error: Exception) -> str:
        frames = traceback.extract_tb(error.__traceback__)
        cause = traceback.format_exception_only(error)[-1].strip()
        places = [
            f"  {path}:{frame.lineno}: {frame.line}\n"
            for frame in frames
            if frame.filename == path
        ]
        return f"{''.join(places)}  {cause}"

    @contextmanager
    def sentence(quotation: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            failures.append(f'"{quotation}" no longer holds:\n{describe(error)}')

    namespace["sentence"] = sentence
    try:
        exec(compile(Path(path).read_text(encoding="utf-8"), path, "exec"), namespace)
    except Exception as error:
        failures.append(f"the checks stopped outside a sentence:\n{describe(error)}")
    return failures
