"""For students: `check` the answer to an exercise, and get an `assignment`'s data."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from helpers import datasets, simulation
from helpers._checks import require_count

__all__ = ["Verdict", "assignment", "check"]


@dataclass(frozen=True)
class Verdict:
    """The result of `check`. It counts as true if `right`, and prints as its `message`."""

    right: bool
    message: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return self.message


def check(exercise: str, answer: float) -> Verdict:
    """Say whether an answer is right, and give a hint if it is not.

    An exercise that can be checked states its name, and which number is the `answer`.
    """
    keys = datasets._exercise_keys()
    if exercise not in keys:
        raise ValueError(f"no exercise is named {exercise!r}; choose from {list(keys)}")
    given = np.ravel(answer)
    if len(given) != 1 or given.dtype.kind not in "iuf" or not np.isfinite(given[0]):
        raise ValueError(f"the answer must be one finite number, got {answer!r}")
    key = keys[exercise]

    def is_near(value: float, scale: float = 1) -> bool:
        return bool(abs(given[0] * scale - value) <= key["within"])

    if is_near(key["answer"]):
        return Verdict(True, "Right.")
    hints = [hint for value, hint in key.get("slips", []) if is_near(value)]
    if key["answer"] and (is_near(key["answer"], 100) or is_near(key["answer"], 0.01)):
        hints.append("It is out by a factor of 100. Is a fraction asked for, or per cent?")
    return Verdict(False, f"Not yet. {hints[0] if hints else key['hint']}")


def assignment(chapter: int, seed: int) -> pd.DataFrame:
    """The data of a chapter's assignment, which differs from one `seed` to the next.

    The seed is any whole number that is a student's own, such as a student number. Each
    chapter describes its table.
    """
    require_count(chapter, "chapter")
    require_count(seed, "seed", minimum=0)
    if chapter > len(_ASSIGNMENTS):
        raise ValueError(f"chapter must be from 1 to {len(_ASSIGNMENTS)}, got {chapter}")
    return _ASSIGNMENTS[chapter - 1](np.random.default_rng([chapter, seed]))


def _mast_year(rng: np.random.Generator) -> pd.DataFrame:
    records = datasets.mast()[["speed", "sigma"]]
    first = records.index[0] + pd.Timedelta(days=int(rng.integers(310)))
    year = records[first : first + pd.Timedelta(days=365)]
    return year.assign(sigma=rng.uniform(0.6, 0.95) * year["sigma"]).round(3)


def _raw_days(rng: np.random.Generator) -> pd.DataFrame:
    site = str(rng.choice(["offshore", "coastal", "farmland", "complex"]))
    return simulation.site_wind(5, site, seed=int(rng.integers(2**31)))[["speed"]]


def _equal_bins(rng: np.random.Generator) -> pd.DataFrame:
    pool = datasets.campaign_sample("tower_ss_max", 100_000, seed=int(rng.integers(2**31)))
    runs = pool.groupby((pool["speed"] - 3) // 2).head(300)
    runs = runs.assign(load=rng.uniform(0.7, 1.4) * runs["load"])
    return runs.sort_values("speed", kind="stable", ignore_index=True).round(2)


def _faulty_turbine(rng: np.random.Generator) -> pd.DataFrame:
    table = datasets.mast_loads()
    onset = pd.Timestamp("2017-02-01") + pd.Timedelta(days=int(rng.integers(240)))
    drift = rng.choice([-1, 1]) * rng.uniform(0.03, 0.08) * (table.index >= onset)
    load = rng.uniform(0.7, 1.4) * table["root_oop_del"] * (1 + drift)
    return table[["speed", "shear", "sigma"]].assign(load=load.round(3))


def _squally_days(rng: np.random.Generator) -> pd.DataFrame:
    return simulation.squally_wind(6, seed=int(rng.integers(2**31)))[["speed"]]


_ASSIGNMENTS: list[Callable[[np.random.Generator], pd.DataFrame]] = [
    _mast_year,
    _raw_days,
    _equal_bins,
    _faulty_turbine,
    _squally_days,
]
