"""What a joint model of speed and sigma is, and what works for any of them."""

from typing import Protocol

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from helpers._checks import Array, as_floats, require_count, warn
from helpers._laws import Law, from_score


class JointModel(Protocol):
    """A distribution of speed, and one of sigma at each speed. Both are in m/s.

    Each has the methods `pdf`, `cdf`, `sf`, `ppf` and `isf` of a frozen `scipy.stats`
    distribution. Mixtures, copulas and `helpers.iec.TurbulenceModel` are joint models,
    and so is any class of your own with these two members.
    """

    @property
    def speed(self) -> Law:
        """The distribution of the ten-minute mean speed."""

    def sigma_given(self, speed: ArrayLike) -> Law:
        """The distribution of sigma at this speed, or at each of an array of speeds."""


def from_scores(model: JointModel, z1: Array, z2: Array) -> tuple[Array, Array]:
    """The inverse Rosenblatt transform: two standard normal values to speed and sigma."""
    speed = from_score(model.speed, z1)
    return speed, from_score(model.sigma_given(speed), z2)


def sample(model: JointModel, n: int, *, seed: int = 0) -> pd.DataFrame:
    """Draw `n` independent records, as the columns ``speed`` and ``sigma``."""
    require_count(n, "n")
    speed, sigma = from_scores(model, *np.random.default_rng(seed).standard_normal((2, n)))
    return pd.DataFrame({"speed": speed, "sigma": sigma})


def in_sector(direction: ArrayLike, start: float, end: float) -> NDArray[np.bool_]:
    """Which directions lie clockwise from `start` up to, but not at, `end` degrees.

    A sector may cross north, as 330 to 30 does, and 0 to 360 is the whole circle.
    """
    if not (0 <= start <= 360 and 0 <= end <= 360) or start == end:
        raise ValueError(
            f"start and end must be different angles from 0 to 360, got {start} and {end}"
        )
    direction = as_floats(direction, "direction")
    unknown = ~((direction >= 0) & (direction <= 360))
    if unknown.any():
        warn(
            f"{unknown.sum()} direction(s) are NaN or not from 0 to 360°, and lie in no "
            "sector; if they are angles and not flags, take them modulo 360"
        )
    turn = (np.where(unknown, 0, direction) - start) % 360
    return ~unknown & (turn < ((end - start) % 360 or np.inf))
