import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def field_data():
    if not os.environ.get("WIND_FIELD_DATA"):
        pytest.skip("WIND_FIELD_DATA is not set; see the book's validation page")
    return Path(os.environ["WIND_FIELD_DATA"]).resolve()
