"""Chapter 4 on a measured turbine, and on NREL's mast."""

import build_expected_load_results as build
import pytest
from numpy.testing import assert_allclose

from helpers import datasets


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::helpers.expected_load.RangeWarning")
@pytest.mark.usefixtures("field_data")
@pytest.mark.parametrize("study", ["turbine", "mast"])
def test_the_stored_result_is_current(study):
    stored = datasets.stored_result(f"expected-load-{study}").set_index("load")
    assert_allclose(getattr(build, study)(), stored, rtol=0.01)
