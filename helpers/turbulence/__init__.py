"""Joint models of speed and sigma, after Zhang and Natarajan (2022). See chapter 1.

`design_turbulence` gives a site's 50-year sigma, with an interval. To study one model,
fit it, as with `fit_mixture`, and pass it to `iform_contour`.
"""

from helpers.turbulence._contour import Contour, iform_contour, isorm_contour
from helpers.turbulence._copulas import GaussianCopula, GumbelCopula, fit_copula
from helpers.turbulence._design import design_turbulence
from helpers.turbulence._joint import JointModel, in_sector, sample
from helpers.turbulence._mixture import MixtureModel, fit, fit_mixture
from helpers.turbulence._resampling import contour_band, held_out_exceedances
from helpers.turbulence._tails import TailModel, fit_tails

__all__ = [
    "Contour",
    "GaussianCopula",
    "GumbelCopula",
    "JointModel",
    "MixtureModel",
    "TailModel",
    "contour_band",
    "design_turbulence",
    "fit",
    "fit_copula",
    "fit_mixture",
    "fit_tails",
    "held_out_exceedances",
    "iform_contour",
    "in_sector",
    "isorm_contour",
    "sample",
]
