"""Repeated work, spread over processes by joblib."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Sequence
from operator import length_hint
from typing import Any, TypeVar

import numpy as np
from joblib import Parallel, delayed
from tqdm import tqdm

from helpers._checks import Array, warn

Result = TypeVar("Result")


def for_each(
    task: Callable[[Any], Result], inputs: Iterable[Any], n_jobs: int, label: str
) -> list[Result]:
    """The results in order, with a progress bar if somebody is there to watch it."""
    # Jupyter's server names each kernel's notebook; a build of the book does not.
    watched = sys.stderr.isatty() or "JPY_SESSION_NAME" in os.environ
    total = length_hint(inputs) or None
    results = Parallel(n_jobs, return_as="generator")(map(delayed(task), inputs))
    return list(tqdm(results, label, total, leave=False, disable=not watched))


def for_each_warning_once(
    task: Callable[[Any], Array], inputs: Sequence[Any], n_jobs: int
) -> Array:
    """Run a task on each input, and pass on the warnings that workers would swallow."""

    def listening(item: Any) -> tuple[Array, list[Any]]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            return task(item), [warning.message for warning in caught]

    outcomes = for_each(listening, inputs, n_jobs, "refits")
    by_kind: dict[type, list[Warning]] = {}
    for _, messages in outcomes:
        for kind, message in {type(m): m for m in messages}.items():
            by_kind.setdefault(kind, []).append(message)
    for kind, alike in by_kind.items():
        warn(f"in {len(alike)} of {len(outcomes)} refits: {alike[0]}", kind)
    return np.array([result for result, _ in outcomes])
