"""The figures of chapters 3 to 5, on inputs small enough to work out by hand."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from helpers.extremes import fit
from helpers.plots import expected_load, extremes, regimes
from helpers.plots._style import COLOURS


def test_the_counted_tail_is_the_share_of_runs_at_or_above_a_load():
    runs = pd.DataFrame({"load": [1.0, 2, 3, 2], "count": [900, 60, 10, 30]})
    ax = extremes.tails(runs, {}, label="load")
    assert_allclose(ax.lines[0].get_xydata(), [[2, 0.1], [3, 0.01]])


@pytest.mark.parametrize("figure", [extremes.density, extremes.tails])
def test_a_fit_keeps_the_style_that_is_given_for_its_name(figure):
    loads = np.random.default_rng(0).gumbel(10, 1, 500)
    runs = pd.DataFrame({"load": loads.round(1), "count": 1})
    fits = dict.fromkeys(["plain", "styled"], fit(loads, method="gumbel-ls"))
    styles = {"styled": {"color": "black", "linestyle": ":"}}
    ax = figure(runs, fits, label="load", styles=styles)
    drawn = {line.get_label(): (line.get_color(), line.get_ls()) for line in ax.lines}
    assert drawn["plain"] == (COLOURS[0], "-")
    assert drawn["styled"] == ("black", ":")


def test_a_confusion_matrix_has_a_row_for_each_true_class():
    ax = expected_load.confusion([1, 1, 1, 1, 3], [1, 2, 2, 2, 3], n_classes=3)
    drawn = ax.collections[0].get_array().filled(0).reshape(3, 3)
    assert_allclose(drawn, [[25, 75, 0], [0, 0, 0], [0, 0, 100]])


def test_the_monitors_two_sums_are_drawn_apart():
    table = {"evidence": [2.0, -1, 0, -9], "alarm": [False, False, False, True]}
    ax = expected_load.monitor(pd.DataFrame(table, pd.date_range("2020", periods=4)))
    high, low = ax.containers
    assert_allclose(high.datavalues, [2])
    assert_allclose(low.datavalues, [-1, -9])
    assert high[0].get_facecolor() != low[0].get_facecolor()
    assert_allclose(ax.lines[0].get_ydata(), [-9])


def test_the_middle_of_the_triangle_is_the_flat_histogram():
    ax = regimes.triangle([[1 / 3, 1 / 3, 1 / 3], [0, 0, 1]])
    assert_allclose(ax.collections[0].get_offsets(), [[0.5, np.sqrt(3) / 6], [1, 0]])


def test_the_longest_bar_of_a_window_fits_its_panel():
    ax = regimes.window(np.repeat([5.0, 9.0], [540, 60]))
    assert max(bar.get_x() + bar.get_width() for bar in ax.patches) < ax.get_xlim()[1]
    assert ax.patches[0].get_width() == pytest.approx(9 * ax.patches[-1].get_width())


@pytest.mark.parametrize(
    ("names", "colours", "last"),
    [(None, [0, 1, 2], "2: 10%"), (["flat", "flat", "steep"], [0, 0, 1], "steep: 10%")],
)
def test_classes_share_a_colour_only_if_they_share_a_name(names, colours, last):
    ax = regimes.mean_histograms(np.eye(3), [0.6, 0.3, 0.1], names=names)
    assert [line.get_color() for line in ax.lines] == [COLOURS[i] for i in colours]
    assert ax.lines[-1].get_label() == last


def test_a_class_keeps_its_colour_when_another_has_no_complete_stay():
    times = pd.date_range("2020", periods=8, freq="10min")
    ax = regimes.residence(pd.Series([0, 1, 1, 2, 1, 2, 2, 0], times), minutes=10)
    assert ax.lines[0].get_label() == "class 1"
    assert ax.lines[0].get_color() == COLOURS[1]
    assert_allclose(ax.lines[0].get_xydata(), [[0, 1], [10, 0.5]])


@pytest.mark.parametrize("name", [r"$\broken{$", "_north"])
def test_a_users_names_stay_text(name):
    table = pd.DataFrame({"predicted": 1.0, "high": 1.1, "measured": 1.0}, [name])
    ax = expected_load.expected(table, label=name, title=name)
    ax.figure.canvas.draw()
    for text in ax.get_xticklabels()[0], ax.yaxis.label:
        assert text.get_text().replace(r"\$", "$").strip() == name
