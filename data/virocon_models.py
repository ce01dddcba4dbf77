"""virocon's hierarchical model of speed and sigma, as a joint model that we can score.

The three set-ups were fixed before any was scored. Their functions of speed were chosen
by eye, from the parameters of each bin at the measured sites.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helpers._checks import Array
from helpers._laws import Law

# What virocon calls the descriptions of the two distributions, and of their fits.
SetUp = tuple[list[dict[str, Any]], list[dict[str, str]] | None]

_POWER_BOUNDS = [(0, None), (0, None), (None, None)]
_STEP_BOUNDS = [(0, None), (0, None), (-10, 10), (1, 50)]


@dataclass(frozen=True)
class _Distribution:
    """One of virocon's, with SciPy's names for its methods."""

    pdf: Callable[[Any], Any]
    cdf: Callable[[Any], Any]
    ppf: Callable[[Any], Any]

    def sf(self, x: ArrayLike) -> Array:
        return 1 - self.cdf(x)

    def isf(self, q: ArrayLike) -> Array:
        return self.ppf(1 - np.asarray(q))


@dataclass(frozen=True)
class ViroconModel:
    hierarchy: Any

    @property
    def speed(self) -> Law:
        marginal = self.hierarchy.distributions[0]
        return _Distribution(marginal.pdf, marginal.cdf, marginal.icdf)

    def sigma_given(self, speed: ArrayLike) -> Law:
        conditional = self.hierarchy.distributions[1]
        methods = conditional.pdf, conditional.cdf, conditional.icdf
        return _Distribution(*(partial(m, given=np.asarray(speed)) for m in methods))


def _power(u: Array, a: float = 0.3, b: float = 0.1, c: float = 1) -> Array:
    return a + b * u**c


def _log_power(u: Array, a: float = 0.3, b: float = 0.1, c: float = 1) -> Array:
    return np.log(_power(u, a, b, c))


def _step(u: Array, a: float = 0.3, b: float = 1, c: float = 0.5, d: float = 10) -> Array:
    """A smooth rise or fall from one level to another, half done at the speed d."""
    return a + b / (1 + (u / d) ** c)


def _lognormal(speed: Array, sigma: Array) -> SetUp:
    """Weibull speed and lognormal sigma, by maximum likelihood."""
    import virocon

    marginal = {
        "distribution": virocon.WeibullDistribution(f_gamma=0),
        "intervals": virocon.WidthOfIntervalSlicer(1),
    }
    conditional = {
        "distribution": virocon.LogNormalDistribution(),
        "conditional_on": 0,
        "parameters": {
            "mu": virocon.DependenceFunction(_log_power, _POWER_BOUNDS),
            "sigma": virocon.DependenceFunction(_step, _STEP_BOUNDS),
        },
    }
    return [marginal, conditional], None


def _predefined(speed: Array, sigma: Array) -> SetUp:
    """virocon's own model of wind speed and wave height, with sigma for the waves."""
    import virocon

    distributions, fits, _ = virocon.get_OMAE2020_V_Hs()
    return distributions, fits


def _adapted(speed: Array, sigma: Array) -> SetUp:
    """The same families, with the site's own exponent and the most weight on the tail."""
    import virocon

    slicer = virocon.WidthOfIntervalSlicer(1)
    exponents = []
    for in_bin in slicer.slice_(speed)[0]:
        free = virocon.ExponentiatedWeibullDistribution()
        free.fit(sigma[in_bin], "wlsq", "cubic")
        exponents.append(free.delta)
    exponent = float(np.clip(np.median(exponents), 1, 100))

    def scale(u: Array, a: float, b: float, c: float, shape: Callable) -> Array:
        """That which makes the median a power of the speed."""
        return _power(u, a, b, c) / (-np.log1p(-(0.5 ** (1 / exponent)))) ** (1 / shape(u))

    # virocon passes these on as standard errors, so each bin's relative error counts.
    dependence = partial(virocon.DependenceFunction, weights=lambda _, values: values)
    shape = dependence(_step, _STEP_BOUNDS)
    marginal = {
        "distribution": virocon.ExponentiatedWeibullDistribution(),
        "intervals": slicer,
    }
    conditional = {
        "distribution": virocon.ExponentiatedWeibullDistribution(f_delta=exponent),
        "conditional_on": 0,
        "parameters": {
            "alpha": dependence(scale, _POWER_BOUNDS, shape=shape),
            "beta": shape,
        },
    }
    fits = [{"method": "wlsq", "weights": weights} for weights in ("quadratic", "cubic")]
    return [marginal, conditional], fits


SET_UPS = {"lognormal": _lognormal, "predefined": _predefined, "adapted": _adapted}


def fit_virocon(speed: Array, sigma: Array, set_up: str) -> ViroconModel:
    import virocon

    distributions, fits = SET_UPS[set_up](speed, sigma)
    hierarchy = virocon.GlobalHierarchicalModel(distributions)
    hierarchy.fit(np.column_stack([speed, sigma]), fits)
    return ViroconModel(hierarchy)
