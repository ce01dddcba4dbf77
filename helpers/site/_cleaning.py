"""The first step: check the mast's records, and leave out those that the user chose to."""

from calendar import month_abbr

import numpy as np
import pandas as pd

from helpers import plots, quality, turbulence
from helpers._checks import warn
from helpers._spikes import SPIKE_REMEDY, SPIKE_RISK
from helpers.plots.quality import faults as draw_faults
from helpers.site._settings import Settings
from helpers.site._step import Result, Site

_WINDIEST_SITE = 13.0  # m/s; a higher mean is more likely to be in another unit
_MOST_LISTED = 20


def clean(site: Site) -> Result:
    mast, settings = site.inputs.mast, site.settings
    if mast is None:
        raise ValueError("there are no mast records")
    site.sound, site.reason = None, "the check of the mast's records failed"
    sensors = {str(name): column for name, column in mast.items() if name != "direction"}
    report = quality.check(**sensors, other_sigmas=site.inputs.other_sigmas)
    remedy = f'{SPIKE_RISK} If you agree, put "spike" in REMOVE.'
    for note in report.notes:
        warn(
            note.replace(SPIKE_REMEDY, "" if "spike" in settings.remove else remedy).strip()
        )
    title = settings.mast_columns["speed"]
    draw_faults(report, title=title, ax=plots.panels(height=2.8))

    reasons = _reasons(mast, report, settings)
    is_kept = ~reasons.any(axis=1).to_numpy()
    kept = mast[is_kept]
    site.n_spikes_kept = int(report.faults["spike"][is_kept].sum())
    if report.sigma_looks_like != "m/s":
        site.reason = f"sigma looks like {report.sigma_looks_like}; check SIGMA_IS"
    elif abs(report.step.total_seconds() - 600) > 5:
        site.reason = "the mast's records are not ten minutes apart"
    elif kept.empty:
        site.reason = "every record was left out"
    else:
        site.sound = kept
    if (mean := kept["speed"].mean()) > _WINDIEST_SITE:
        warn(f"The mean speed is {mean:.1f} m/s, which is rare. Is SPEED_UNIT right?")

    flagged = pd.concat([report.records, report.faults], axis=1)
    return Result(
        report.summary(),
        {"per cent": "Share (%)", "largest sigma": "Largest σ (m/s)"},
        "The mast's mean speed. The marks below it show when each fault was found.",
        records=flagged[report.faults.any(axis=1).to_numpy()],
        overviews=_overviews(mast, report, reasons),
    )


def _reasons(
    mast: pd.DataFrame, report: quality.Report, settings: Settings
) -> pd.DataFrame:
    """For each record, whether each reason to leave it out holds."""
    meanings = report.summary()["meaning"]
    reasons = {
        f"{fault}: {meanings[fault]}": report.faults[fault].to_numpy()
        for fault in settings.remove
    }
    for start, end in settings.leave_out_sectors:
        inside = turbulence.in_sector(mast["direction"], start, end)
        reasons[f"the sector from {start}° to {end}°"] = inside
    for first, last in settings.leave_out_periods:
        inside = np.zeros(len(mast), bool)
        inside[mast.index.slice_indexer(first, last)] = True
        if not inside.any():
            warn(f"No record lies from {first} to {last}; check LEAVE_OUT_PERIODS.")
        reasons[f"the period from {first} to {last}"] = inside
    return pd.DataFrame(reasons, mast.index, dtype=bool)


def _overviews(
    mast: pd.DataFrame, report: quality.Report, reasons: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    left_out = reasons.any(axis=1)
    groups = {**dict(reasons.items()), "All that were removed": left_out, "Kept": ~left_out}
    removed = [
        (name, rows.sum(), 100 * rows.mean(), mast["sigma"][rows.to_numpy()].max())
        for name, rows in groups.items()
    ]
    months = pd.PeriodIndex(report.coverage.index)
    coverage = (100 * report.coverage).round().groupby([months.year, months.month]).first()
    by_month = coverage.unstack().rename(columns=dict(enumerate(month_abbr)))
    gaps = report.gaps[:5]
    spikes = report.faults["spike"].to_numpy()
    listed = mast.assign(removed=np.where(left_out, "yes", "no"))[spikes]
    listed = listed.nlargest(_MOST_LISTED, "sigma")[["speed", "sigma", "removed"]]
    return {
        "Coverage by month (%)": by_month.rename_axis(index="Year", columns=None),
        "The longest gaps": pd.DataFrame(
            {"Start": gaps["start"], "Length (h)": gaps["length"].dt.total_seconds() / 3600}
        ),
        "What was removed, and why": pd.DataFrame(
            removed, columns=["Reason", "Records", "Share (%)", "Largest σ (m/s)"]
        ),
        "The largest spikes": listed.set_axis(
            ["Speed (m/s)", "σ (m/s)", "Removed"], axis=1
        ),
    }
