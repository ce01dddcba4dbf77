"""Days of wind at 1 Hz: weather from a mesoscale spectrum, and turbulence on top."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import fft

from helpers._checks import Array, require_count


class Site(NamedTuple):
    mean_speed: float  # m/s, of the prevailing wind
    height: float  # m
    roughness: float  # m
    weather: float = 1.0  # multiplies the amplitude of the mesoscale spectrum


# The heights are those of sites in Hart et al. (2021).
SITES = {
    "offshore": Site(9.0, 50.0, 0.0002),
    "coastal": Site(8.0, 45.0, 0.005),
    "farmland": Site(6.5, 64.0, 0.05),
    "complex": Site(6.0, 40.0, 0.4),
}

_DAY = 86_400
_SLOWEST_WEATHER = 1 / (4 * _DAY)  # Hz; the spectrum is flat below it
_STRENGTH_SCATTER, _STRENGTH_MEMORY = 0.3, 7200.0  # of log sigma, and in s
_LIGHT_AIR = 1.0  # m/s; even a calm has some turbulence, which drifts past the mast


def site_wind(
    days: int, site: str = "farmland", *, seed: int = 0, weather: float = 1.0
) -> pd.DataFrame:
    """Simulate the wind speed at a mast, once a second.

    The weather has the mesoscale spectrum of Larsén et al. (2013). The turbulence has
    the Kaimal spectrum of IEC 61400-1, and is carried past by the wind of the moment.
    Its strength follows the logarithmic wind law, times a slowly varying random factor.

    Parameters
    ----------
    days : int
        The length of the series.
    site : {"offshore", "coastal", "farmland", "complex"}
        The kind of terrain.
    seed : int
        Seeds the weather and the turbulence.
    weather : float
        Multiplies the weather's amplitude. Zero leaves turbulence about a steady wind.

    Returns
    -------
    DataFrame
        With a time index. ``speed`` is the wind in m/s, and ``trend`` is exactly its
        Fourier modes with periods of more than ten minutes.
    """
    require_count(days, "days")
    if site not in SITES:
        raise ValueError(f"site must be one of {list(SITES)}, got {site!r}")
    if not 0 <= weather < np.inf:
        raise ValueError(f"weather must be a finite factor of 0 or more, got {weather!r}")
    rng = np.random.default_rng([seed, list(SITES).index(site)])
    speed = wind_at(SITES[site]._replace(weather=weather), days, rng)
    trend = fft.irfft(fft.rfft(speed)[: len(speed) // 600], len(speed))
    time = pd.date_range("2000-01-01", periods=len(speed), freq="s", name="time")
    return pd.DataFrame({"speed": speed, "trend": trend}, time)


def wind_at(site: Site, days: int, rng: np.random.Generator) -> Array:
    n = days * _DAY
    along, across = (site.weather * _noise(mesoscale_spectrum, n, 1, rng) for _ in range(2))
    weather = np.hypot(site.mean_speed + along, across)
    drift = np.hypot(weather, _LIGHT_AIR)

    def strength_spectrum(f: Array) -> Array:
        lorentzian = _STRENGTH_MEMORY / (1 + (2 * np.pi * f * _STRENGTH_MEMORY) ** 2)
        return 4 * _STRENGTH_SCATTER**2 * lorentzian

    strength = np.exp(_noise(strength_spectrum, n, 1, rng) - _STRENGTH_SCATTER**2)
    sigma = strength * 2.39 * 0.4 * drift / np.log(site.height / site.roughness)

    # Taylor's hypothesis: a frozen pattern, read off at the distance that the air has run.
    length, spacing = 8.1 * 0.7 * min(site.height, 60), drift.mean() / 2
    pattern = _noise(
        lambda k: 4 * length / (1 + 6 * k * length) ** (5 / 3), 2 * n, spacing, rng
    )
    place = (np.cumsum(drift) / spacing).astype(np.intp) % len(pattern)
    return np.abs(weather + sigma * pattern[place])


def mesoscale_spectrum(frequency: Array) -> Array:
    """In m²/s² per Hz."""
    f = np.maximum(frequency, _SLOWEST_WEATHER)
    return 3e-4 * f ** (-5 / 3) + 3e-11 / f**3


def _noise(
    spectrum: Callable[[Array], Array], n: int, step: float, rng: np.random.Generator
) -> Array:
    """A periodic Gaussian series with a mean of zero and this one-sided spectrum."""
    variances = spectrum(fft.rfftfreq(n, step)) / (n * step)
    variances[0] = 0
    draws = rng.standard_normal(2 * len(variances)).view(complex)
    return fft.irfft(np.sqrt(variances) / 2 * draws, n, norm="forward")
