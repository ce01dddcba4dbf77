"""Repeated work, spread over processes by joblib."""

import os
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from joblib import Parallel, delayed
from tqdm import tqdm

Result = TypeVar("Result")


def for_each(
    task: Callable[[Any], Result], inputs: Sequence[Any], n_jobs: int, label: str
) -> list[Result]:
    """The results in order, with a progress bar if somebody is there to watch it."""
    # Jupyter's server names each kernel's notebook; a build of the book does not.
    watched = sys.stderr.isatty() or "JPY_SESSION_NAME" in os.environ
    results = Parallel(n_jobs, return_as="generator")(map(delayed(task), inputs))
    return list(tqdm(results, label, len(inputs), leave=False, disable=not watched))
