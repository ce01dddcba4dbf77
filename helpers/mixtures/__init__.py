"""The mixture distributions that the chapters share, fitted by maximum likelihood.

`fit_gaussian` fits points, such as pairs of speed and sigma. `fit_dirichlet` fits
histograms.
"""

from helpers.mixtures._dirichlet import DirichletMixture
from helpers.mixtures._fit import CollapseWarning, fit_gaussian
from helpers.mixtures._gaussian import GaussianMixture
from helpers.mixtures._saem import fit_dirichlet
from helpers.mixtures._update import update_gaussian

__all__ = [
    "CollapseWarning",
    "DirichletMixture",
    "GaussianMixture",
    "fit_dirichlet",
    "fit_gaussian",
    "update_gaussian",
]
