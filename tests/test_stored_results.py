"""Recompute a slice of each stored result that needs no field data."""

import build_readme_figure
import matplotlib.pyplot as plt
import pytest
from build_turbulence_results import judge, recover
from numpy.testing import assert_allclose

from helpers import datasets


@pytest.mark.parametrize(
    "model", ["IEC edition 3", "Gumbel copula", "σ, k = 8", "turbulence.fit"]
)
def test_held_out_on_the_mast(mast, model, check_held_out):
    check_held_out("mast", model, judge(mast, model))


def test_known_contour():
    stored = datasets.stored_result("known-contour").query("edition == 4 and seed == 1")
    fresh = recover(4, 1)
    assert_allclose(fresh, stored[fresh.columns], rtol=0.01)


def test_the_readmes_figure(tmp_path):
    with plt.rc_context():
        build_readme_figure.draw(fresh := tmp_path / "contour.png")
    plt.close("all")
    assert abs(plt.imread(fresh) - plt.imread(build_readme_figure.FIGURE)).mean() < 0.005
