"""Mixture distributions and their fits."""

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
