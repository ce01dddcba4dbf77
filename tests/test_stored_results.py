"""Recompute a slice of each stored result that needs no field data."""

import build_readme_figure
import matplotlib.pyplot as plt
import pytest
from build_turbulence_results import design_for, judge, judge_sector, recover, size_up
from numpy.testing import assert_allclose

from helpers import datasets


@pytest.mark.parametrize(
    "model",
    [
        "IEC edition 4",
        "Gumbel copula",
        pytest.param("turbulence.fit", marks=pytest.mark.slow),
    ],
)
def test_held_out_on_the_mast(mast, model, check_held_out):
    check_held_out("mast", model, judge(mast, model))


@pytest.mark.slow
def test_known_contour():
    stored = datasets.stored_result("known-contour").query("edition == 4 and seed == 1")
    fresh = recover(4, 1)
    assert_allclose(fresh, stored[fresh.columns], rtol=0.01)


def test_the_readmes_figure(tmp_path):
    with plt.rc_context():
        build_readme_figure.draw(fresh := tmp_path / "contour.png")
    plt.close("all")
    assert abs(plt.imread(fresh) - plt.imread(build_readme_figure.FIGURE)).mean() < 0.005


def test_held_out_in_a_sector():
    stored = datasets.stored_result("held-out-sectors").query(
        "sector == 'East' and seed == 1"
    )
    assert_allclose(judge_sector("East", 1)["loss"], stored["loss"], rtol=0.01)


def test_components():
    stored = datasets.stored_result("components").query("k == 4 and seed == 2").iloc[0]
    fresh = size_up(4, 2)
    assert_allclose(list(fresh.values()), stored[list(fresh)], rtol=1e-3)


@pytest.mark.slow
def test_held_out_with_another_seed(mast):
    stored = datasets.stored_result("held-out-seeds").query(
        "site == 'mast' and model == 'design_turbulence' and seed == 3"
    )
    fresh = judge(mast, "design_turbulence", seed=3)
    assert_allclose(fresh[["loss", "sigma_50"]], stored[["loss", "sigma_50"]], rtol=0.01)


@pytest.mark.slow
def test_known_sites():
    stored = datasets.stored_result("known-sites").query(
        "family == 'squalls' and seed == 1"
    )
    columns = ["true", "sigma", "lower", "upper"]
    assert_allclose(design_for("squalls", 1)[columns], stored[columns], rtol=0.02)
