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


def test_the_middle_of_the_triangle_is_the_flat_histogram():
    ax = regimes.triangle([[1 / 3, 1 / 3, 1 / 3], [0, 0, 1]])
    assert_allclose(ax.collections[0].get_offsets(), [[0.5, np.sqrt(3) / 6], [1, 0]])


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
