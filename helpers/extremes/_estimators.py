"""Least squares and maximum likelihood for the classical families."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import least_squares, leastsq, minimize, minimize_scalar

from helpers._checks import Array
from helpers.extremes._families import PARETO, Family, Member, bend
from helpers.extremes._sample import Sample

Estimate = tuple[Member, str | None]  # a distribution, and why its fit failed

_NO_CONVERGENCE = "the fit did not converge"
_NO_MAXIMUM = "the likelihood has no maximum at a shape between -1 and 1"
_LEAST_LOG_SF = -1e3  # stands for the logarithm of zero, so that a search can step back


def tail_least_squares(tail: Sample, family: Family) -> Estimate:
    """Minimise the paper's weighted squares of log exceedance over a sample's `tail`."""
    log_p, roots = np.log(tail.exceedance), np.sqrt(tail_weights(tail))
    member, start = _parameters(_best_line(tail, family, tail_weights(tail)))

    def residuals(theta: Array) -> Array:
        return roots * (np.maximum(member(theta).logsf(tail.loads), _LEAST_LOG_SF) - log_p)

    # This routine is several times faster, but it cannot keep the shape within bounds.
    theta, *_, status = leastsq(residuals, start, full_output=True)
    fitted, converged = member(theta), status in (1, 2, 3, 4)
    low, high = family.shapes
    if len(start) == 2 or (converged and low < fitted.shape < high):
        return fitted, None if converged else _NO_CONVERGENCE
    bounds = (-np.inf, -50, low), (np.inf, 50, high)
    result = least_squares(residuals, start, bounds=bounds, method="dogbox", x_scale="jac")
    return member(result.x), None if result.success else _NO_CONVERGENCE


def tail_weights(tail: Sample) -> Array:
    """The paper's 1 / √(F (1 - F)), times each run's share of the probability."""
    return tail.weights / np.sqrt(tail.exceedance * (1 - tail.exceedance))


def maximum_likelihood(sample: Sample, family: Family) -> Estimate:
    member, start = _parameters(_best_line(sample, family, sample.weights))
    # Beyond a shape of one, the density is infinite at its end, and so is the likelihood.
    low, high = family.shapes[0], min(family.shapes[1], 1)

    def cost(theta: Array) -> float:
        fitted = member(theta)
        if not low <= fitted.shape <= high:
            return np.inf
        return -float(np.average(fitted.logpdf(sample.loads), weights=sample.weights))

    # The simplex method does not mind the cliff where a load leaves the support.
    # It can stall against one, so it starts afresh once.
    for step in 0.1, 0.02:
        simplex = start + step * np.eye(len(start) + 1, len(start), -1)
        options: Any = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-10}
        with np.errstate(invalid="ignore"):
            result = minimize(cost, start, method="Nelder-Mead", options=options)
        start = result.x
    fitted = member(result.x)
    if abs(fitted.shape) > 0.999:
        return fitted, _NO_MAXIMUM
    return fitted, None if result.success and np.isfinite(result.fun) else _NO_CONVERGENCE


def pareto_likelihood(tail: Sample, threshold: float, *, capped: bool) -> Estimate:
    """The generalised Pareto distribution above `threshold`; with ξ ≤ 0 if `capped`.

    For a given ratio of shape to scale, the best shape has a closed form. That leaves a
    search in one variable: the logarithm of 1 + ratio × the largest excess.
    """
    excess, weights = tail.loads - threshold, tail.weights / tail.weights.sum()

    def member(position: float) -> Member:
        ratio = np.expm1(position) / excess[-1]
        shape = weights @ np.log1p(ratio * excess)
        scale = shape / ratio if ratio else weights @ excess
        return Member(PARETO, threshold, scale, shape)

    def cost(position: float) -> float:
        fitted = member(position)
        return float(np.log(fitted.scale) + fitted.shape)

    # The likelihood rises without end as the shape falls below -1, so look for a dip.
    grid = np.arange(-12, 0.5 if capped else 12.5)
    trials = map(member, grid)
    costs = [np.log(t.scale) + t.shape if t.shape > -1 else np.inf for t in trials]
    best = int(np.argmin(costs))
    bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    options: Any = {"xatol": 1e-7}
    result = minimize_scalar(cost, bounds=bounds, method="bounded", options=options)
    fitted = member(result.x)
    return fitted, None if abs(fitted.shape) < 0.999 else _NO_MAXIMUM


def _best_line(sample: Sample, family: Family, weights: Array) -> Member:
    """A start: the straightest of several probability plots, if it covers every load."""
    y, x = family.standard.level(np.log(sample.exceedance)), sample.loads
    weights = weights / weights.sum()
    centred, candidates = x - weights @ x, []
    for shape in np.unique(np.clip(np.arange(-8, 9) / 10, *family.shapes)):
        bent = bend(y, shape)
        spread = bent - weights @ bent
        slope = (weights * spread) @ centred / (weights @ spread**2)
        fitted = Member(family, weights @ (x - slope * bent), slope, shape)
        if np.all(1 + shape * (x[[0, -1]] - fitted.location) / slope > 0):
            candidates.append((weights @ (centred - slope * spread) ** 2, fitted))
    return min(candidates, key=lambda pair: pair[0])[1]


def _parameters(start: Member) -> tuple[Callable[[Array], Member], Array]:
    """Parameters in units of the start, so that a search cannot see the loads' own."""

    def member(theta: Array) -> Member:
        location = start.location + start.scale * theta[0]
        shape = theta[2] if len(theta) > 2 else 0.0
        return Member(start.family, location, start.scale * np.exp(theta[1]), shape)

    low, high = start.family.shapes
    return member, np.array([0.0, 0.0, start.shape][: 3 if low < high else 2])
