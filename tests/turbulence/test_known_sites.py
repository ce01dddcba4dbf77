"""The simulator behind the study of `design_turbulence`."""

import numpy as np
import pytest
from known_sites import DESIGN, UNSEEN, simulate
from scipy import stats


@pytest.mark.parametrize("site", [DESIGN["added fronts"], UNSEEN["day and night"]])
def test_records_follow_their_site_and_persist(site):
    records = simulate(site, 0.5, seed=0)
    z2 = stats.norm.isf(site.sigma_given(records["speed"]).sf(records["sigma"]))
    assert (z2.mean(), z2.std()) == pytest.approx((0, 1), abs=0.1)
    assert np.corrcoef(z2[1:], z2[:-1])[0, 1] == pytest.approx(0.617, abs=0.03)
    assert records["speed"].autocorr() > 0.95
