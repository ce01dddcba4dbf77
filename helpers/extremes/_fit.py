"""Fit the long-term distribution of a load, and say when the fit cannot be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from helpers._checks import Array, as_floats, as_probability, require_positive, warn
from helpers.extremes._curves import Curve
from helpers.extremes._methods import METHODS, Fitter, default_method
from helpers.extremes._sample import Sample, read_sample
from helpers.iec import exceedance_probability

_IMPLAUSIBLE = 1e-4  # the chance that a correct fit is called a failure, each way
_SHORTEST_RUN = 20.0  # s; a smaller number is likely to mean minutes


class FitWarning(UserWarning):
    """A fit did not converge, or the loads that it was given contradict it."""


@dataclass(frozen=True, eq=False)
class LoadLaw:
    """The long-term distribution of a run's maximum, as `fit` returns it.

    Attributes
    ----------
    method : str
        The one that was named, or that the default chose.
    parameters : mapping
        Those of a single distribution, or the number of a mixture's ``components``.
        ``"smooth-bins"`` gives its shared ``shape``, and ``"average"`` and the fits in each
        bin give none. A GEV's or Pareto's ``shape`` is ξ: positive for a heavy tail, and
        negative for a bounded one. SciPy's ``genextreme`` takes -ξ. A Weibull's may be
        infinite, which is the limit of that family. A lognormal's is the standard
        deviation of the logarithm.
    failure : str or None
        Why the fit cannot be trusted, or None if nothing was found wrong.
    duration : float
        The length of one run, in s.
    """

    method: str
    parameters: Mapping[str, float]
    failure: str | None
    _curve: Curve = field(repr=False)
    duration: float = 600.0

    @property
    def converged(self) -> bool:
        """Whether the fit ended without a `failure`."""
        return self.failure is None

    def sf(self, load: ArrayLike) -> Array:
        """The probability that one run's maximum exceeds `load`."""
        return np.exp(self._curve.logsf(as_floats(load, "load")))[()]

    def isf(self, q: ArrayLike) -> Array:
        """The inverse of `sf`."""
        with np.errstate(divide="ignore"):
            return np.asarray(self._curve.level(np.log(as_probability(q, "q"))))[()]

    def return_level(self, years: ArrayLike) -> Array:
        """The load that is exceeded once in this many years of operation."""
        return self.isf(run_probability(years, self.duration))


def run_probability(years: ArrayLike, duration: float) -> Array:
    """The probability that one run exceeds the load with each return period."""
    require_positive(duration, "duration")
    if duration < _SHORTEST_RUN:
        raise ValueError(f"duration is in seconds, as 3600 is an hour; got {duration:g}")
    periods = as_floats(years, "years")
    return np.vectorize(exceedance_probability, [float])(periods, duration)


def fit(
    maxima: ArrayLike,
    *,
    method: str | None = None,
    speed: ArrayLike | None = None,
    seed: int = 0,
    wind: Any = None,
    bins: ArrayLike | None = None,
    tail: float | None = None,
    duration: float = 600.0,
) -> LoadLaw:
    """Fit the long-term distribution of the runs' maxima, to extrapolate it.

    The result does not depend on the loads' units, nor, except for the lognormal, on
    their offset. Below its threshold, a tail method follows the sample itself.

    Parameters
    ----------
    maxima : array_like
        The largest load of each independent run. For a load that is negative, pass the
        minima with their sign changed.
    method : str, optional
        One of `METHODS`. The default is recommended. It is ``"smooth-bins"`` for up to
        3,000 runs with `speed`, if most bins have three runs and none spans over 3 m/s: a
        generalised extreme value (GEV) distribution in each bin, with its own mean, a
        scatter that is smoothed across the bins, and one shape for all. Otherwise it is
        ``"average"``: the mean of the loads from a Pareto tail with ξ ≤ 0 on the top tenth
        of the runs (1,000 at most), and from a Gumbel tail on the top fifth of those.

        ``"pot"`` is peaks over threshold, with a free ξ. ``"gmm-aic"`` and ``"gmm-ls"``
        are the mixtures of Zhang and Dimitrov (2023), of up to ten Gaussians. The rest
        join a family (``gev``, ``gumbel``, three-parameter ``weibull`` or two-parameter
        ``lognormal``) to a way of fitting. ``-ls`` is least squares on the tail and
        ``-mle`` maximum likelihood, both of all runs together (AFFA). ``-bins`` is maximum
        likelihood in each wind speed bin, aggregated afterwards by their Eq. 1 (FFAA).
    speed : array_like, optional
        Each run's mean wind speed, in m/s: nominal, or as measured in its output. With
        it, the runs of each bin are weighted by the bin's probability under `wind`.
        **Without it, all runs count the same**, which is right only if their speeds were
        drawn from the site's own distribution.
    seed : int
        Seeds the starts of the mixtures.
    wind : frozen scipy.stats distribution, optional
        The site's mean wind speed. The default is Rayleigh with a mean of 10 m/s, with a
        warning if the runs do not follow it. The bins' probabilities are made to sum to
        one, so that all results are for time in operation.
    bins : array_like, optional
        The edges of the wind speed bins. By default, runs at a few nominal speeds get a
        bin about each, and others get bins of 2 m/s from 3 to 25 m/s.
    tail : float, optional
        The share of the probability that is fitted: by default 0.2 for the ``-ls``
        methods, and 0.1 for ``"pot"``. They take at least 10 and 40 runs.
    duration : float
        The length of one run in s, without its start-up. Return periods depend on it.

    Returns
    -------
    `LoadLaw`
        Its `~LoadLaw.return_level` gives the load for any return period.

    Warns
    -----
    FitWarning
        If the fit failed. The result's ``failure`` then says why.
    """
    run_probability(50, duration)
    sample = read_sample(maxima, speed, wind, bins)
    default = default_method(sample)
    method = default if method is None else method
    check_method(method, tail)
    fitted = fit_checked(Fitter(sample, seed, tail), method)
    if failure := fitted.failure:
        remedy = "add runs" if method == default else "use the default method"
        warn(f"{method} failed: {failure}; look at the tail, and {remedy}", FitWarning)
    return replace(fitted, duration=duration)


def check_method(method: str, tail: float | None = None) -> None:
    if method not in METHODS:
        raise ValueError(f"method must be one of {METHODS}, got {method!r}")
    if tail is not None and not (method.endswith("-ls") or method == "pot"):
        raise ValueError(f"{method} has no threshold to choose; leave out tail=")
    if tail is not None and not 0 < tail < 1:
        raise ValueError(f"tail is a share, such as 0.2 for the top 20%, got {tail}")


def fit_checked(fitter: Fitter, method: str) -> LoadLaw:
    curve, parameters, failure = fitter(method)
    return LoadLaw(
        method, parameters, failure or _contradiction(curve, fitter.sample), curve
    )


def _contradiction(curve: Curve, sample: Sample) -> str | None:
    """A test of the fit on the one load that matters most, the largest."""
    largest = sample.loads[-1]
    p = float(np.exp(curve.logsf(np.array(largest))))
    if p == 0:
        return f"its upper bound lies at or below the observed load {largest:.4g}"
    # The number of runs expected above the largest lies between these two.
    most, fewest = p / sample.weights.min(), p / sample.weights.max()
    if most < _IMPLAUSIBLE:
        return f"its tail is too light to have given the observed load {largest:.4g}"
    if np.exp(-fewest) < _IMPLAUSIBLE:
        return f"it expects {fewest:.0f} or more runs above the largest load, {largest:.4g}"
    return None
