"""`design_turbulence`, on simulated sites with a known contour and on the mast."""

import warnings
from functools import partial

import numpy as np
import pandas as pd
import pytest
from known_sites import DESIGN, simulate
from numpy.testing import assert_allclose

from helpers import turbulence

AT = [5, 10, 15]
YEAR = 365 * 144
quick = partial(turbulence.design_turbulence, at=AT, n_resamples=20)


def design(records, **options):
    """The table, and the text of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = quick(records["speed"], records["sigma"], **options)
    return table, " | ".join(str(note.message) for note in caught)


@pytest.fixture(scope="module")
def year():
    return simulate(DESIGN["IEC lognormal"], 1, seed=0)


@pytest.fixture(scope="module")
def yearly(year):
    return design(year)


@pytest.fixture(scope="module")
def month(year):
    return year[: 30 * 144]


def test_a_clean_year_gives_the_known_contour_and_no_warning(yearly):
    table, notes = yearly
    true = turbulence.iform_contour(DESIGN["IEC lognormal"]).sigma_at(AT)
    assert list(table.columns) == ["sigma", "lower", "upper"]
    assert table.index.name == "speed"
    assert_allclose(table["sigma"], true, rtol=0.08)
    assert np.all((table["lower"] < true) & (true < table["upper"]))
    assert notes == ""


def test_the_estimate_is_the_weighted_mean_of_the_tails(year, yearly):
    tails = turbulence.fit_tails(year["speed"], year["sigma"]).values()
    mean = sum(tail.weight * turbulence.iform_contour(tail).sigma_at(AT) for tail in tails)
    assert_allclose(yearly[0]["sigma"], mean, rtol=1e-9)


def test_rare_fronts_raise_the_answer_as_they_should():
    site = DESIGN["added fronts"]
    table, _ = design(simulate(site, 2, seed=0))
    assert_allclose(table["sigma"], turbulence.iform_contour(site).sigma_at(AT), rtol=0.2)


def test_the_seed_hardly_moves_the_estimate_of_rounded_records(mast):
    rounded = mast[["speed", "sigma"]][:YEAR].round(1)
    first, second = (design(rounded, seed=seed)[0] for seed in (0, 1))
    assert_allclose(first["sigma"], second["sigma"], rtol=0.02)
    assert not np.allclose(first["lower"], second["lower"])


def test_calms_at_a_cups_offset_do_not_steer_it(year, yearly):
    stalled = year.copy()
    stalled.loc[year["speed"] < 2] = [0.37, 0.01]
    assert_allclose(design(stalled)[0], yearly[0], rtol=1e-6)


def test_a_spike_is_traced_to_its_day(year):
    spiked = year.copy()
    spiked.loc["2020-03-08 20:30"] = [9.0, 25.0]
    assert "one day, 2020-03-08, dominates the estimate" in design(spiked)[1]


def test_a_day_is_named_by_its_rows_where_there_are_no_times(month):
    spiked = month.reset_index(drop=True)
    spiked.loc[300] = [9.0, 25.0]
    assert "day 3 (rows 288 to 431)" in design(spiked)[1]


def test_a_day_keeps_its_date_after_a_gap_and_a_change_of_clocks(year):
    local = year["2020-03-01":"2020-04-30"].tz_localize("UTC").tz_convert("Europe/Oslo")
    local = local[local.index.day != 5].copy()
    local.loc["2020-04-20 12:00"] = [9.0, 25.0]
    assert "one day, 2020-04-20," in design(local)[1]


@pytest.mark.parametrize(("days", "level"), [(5, 0.9), (30, 0.05), (180, 0.9)])
def test_a_short_record_is_warned_of_and_stays_in_its_interval(year, days, level):
    table, notes = design(year[: days * 144], level=level)
    assert "too short for a 50-year level" in notes
    assert table["sigma"].between(table["lower"], table["upper"]).all()


def test_a_sector_of_a_whole_year_is_not_short(year):
    assert "too short" not in design(year[np.arange(YEAR) % 144 < 36], share=0.25)[1]


def test_neither_processes_nor_the_order_of_rows_matter(month):
    shuffled = month.sample(frac=1, random_state=0)
    pd.testing.assert_frame_equal(design(shuffled, n_jobs=2)[0], design(month)[0])


def test_a_shorter_return_period_and_a_lower_level_shrink_the_answer(month):
    usual = design(month)[0]
    assert (design(month, years=1)[0]["sigma"] < usual["sigma"]).all()
    half = design(month, level=0.5)[0]
    assert (half["lower"] > usual["lower"]).all()
    assert (half["upper"] < usual["upper"]).all()


def test_speeds_beyond_the_records_and_the_contour(month):
    table, notes = design(month, at=[1, 10, 80])
    assert "sigma at 1 m/s is extrapolated" in notes
    assert "1 speed(s) lie outside the contour" in notes
    assert table.isna().all(axis=1).tolist() == [False, False, True]
    assert design(month, at=80)[0].isna().all(axis=None)


def test_dropped_records_are_counted(month):
    gappy = month.copy()
    gappy.iloc[:7, 1] = np.nan
    assert "dropped 7 of 4320" in design(gappy)[1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"level": 90}, "level must be a fraction"),
        ({"years": -1}, "years must be positive"),
        ({"at": []}, "at is empty"),
        ({"at": [-3]}, "cannot be negative"),
        ({"n_resamples": 5}, "at least 19"),
    ],
)
def test_bad_arguments(month, options, message):
    with pytest.raises(ValueError, match=message):
        design(month, **options)


def test_too_little_wind(month):
    with pytest.raises(ValueError, match="use a longer record"):
        design(month[:300])
    with pytest.raises(ValueError, match="check the units"):
        design(month / 20)
