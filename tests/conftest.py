import warnings
from pathlib import Path

import jupytext
import matplotlib
import matplotlib.pyplot as plt
import pytest
from hypothesis import settings
from numpy.testing import assert_allclose
from scipy import stats

from helpers import datasets, iec, turbulence

SITE_NOTEBOOK = Path(__file__).parents[1] / "chapters" / "your-site.md"
matplotlib.use("Agg")
settings.register_profile("quick", max_examples=40, derandomize=True, deadline=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def mast():
    return datasets.mast()


@pytest.fixture(scope="session")
def standard():
    """IEC edition 3, class C, with the wind speeds of Zhang and Natarajan (2022)."""
    return iec.TurbulenceModel(0.12, stats.weibull_min(2.35, scale=11.61))


@pytest.fixture(scope="session")
def simulated(standard):
    """Eight weeks of independent records from `standard`."""
    return turbulence.sample(standard, 8 * 7 * 144, seed=1)


@pytest.fixture(scope="session")
def check_held_out():
    """Compares a fresh four-fold study of one site and model with the stored one."""
    study = datasets.stored_result("held-out").query("folds == 4")

    def check(site, model, fresh):
        stored = study[(study.site == site) & (study.model == model)]
        assert_allclose(fresh["observed"], stored["observed"], rtol=0.01, atol=1)
        assert_allclose(
            fresh[["loss", "sigma_50"]], stored[["loss", "sigma_50"]], rtol=0.01
        )

    return check


@pytest.fixture
def run_site(tmp_path, monkeypatch):
    """Runs the notebook "Your own site" with some of its parameters changed."""
    monkeypatch.chdir(tmp_path)

    def run(**changes):
        names = {}
        with warnings.catch_warnings(), matplotlib.rc_context():
            for cell in jupytext.read(SITE_NOTEBOOK).cells:
                if cell.cell_type == "code":
                    exec(cell.source, names)
                    names |= (
                        changes if "parameters" in cell.metadata.get("tags", []) else {}
                    )
        plt.close("all")
        return names

    return run
