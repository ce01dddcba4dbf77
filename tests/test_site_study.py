"""Each of a user's choices, and the verdicts against answers that are known."""

from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import datasets, extremes, iec, site, turbulence

COLUMNS = {"speed": "speed", "sigma": "sigma", "direction": "direction"}


@pytest.fixture(scope="module")
def records():
    """Ten weeks from the standard's own model of class B, less 3%."""
    model = iec.TurbulenceModel(0.135, stats.weibull_min(2.5, scale=11))
    table = turbulence.sample(model, 10_000).round(3)
    table["direction"] = np.arange(10_000) % 360
    return table.set_axis(pd.date_range("2024-01-01", periods=10_000, freq="10min"))


@pytest.fixture
def study(tmp_path):
    def run(table, steps=("quality", "intensity"), **settings):
        if table is not None:
            table.rename_axis("time").to_csv(path := tmp_path / "mast.csv")
            settings = {"MAST": path, "MAST_COLUMNS": COLUMNS} | settings
        made = site.Study({"OUT": tmp_path / "out", **settings})
        for step in steps:
            made.run(step)
        plt.close("all")
        return made

    return run


def test_the_normal_turbulence_is_the_models(study, records):
    made = study(records, TURBINE_CLASS="III")
    table = made.tables["intensity"].loc[5:17]
    model = iec.TurbulenceModel(0.135, stats.rayleigh())
    true = model.sigma_given(table.index.to_numpy(float)).ppf(0.9)
    assert_allclose(table["sigma_90"], true, rtol=0.03)
    assert ((table["lower"] <= true) & (true <= table["upper"])).mean() > 0.7
    assert 'turbine class III</td><td class="text">class B<' in made.report().html


@pytest.mark.parametrize(
    ("unit", "factor"),
    [
        ("mph", 2.236936),
        ("km/h", 3.6),
        ("knots", 1.943844),
        ("ft/s", 3.28084),
        ("cm/s", 100),
    ],
)
def test_the_unit_comes_from_the_file_or_the_user(study, records, unit, factor):
    records = records[:2000]
    expected = study(records).tables["intensity"]["sigma_90"].loc[6:14]
    other = records.assign(**(factor * records[["speed", "sigma"]]))
    names = {"speed": f"speed [{unit}]", "sigma": "sigma"}
    labelled = other.rename(columns=names)
    for made in study(other, SPEED_UNIT=unit), study(labelled, MAST_COLUMNS=names):
        assert_allclose(made.tables["intensity"]["sigma_90"].loc[6:14], expected, rtol=0.01)
        assert f"converted from {unit}" in made.report().html
        assert "not converted" not in made.report().html
    with pytest.raises(ValueError, match=f"SPEED_UNIT is 'm/s', but the file.*{unit}"):
        study(labelled, MAST_COLUMNS=names, SPEED_UNIT="m/s")


def test_sectors_and_periods_are_left_out_and_counted(study, records):
    made = study(
        records[:3600],
        ["quality", "sectors"],
        LEAVE_OUT_SECTORS=[(345, 15)],
        LEAVE_OUT_PERIODS=("2024-01-01", "2024-01-05"),
    )
    assert_allclose(made.tables["sectors"]["share"], [0] + [100 / 11] * 11)
    report = made.report().html
    assert 'from 345° to 15°</td><td class="number">300<' in report
    assert '2024-01-05</td><td class="number">720<' in report
    assert "2,640 records were used" in report


def test_a_spike_is_listed_and_goes_only_on_request(study, records):
    spiked = records[:500].copy()
    spiked.loc["2024-01-02 20:30", "sigma"] = 25
    for remove, n_used in (["stuck"], 500), (["spike"], 499):
        report = study(spiked, ["quality"], REMOVE=remove).report().html
        assert "2024-01-02 20:30" in report
        assert f"{n_used} records were used" in report
        assert ("in REMOVE" in report) == ("spike" not in remove)
        assert "without(" not in report


def test_the_verdict_says_when_it_may_rest_on_a_spike(study, records, monkeypatch):
    quick = partial(turbulence.design_turbulence, n_resamples=20)
    monkeypatch.setattr(turbulence, "design_turbulence", quick)
    spiked = records.copy()
    spiked.loc["2024-01-02 20:30", "sigma"] = 25
    for remove in ["stuck"], ["spike"]:
        report = study(spiked, ["quality", "contour"], REMOVE=remove).report().html
        verdict = report[: report.index("</section>")]
        assert "Extreme turbulence, for turbine class" in verdict
        assert ("spikes were kept (1)" in verdict) == ("spike" not in remove)


def test_one_turbine_of_a_farm(study, records):
    farm = pd.concat([records[:500].assign(name="A"), records[:300].assign(name="B")])
    with pytest.raises(ValueError, match=r"FARM_TURBINE=\{'name': 'A'\}"):
        study(farm)
    assert "300 records were used" in study(farm, FARM_TURBINE={"name": "B"}).report().html


def test_a_small_campaign_without_a_mast(study, tmp_path):
    runs = datasets.design_campaign("root_oop_max", 6).set_axis(["speed", "a_max"], axis=1)
    runs.assign(a_del=runs["speed"]).to_csv(path := tmp_path / "runs.csv", index=False)
    made = study(
        None, ["extremes", "lifetime"], RUNS=path, TURBINE_CLASS="III", WOEHLER_EXPONENT=4
    )
    wind = stats.rayleigh(scale=7.5 * np.sqrt(2 / np.pi))
    expected = extremes.return_interval(runs["a_max"], speed=runs["speed"], wind=wind)
    assert_allclose(
        made.tables["extremes"].iloc[0, :4].tolist(), [*expected, 1.25 * expected.load]
    )
    shares = np.diff(wind.cdf(np.arange(3, 26, 2)))
    by_hand = np.average(np.arange(4, 25, 2) ** 4, weights=shares) ** 0.25
    assert made.tables["lifetime"].loc["a_del", "load"] == pytest.approx(by_hand)


def test_runs_of_one_turbulence_class_give_no_expected_loads(study, records, tmp_path):
    datasets.openfast_runs().to_csv(path := tmp_path / "runs.csv", index=False)
    made = study(records[:1000], ["quality", "expected-loads"], RUNS=path)
    assert "the runs do not span" in made.outcomes["expected-loads"]


def test_a_folder_of_openfast_output_brings_its_units_and_channel(study):
    folder = {"RUNS": datasets.sample_folder() / "openfast", "START_UP": 60}
    report = study(None, ["lifetime"], **folder).report().html
    assert "wind from Wind1VelX; runs of 600 s" in report
    assert "kN-m" in report
    with pytest.raises(ValueError, match=r"(?s)no channel 'Wind2VelX'.*WIND_CHANNEL"):
        study(None, WIND_CHANNEL="Wind2VelX", **folder)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SPEED_UNIT", "furlongs"),
        ("SIGMA_IS", "%"),
        ("TURBINE_CLASS", "A"),
        ("REMOVE", ["spikes"]),
        ("OTHER_SIGMAS", ["Spd80mSStd"]),
        ("MAST_COLUMNS", {"speed": "speed"}),
        ("LEAVE_OUT_SECTORS", [(10, 400)]),
        ("LEAVE_OUT_SECTORS", [10, 20, 30]),
        ("LEAVE_OUT_PERIODS", [("01/02/2024", "03/02/2024")]),
    ],
)
def test_a_mistake_names_its_setting(study, records, name, value):
    with pytest.raises((KeyError, ValueError), match=name):
        study(records[:10], **{name: value})
