"""A GEV distribution for each wind speed bin, where the bins share what each lacks.

A few runs give a bin's mean, its scatter roughly, and nothing of its tail. So each bin
keeps its own mean, the scatter is smoothed across bins, and all have one shape, drawn
toward a usual value. The statistics are L-moments, which need no search that could fail.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import boxcox, gamma, inv_boxcox, ndtri, softmax

from helpers._checks import Array
from helpers.extremes._curves import Aggregated
from helpers.extremes._families import FAMILIES, Member
from helpers.extremes._sample import Sample
from helpers.iec import normal_turbulence

FEWEST_FOR_SCATTER = 3
_N_DRAWS = 1000

# The shapes of turbine loads, and how far the shape that a bin's skewness implies may be
# from that of its far tail. Chapter 3's companion says how these were set.
_USUAL_SHAPE, _SHAPE_SPREAD, _TAIL_MISMATCH = -0.06, 0.07, 0.03
_BIN_MISMATCH = 0.045  # between the shape of all bins, and that of the dominant ones
_HEAVIEST_UNSEEN = 0.06  # a heavier tail is allowed for only as far as the runs show it
_HEAVIEST_SHAPE, _MOST_SHAPE = 0.15, 0.5

# The logarithm of the L-scale is a Gaussian process about a line in that of the wind's
# sigma. The runs choose how far it strays from the line, among these amplitudes.
_SLOPE, _SLOPE_SPREAD, _LENGTHSCALE = 1.0, 0.6, 3.5
_AMPLITUDES, _AMPLITUDE_ODDS = (0.1, 0.4, 1.6), (1, 1, 0.02)
_ROUGH_SHARE = 0.05  # of the straying, by which one bin may differ from its neighbours

# Sampling theory for n runs of a GEV with the usual shape; tests recompute these. The
# variances are these over n, n - 1 and n - 2, and the bias is this over n - 1.
_MEAN_VARIANCE, _LOG_SCALE_VARIANCE, _SHAPE_VARIANCE = 3.3, 0.7, 0.58
_LOG_SCALE_BIAS = -0.34


@dataclass(frozen=True)
class _Posterior:
    """A normal distribution of the bins' log L-scales, and its share of a mixture."""

    share: float
    mean: Array
    covariance: Array


@dataclass(frozen=True)
class SmoothBins:
    """The fit, with what it takes to draw from its posterior."""

    shares: Array
    counts: Array
    means: Array
    l_scales: Array
    shape: float
    shape_error: float
    posteriors: list[_Posterior]

    def curve(self) -> Aggregated:
        locations, scales = _location_and_scale(self.means, self.l_scales, self.shape)
        members = [
            Member(FAMILIES["gev"], location, scale, self.shape)
            for location, scale in zip(locations, scales, strict=True)
        ]
        return Aggregated(members, self.shares)

    def failure(self) -> str | None:
        if self.shape < _HEAVIEST_SHAPE:
            return None
        return (
            f"the runs are far more skewed than turbine loads are (shape {self.shape:.2f})"
            ", as when a few of them resonate or diverge"
        )

    def ends(self, p: Array, outside: float, rng: np.random.Generator) -> Array:
        """The lower and upper ends at each probability, each leaving `outside` beyond it.

        The upper end is a quantile over turbines drawn from the posterior. Each of those
        is dominated by its worst bin, so too few are low. The lower end is the load of
        one turbine, whose scatters and shape are all at their own lower ends.
        """
        sizes = rng.multinomial(_N_DRAWS, [each.share for each in self.posteriors])
        log_scales = [
            rng.multivariate_normal(each.mean, each.covariance, size, method="cholesky")
            for each, size in zip(self.posteriors, sizes, strict=True)
        ]
        l_scales = np.exp(np.concatenate(log_scales))
        means = rng.normal(self.means, l_scales * np.sqrt(_MEAN_VARIANCE / self.counts))
        shapes = rng.normal(self.shape, self.shape_error, (_N_DRAWS, 1))
        shapes = np.minimum(shapes, max(_HEAVIEST_UNSEEN, self.shape + self.shape_error))
        drawn = *_location_and_scale(means, l_scales, shapes), shapes, self.shares
        high = [np.quantile(_long_term_levels(*drawn, each), 1 - outside) for each in p]

        least_shape = np.array([[self.shape + ndtri(outside) * self.shape_error]])
        least_scales = np.quantile(l_scales, [outside], axis=0)
        mild = _location_and_scale(self.means, least_scales, least_shape)
        low = [_long_term_levels(*mild, least_shape, self.shares, each)[0] for each in p]
        return np.array([low, high])


def fit_smooth_bins(sample: Sample) -> SmoothBins:
    if sample.speeds is None:
        raise ValueError("a fit in each wind speed bin needs speed=, one for each run")
    counts = np.bincount(sample.bins).astype(float)
    means = np.bincount(sample.bins, sample.loads) / counts
    # L-moments of the differences from the mean lose no digits to a large offset.
    groups = [sample.loads[sample.bins == i] - mean for i, mean in enumerate(means)]
    known = np.array(
        [len(runs) >= FEWEST_FOR_SCATTER and np.ptp(runs) > 0 for runs in groups]
    )
    if not known.any():
        raise ValueError(
            f"no wind speed bin has {FEWEST_FOR_SCATTER} runs with different loads; add "
            "runs, each with a seed of its own"
        )
    second, third = np.transpose([_l_moments(groups[i]) for i in np.flatnonzero(known)])

    posteriors = _smooth_log_scales(sample.speeds, known, second, counts[known])
    l_scales = np.exp(sum(each.share * each.mean for each in posteriors))
    # Each bin's moments count in units of its own scatter.
    freedom = counts[known] - 2
    weights = freedom / l_scales[known]
    shape, shape_error = _shared_shape(weights @ third / (weights @ second), freedom.sum())
    shares = np.bincount(sample.bins, sample.weights).astype(float)
    return SmoothBins(shares, counts, means, l_scales, shape, shape_error, posteriors)


def _l_moments(loads: Array) -> tuple[float, float]:
    """The second and third. SciPy's `lmoment` would take most of a fit's time."""
    n, below = len(loads), np.arange(len(loads))
    ordered = np.sort(loads)
    b0 = ordered.mean()
    b1 = np.mean(ordered * below / (n - 1))
    b2 = np.mean(ordered * below * (below - 1) / ((n - 1) * (n - 2)))
    return 2 * b1 - b0, 6 * b2 - 6 * b1 + b0


def _smooth_log_scales(
    speeds: Array, known: NDArray[np.bool_], l_scales: Array, counts: Array
) -> list[_Posterior]:
    """Gaussian process regression for each amplitude, weighted by its evidence."""
    observed = np.log(l_scales) - _LOG_SCALE_BIAS / (counts - 1)
    noise = np.diag(_LOG_SCALE_VARIANCE / (counts - 1))
    log_sigma = np.log(normal_turbulence(speeds, 0.14))
    log_sigma -= log_sigma[known].mean()
    line = observed.mean() + _SLOPE * log_sigma
    residuals = observed - line[known]
    of_line = 100 + _SLOPE_SPREAD**2 * np.outer(log_sigma, log_sigma)  # any intercept
    nearness = np.exp(-((np.subtract.outer(speeds, speeds) / _LENGTHSCALE) ** 2) / 2)
    straying = nearness + _ROUGH_SHARE * np.eye(len(speeds))

    evidence, moments = [], []
    for amplitude in _AMPLITUDES:
        prior = of_line + amplitude**2 * straying
        total = prior[np.ix_(known, known)] + noise
        gain = np.linalg.solve(total, prior[known]).T
        mean = line + gain @ residuals
        moments.append((mean, prior - gain @ prior[known]))
        distance = residuals @ np.linalg.solve(total, residuals)
        evidence.append(-(distance + np.linalg.slogdet(total)[1]) / 2)
    shares = softmax(evidence + np.log(_AMPLITUDE_ODDS))
    return [_Posterior(share, *rest) for share, rest in zip(shares, moments, strict=True)]


def _shared_shape(l_skewness: float, freedom: float) -> tuple[float, float]:
    """The shape and its standard error, from the runs' and the usual one."""
    shapes = np.linspace(-1, _MOST_SHAPE, 301)
    own = float(
        np.interp(l_skewness, 2 * boxcox(3, shapes) / boxcox(2, shapes) - 3, shapes)
    )
    variance = _SHAPE_VARIANCE / freedom
    trust = _SHAPE_SPREAD**2 / (_SHAPE_SPREAD**2 + _TAIL_MISMATCH**2 + variance)
    shape = _USUAL_SHAPE + trust * (own - _USUAL_SHAPE)
    # A tail is heavier than Gumbel's only if the runs plainly say so, and then it must be.
    shape = max(min(shape, 0.0), own - 2 * variance**0.5)
    error = np.hypot(_SHAPE_SPREAD * (1 - trust) ** 0.5, _BIN_MISMATCH)
    return shape, min(error, _SHAPE_SPREAD)


def _location_and_scale(
    means: Array, l_scales: Array, shape: Array | float
) -> tuple[Array, Array]:
    """The GEV distributions that have these means and L-scales."""
    shape = np.where(np.abs(shape) < 1e-8, 1e-8, shape)  # both formulas are 0 / 0 at zero
    scales = l_scales / (boxcox(2, shape) * gamma(1 - shape))
    return means - scales * (gamma(1 - shape) - 1) / shape, scales


def _long_term_levels(
    locations: Array, scales: Array, shapes: Array, shares: Array, p: float
) -> Array:
    """The paper's Eq. 1 solved for each row of parameters, all at once by bisection."""
    own = locations + scales * boxcox(-1 / np.log1p(-p), shapes)
    low, high = own.min(axis=1), own.max(axis=1)
    for _ in range(20):
        load = (low + high) / 2
        z = (load[:, None] - locations) / scales
        # Beyond the end of its range, a bin exceeds the load never, or always.
        beyond = np.where(shapes < 0, 0, np.inf)
        with np.errstate(all="ignore"):
            rate = np.where(shapes * z > -1, 1 / inv_boxcox(z, shapes), beyond)
        too_low = -np.expm1(-rate) @ shares > p
        low, high = np.where(too_low, load, low), np.where(too_low, high, load)
    return (low + high) / 2
