"""Turbulent wind over the rotor, with the Kaimal spectrum and coherence of IEC 61400-1.

Around a ring of the rotor the wind is a sum of harmonics, cos mψ and sin mψ. The
coherence depends on distance alone, so different harmonics are independent, and only
the few rings of one harmonic need to be correlated. That is far cheaper than a grid.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from helpers._checks import Array
from helpers.simulation._compiler import compiled
from helpers.simulation._nrel5mw import (
    CONE,
    HUB_HEIGHT,
    N_SEGMENTS,
    OVERHANG,
    TILT,
    TOWER_HEIGHT,
    TOWER_RADII,
    segments,
)

DURATION = 600.0  # s; the wind repeats after it, so its mean is exact
BOX_STEP, N_AZIMUTHS = 0.5, 36  # s, and points around a ring

_LENGTH_SCALE = 340.2  # m, of both the spectrum and the coherence
_FREQUENCIES = np.arange(1, 3001) / DURATION  # to 5 Hz
_N_FELT = 300  # above 0.5 Hz, eddies are so small that they average out along a blade
_N_HARMONICS = 8  # at rated speed, a blade meets the last at 1.4 Hz
_WAVENUMBERS = np.geomspace(5e-5, 0.2, 400)  # frequency / speed, in 1/m

# The harmonics in the order cos 0, cos ψ, sin ψ, cos 2ψ, ...
_ORDERS = np.arange(1, 2 * _N_HARMONICS) // 2
_PHASES = np.where(np.arange(len(_ORDERS)) % 2 | (_ORDERS == 0), 0, np.pi / 2)

Noise = NDArray[np.float32]


def draw_noise(rng: np.random.Generator) -> Noise:
    """A run's random numbers, by frequency, harmonic, ring, and real or imaginary part."""
    first, second = rng.random((2, _N_FELT, len(_ORDERS), N_SEGMENTS), np.float32)
    # The Box–Muller transform: three times as fast as standard_normal.
    length, angle = np.sqrt(-2 * np.log(1 - first)), 2 * np.pi * second
    return np.stack([length * np.cos(angle), length * np.sin(angle)], axis=-1)


def rotor_box(
    speed: float, sigma: float, shear: float, noise: Noise
) -> NDArray[np.float32]:
    """The wind averaged over each blade segment, by time, ring and azimuth."""
    frequencies, n_times = _FREQUENCIES[:_N_FELT], round(DURATION / BOX_STEP)
    # The blades interpolate linearly in time, which would weaken each wave by sinc².
    gain = amplitudes(speed, sigma)[:_N_FELT] / np.sinc(frequencies * BOX_STEP) ** 2
    roots = _ring_roots()[_nearest_wavenumber(frequencies / speed)]
    mixed = correlate(roots, noise, gain / 2, n_times // 2 + 1)
    harmonics = fft.irfft(mixed, n_times, axis=0, norm="forward", overwrite_x=True)
    box = harmonics.reshape(-1, len(_ORDERS)) @ _around_ring()
    box = box.reshape(n_times, -1, N_AZIMUTHS + 1)
    heights, passing = _nodes_around_ring()
    steady = segments().shares @ (mean_speed(speed, shear, heights) * passing)
    box += steady.astype(np.float32)
    return box


def mast_wind(
    speed: float,
    sigma: float,
    shear: float,
    noise: Noise,
    rng: np.random.Generator,
    heights: Array,
    n_times: int,
) -> Array:
    """The same wind at points above and below the hub, by time and height.

    It is the part that the rotor's noise explains, plus an independent rest that
    restores the full spectrum and coherence.
    """
    wavenumbers, with_noise = _FREQUENCIES / speed, noise_weights(speed, heights)
    wavenumbers[:_N_FELT] = _WAVENUMBERS[_nearest_wavenumber(wavenumbers[:_N_FELT])]
    rest = coherence(wavenumbers[:, None, None], np.abs(heights - heights[:, None]))
    rest[:_N_FELT] -= with_noise.mT @ with_noise
    variances, directions = np.linalg.eigh(rest)
    fresh = rng.standard_normal((*variances.shape, 2))
    parts = directions @ (np.sqrt(np.maximum(variances, 0))[..., None] * fresh)
    parts[:_N_FELT] += with_noise.mT @ noise.reshape(_N_FELT, -1, 2)
    spectrum = amplitudes(speed, sigma)[:, None] / 2 * (parts @ [1, 1j])
    turbulence = fft.irfft(np.pad(spectrum, ((1, 0), (0, 0))), n_times, 0, norm="forward")
    return mean_speed(speed, shear, heights) + turbulence


def noise_weights(speed: float, heights: Array) -> Array:
    """The correlation of a run's noise with the wind at points above and below the hub,
    by frequency, harmonic and ring together, and height."""
    offsets = heights - HUB_HEIGHT
    felt = _nearest_wavenumber(_FREQUENCIES[:_N_FELT] / speed)
    with_nodes = _harmonic_coherence(_WAVENUMBERS[felt], _node_radii(), np.abs(offsets))
    with_segments = segments().shares @ with_nodes
    weights = np.linalg.solve(_ring_roots()[felt], with_segments)[:, _ORDERS]
    weights *= _waves(np.where(offsets < 0, np.pi, 0))[:, None, :]
    return weights.reshape(_N_FELT, -1, len(heights)).astype(float)


def mean_speed(speed: float, shear: float, heights: Array) -> Array:
    return speed * (heights / HUB_HEIGHT) ** shear


def coherence(wavenumber: Array, distance: Array) -> Array:
    return np.exp(-12 * distance * np.hypot(wavenumber, 0.12 / _LENGTH_SCALE))


def amplitudes(speed: float, sigma: float) -> Array:
    """The Kaimal spectrum's root, scaled so that ten minutes expect the variance sigma²."""
    spectrum = (1 + 6 * _FREQUENCIES * _LENGTH_SCALE / speed) ** (-5 / 3)
    return sigma * np.sqrt(spectrum / spectrum.sum())


def _nearest_wavenumber(wavenumbers: Array) -> NDArray[np.intp]:
    return np.searchsorted(np.sqrt(_WAVENUMBERS[1:] * _WAVENUMBERS[:-1]), wavenumbers)


def _harmonic_coherence(wavenumbers: Array, first: Array, second: Array) -> Array:
    """Fourier coefficients of the coherence around two rings: (wavenumber, m, r1, r2)."""
    angles = np.pi * (np.arange(96) + 0.5) / 96
    points = np.exp(1j * angles)[:, None, None] * first[:, None]
    distances = np.abs(points - second)
    weights = np.cos(np.outer(range(_N_HARMONICS), angles)) * 2 / len(angles)
    weights[0] /= 2
    return np.array(
        [np.tensordot(weights, coherence(k, distances), 1) for k in wavenumbers]
    )


@cache
def _ring_roots() -> Array:
    """Cholesky factors of the segments' covariance, by wavenumber and order m."""
    shares, radii = segments().shares, _node_radii()
    covariance = shares @ _harmonic_coherence(_WAVENUMBERS, radii, radii) @ shares.T
    return np.linalg.cholesky(covariance).astype(float)


def _node_radii() -> Array:
    return segments().nodes["radius"].to_numpy()


def _azimuths() -> Array:
    """The last repeats the first, which closes the ring."""
    return np.linspace(0, 2 * np.pi, N_AZIMUTHS + 1)


@cache
def _nodes_around_ring() -> tuple[Array, Array]:
    """By node and azimuth: the height, and the share of the wind that the tower lets by."""
    r = _node_radii()[:, None, None]
    # The tower's dip is narrow, so each azimuth stands for the average of its sector.
    azimuth = _azimuths()[:, None] + np.linspace(-0.45, 0.45, 10) * 2 * np.pi / N_AZIMUTHS
    height = HUB_HEIGHT + r * np.cos(azimuth)
    upwind = OVERHANG + r * (np.sin(CONE) - np.sin(TILT) * np.cos(azimuth))
    radius = np.interp(height, [0, TOWER_HEIGHT], TOWER_RADII, right=0)
    # Potential flow around a cylinder.
    slowing = (radius / (upwind + 1j * r * np.sin(azimuth))) ** 2
    return height.mean(axis=2), 1 - slowing.real.mean(axis=2)


def _waves(azimuths: Array) -> Array:
    return np.cos(np.outer(_ORDERS, azimuths) - _PHASES[:, None])


@cache
def _around_ring() -> NDArray[np.float32]:
    """Each harmonic at each azimuth, raised by what interpolation will take from it."""
    kept = np.sinc(_ORDERS / N_AZIMUTHS)[:, None] ** 2
    return (_waves(_azimuths()) / kept).astype(np.float32)


@compiled
def correlate(
    roots: Array, noise: Noise, gain: Array, length: int
) -> NDArray[np.complex64]:
    """Fourier coefficients by frequency (from zero), ring and harmonic."""
    n_frequencies, n_waves = noise.shape[:2]
    mixed = np.zeros((length, N_SEGMENTS, n_waves), np.complex64)
    for f in range(n_frequencies):
        for wave in range(n_waves):
            for ring in range(N_SEGMENTS):
                real = imaginary = 0.0
                for other in range(ring + 1):
                    root = roots[f, (wave + 1) // 2, ring, other]
                    real += root * noise[f, wave, other, 0]
                    imaginary += root * noise[f, wave, other, 1]
                mixed[f + 1, ring, wave] = complex(gain[f] * real, gain[f] * imaginary)
    return mixed
