"""How classes follow each other. Nothing is counted across a gap."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from helpers._checks import warn
from helpers._times import checked_times, nanoseconds, stretches

CLOCK_SLIP = 0.05  # the share by which a step may differ from the usual one


def spells(classes: pd.Series) -> pd.DataFrame:
    """The residence times: every unbroken spell in one class of a time-indexed Series.

    Returns
    -------
    DataFrame
        Indexed by the start of each spell: its ``class``, its length in ``windows``, and
        whether it is ``complete``. One that touches a gap or an end may have been longer.
    """
    classes, joined = in_order(classes)
    labels = classes.to_numpy()
    starts, lengths = stretches(joined & (labels[1:] == labels[:-1]))
    seen = np.concatenate([[False], joined, [False]])
    columns = {"windows": lengths, "complete": seen[starts] & seen[starts + lengths]}
    return pd.DataFrame({"class": labels[starts], **columns}, classes.index[starts])


def transitions(classes: pd.Series) -> pd.DataFrame:
    """The share of each class's windows (row) that is followed by each class (column).

    A window follows another if it starts one usual step later, within 5%, so a clock
    may slip by some seconds. A row is NaN if no window of that class has a successor.
    """
    classes, joined = in_order(classes)
    labels, names = classes.to_numpy(), np.unique(classes)
    counts = pd.crosstab(labels[:-1][joined], labels[1:][joined])
    counts = counts.reindex(index=names, columns=names, fill_value=0)
    return counts.div(counts.sum(axis=1), axis=0).rename_axis(index="from", columns="to")


def in_order(classes: pd.Series) -> tuple[pd.Series, NDArray[np.bool_]]:
    """The classes by time, and whether each but the first directly follows the last."""
    checked_times(classes, "classes")
    if n_missing := classes.isna().sum():
        raise ValueError(f"{n_missing} window(s) have no class; drop them")
    if classes.empty:
        raise ValueError("there are no windows")
    classes = classes.sort_index()
    steps = np.diff(nanoseconds(pd.DatetimeIndex(classes.index)))
    if not len(steps):
        return classes, np.zeros(0, dtype=bool)
    usual = usual_step(steps)
    if (early := steps < (1 - CLOCK_SLIP) * usual).any():
        warn(
            f"{early.sum()} window(s) start sooner than the usual {usual / 1e9:g} s after "
            f"the last, the first at {classes.index[1:][early][0]}; the sequence is broken "
            "there, so look at the clock"
        )
    return classes, ~early & (steps <= (1 + CLOCK_SLIP) * usual)


def usual_step(steps: NDArray[np.int64]) -> float:
    """The shortest step that is common: longer ones are gaps, and rare ones are faults."""
    steps = np.sort(steps)
    # Each step heads a group of those that are longer by no more than a slip.
    ends = np.searchsorted(steps, (1 + 2 * CLOCK_SLIP) * steps, side="right")
    sizes = ends - np.arange(len(steps))
    first = np.argmax(sizes > sizes.max() / 4)
    return float(np.median(steps[first : ends[first]]))
