"""The steps that judge a site's wind."""

import numpy as np
import pandas as pd

from helpers import detrending, iec, mixtures, plots, regimes, turbulence
from helpers._checks import warn
from helpers.plots import _site_figures
from helpers.plots import _site_views as draw
from helpers.plots.regimes import mean_histograms
from helpers.plots.turbulence import band
from helpers.site._step import Finding, Result, Site, need

_FEWEST_IN_BIN, _N_RESAMPLES, _BLOCK_DAYS = 30, 200, 3
_CLASSES = [*iec.I_REF, "S"]
_ENDS = {"lower": "Lower end (m/s)", "upper": "Upper end (m/s)"}
_SPEED = {"speed": "Speed (m/s)"}


def normal_turbulence(site: Site) -> Result:
    records = site.records.query("speed >= 2.5 and sigma > 0")
    need(len(records), "no record has a speed of 3 m/s or more")
    table = _by_speed(records)
    need(len(table), f"no speed has {_FEWEST_IN_BIN} records")
    line = iec.normal_turbulence(table.index, 0.1) / 0.1
    needed = table[["sigma_90", "lower", "upper"]].div(line, axis=0)
    table["class"] = needed["sigma_90"].map(_class_of)
    draw.intensity(records, table, ax=plots.panels(height=3.4))

    v_ave, findings = iec.V_AVE[site.turbine_class], []
    judged = needed.loc[v_ave : 2 * v_ave]
    if judged.empty or judged.index[-1] < 2 * v_ave:
        warn(
            f"Too few records reach {2 * v_ave:g} m/s to judge the normal turbulence there."
        )
    if len(judged):
        speed = judged["sigma_90"].nlargest(1).index[0]
        sigma, lower, upper = table.loc[speed, needed.columns]
        basis = (
            f"Judged from {judged.index[0]} to {judged.index[-1]} m/s, and worst at "
            f"{speed} m/s, where the 90% quantile of σ is {sigma:.2f} m/s ({lower:.2f} to "
            f"{upper:.2f})."
        )
        worst = needed["sigma_90"].nlargest(1).index[0]
        if table.loc[worst, "class"] != table.loc[speed, "class"]:
            basis += f" Outside that range, {worst} m/s needs {table.loc[worst, 'class']}."
        findings = [_class_finding("Normal turbulence", site, judged, basis)]
    headings = {"mean_ti": "Mean TI (%)", "ti_90": "90% TI (%)", "sigma_90": "90% σ (m/s)"}
    caption = (
        "Turbulence intensity by speed, beside the normal turbulence of the IEC classes."
    )
    return Result(table, _SPEED | headings | _ENDS, caption, findings)


def _by_speed(records: pd.DataFrame) -> pd.DataFrame:
    """In bins of 1 m/s. The interval of the 90% quantile resamples whole blocks of days."""
    times = pd.DatetimeIndex(records.index)
    blocks = pd.factorize((times - times[0]).days // _BLOCK_DAYS)[0]
    n_blocks = blocks.max() + 1
    shares = np.full(n_blocks, 1 / n_blocks)
    draws = np.random.default_rng(0).multinomial(n_blocks, shares, _N_RESAMPLES)
    rows = {}
    records = records.assign(block=blocks)
    nearest = (records["speed"].to_numpy() + 0.5).astype(int)
    for speed in np.unique(nearest):
        group = records[nearest == speed]
        if len(group) < _FEWEST_IN_BIN:
            continue
        group = group.sort_values("sigma")
        sigma, intensity = group["sigma"].to_numpy(), 100 * group["sigma"] / group["speed"]
        counts = draws[:, group["block"]].cumsum(axis=1)
        counts = counts[counts[:, -1] > 0]
        resampled = sigma[np.argmax(counts >= 0.9 * counts[:, -1:], axis=1)]
        sigma_90 = np.quantile(sigma, 0.9)
        lower, upper = np.quantile(resampled, [0.05, 0.95])
        rows[speed] = {
            "records": len(group),
            "mean_ti": intensity.mean(),
            "ti_90": intensity.quantile(0.9),
            "sigma_90": sigma_90,
            "lower": min(lower, sigma_90),
            "upper": max(upper, sigma_90),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("speed")


def _class_of(i_ref: float) -> str:
    return _CLASSES[np.searchsorted(list(iec.I_REF.values()), i_ref)]


def _class_finding(kind: str, site: Site, needed: pd.DataFrame, basis: str) -> Finding:
    """`needed` has the I_ref that each speed needs, at the estimate and at both ends."""
    estimate, lower, upper = map(_class_of, needed.max())
    if estimate == "S":
        basis += " S means that no standard class is enough."
    quantity = f"{kind}, for turbine class {site.turbine_class}"
    interval = f"{lower} at both ends" if lower == upper else f"{lower} to {upper}"
    return Finding(quantity, f"class {estimate}", interval, basis)


def sectors(site: Site) -> Result:
    need("direction" in site.records, 'MAST_COLUMNS has no "direction"')
    records = site.records[site.records["direction"].between(0, 360)]
    need(len(records), "no record has a direction from 0 to 360°")
    if n_unknown := len(site.records) - len(records):
        warn(f"{n_unknown} record(s) without a direction are not in the rose.")
    centres = ((records["direction"] + 15) // 30 % 12 * 30).astype(int)
    intensity = (100 * records["sigma"] / records["speed"]).where(records["speed"] >= 5)
    columns = {
        "share": 100 * centres.value_counts(normalize=True),
        "mean_speed": records["speed"].groupby(centres.to_numpy()).mean(),
        "mean_ti": intensity.groupby(centres.to_numpy()).mean(),
        "ti_90": intensity.groupby(centres.to_numpy()).quantile(0.9),
    }
    table = pd.DataFrame(columns, pd.RangeIndex(0, 360, 30, name="sector"))
    table["share"] = table["share"].fillna(0)
    left, right = plots.panels(2, height=3.7, projection="polar")
    draw.wind_rose(records["speed"], centres, ax=left)
    draw.turbulence_rose(table, ax=right)
    headings = {
        "sector": "Sector's centre (°)",
        "share": "Share of time (%)",
        "mean_speed": "Mean speed (m/s)",
        "mean_ti": "Mean TI (%)",
        "ti_90": "90% TI (%)",
    }
    caption = "Where the wind comes from, and its turbulence intensity at 5 m/s and above."
    return Result(table, headings, caption)


def extreme_turbulence(site: Site) -> Result:
    records, v_ave = site.records, iec.V_AVE[site.turbine_class]
    need(len(records) >= 4032, "a contour needs four weeks of records at the very least")
    speeds = np.arange(3, records["speed"].quantile(0.999), 2)
    levels = turbulence.design_turbulence(records["speed"], records["sigma"], at=speeds)
    line = iec.extreme_turbulence(levels.index, 0.1, v_ave=v_ave) / 0.1
    needed = levels.div(line, axis=0)
    speed = needed["sigma"].idxmax()
    sigma, lower, upper = levels.loc[[speed]].to_numpy()[0]
    basis = (
        f"Judged from 3 to {speeds[-1]:g} m/s, and worst at {speed:g} m/s, where the "
        f"50-year σ is {sigma:.1f} m/s ({lower:.1f} to {upper:.1f})."
    )
    if site.n_spikes_kept:
        basis += f" Suspected spikes were kept ({site.n_spikes_kept}), and may decide this."
    finding = _class_finding("Extreme turbulence", site, needed, basis)

    levels["class"] = iec.covering_class(levels.index, levels["sigma"], v_ave=v_ave)
    levels["turbine class"] = site.turbine_class
    band(records, levels, v_ave=v_ave, ax=plots.panels(height=3.4))
    caption = "The 50-year σ with its 90% interval, beside the IEC extreme turbulence."
    return Result(levels, _SPEED | {"sigma": "50-year σ (m/s)"} | _ENDS, caption, [finding])


def trends(site: Site) -> Result:
    u, sigma = site.records["speed"], site.records["sigma"]
    both = pd.DataFrame({"as logged": sigma, "de-trended": detrending.detrend(u, sigma)})
    by_speed = (100 * both.div(u, axis=0)).groupby(u.round())
    table = by_speed.mean()[by_speed.size() >= 20].loc[3:]
    need(len(table), "no speed of 3 m/s or more has 20 records")
    _site_figures.trends(table)
    headings = {name: f"Mean TI, {name} (%)" for name in map(str, both)}
    caption = "The mean turbulence intensity, as logged and with trends removed by Model 1."
    return Result(table, _SPEED | headings, caption, records=both)


def wind_regimes(site: Site) -> Result:
    raw = site.inputs.raw
    if raw is None:
        raise ValueError("there is no raw wind")
    histograms = regimes.histograms(raw)
    need(len(histograms) >= 72, "regimes need twelve hours of raw wind at the very least")
    mixture = mixtures.fit_dirichlet(regimes.histograms(raw, step=60), 3)
    classes = pd.Series(mixture.predict(histograms), histograms.index, name="class")
    mean_histograms(mixture.means, mixture.weights, ax=plots.panels(height=3))
    table = regimes.describe(regimes.windows(raw), classes)
    headings = {"speed": "Mean speed (m/s)", "sigma": "σ (m/s)", "share": "Share (0 to 1)"}
    caption = (
        "The mean histogram of each class of ten-minute windows. A mixture returns three "
        "classes whether or not they are there. In the table, the columns that are named "
        "for a density give its distance from the windows, which has no unit."
    )
    return Result(table, headings, caption, records=classes)
