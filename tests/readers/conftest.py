import warnings

import numpy as np
import pandas as pd
import pytest

from helpers import readers


@pytest.fixture
def clean():
    """Four hours across a midnight, on days that could be months."""
    times = pd.date_range("2024-03-04 22:00", periods=24, freq="10min", name="time")
    rng = np.random.default_rng(0)
    columns = {
        "speed": rng.uniform(0, 20, 24).round(2),
        "sigma": rng.uniform(0, 2, 24).round(3),
        "T (°C)": rng.uniform(-5, 5, 24).round(1),
    }
    return pd.DataFrame(columns, pd.DatetimeIndex(times, freq=None).as_unit("us"))


@pytest.fixture
def read(tmp_path):
    """Save some text and read it back, with the warnings in `warns` and no others."""

    def read(content, warns=(), **options):
        path = tmp_path / "mast.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            table = readers.read_table(path, **options)
        messages = [str(warning.message) for warning in caught]
        assert len(messages) == len(warns), messages
        assert all(
            part in message for part, message in zip(warns, messages, strict=True)
        ), messages
        return table

    return read
