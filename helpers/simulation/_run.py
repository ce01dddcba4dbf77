"""One run of the turbine: the time steps, and the statistics of the result."""

import math

import numpy as np

from helpers._checks import Array
from helpers.simulation import _controller as controller
from helpers.simulation import _motion as motion
from helpers.simulation._aerodynamics import PITCH_STEP
from helpers.simulation._compiler import compiled
from helpers.simulation._lookup import Box, force_and_wake
from helpers.simulation._motion import AZIMUTH, N_COORDINATES, X
from helpers.simulation._nrel5mw import (
    GEAR_RATIO,
    GENERATOR_EFFICIENCY,
    N_SEGMENTS,
    TIP_RADIUS,
    Structure,
)
from helpers.simulation._rotor_wind import BOX_STEP, DURATION

_WARM_UP = 60.0  # s, not recorded
_SETTLING, _SETTLING_RATE = 12.0, 1.5  # s and 1/s: extra damping absorbs the sudden start
_MOST_SPIN, _MOST_DISPLACEMENT = 3.0, 30.0  # rad/s and m; beyond them a run has diverged


@compiled
def simulate(box: Box, speed: float, table: Array, turbine: Structure, dt: float) -> Array:
    """Ten minutes, with a row for each channel. No columns means that the run diverged."""
    n_steps, n_warm = round(DURATION / dt), round(_WARM_UP / dt)
    out = np.empty((8, n_steps))
    position, velocity = np.zeros(N_COORDINATES), np.zeros(N_COORDINATES)
    force, acceleration = np.zeros(N_COORDINATES), np.zeros(N_COORDINATES)
    first_wind = box[-round(_WARM_UP / BOX_STEP), 1:].mean()
    wake, sustained_wake = np.zeros(N_SEGMENTS), np.zeros(N_SEGMENTS)
    flow, load = np.zeros((2, 3, N_SEGMENTS), np.complex128)
    air = motion.Air(speed, box, table, wake, sustained_wake, flow, load)
    velocity[AZIMUTH], pitch = _starting_point(wake, first_wind, table, turbine)
    midstep_velocity = velocity.copy()
    filtered = GEAR_RATIO * velocity[AZIMUTH]
    torque = controller.torque_law(filtered, pitch)
    integral = controller.steady_integral(pitch)
    smoothing = 1 - math.exp(-controller.FILTER_CORNER * dt)
    # The air that the rotor must slow has the apparent mass of a disc, 8ρR³/3.
    wake_rate = 3 * math.pi * speed / (4 * TIP_RADIUS)

    for step in range(-n_warm, n_steps):
        time = (step if step >= 0 else step + n_steps) * dt
        spin, pose = velocity[AZIMUTH], motion.pose_of(position[AZIMUTH], pitch)
        motion.meet_wind(air, position, velocity, pose, turbine, time)
        motion.set_wind_forces(force, air, pose, turbine)
        motion.add_blade_forces(force, position, velocity, pose, turbine)
        motion.accelerate(acceleration, force, position, velocity, pose, turbine, torque)

        if step >= 0:
            root = motion.root_moment(air, position, spin, acceleration, pose, turbine)
            tower = motion.tower_moment(
                force, position, acceleration, pose, turbine, torque
            )
            power = GENERATOR_EFFICIENCY * torque * GEAR_RATIO * spin
            out[0, step] = motion.tip_deflection(position, pose, turbine)
            out[1, step], out[2, step] = root.real / 1e6, root.imag / 1e6
            out[3, step] = tower / 1e6
            out[4, step] = force[X] / 1e6
            out[5, step] = power / 1e6
            out[6, step], out[7, step] = spin * 30 / math.pi, math.degrees(pitch)

        # Leapfrog. Damping needs the velocity at a whole step, so that is extrapolated.
        settling = _SETTLING_RATE if (step + n_warm) * dt < _SETTLING else 0.0
        for i in range(N_COORDINATES):
            change = (acceleration[i] - (i != AZIMUTH) * settling * velocity[i]) * dt
            midstep_velocity[i] += change
            position[i] += midstep_velocity[i] * dt
            velocity[i] = midstep_velocity[i] + change / 2
            if i != AZIMUTH and abs(position[i]) > _MOST_DISPLACEMENT:
                return np.empty((8, 0))
        if abs(velocity[AZIMUTH]) > _MOST_SPIN:
            return np.empty((8, 0))
        for s in range(N_SEGMENTS):
            wake[s] += (sustained_wake[s] - wake[s]) * wake_rate * dt
        filtered += smoothing * (GEAR_RATIO * midstep_velocity[AZIMUTH] - filtered)
        torque, pitch, integral = controller.control(filtered, torque, pitch, integral, dt)
    return out


@compiled
def _starting_point(
    wake: Array, wind: float, table: Array, turbine: Structure
) -> tuple[float, float]:
    """A rotor speed and a pitch that are near equilibrium. `wake` is set to match."""
    spin, pitch = controller.REFERENCE_SPEED / GEAR_RATIO, 0.0
    slowest = controller.CUT_IN_SPEED / GEAR_RATIO
    while _surplus_torque(wake, wind, spin, pitch, table, turbine) > 0 and pitch < 1.5:
        pitch += PITCH_STEP / 2
    while (
        pitch == 0
        and spin > slowest
        and _surplus_torque(wake, wind, spin, pitch, table, turbine) < 0
    ):
        spin -= 0.02
    return spin, pitch


@compiled
def _surplus_torque(
    wake: Array, wind: float, spin: float, pitch: float, table: Array, turbine: Structure
) -> float:
    torque = -GEAR_RATIO * controller.torque_law(GEAR_RATIO * spin, pitch)
    for s, r in enumerate(turbine.radius):
        for _ in range(6):
            load, sustained = force_and_wake(table, s, wind - wake[s], spin * r, pitch)
            wake[s] += 0.25 * (sustained - wake[s])
        torque += 3 * r * load.imag
    return torque


@compiled
def statistics(out: Array) -> Array:
    """The four maxima, and the mean, spread and fatigue load of the out-of-plane moment."""
    result, root = np.empty(7), out[1]
    for channel in range(4):
        peak = out[channel, 0]
        for step in range(out.shape[1]):
            peak = max(peak, out[channel, step])
        result[channel] = peak
    result[4], result[5] = root.mean(), root.std()
    result[6] = (_sum_of_tenth_powers(root) / DURATION) ** 0.1
    return result


@compiled
def _sum_of_tenth_powers(series: Array) -> float:
    """Σ range¹⁰ over rainflow cycles, as in `helpers.fatigue` but fast enough here."""
    stack, size, total = np.empty(len(series)), 0, 0.0
    last = len(series) - 1
    for i in range(len(series)):
        if 0 < i < last and (series[i] > series[i - 1]) == (series[i + 1] > series[i]):
            continue
        stack[size] = series[i]
        size += 1
        # A range that lies within both its neighbours is a whole cycle.
        while size >= 4:
            a, b, c, d = stack[size - 4], stack[size - 3], stack[size - 2], stack[size - 1]
            if abs(c - b) > min(abs(b - a), abs(d - c)):
                break
            total += (c - b) ** 10
            stack[size - 3] = d
            size -= 2
    return total + np.sum(np.diff(stack[:size]) ** 10) / 2
