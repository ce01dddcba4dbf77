"""Run a site's steps one by one, and keep all that they find or warn of."""

import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from helpers import datasets, readers
from helpers.plots._site_figures import closed_on_failure, latest_as_png
from helpers.site import _cleaning, _loads, _wind
from helpers.site._inputs import read_inputs
from helpers.site._report import Section, WrittenReport, report_html
from helpers.site._settings import read_settings
from helpers.site._step import Result, Site

_STEPS: dict[str, tuple[str, Callable[[Site], Result]]] = {
    "quality": ("Quality", _cleaning.clean),
    "intensity": ("Normal turbulence", _wind.normal_turbulence),
    "sectors": ("Sectors", _wind.sectors),
    "contour": ("Extreme turbulence", _wind.extreme_turbulence),
    "detrending": ("De-trending", _wind.trends),
    "extremes": ("Characteristic loads", _loads.characteristic_loads),
    "lifetime": ("Lifetime loads", _loads.lifetime_loads),
    "expected-loads": ("Expected loads", _loads.expected_loads),
    "regimes": ("Regimes", _wind.wind_regimes),
}


class Study:
    """A site's files, the steps that were run on them, and their report.

    Making one reads the files, and deletes an earlier study's results from the folder, so
    that none can be mistaken for a new one. Warnings are printed as notes, and kept for
    the report.

    Parameters
    ----------
    settings : mapping
        The choices under the names that "Your own site" gives them, such as ``MAST`` and
        ``MAST_COLUMNS``. Other entries are ignored, so a notebook can pass ``globals()``.

    Attributes
    ----------
    outcomes : dict
        For each step that was run, ``"done"`` or why it was skipped.
    tables : dict
        The table of each step that was done.
    """

    def __init__(self, settings: Mapping[str, Any]) -> None:
        chosen = read_settings(settings)
        self.outcomes: dict[str, str] = {}
        self.tables: dict[str, pd.DataFrame] = {}
        self._sections: dict[str, Section] = {}
        self._notes: dict[str, list[str]] = {}
        self._out = Path(chosen.out).expanduser()
        for step in *_STEPS, "steps":
            self._delete(step)
        (self._out / "report.html").unlink(missing_ok=True)
        with self._taking_notes("Reading"):
            self._site = Site(chosen, read_inputs(chosen))
        for file in self._site.inputs.files:
            print(f"Read {file['Rows']:,} rows: {file['Content']}.")

    def run(self, step: str) -> None:
        """Run one step, draw its figure, and save its results. If it cannot, say why.

        In their order, the steps are ``"quality"``, ``"intensity"``, ``"sectors"``,
        ``"contour"``, ``"detrending"``, ``"extremes"``, ``"lifetime"``,
        ``"expected-loads"`` and ``"regimes"``.
        """
        if step not in _STEPS:
            raise ValueError(f"no step is named {step!r}; choose from {list(_STEPS)}")
        title, method = _STEPS[step]
        print(f"Step {list(_STEPS).index(step) + 1} of {len(_STEPS)}: {title}", flush=True)
        self._delete(step)
        start = time.perf_counter()
        try:
            with self._taking_notes(title), closed_on_failure():
                result = method(self._site)
        except ValueError as reason:
            self.outcomes[step] = f"skipped: {reason}"
            print(f"Skipped: {reason}")
            return
        self._save(step, result)
        for finding in result.findings:
            print(f"{finding.quantity}: {finding.value}")
        print(f"Done in {time.perf_counter() - start:.1f} s.")

    def report(self) -> WrittenReport:
        """Write ``report.html``, which needs no other file.

        A notebook shows the result, which also has the file's ``path`` and its ``html``.
        """
        outcomes = {step: self.outcomes.get(step, "not run") for step in _STEPS}
        readers.write_table(pd.Series(outcomes, name="outcome"), self._out / "steps.csv")
        skipped = {_STEPS[s][0]: why for s, why in outcomes.items() if why != "done"}
        sections = [self._sections[step] for step in _STEPS if step in self._sections]
        page = _shortened(report_html(self._site, sections, skipped, self._notes))
        (path := self._out / "report.html").write_text(page, encoding="utf-8")
        return WrittenReport(path, page)

    def _save(self, step: str, result: Result) -> None:
        readers.write_table(result.table, self._out / f"{step}.csv")
        if result.records is not None:
            readers.write_table(result.records, self._out / f"{step}-records.csv")
        (self._out / f"{step}.png").write_bytes(picture := latest_as_png())
        self.outcomes[step], self.tables[step] = "done", result.table
        self._sections[step] = Section(_STEPS[step][0], result, picture)

    def _delete(self, step: str) -> None:
        self._sections.pop(step, None)
        self.tables.pop(step, None)
        for ending in ".csv", "-records.csv", ".png":
            (self._out / f"{step}{ending}").unlink(missing_ok=True)

    @contextmanager
    def _taking_notes(self, title: str) -> Iterator[None]:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", UserWarning)
            try:
                yield
            finally:
                notes = dict.fromkeys(_shortened(str(each.message)) for each in caught)
                self._notes[title] = list(notes)
                for note in notes:
                    print("Note:", note)


def _shortened(text: str) -> str:
    """Where the sample is installed is no concern of a report's reader."""
    return text.replace(str(datasets.sample_folder()), "sample")
