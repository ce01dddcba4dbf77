"""The notebook "Your own site", on the sample and with other parameters."""

from pathlib import Path

import pandas as pd
import pytest

from helpers import datasets

OUT = Path("site-results")
ODD = r"=SUM(1)$\broken{$"


@pytest.mark.slow
def test_every_step_is_done_and_saved_and_odd_names_stay_text(run_site):
    for name, column in {"mast": "Spd80mN", "runs": "root_oop_max"}.items():
        table = pd.read_csv(datasets.sample_folder() / f"{name}.csv.gz")[-4500:]
        table.rename(columns={column: ODD}).to_csv(f"{name}.csv", index=False)
    names = run_site(
        MAST={"path": "mast.csv"},
        MAST_COLUMNS={"speed": ODD, "sigma": "Spd80mNStd"},
        RUNS="runs.csv",
        RUN_LOADS=[ODD],
    )
    assert list(names["outcomes"].values()) == ["done"] * 6
    for step in names["outcomes"]:
        assert (OUT / f"{step}.csv").stat().st_size
        assert (OUT / f"{step}.png").stat().st_size
    assert pd.read_csv(OUT / "extremes.csv").iloc[0, 0] == f"'{ODD}"
    assert pd.read_csv(OUT / "expected-loads.csv").columns[1] == f"'{ODD}"


def test_a_skipped_step_says_why_and_leaves_no_old_result(run_site):
    OUT.mkdir()
    (OUT / "contour.csv").touch()
    outcomes = run_site(SIGMA_IS="TI in per cent", MAST=None, RUNS=None, RAW=None)[
        "outcomes"
    ]
    assert all(outcome.startswith("skipped: there ") for outcome in outcomes.values())
    assert [path.name for path in OUT.iterdir()] == ["steps.csv"]


def test_a_wrong_name_stops_the_notebook(run_site):
    with pytest.raises(KeyError, match=r"'Speed'; choose from.*Spd80mN"):
        run_site(MAST_COLUMNS={"speed": "Speed", "sigma": "Spd80mNStd"})
