from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path
from numpy.testing import assert_allclose
from scipy import stats

from helpers import iec, turbulence


class Binormal:
    """A user's own joint model, whose contour is an ellipse."""

    speed = stats.norm(20, 3)

    def sigma_given(self, speed):
        return stats.norm(3 + 0.1 * (np.asarray(speed) - 20), 0.4)


@pytest.mark.parametrize(
    ("edition", "expected"), [(3, [2.159, 2.819, 3.473]), (4, [2.215, 2.844, 3.535])]
)
def test_iec_contours_have_the_reference_values(standard, edition, expected):
    contour = turbulence.iform_contour(replace(standard, edition=edition))
    assert contour.beta == pytest.approx(4.945, abs=5e-4)
    assert_allclose(contour.sigma_at([5, 15, 25]), expected, atol=5e-4)


def test_a_bivariate_normal_gives_its_ellipse():
    contour = turbulence.iform_contour(Binormal())
    offsets = np.array([contour.speed - 20, contour.sigma - 3])
    precision = np.linalg.inv([[9, 0.9], [0.9, 0.25]])
    assert_allclose(np.sum(offsets * (precision @ offsets), axis=0), contour.beta**2)
    assert contour.sigma_at(20) == pytest.approx(3 + 0.4 * contour.beta)


def test_the_share_outside_is_that_outside_a_circle(standard):
    contour = turbulence.iform_contour(standard, years=1e-3)
    speed, sigma = turbulence.sample(standard, 200_000).to_numpy().T
    upper, lower = slice(360, None, -1), slice(360, None)
    top = np.interp(speed, contour.speed[upper], contour.sigma[upper], -1, -1)
    bottom = np.interp(speed, contour.speed[lower], contour.sigma[lower])
    outside = np.mean((sigma > top) | (sigma < bottom))
    assert outside == pytest.approx(np.exp(-(contour.beta**2) / 2), rel=0.02)


@given(st.floats(0.1, 1000), st.floats(1.01, 10), st.floats(3, 25))
def test_a_longer_return_period_gives_a_higher_contour(standard, years, factor, speed):
    near, far = (
        turbulence.iform_contour(standard, years=y) for y in (years, years * factor)
    )
    assert near.sigma_at(speed) < far.sigma_at(speed)


def test_a_sector_with_a_fifth_of_the_records_has_a_fifth_of_the_years(standard):
    sector = turbulence.iform_contour(standard, share=0.2)
    assert_allclose(sector.sigma, turbulence.iform_contour(standard, years=10).sigma)


def test_a_speed_beyond_the_contour_gives_nan_and_a_warning(standard):
    with pytest.warns(UserWarning, match="1 speed.* outside the contour"):
        sigma = turbulence.iform_contour(standard).sigma_at([15, 60])
    assert np.isnan(sigma).tolist() == [False, True]


@pytest.mark.parametrize(
    "options", [{"years": -1}, {"years": np.nan}, {"share": 25}, {"share": 1e-9}]
)
def test_bad_options_are_named(standard, options):
    with pytest.raises(ValueError, match=next(iter(options))):
        turbulence.iform_contour(standard, **options)


def test_one_record_in_the_return_period_falls_outside_isorm():
    model = iec.TurbulenceModel(0.14, stats.weibull_min(2, scale=10))
    contour = turbulence.isorm_contour(model, years=100 / (365 * 144))
    records = turbulence.sample(model, 100_000)
    outline = Path(np.column_stack([contour.speed, contour.sigma]))
    assert np.mean(~outline.contains_points(records)) == pytest.approx(0.01, rel=0.1)


def test_isorm_has_the_chi_squared_radius_and_encloses_iform():
    model = iec.TurbulenceModel(0.14, stats.weibull_min(2, scale=10))
    outer, inner = turbulence.isorm_contour(model), turbulence.iform_contour(model)
    assert outer.beta**2 == pytest.approx(stats.chi2(2).isf(1 / (50 * 365 * 144)))
    assert np.all(outer.sigma_at([3, 15, 30]) > inner.sigma_at([3, 15, 30]))
