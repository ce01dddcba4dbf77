"""The steps that take a turbine's runs to its loads at the site."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from helpers import expected_load, extremes, fatigue, iec, mixtures
from helpers._checks import warn
from helpers.extremes._sample import FEWEST_MAXIMA
from helpers.plots import _site_figures as draw
from helpers.site._step import Finding, Result, Site, need

_LOAD_FACTOR = 1.25


def _wind_of(site: Site) -> tuple[Any, str]:
    """The distribution of the mean speed, and words for it."""
    if site.sound is None:
        if site.inputs.mast is not None:
            warn(f"The mast's wind was not used, since {site.reason}.")
        name = site.turbine_class
        scale = iec.V_AVE[name] / stats.rayleigh.mean()
        return stats.rayleigh(scale=scale), f"the wind of turbine class {name}"
    shape, scale = site.weibull
    words = f"the mast's wind (Weibull, shape {shape:.2f}, scale {scale:.1f} m/s)"
    return stats.weibull_min(shape, scale=scale), words


def _amount(value: float) -> str:
    """Three or more significant digits, with no exponent."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"


def characteristic_loads(site: Site) -> Result:
    runs, (wind, words) = site.runs, _wind_of(site)
    first, *others = map(str, runs.loads)
    names = [first] * (not first.endswith(("_del", "_min")))
    names += [name for name in others if name.endswith("_max")]
    need(names, "none of RUN_LOADS is a maximum")
    campaign: dict[str, Any] = {"speed": runs.wind["speed"], "wind": wind}
    campaign["duration"] = runs.seconds
    years = np.geomspace(0.01, 50, 20)
    curves, rows, findings = {}, {}, []
    for name in names:
        maxima, unit = runs.loads[name], runs.units[name]
        levels = extremes.return_interval(maxima, years, **campaign)
        curves[f"{name}\n({unit})"] = curve = pd.DataFrame(levels._asdict(), years)
        if len(maxima) >= FEWEST_MAXIMA:
            mixture = extremes.fit(maxima, method="gmm-aic", **campaign)
            curve["mixture"] = mixture.return_level(years)

        load, low, high = (column[-1] for column in levels)
        rows[name] = load, low, high, _LOAD_FACTOR * load, unit
        basis = (
            f"The 50-year load, from {len(maxima):,} runs in their own turbulence and "
            f"{words}. The design load, {_LOAD_FACTOR} times as large, is "
            f"{_amount(_LOAD_FACTOR * load)} {unit}."
        )
        value, interval = f"{_amount(load)} {unit}", f"{_amount(low)} to {_amount(high)}"
        findings.append(Finding(f"Characteristic load, {name}", value, interval, basis))
    draw.return_levels(curves)
    columns = ["load", "low", "high", "design load", "unit"]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=columns)
    headings = {"load": "50-year load", "low": "Lower end", "high": "Upper end"}
    return Result(table, headings, f"The load by its return period, in {words}.", findings)


def lifetime_loads(site: Site) -> Result:
    runs, (wind, words), m = site.runs, _wind_of(site), site.settings.woehler_exponent
    names = [str(name) for name in runs.loads if str(name).endswith("_del")]
    need(names, 'none of RUN_LOADS ends in "_del", as a fatigue load must')
    drawn, rows, findings = {}, {}, []
    for name in names:
        loads, unit = runs.loads[name], runs.units[name]
        load = fatigue.lifetime_load(loads, runs.wind["speed"], m=m, wind=wind)
        drawn[f"{name}\n({unit})"] = loads, load
        rows[name] = load, m, unit
        basis = (
            f"The damage-equivalent load by Miner's rule, with a Wöhler exponent of {m:g} "
            f"and the runs' rate of cycles, in their own turbulence and {words}."
        )
        findings.append(
            Finding(f"Lifetime load, {name}", f"{_amount(load)} {unit}", "", basis)
        )
    draw.lifetime_loads(runs.wind["speed"], drawn)
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["load", "m", "unit"])
    headings = {"load": "Lifetime load", "m": "Wöhler exponent"}
    caption = "Each run's fatigue load, and the one that does the same damage over a life."
    return Result(table, headings, caption, findings)


def expected_loads(site: Site) -> Result:
    runs, (first, last) = site.runs, site.settings.day
    operating = site.records.query("3 <= speed <= 25")
    need(set(runs.wind) <= set(operating), "the mast lacks some of the columns in RUN_WIND")
    operating = operating[list(runs.wind)].dropna()
    by_day = (pd.DatetimeIndex(operating.index).hour - first) % 24 < (last - first) % 24
    periods = operating.groupby(np.where(by_day, "day", "night"))
    winds = {str(period): mixtures.fit_gaussian(group, 4) for period, group in periods}
    expected = {}
    for name in runs.units:
        model = expected_load.LoadClassifier().fit(runs.wind, runs.loads[name])
        means = pd.DataFrame({p: expected_load.integrate(model, winds[p]) for p in winds}).T
        need(
            means["outside"].max() < 0.5,
            "the runs do not span the mast's range of speed and turbulence",
        )
        expected[name] = means["load"]
    headings = {name: f"{name} ({unit})" for name, unit in runs.units.items()}
    draw.bars(pd.DataFrame(expected).rename(columns=headings))
    caption = "The load to expect in an operating record, by day and by night."
    return Result(pd.DataFrame(expected), headings, caption)
