"""The models behind the book's simulated data: wind at 1 Hz, and a turbine's loads."""

from helpers.simulation._site_wind import site_wind
from helpers.simulation._squalls import squally_wind
from helpers.simulation._turbine import turbine_loads, turbine_series

__all__ = ["site_wind", "squally_wind", "turbine_loads", "turbine_series"]
