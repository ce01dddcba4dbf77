"""The readers and the quality report on real files, beside pandas told the layout."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers import quality, readers

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TABS = {"sep": "\t", "encoding": "latin-1"}
LAYOUTS = {
    "formats/windographer.txt": (TABS | {"skiprows": 12}, "%d/%m/%Y %H:%M:%S%z"),
    "formats/toa5-resaved.csv": ({"skiprows": [0, 2, 3]}, "%d/%m/%Y %H:%M:%S%z"),
    "formats/toa5-20hz.dat": ({"skiprows": [0, 2, 3]}, "ISO8601"),
    "formats/nrg-symphoniepro.txt": (TABS | {"skiprows": 240}, "ISO8601"),
    "formats/windcube.sta": (TABS | {"skiprows": 41}, "%Y/%m/%d %H:%M"),
    "formats/pcwg-lidar.dat": (TABS, "%d/%m/%Y %H:%M"),
    "masts/nwtc-2012-2017.csv.gz": ({}, "ISO8601"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_loggers_file(field_data, name):
    options, form = LAYOUTS[name]
    peer = pd.read_csv(field_data / name, index_col=0, **options).select_dtypes("number")
    peer = peer.loc[:, ~peer.columns.str.startswith("Unnamed")]
    table = readers.read_table(field_data / name)
    assert list(table) == list(peer)
    assert_allclose(table, peer)
    times = pd.to_datetime(peer.index, format=form, utc=True)
    assert (pd.to_datetime(table.index, utc=True) == times).all()


def test_the_published_statistics_of_two_runs(field_data):
    runs = readers.read_runs(field_data / "formats" / "fast7-*", "RootMyc1")
    expected = [[12, 1.96, 13_485, 6059], [8, 1.45, 11_122, 4718]]
    assert_allclose(runs.drop(columns="RootMyc1_min"), expected, rtol=2e-4, atol=0.005)


@pytest.mark.parametrize(
    ("name", "seconds", "channel"),
    [("openfast-oc3.outb", 10, "RotSpeed"), ("openfast-text.out", 9.95, "RotSpeed")],
)
def test_other_output_and_its_truncation(field_data, tmp_path, name, seconds, channel):
    run = readers.read_openfast(field_data / "formats" / name)
    assert run.index[-1] - run.index[0] == pytest.approx(seconds)
    assert run.attrs["units"][channel] == "rpm"
    assert run[channel].between(8, 13).all()
    (tmp_path / name).write_bytes((field_data / "formats" / name).read_bytes()[:-1000])
    with pytest.raises(ValueError, match="truncated"):
        readers.read_openfast(tmp_path / name)


def test_the_faults_of_nrels_mast(field_data):
    table = readers.read_table(field_data / "masts")
    u, per_cent = table["Speed (cup_ 80 m)"], table["Ti (cup_ 80 m)"]
    assert quality.check(u, per_cent).sigma_looks_like == "TI in per cent"
    assert quality.check(u, per_cent / 100).sigma_looks_like == "TI"
    report = quality.check(u, sigma := u * per_cent / 100)
    assert report.sigma_looks_like == "m/s"
    assert report.faults["repeated"].sum() == 197
    assert report.faults["stuck"].sum() == (u == 0).sum() > 0
    assert report.coverage.eq(0).tolist() == sigma.resample("MS").count().eq(0).tolist()
    assert report.without(report.faults)["sigma"].max() == sigma.max()
