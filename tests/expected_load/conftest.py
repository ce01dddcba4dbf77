import pytest

from helpers import datasets


@pytest.fixture(scope="session")
def runs():
    """Every eighth record's wind, and its fatigue load."""
    table = datasets.mast_loads().iloc[::8]
    return table[["speed", "shear", "sigma"]], table["root_oop_del"]
