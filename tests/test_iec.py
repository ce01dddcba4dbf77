import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from helpers import iec, turbulence

WIND = stats.rayleigh(scale=8)


def test_fifty_years_have_the_papers_probability():
    assert iec.exceedance_probability(50) == pytest.approx(3.805e-7, rel=1e-4)
    assert iec.exceedance_probability(1, record_seconds=3600) == 1 / 8760


def test_edition_3_has_the_stated_moments():
    law = iec.TurbulenceModel(0.14, WIND).sigma_given([4, 16])
    assert_allclose(law.mean(), [0.952, 2.212])
    assert_allclose(law.std(), 0.196)


@pytest.mark.parametrize("edition", [3, 4])
def test_normal_turbulence_is_the_90_per_cent_value_of_both_editions(edition):
    speed = np.arange(5, 26)
    law = iec.TurbulenceModel(0.16, WIND, edition=edition).sigma_given(speed)
    assert_allclose(iec.normal_turbulence(speed, 0.16), law.ppf(0.9), rtol=0.025)


def test_extreme_turbulence():
    assert_allclose(
        iec.extreme_turbulence([5, 15, 25], 0.12), [2.193, 2.884, 3.575], atol=5e-4
    )
    assert iec.extreme_turbulence(18, 0.1, v_ave=7.5) == pytest.approx(2.486)


def test_covering_class_is_the_lowest_that_reaches_sigma():
    # At 8 m/s the extreme turbulence is 20 I_ref: 2.4, 2.8, 3.2 and 3.6 m/s.
    found = iec.covering_class(8, [2.39, 2.41, 3.19, 3.59, 3.61, np.nan])
    assert found.tolist() == ["C", "B", "A", "A+", "S", ""]


def test_site_i_ref_is_the_mean_intensity_at_15_m_s():
    speed = np.repeat([10, 14.6, 15.4, 20], 10)
    assert iec.site_i_ref(
        speed, speed * np.repeat([0.3, 0.1, 0.12, 0.3], 10)
    ) == pytest.approx(0.11)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: iec.exceedance_probability(0), "years must be positive"),
        (lambda: iec.exceedance_probability([1, 50]), "single number"),
        (lambda: iec.exceedance_probability(1e-6), "longer than one record"),
        (lambda: iec.TurbulenceModel(14, WIND), "not per cent"),
        (lambda: iec.TurbulenceModel(0.14, WIND, edition=2), "3 or 4"),
        (lambda: iec.extreme_turbulence(-1, 0.14), "negative"),
        (lambda: iec.covering_class(10, -1), "negative"),
        (lambda: iec.site_i_ref([5, 15], [1, 2]), "only 1 records"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("speed", [10.0, stats.weibull_min])
def test_speed_must_be_a_frozen_distribution(speed):
    with pytest.raises(TypeError, match="frozen"):
        iec.TurbulenceModel(0.14, speed)


@pytest.mark.parametrize("edition", [3, 4])
def test_site_i_ref_gives_back_the_value_of_its_edition(edition):
    model = iec.TurbulenceModel(0.14, stats.uniform(14, 2), edition=edition)
    records = turbulence.sample(model, 20_000)
    found = iec.site_i_ref(records["speed"], records["sigma"], edition=edition)
    assert found == pytest.approx(0.14, abs=0.001)


def test_site_i_ref_refuses_other_editions():
    with pytest.raises(ValueError, match="edition must be 3 or 4"):
        iec.site_i_ref([15] * 20, [2] * 20, edition=2)


def test_turbine_class_one_is_the_most_lenient_in_strong_wind():
    needed = [iec.covering_class(15, 3.8, v_ave=v).item() for v in iec.V_AVE.values()]
    assert needed == ["A", "A+", "A+"]


@pytest.mark.parametrize("model", [iec.normal_turbulence, iec.extreme_turbulence])
def test_several_values_of_i_ref_are_refused_by_name(model):
    with pytest.raises(ValueError, match="i_ref must be a single number"):
        model(15, np.array([0.12, 0.14]))


def test_the_name_of_a_class_is_refused_where_its_number_belongs():
    with pytest.raises(ValueError, match=r"v_ave must be .* a single number, got II"):
        iec.covering_class(15, 3.0, v_ave="II")
    with pytest.raises(ValueError, match=r"i_ref must be .* I_REF\['B'\], got B"):
        iec.normal_turbulence(15, "B")
