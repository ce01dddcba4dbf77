"""The figures draw what they are given. The book's build draws all of them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import plots, turbulence
from helpers.mixtures import GaussianMixture
from helpers.plots import distributions as draw
from helpers.plots import turbulence as draw_wind


def test_a_lone_point_stays_in_place_in_a_cloud():
    x, y = np.random.default_rng(0).normal(size=(2, 5000))
    ax = draw.cloud(np.append(x, 9.87), np.append(y, 6.54))
    assert_allclose(ax.collections[0].get_offsets().max(axis=0), [9.87, 6.54])


def test_an_ellipse_lies_two_standard_deviations_out():
    covariance = [[4, 1.5], [1.5, 1]]
    ax = draw.components(GaussianMixture([1], [[1, 2]], [covariance]), [[0, 0]])
    rim = ax.patches[0].get_patch_transform().transform([[1, 0], [0, 1], [0.6, 0.8]]) - [
        1,
        2,
    ]
    assert_allclose(np.sum(rim @ np.linalg.inv(covariance) * rim, axis=1), 4)


def test_exceedance_marks_are_the_plotting_positions():
    ax = draw.exceedance([3, 1, 2], {"law": stats.norm()}, label="x", span=(0, 4))
    assert_allclose(ax.lines[0].get_xydata(), [[3, 0.25], [2, 0.5], [1, 0.75]])


def test_a_bins_line_is_the_models_exceedance_over_its_records(standard, simulated):
    ax = draw_wind.exceedance_by_speed(simulated, standard, speeds=[10])
    x, drawn = ax.lines[1].get_data()
    inside = simulated["speed"][simulated["speed"].between(9, 11)]
    assert_allclose(drawn, standard.sigma_given(inside).sf(x[:, None]).mean(1), atol=1e-3)


def test_an_empty_bin_is_reported(standard, simulated):
    with pytest.warns(UserWarning, match="of 60 m/s"):
        draw_wind.density_by_speed(simulated, standard, speeds=[10, 60])


def test_the_band_is_drawn_on_the_given_axes(simulated):
    levels = pd.DataFrame({"sigma": [2, 3], "lower": [1, 2], "upper": [3, 4]}, [5.0, 15.0])
    ax = plots.panels()
    assert draw_wind.band(simulated, levels, ax=ax) is ax
    assert_allclose(ax.lines[0].get_xydata(), [[5, 2], [15, 3]])


@pytest.mark.parametrize("name", [r"$\broken{$", "_north"])
def test_a_users_label_stays_text(standard, simulated, name):
    ax = draw_wind.contours(
        simulated, {name: turbulence.iform_contour(standard)}, title=name
    )
    ax.figure.canvas.draw()
    (entry,) = ax.get_legend().get_texts()
    assert entry.get_text().replace(r"\$", "$").strip() == name
