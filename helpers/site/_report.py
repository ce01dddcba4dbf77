"""A site's report, as one page of HTML. All text goes through `escape`."""

from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, field
from datetime import date
from html import escape
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd

from helpers.site._step import Result, Site

_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>Site report</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff;
  max-width: 50em; margin: 1.5em auto; padding: 0 1em; overflow-wrap: break-word }
h2 { border-bottom: 2px solid #0072b2; margin-top: 1.6em }
h2, h3 { break-after: avoid }
.table { overflow-x: auto; margin: 0.8em 0 }
table { border-collapse: collapse; font-size: 0.87em; font-variant-numeric: tabular-nums }
th, td { padding: 0.25em 0.6em; border-bottom: 1px solid #ccc; vertical-align: top;
  text-align: left }
.number { text-align: right }
.long { overflow-wrap: anywhere }
#verdict td:nth-child(2) { font-weight: bold; white-space: nowrap }
figure { margin: 1em 0 }
figure, tr, li { break-inside: avoid }
figcaption, .small { font-size: 0.87em; color: #444 }
img { max-width: 100% }
@page { margin: 18mm }
@media print { body { font-size: 10pt; max-width: none; margin: 0; padding: 0 }
  .table { overflow: visible } }
</style></head><body>
"""
_PACKAGE = "wind-mixtures-helpers"
_LIMITS = (
    "A 50-year value is an extrapolation. The intervals are about statistics alone, and "
    "cannot cover weather or a load that the data never met. The turbulence is that of the "
    "records, with no wakes added. The IEC formulas for wind follow public implementations."
)


@dataclass(frozen=True)
class Section:
    title: str
    result: Result
    picture: bytes


@dataclass(frozen=True)
class WrittenReport:
    path: Path
    html: str = field(repr=False)

    def __repr__(self) -> str:
        return f"The report is in {self.path}"

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 42em; border: 1px solid #999"
        # Without a base, a link within the report would lead to the page around it.
        page = escape(self.html.replace("<head>", '<head><base href="about:srcdoc">', 1))
        frame = f'title="Site report" sandbox style="{style}" srcdoc="{page}"'
        return f"<p>{escape(repr(self))}.</p><iframe {frame}></iframe>"


def report_html(
    site: Site,
    sections: Sequence[Section],
    skipped: Mapping[str, str],
    notes: Mapping[str, list[str]],
) -> str:
    warnings = [f"{title}: {note}" for title, own in notes.items() for note in own]
    settings = pd.Series(site.settings.named(), dtype=object).map(_written)
    parts = [
        _HEAD,
        "<h1>Site report</h1>",
        _verdict(site, sections, skipped, len(warnings)),
        "<h2>Files</h2>",
        _table(pd.DataFrame(site.inputs.files)),
        "<h2>Settings</h2>",
        _table(settings.rename_axis("Setting").to_frame("Value")),
    ]
    for section in sections:
        for title, table in section.result.overviews.items():
            parts += [f"<h2>{escape(title)}</h2>", _table(table)] * (not table.empty)
    parts += [
        '<h2 id="warnings">Warnings</h2>',
        _list(warnings) or "<p>There were none.</p>",
    ]
    parts += map(_section, sections)
    made = (
        f"Made on {date.today()} with Mixture Models for Wind Energy {version(_PACKAGE)}."
    )
    return "\n".join([*parts, f'<p class="small">{escape(made)}</p></body></html>'])


def _verdict(
    site: Site, sections: Sequence[Section], skipped: Mapping[str, str], n_warnings: int
) -> str:
    rows = [astuple(each) for section in sections for each in section.result.findings]
    table = pd.DataFrame(rows, columns=["Quantity", "Result", "90% interval", "Basis"])
    remarks = [f"The step “{title}” was {why}." for title, why in skipped.items()]
    if site.sound is not None:
        chosen = "as given" if site.settings.turbine_class else "chosen by that mean"
        remarks.insert(
            0,
            f"{len(site.sound):,} records were used, with a mean speed of "
            f"{site.sound['speed'].mean():.1f} m/s. The turbine class is "
            f"{site.turbine_class}, {chosen}.",
        )
    parts = ['<section id="verdict"><h2>Verdict</h2>']
    if rows:
        parts.append(_table(table))
    if n_warnings:
        parts.append(
            f'<p><b><a href="#warnings">Read the warnings ({n_warnings}).</a></b></p>'
        )
    return "".join([*parts, _list(remarks), f'<p class="small">{_LIMITS}</p></section>'])


def _section(section: Section) -> str:
    result, caption = section.result, escape(section.result.caption)
    table = result.table.reset_index(names=result.table.index.name or "")
    table.columns = [
        result.headings.get(name, name[:1].upper() + name[1:].replace("_", " "))
        for name in map(str, table)
    ]
    content = b64encode(section.picture).decode()
    image = f'<img alt="{caption}" src="data:image/png;base64,{content}">'
    figure = f"<figure>{image}<figcaption>{caption}</figcaption></figure>"
    return f"<h2>{escape(section.title)}</h2>{figure}{_table(table)}"


def _table(table: pd.DataFrame) -> str:
    table = table.reset_index() if table.index.name else table
    head, columns = "", []
    for name, values in table.items():
        cells = _cells(values)
        kind = "long" if max(map(len, " ".join(cells).split()), default=0) > 25 else "text"
        kind = "number" if pd.api.types.is_numeric_dtype(values) else kind
        head += f'<th class="{kind}">{escape(str(name))}</th>'
        columns.append([f'<td class="{kind}">{escape(cell)}</td>' for cell in cells])
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=True))
    return f'<div class="table"><table><thead><tr>{head}</tr></thead>{body}</table></div>'


def _cells(values: pd.Series) -> list[str]:
    """A column's numbers share their decimals, enough for three digits of the largest."""
    if not pd.api.types.is_float_dtype(values):
        return [str(value) for value in values]
    known = values[np.isfinite(values)]
    whole = (known % 1 == 0).all()
    decimals = 0 if whole else int(np.clip(2 - np.floor(np.log10(known.abs().max())), 0, 6))
    return [f"{value:,.{decimals}f}" if np.isfinite(value) else "–" for value in values]


def _list(items: Sequence[str]) -> str:
    listed = "".join(f'<li class="long">{escape(item)}</li>' for item in items)
    return listed and f"<ul>{listed}</ul>"


def _written(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key}: {own}" for key, own in value.items()) or "none"
    if isinstance(value, list | tuple):
        return ", ".join(map(str, value)) or "none"
    return "none" if value is None or value == "" else str(value)
