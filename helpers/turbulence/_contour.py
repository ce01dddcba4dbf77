"""Environmental contours by the inverse first- and second-order reliability methods."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from helpers import iec
from helpers._checks import Array, as_non_negative, warn
from helpers._laws import from_score, to_score
from helpers.turbulence._joint import JointModel, from_scores

_POINTS = 721


@dataclass(frozen=True, eq=False)
class Contour:
    """An environmental contour: the pairs of speed and sigma with one return period.

    Attributes
    ----------
    speed, sigma : ndarray
        Points along the curve in m/s, from the highest speed over the upper branch and
        back along the lower one.
    beta : float
        In standard normal space the curve is a circle, and this is its radius. For IFORM
        that is the reliability index.
    model : JointModel
        The joint distribution of speed and sigma.
    """

    speed: Array = field(repr=False)
    sigma: Array = field(repr=False)
    beta: float
    model: JointModel = field(repr=False)

    def sigma_at(self, speed: ArrayLike) -> Array:
        """Sigma on the upper branch, computed at `speed` and not interpolated.

        A speed that the contour does not reach gives NaN, and a warning.
        """
        sigma = upper_branch(self, as_non_negative(speed, "speed"))
        if n_outside := np.isnan(sigma).sum():
            warn(
                f"{n_outside} speed(s) lie outside the contour, which spans "
                f"{self.speed.min():.3g} to {self.speed.max():.3g} m/s; their sigma is NaN"
            )
        return sigma


def upper_branch(contour: Contour, speed: Array) -> Array:
    """`Contour.sigma_at` without its warning."""
    inside = np.clip(speed, contour.speed.min(), contour.speed.max())
    z2 = upper_score(contour.model, inside, contour.beta)
    sigma = from_score(contour.model.sigma_given(inside), z2)
    return np.where(inside == speed, sigma, np.nan)[()]


def upper_score(model: JointModel, speed: ArrayLike, beta: float) -> Array:
    """The z2 of the circle's upper half at each speed, or zero beyond its ends."""
    z1 = to_score(model.speed, speed)
    return np.sqrt(np.maximum(beta**2 - z1**2, 0))


def iform_contour(
    model: JointModel,
    *,
    years: float = 50,
    share: float = 1.0,
    record_seconds: float = 600.0,
) -> Contour:
    """The contour of any joint model, by the inverse first-order reliability method.

    IFORM carries a circle in standard normal space back through the Rosenblatt transform.

    Parameters
    ----------
    model : JointModel
        The joint distribution of speed and sigma.
    years : float
        The return period.
    share : float
        For a direction sector, the share of all records that lie in it. The return
        period is then in calendar years. The default counts years of wind from that
        sector alone, and gives a larger contour.
    record_seconds : float
        The length of one record.

    Returns
    -------
    `Contour`
        Its `~Contour.sigma_at` reads the upper branch at a speed.
    """
    return _carried_back(model, reliability_index(years, share, record_seconds))


def isorm_contour(model: JointModel, *, years: float = 50) -> Contour:
    """The ISORM contour, outside which one record is expected in `years` years.

    IFORM gives that probability, p, to the region beyond one tangent of the circle. The
    inverse second-order method gives it to all that lies outside, so its radius is
    √(−2 ln p). It is the larger contour, and safe for a limit state of any shape.
    """
    return _carried_back(model, float(np.sqrt(-2 * np.log(_probability(years)))))


def reliability_index(years: float, share: float, record_seconds: float = 600.0) -> float:
    """The radius of IFORM's circle."""
    return float(-ndtri(_probability(years, share, record_seconds)))


def _probability(years: float, share: float = 1.0, record_seconds: float = 600.0) -> float:
    if not 0 < share <= 1:
        raise ValueError(f"share must be a fraction above 0 and at most 1, got {share}")
    probability = iec.exceedance_probability(years, record_seconds) / share
    if probability >= 0.5:
        raise ValueError("years × share must span more than two records; raise years")
    return probability


def _carried_back(model: JointModel, beta: float) -> Contour:
    if not hasattr(model, "sigma_given"):
        raise TypeError(
            "model must be a joint model, such as turbulence.fit returns; wrap a bare "
            "GaussianMixture in turbulence.MixtureModel"
        )
    angle = np.linspace(0, 2 * np.pi, _POINTS)
    return Contour(
        *from_scores(model, beta * np.cos(angle), beta * np.sin(angle)), beta, model
    )
