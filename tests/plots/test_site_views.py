"""The figures of a site's report."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers import quality
from helpers.plots import _site_figures
from helpers.plots import _site_views as draw
from helpers.plots.quality import faults

SECTORS = np.arange(0, 360, 30)


def marks_of(records):
    ax = faults(quality.check(records["speed"], records["sigma"]))
    return {line.get_label(): line for line in ax.lines[1:]}


def test_a_fault_keeps_its_look_whichever_others_are_found(mast):
    records = mast[:1000].copy()
    records.loc[records.index[100], "sigma"] = 0
    alone = marks_of(records)
    records.loc[records.index[200], "speed"] = np.nan
    both = marks_of(records)
    assert (list(alone), list(both)) == (["stuck"], ["missing", "stuck"])
    assert alone["stuck"].get_color() == both["stuck"].get_color()
    assert alone["stuck"].get_marker() == both["stuck"].get_marker()
    assert both["missing"].get_color() != both["stuck"].get_color()
    assert pd.DatetimeIndex(both["stuck"].get_xdata()).tolist() == [records.index[100]]


def test_a_wind_rose_stacks_each_sectors_share_by_speed():
    ax = draw.wind_rose(pd.Series([2, 7, 7, 20]), pd.Series([0, 0, 90, 90]))
    heights = [[bar.get_height() for bar in bars] for bars in ax.containers]
    assert_allclose(heights, [[25, 0], [25, 25], [0, 0], [0, 25]])


@pytest.mark.parametrize(("low", "angle"), [([120, 150], 135), ([330, 0], 345)])
def test_a_roses_scale_stands_between_its_shortest_sectors(low, angle):
    counts = np.where(np.isin(SECTORS, low), 1, 5)
    sector = pd.Series(np.repeat(SECTORS, counts))
    wind = draw.wind_rose(pd.Series(8.0, sector.index), sector)
    table = pd.DataFrame({"mean_ti": counts, "ti_90": 2 * counts}, SECTORS)
    assert wind.get_rlabel_position() == pytest.approx(angle)
    assert draw.turbulence_rose(table).get_rlabel_position() == pytest.approx(angle)


def test_bars_show_their_values_in_the_order_of_the_table():
    _site_figures.bars(pd.DataFrame({"load": [16_515.2, 7.956]}, ["day", "night"]))
    ax = plt.gca()
    assert [text.get_text() for text in ax.texts] == ["16500", "7.96"]
    assert ax.yaxis_inverted()
