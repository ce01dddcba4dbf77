"""How classes follow each other. Nothing is counted across a gap."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from helpers._times import checked_times, nanoseconds, stretches


def spells(classes: pd.Series) -> pd.DataFrame:
    """Every unbroken stay in one class, from a time-indexed Series of classes.

    Returns
    -------
    DataFrame
        Indexed by the start of each stay: its ``class``, its length in ``windows``, and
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

    A row is NaN if no window of that class has a successor.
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
    return classes, steps == steps.min(initial=np.iinfo(np.int64).max)
