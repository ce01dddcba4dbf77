"""The benchmark against virocon and pyextremes. Their rows need them to be installed."""

import sys

import build_peer_results as benchmark
import numpy as np
import pandas as pd
import peer_campaigns
import peer_contours
import pyextremes_loads
import pytest
from exact_campaigns import SPEEDS
from numpy.testing import assert_allclose
from scipy import stats
from virocon_models import SET_UPS, fit_virocon

from helpers import datasets, iec, turbulence

# The benchmark scores an answer whether or not it came with a warning.
pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture
def virocon():
    return pytest.importorskip("virocon", reason="see the book's validation page")


@pytest.fixture
def pyextremes():
    pytest.importorskip("lmoments3", reason="see the book's validation page")
    return pytest.importorskip("pyextremes", reason="see the book's validation page")


def check_stored(name, rows, fresh):
    stored = datasets.stored_result(f"peers-{name}").query(rows)
    fresh = fresh.drop(columns="seconds", errors="ignore")
    stored = stored.set_index(fresh.index.name).loc[fresh.index, fresh.columns]
    assert_allclose(fresh, stored, rtol=0.01, atol=1e-4)


def check_held_out(model):
    fresh = peer_contours.held_out(datasets.second_site(), model, seed=0)
    check_stored(
        "held-out", f"site == 'second site' and model == '{model}' and seed == 0", fresh
    )


def test_our_held_out_weeks():
    check_held_out(peer_contours.OURS)


@pytest.mark.parametrize("set_up", SET_UPS)
def test_virocons_held_out_weeks(virocon, set_up):
    check_held_out(set_up)


def test_our_known_site():
    fresh = peer_contours.known_site("Gumbel", 1, [peer_contours.OURS])
    check_stored("known-sites", "family == 'Gumbel' and seed == 1", fresh)


def test_virocons_known_site(virocon):
    fresh = peer_contours.known_site("Gumbel", 1, SET_UPS)
    check_stored("known-sites", "family == 'Gumbel' and seed == 1", fresh)


def test_the_folds_and_samples_are_those_of_chapter_1():
    ours = datasets.stored_result("peers-held-out").query("model == 'design_turbulence'")
    ours = ours[~ours["level"].str.endswith("contour")]
    chapter = datasets.stored_result("held-out-seeds")
    chapter = chapter.query("model == 'design_turbulence' and probability < 1e-2")
    assert_allclose(ours["observed"], chapter["observed"], atol=1)
    assert_allclose(ours["sigma_50"], chapter["sigma_50"], rtol=1e-3)

    ours = datasets.stored_result("peers-known-sites")
    both = ours.merge(datasets.stored_result("known-sites"), on=["family", "seed", "speed"])
    assert len(both) == len(ours)
    assert_allclose(both["design_turbulence"], both["sigma"], rtol=1e-3)


def test_a_true_model_has_as_many_records_above_each_level_as_expected(
    standard, monkeypatch
):
    monkeypatch.setattr(peer_contours, "fit", lambda *_: standard)
    records = turbulence.sample(standard, 1_000_000)
    table = peer_contours.held_out(records, "true", seed=0)
    assert (abs(table["observed"] - table["expected"]) < 3 * table["expected"] ** 0.5).all()


@pytest.mark.parametrize("set_up", SET_UPS)
def test_the_contour_that_is_scored_is_virocons_own(virocon, simulated, set_up):
    fitted = fit_virocon(*simulated.to_numpy().T, set_up)
    contour = virocon.IFORMContour(fitted.hierarchy, iec.exceedance_probability(50))
    speed, sigma = contour.coordinates[5:80].T
    assert_allclose(peer_contours.contour_sigma(fitted, speed), sigma, rtol=1e-5)


CAMPAIGNS = [
    ("small", "load == 'tower_ss_max' and seeds == 6", ("tower_ss_max", 6)),
    ("small-aic", "load == 'tower_ss_max' and seeds == 50", ("tower_ss_max", 50)),
    ("large", "load == 'gamma'", ("gamma",)),
    ("intervals", "load == 'gamma'", ("gamma",)),
]


@pytest.mark.parametrize(("name", "rows", "case"), CAMPAIGNS)
def test_our_campaigns(name, rows, case):
    score = benchmark.STUDIES[name].score
    ours = {peer_campaigns.OURS: score.keywords["methods"][peer_campaigns.OURS]}
    check_stored(name, rows, score(*case, methods=ours))


@pytest.mark.parametrize(("name", "rows", "case"), CAMPAIGNS)
def test_pyextremes_campaigns(pyextremes, name, rows, case):
    check_stored(name, rows, benchmark.STUDIES[name].score(*case))


@pytest.mark.parametrize(
    ("fit", "arguments"),
    [
        (pyextremes_loads.gumbel, ("MLE", "gumbel_r")),
        (pyextremes_loads.gev_by_l_moments, ("Lmoments", "genextreme")),
        (pyextremes_loads.chosen_by_aic, ()),
    ],
)
def test_equal_bins_give_pyextremes_own_level(pyextremes, fit, arguments):
    maxima = stats.genextreme(0.2, 10).rvs(200, random_state=0)
    analysis = pyextremes.EVA.from_extremes(pyextremes_loads.as_series(maxima))
    analysis.fit_model(*arguments)
    summed = pyextremes_loads.level_over_bins([fit(maxima)] * len(SPEEDS), 10)
    assert summed == pytest.approx(pyextremes_loads.level(analysis, 10), rel=1e-6)


def test_scores_follow_their_definitions_and_count_failures():
    def rival(campaign):
        if campaign[0] == 13:
            raise RuntimeError
        return [{9: 10.5, 11: 20}[campaign[0]]]

    methods = {"helpers": lambda x: [x[0], x[0] - 2, x[0] + 2], "rival": rival}
    table = peer_campaigns.scores(methods, np.array([[9], [11], [13]]), true=10)
    ours = table.loc["helpers", ["bias", "error", "covered", "width"]]
    assert_allclose(ours, [0.1, np.sqrt(0.11 / 3), 2 / 3, 0.4])
    assert_allclose(table.loc["rival", ["no_answer", "gross", "closer"]], 1 / 3)


def test_a_stopped_run_carries_on_where_it_was(tmp_path):
    begun = []

    def score(number):
        begun.append(number)
        if begun == [1, 2]:
            raise KeyboardInterrupt
        return pd.DataFrame({"square": [number**2]})

    study = benchmark.Study(score, ["number"], [(1,), (2,), (3,)])
    with pytest.raises(KeyboardInterrupt):
        benchmark.run(study, tmp_path)
    assert benchmark.run(study, tmp_path)["square"].tolist() == [1, 4, 9]
    assert begun == [1, 2, 2, 3]


def test_a_missing_peer_is_named_with_the_remedy(monkeypatch):
    monkeypatch.setitem(sys.modules, "virocon", None)
    with pytest.raises(SystemExit, match=r"virocon is not installed.*pip install"):
        benchmark.import_peers()
