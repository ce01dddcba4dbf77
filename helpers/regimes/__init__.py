"""Wind regimes from the shapes of histograms, after Calif et al. (2008). See chapter 5.

`histograms` turns raw wind into the input of `helpers.mixtures.fit_dirichlet`. The other
functions describe the resulting classes, and how they follow each other in time.
"""

from helpers.regimes._classes import describe, held_out_likelihood, power_ramps
from helpers.regimes._densities import densities, distances
from helpers.regimes._forecast import HiddenMarkov, fit_hidden_markov, score_forecasts
from helpers.regimes._sequence import spells, transitions
from helpers.regimes._windows import histograms, windows

__all__ = [
    "HiddenMarkov",
    "densities",
    "describe",
    "distances",
    "fit_hidden_markov",
    "held_out_likelihood",
    "histograms",
    "power_ramps",
    "score_forecasts",
    "spells",
    "transitions",
    "windows",
]
