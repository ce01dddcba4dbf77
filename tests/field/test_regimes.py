"""Chapter 5 on two measured records of raw wind."""

import build_regimes_results as build
import pytest
from numpy.testing import assert_allclose

from helpers import datasets


@pytest.mark.slow
@pytest.mark.usefixtures("field_data")
@pytest.mark.parametrize("study", build.STUDIES)
def test_the_stored_result_is_current(study):
    fresh = build.measured(study)
    stored = datasets.stored_result(f"regimes-{study}")[fresh.columns]
    assert_allclose(fresh, stored, rtol=0.02, atol=0.005)
