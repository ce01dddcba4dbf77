"""How the movable figures draw a Gaussian mixture's components."""

from typing import NamedTuple

import numpy as np
from matplotlib.colors import to_hex

from helpers._checks import Array
from helpers.mixtures import GaussianMixture
from helpers.plots._style import DATA_GREY

GREY = to_hex(DATA_GREY)


class Dashes(NamedTuple):
    plotly: str
    matplotlib: str


# As well as by colour, the components differ by dashes.
_DASHES = (
    Dashes("solid", "-"),
    Dashes("dash", "--"),
    Dashes("dashdot", "-."),
    Dashes("dot", ":"),
)


def ellipses(mixture: GaussianMixture) -> list[Array]:
    """Each component's ellipse at two standard deviations, as points (m, 2)."""
    angles = np.linspace(0, 2 * np.pi, 73)
    circle = 2 * np.column_stack([np.cos(angles), np.sin(angles)])
    roots = np.linalg.cholesky(mixture.covariances)
    return [mean + circle @ root.T for mean, root in zip(mixture.means, roots, strict=True)]


def axis_limits(points: Array) -> list[tuple[float, float]]:
    margin = 0.04 * np.ptp(points, axis=0)
    lows, highs = points.min(axis=0) - margin, points.max(axis=0) + margin
    return list(zip(lows.tolist(), highs.tolist(), strict=True))


def dashes(component: int) -> Dashes:
    return _DASHES[component % len(_DASHES)]
