"""Check a mast's ten-minute records before any fit. Nothing is removed unasked.

The largest values of sigma are the ones that matter for design. So `check` calls a record
impossible only if it cannot be wind, and a spike only if other evidence contradicts it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from helpers._checks import (
    MOST_GUST,
    MOST_SIGMA,
    MOST_SPEED,
    as_floats,
    time_index,
    usual_step,
)
from helpers._spikes import SPIKE_REMEDY, spikes

__all__ = ["Report", "check"]

_STUCK_RECORDS = 6  # of exactly one mean speed
_FINE_STEP = 0.05  # m/s; values in coarser steps repeat by chance
_COLD = 2.0  # °C
_MOST_HOT = 0.05  # the share of records above 40 °C that only a desert passes
_STILL_SHARE, _STILL_RECORDS = 0.05, 3  # of a sensor's median standard deviation
_LONGEST_ICING, _ICING_MARGIN = pd.Timedelta(days=7), "2h"
_MEANINGS = {
    "missing": "speed or sigma is NaN",
    "repeated": "has the time of an earlier or more complete record",
    "impossible": "negative, beyond any wind, or a gust below the mean",
    "stuck": "zero speed or sigma, or one speed for too long to be chance",
    "iced": "cold, and within an hour of a sensor that stands still",
    "spike": "a large sigma that its gust, neighbours or other sensors do not bear out",
}


@dataclass(frozen=True, eq=False)
class Report:
    """What `check` found.

    Attributes
    ----------
    records : DataFrame
        The ``speed``, ``sigma`` and any ``gust`` that were checked, in order of time.
    faults : DataFrame
        For each of those records, whether it is ``missing``, ``repeated``,
        ``impossible``, ``stuck``, ``iced`` or a ``spike``.
    step : Timedelta
        The logger's interval.
    gaps : DataFrame
        The ``start`` and ``length`` of each stretch without a possible record, longest
        first.
    coverage : Series
        The share of each month that has complete and possible records.
    notes : list of str
        Possible problems with the record as a whole, each with its remedy.
    sigma_looks_like : str
        ``"m/s"``, or if it seems to be turbulence intensity, ``"TI"`` or
        ``"TI in per cent"``.
    """

    records: pd.DataFrame
    faults: pd.DataFrame
    step: pd.Timedelta
    gaps: pd.DataFrame
    coverage: pd.Series
    notes: list[str]
    sigma_looks_like: str

    def summary(self) -> pd.DataFrame:
        """For each fault, its records, their largest sigma, and what it means."""
        sigma = self.records["sigma"]
        columns = {
            "records": self.faults.sum(),
            "per cent": 100 * self.faults.mean(),
            "largest sigma": self.faults.apply(lambda rows: sigma[rows.to_numpy()].max()),
            "meaning": pd.Series(_MEANINGS),
        }
        return pd.DataFrame(columns).rename_axis("fault")

    def without(self, faults: str | Iterable[str]) -> pd.DataFrame:
        """The `records` without these faults. Use their index to cut a wider table."""
        names = [faults] if isinstance(faults, str) else list(faults)
        if unknown := [name for name in names if name not in _MEANINGS]:
            raise ValueError(
                f"{unknown[0]!r} is not a fault; choose from {list(_MEANINGS)}"
            )
        return self.records[~self.faults[names].any(axis=1).to_numpy()]


def check(
    speed: pd.Series,
    sigma: pd.Series,
    *,
    gust: pd.Series | None = None,
    temperature: pd.Series | None = None,
    other_sigmas: pd.DataFrame | None = None,
) -> Report:
    """Find gaps, repeated times, impossible values, stuck or iced sensors, and spikes.

    Parameters
    ----------
    speed, sigma, gust : Series
        Each record's mean, standard deviation and maximum in m/s, with one time index.
    temperature : Series, optional
        In °C. Without it, a frozen cup is called stuck, and nothing is called iced.
    other_sigmas : DataFrame, optional
        The standard deviations of the mast's other cups and vanes. Ice often stops one
        of those while it only slows the cup that is being checked. They also tell a
        real front, which all of them feel, from a spike.

    Returns
    -------
    `Report`
        The faults, the gaps and the coverage. Its `~Report.without` removes faults.
    """
    times = time_index(speed)
    if times is None or times.hasnans or times.nunique() < 2:
        raise ValueError("speed must be a Series with two or more times as its index")
    given = {"speed": speed, "sigma": sigma, "gust": gust, "temperature": temperature}
    for name, column in {**given, "other_sigmas": other_sigmas}.items():
        if column is not None and not speed.index.equals(getattr(column, "index", None)):
            raise ValueError(
                f"{name} must have the index of speed; take both from one table"
            )
    order = np.argsort(times, kind="stable")
    columns = {name: as_floats(c, name) for name, c in given.items() if c is not None}
    records = pd.DataFrame(columns, times).iloc[order]
    times, u, s = pd.DatetimeIndex(records.index), records["speed"], records["sigma"]

    complete = (np.isfinite(u) & np.isfinite(s)).to_numpy()
    repeated = np.zeros(len(times), bool)
    complete_first = np.argsort(~complete, stable=True)
    repeated[complete_first] = times[complete_first].duplicated()
    looks_like = _unit_of_sigma(u, s)
    # In another unit, a large number in that column would be no fault of the record's.
    most_sigma = MOST_SIGMA if looks_like == "m/s" else np.inf
    impossible = (u < 0) | (u > MOST_SPEED) | (s < 0) | (s > most_sigma)
    if gust is not None:
        impossible |= (records["gust"] < u - 0.1) | (records["gust"] > MOST_GUST)
    others = pd.DataFrame(index=times)
    if other_sigmas is not None:
        others = pd.DataFrame(as_floats(other_sigmas, "other_sigmas")[order], times)
    iced, notes = np.zeros(len(times), bool), []
    if temperature is None:
        notes.append("Icing was not checked; give a temperature.")
    elif records["temperature"].median() > 45:
        raise ValueError("temperature must be in °C; convert it from kelvin or Fahrenheit")
    else:
        # A cold site's Fahrenheit has a mild median, and would hide its ice.
        if (hot := records["temperature"].between(40, 110).mean()) > _MOST_HOT:
            notes.append(
                f"The temperature is above 40 in {hot:.0%} of the records. If it is in "
                "Fahrenheit, convert it to °C, or ice will be missed."
            )
        if n_unknown := np.sum(~records["temperature"].between(-80, 60)):
            notes.append(
                f"Icing was not checked in {n_unknown} records without a temperature."
            )
        spreads = pd.DataFrame(np.column_stack([s, others]), times)
        iced = _iced(spreads, records["temperature"].between(-80, _COLD))
    found = [~complete, repeated, impossible, _stuck(u, s), iced]
    step, spiked = usual_step(times), np.zeros(len(times), bool)
    if looks_like == "m/s":
        sound = ~np.any(found[:-1], axis=0)
        spiked[sound] = spikes(records[sound], others[sound], step)
    faults = pd.DataFrame(np.transpose([*found, spiked]), times, list(_MEANINGS))

    known = times[complete & ~impossible.to_numpy()].unique()
    notes += _overall_notes(
        step, looks_like, times[-1] + step - times[0], len(known) * step
    )
    if spiked.any():
        largest = s[spiked].nlargest(5)
        listed = ", ".join(f"{value:.3g} m/s at {time}" for time, value in largest.items())
        notes.append(f"{spiked.sum()} sigma(s) look like spikes: {listed}. {SPIKE_REMEDY}")
    records = records.drop(columns="temperature", errors="ignore")
    gaps, coverage = _gaps(known, times, step), _coverage(known, times, step)
    return Report(records, faults, step, gaps, coverage, notes, looks_like)


def _stuck(u: pd.Series, s: pd.Series) -> pd.Series:
    """Zeros, and runs of one speed, or speed and sigma, longer than rounding explains."""
    coarseness, speed_changes = _coarseness(u), u.diff() != 0
    alone = _run_lengths(speed_changes) >= _STUCK_RECORDS * coarseness
    both = _run_lengths(speed_changes | (s.diff() != 0))
    together = both >= _STUCK_RECORDS * min(coarseness, _coarseness(s))
    # A calm may round to zero, where a cup that stands still has no sigma either.
    return alone | together | (s == 0) | ((u == 0) & (coarseness == 1))


def _coarseness(values: pd.Series) -> float:
    """How many fine steps make one step of these values, from 1 to 20."""
    distinct = np.unique(values[np.isfinite(values)])
    if len(values) < 5 * len(distinct) or len(distinct) < 3:
        return 1.0  # too few repeats to show a step
    return float(np.clip(np.quantile(np.diff(distinct), 0.25) / _FINE_STEP, 1, 20).round())


def _run_lengths(starts: pd.Series) -> pd.Series:
    return starts.groupby(starts.cumsum().to_numpy()).transform("size")


def _unit_of_sigma(u: pd.Series, s: pd.Series) -> str:
    """Sigma rises with the speed, and is a small part of it. Intensity does neither."""
    windy = u.between(1, MOST_SPEED) & s.between(0, 150, inclusive="right")
    pairs = pd.DataFrame({"u": u[windy].to_numpy(), "s": s[windy].to_numpy()})
    if (pairs["s"] / pairs["u"]).median() > 0.6:
        return "TI in per cent"
    light = pairs[pairs["u"] < pairs["u"].median()].median()
    strong = pairs[pairs["u"] > pairs["u"].quantile(0.8)].median()
    if len(pairs) < 50 or not strong["u"] > 1.5 * light["u"]:
        return "m/s"
    # Sigma grows about as the speed does. Halfway to not at all is its square root.
    grows = strong["s"] / light["s"] > (strong["u"] / light["u"]) ** 0.5
    return "m/s" if grows or strong["s"] > 0.35 else "TI"


def _iced(spreads: pd.DataFrame, cold: pd.Series) -> np.ndarray:
    frozen, times = np.zeros(len(cold), bool), cold.index.to_series()
    for _, spread in spreads.items():
        still = spread.between(0, _STILL_SHARE * spread[spread > 0].median())
        spells = (still != still.shift()).cumsum().to_numpy()
        by_spell = times.groupby(spells)
        lasted = by_spell.transform("last") - by_spell.transform("first")
        # A sensor that stops in mild weather, or for good, is broken and not iced.
        thaws = cold.groupby(spells).transform("first") & (lasted < _LONGEST_ICING)
        lasting = still.groupby(spells).transform("size") >= _STILL_RECORDS
        frozen |= (still & lasting & thaws & cold).to_numpy()
    near = (
        pd.Series(frozen, cold.index)
        .rolling(_ICING_MARGIN, center=True, closed="both")
        .max()
    )
    return (near.to_numpy() > 0) & cold.to_numpy()


def _gaps(
    known: pd.DatetimeIndex, times: pd.DatetimeIndex, step: pd.Timedelta
) -> pd.DataFrame:
    ends = pd.Series([times[0] - step, *known, times[-1] + step])
    gaps = pd.DataFrame({"start": ends.shift() + step, "length": ends.diff() - step})
    gaps = gaps[gaps["length"] > step / 2]
    return gaps.sort_values("length", ascending=False, kind="stable", ignore_index=True)


def _coverage(
    known: pd.DatetimeIndex, times: pd.DatetimeIndex, step: pd.Timedelta
) -> pd.Series:
    first, last = times[[0, -1]].tz_localize(None)
    months = pd.period_range(first, last, freq="M", name="month")
    starts = pd.Series([max(month.start_time, first) for month in months], months)
    ends = starts.shift(-1, fill_value=last + step)
    counts = (
        known.tz_localize(None).to_period("M").value_counts().reindex(months, fill_value=0)
    )
    return (counts * step / (ends - starts)).clip(upper=1).rename("coverage")


def _overall_notes(
    step: pd.Timedelta, unit: str, span: pd.Timedelta, covered: pd.Timedelta
) -> Iterator[str]:
    if unit != "m/s":
        divide = ", and divide by 100" if unit == "TI in per cent" else ""
        yield f"Sigma looks like {unit}; multiply it by the speed{divide}."
    if abs((minutes := step.total_seconds() / 60) - 10) > 0.1:
        yield f"The step is {minutes:g} min; the methods need ten-minute statistics."
    if covered < 0.9 * span:
        yield f"Records cover {covered / span:.0%} of the time; look for a missing season."
    if covered.days < 330:
        yield f"There are {covered.days} days of records; a site needs a year or more."
