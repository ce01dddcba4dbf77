"""Blade-element momentum theory, solved beforehand for every inflow and pitch.

A blade feels the wind v, less the *wake*: the slowing that the rotor itself induces. With
that local wind u and the blade's own speed w, a force is (|u| + w)² times a function of
the pitch and of the *inflow* u / (|u| + w). The table is by local wind, so that the wake
can lag behind the force that makes it.
"""

from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize.elementwise import find_root

from helpers._checks import Array
from helpers.datasets import _turbine_table
from helpers.simulation._nrel5mw import AIR_DENSITY, CONE, HUB_RADIUS, TIP_RADIUS, segments

INFLOW_STEP, PITCH_STEP = 0.01, float(np.radians(1))
# The only calibrated constants. The tables are for clean airfoils, and give up to 9% more
# power than the published steady curves. A slightly rough blade lifts less and drags more.
LIFT_FACTOR, DRAG_FACTOR = 0.97, 1.4


@cache
def force_table() -> Array:
    """By pitch from 0 to 90°, segment and inflow from -1 to 1, three numbers: the force's
    two parts over (|u| + w)², and the wake that it would sustain over (|u| + w)."""
    nodes, shares, radius = segments()
    inflows = INFLOW_STEP * np.arange(202) - 1
    pitch, v = np.meshgrid(PITCH_STEP * np.arange(92), inflows, indexing="ij")
    w = np.maximum(1 - np.abs(v), 1e-3)
    table = np.empty((len(pitch), len(radius), len(inflows), 3))
    for s in range(len(radius)):
        force, wake = np.zeros_like(v, complex), np.zeros_like(v)
        for i in np.flatnonzero(shares[s]):
            node = nodes.iloc[i]
            lever = node["radius"] / radius[s]
            per_metre, own_wake = section(node, v, w * lever, pitch)
            # The force at the segment's middle that has the same moment.
            force += per_metre * node["width"] * lever
            wake += own_wake * shares[s, i]
        scale = np.abs(v - wake) + w
        local = np.maximum.accumulate((v - wake) / scale, axis=1)
        for k, values in enumerate(
            [force.real / scale**2, force.imag / scale**2, wake / scale]
        ):
            table[:, s, :, k] = [
                np.interp(inflows, *row) for row in zip(local, values, strict=True)
            ]
    return table


def section(
    node: pd.Series, v: Array, w: Array, pitch: Array
) -> tuple[NDArray[np.complex128], Array]:
    """The force on a metre of blade and the wake, when the two are in equilibrium."""
    polar = _turbine_table("airfoils").query(f"airfoil == '{node['airfoil']}'")
    coefficients = LIFT_FACTOR * polar["lift"] - 1j * DRAG_FACTOR * polar["drag"]
    r, solidity = node["radius"], 3 * node["chord"] / (2 * np.pi * node["radius"])

    def coefficient(flow_angle: Array, pitch: Array) -> NDArray[np.complex128]:
        attack = np.degrees(flow_angle - pitch) - node["twist"]
        return np.interp(attack, polar["angle"], coefficients, period=360)

    def slowing(flow_angle: Array, pitch: Array) -> tuple[Array, Array]:
        """1 / (1 - a) and 1 / (1 + a') for the axial and tangential induction."""
        sin, cos = np.sin(flow_angle), np.cos(flow_angle)
        gaps = (TIP_RADIUS - r) / r, (r - HUB_RADIUS) / HUB_RADIUS
        loss = np.prod(
            [2 / np.pi * np.arccos(np.exp(-1.5 * g / sin)) for g in gaps], axis=0
        )
        loading = solidity * coefficient(flow_angle, pitch).real / (4 * loss)
        k = loading * cos / sin**2
        # Momentum theory fails above a = 0.4, where an empirical parabola takes over.
        heavy = 5 / 3 - loss + np.sqrt(np.maximum(loss * (2 * k - 4 / 3 + loss), 0))
        return np.where(k > 2 / 3, heavy, 1 + k), 1 - loading / cos

    def mismatch(flow_angle: Array, *args: Array) -> Array:
        v, w, pitch = args
        axial, tangential = slowing(flow_angle, pitch)
        return w * axial * np.sin(flow_angle) - v * tangential * np.cos(flow_angle)

    w = w * np.cos(CONE)
    root = find_root(
        mismatch, (1e-6, np.pi / 2 - 1e-6), args=(v, w, pitch), tolerances={"xatol": 1e-7}
    )
    # Wind from behind leaves no steady wake, so it meets the blade undisturbed.
    has_wake = root.success & (v > 0)
    flow_angle = np.where(has_wake, root.x, np.arctan2(v, w))
    tangential = slowing(np.where(has_wake, root.x, 1), pitch)[1]
    speed = np.where(has_wake, w / tangential / np.cos(flow_angle), np.hypot(v, w))
    direction = coefficient(flow_angle, pitch) * np.exp(1j * flow_angle)
    force = AIR_DENSITY / 2 * node["chord"] * speed**2 * direction
    return force, v - speed * np.sin(flow_angle)
