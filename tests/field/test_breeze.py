"""Chapter 1 on a short measured record, a sixth of which is calms at the cup's offset."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers import turbulence

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def records(field_data):
    raw = pd.read_csv(field_data / "more-masts" / "breeze-2009.csv.gz")
    raw.index = pd.to_datetime(raw["date_time"], dayfirst=True)
    return pd.DataFrame({"speed": raw["v1_40m_avg"], "sigma": raw["v1_40m_std"]})


def design(records, seed=0):
    options = {"at": [5, 9, 13], "n_resamples": 20, "seed": seed}
    return turbulence.design_turbulence(records["speed"], records["sigma"], **options)


def test_neither_calms_nor_the_seed_steer_the_estimate(records):
    whole = design(records)["sigma"]
    assert_allclose(design(records[records["speed"] > 1])["sigma"], whole, rtol=0.01)
    assert_allclose(design(records, seed=1)["sigma"], whole, rtol=0.02)


def test_eight_weeks_are_too_short_and_ruled_by_one_day(records):
    with (
        pytest.warns(UserWarning, match="too short"),
        pytest.warns(UserWarning, match="one day, 2009-05-31"),
    ):
        table = design(records[: 8 * 7 * 144])
    assert table["sigma"].between(table["lower"], table["upper"], "neither").all()
