"""What a step of a site's study is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd
from scipy import stats

from helpers import iec
from helpers.site._inputs import Inputs, Runs
from helpers.site._settings import Settings


@dataclass(frozen=True)
class Finding:
    """A row of the verdict."""

    quantity: str
    value: str
    interval: str
    basis: str


@dataclass(frozen=True)
class Result:
    """A step's `table` is saved under its own column names, and shown under `headings`.

    `records` has a row for each record, and is only saved. `overviews` are only shown.
    """

    table: pd.DataFrame
    headings: Mapping[str, str]
    caption: str
    findings: list[Finding] = field(default_factory=list)
    records: pd.DataFrame | pd.Series | None = None
    overviews: Mapping[str, pd.DataFrame] = field(default_factory=dict)


@dataclass
class Site:
    """The step "quality" leaves the `sound` records here, or the reason for having none."""

    settings: Settings
    inputs: Inputs
    sound: pd.DataFrame | None = None
    reason: str = 'the step "quality" must come first'
    n_spikes_kept: int = 0

    @property
    def records(self) -> pd.DataFrame:
        if self.inputs.mast is None:
            raise ValueError("there are no mast records")
        if self.sound is None:
            raise ValueError(self.reason)
        return self.sound

    @property
    def runs(self) -> Runs:
        if self.inputs.runs is None:
            raise ValueError("there are no load runs")
        return self.inputs.runs

    @cached_property
    def weibull(self) -> tuple[float, float]:
        """The shape and scale of the mean speed's distribution."""
        speeds = self.records["speed"]
        shape, _, scale = stats.weibull_min.fit(speeds[speeds > 0], floc=0)
        return shape, scale

    @property
    def turbine_class(self) -> str:
        """The user's, or else the lowest that is designed for the mean speed."""
        mean = float("inf") if self.sound is None else self.sound["speed"].mean()
        suited = [name for name, v_ave in iec.V_AVE.items() if v_ave >= mean]
        return self.settings.turbine_class or (suited[-1] if suited else "I")


def need(condition: object, reason: str) -> None:
    """Skip the step, for this reason, unless the condition holds."""
    if not condition:
        raise ValueError(reason)
