"""Every method of extrapolation, from a checked sample to a curve."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from helpers.extremes import _estimators as estimators
from helpers.extremes._candidates import Candidates
from helpers.extremes._curves import (
    Aggregated,
    Averaged,
    Curve,
    Gaussians,
    OfLogarithm,
    Spliced,
)
from helpers.extremes._families import FAMILIES, Member
from helpers.extremes._sample import FEWEST_MAXIMA, Sample, require_maxima
from helpers.extremes._smooth_bins import FEWEST_FOR_SCATTER, fit_smooth_bins

METHODS = (
    *(f"{family}-{way}" for way in ("bins", "mle", "ls") for family in FAMILIES),
    *("gmm-aic", "gmm-ls", "pot", "average", "smooth-bins"),
)

_PAPERS_TAIL, _PARETO_TAIL = 0.2, 0.1
_FEWEST_FOR_PARETO, _MOST_FOR_PARETO, _FEWEST_IN_BIN = 40, 1000, 15
_MOST_FOR_SMOOTHING, _WIDEST_FOR_SMOOTHING = 3000, 3.0  # runs; m/s


class Fitted(NamedTuple):
    curve: Curve
    parameters: dict[str, float]
    failure: str | None


class Fitter:
    """Fits methods to one sample. The two mixture methods share their candidates."""

    def __init__(self, sample: Sample, seed: int = 0, tail: float | None = None) -> None:
        self.sample, self.seed, self.tail = sample, seed, tail

    def __call__(self, method: str) -> Fitted:
        family, _, way = method.partition("-")
        if method == "smooth-bins":
            smooth = fit_smooth_bins(self.sample)
            return Fitted(smooth.curve(), {"shape": smooth.shape}, smooth.failure())
        require_maxima(len(self.sample.loads), FEWEST_MAXIMA)
        if method == "average":
            return average(self.sample)
        if method == "pot":
            return pareto(self.sample, self.tail or _PARETO_TAIL, capped=False)
        if family == "gmm":
            return self._mixture(way)
        if way == "ls":
            return least_squares(self.sample, family, self.tail or _PAPERS_TAIL)
        return (likelihood if way == "mle" else by_bins)(self.sample, family)

    @cached_property
    def _mixtures(self) -> Candidates:
        return Candidates(self.sample, self.seed)

    def _mixture(self, criterion: str) -> Fitted:
        if criterion == "aic":
            best = self._mixtures.by_aic()
        else:
            best = self._mixtures.by_squares(self.tail or _PAPERS_TAIL)
        failure = None if best.converged else "the fit did not converge"
        return Fitted(Gaussians(best), {"components": len(best.weights)}, failure)


def default_method(sample: Sample) -> str:
    """A fit in each bin while the runs are too few to have a tail of their own."""
    if sample.speeds is None or len(sample.loads) > _MOST_FOR_SMOOTHING:
        return "average"
    if len(sample.loads) < FEWEST_MAXIMA:
        return "smooth-bins"
    # A bin that holds very different winds does not follow a GEV distribution.
    narrow = sample.widest_bin <= _WIDEST_FOR_SMOOTHING
    filled = np.median(np.bincount(sample.bins)) >= FEWEST_FOR_SCATTER
    return "smooth-bins" if narrow and filled else "average"


def likelihood(sample: Sample, family: str) -> Fitted:
    scaled = _on_own_scale(sample, family)
    return _from_own_scale(*estimators.maximum_likelihood(scaled, FAMILIES[family]))


def least_squares(sample: Sample, family: str, share: float) -> Fitted:
    tail = sample.tail(share)
    scaled = _on_own_scale(tail, family)
    fitted = _from_own_scale(*estimators.tail_least_squares(scaled, FAMILIES[family]))
    return fitted._replace(curve=Spliced.onto(sample, fitted.curve, tail.loads[0]))


def pareto(sample: Sample, share: float, *, capped: bool, damped: bool = False) -> Fitted:
    tail = sample.tail(share, _FEWEST_FOR_PARETO)
    threshold = sample.loads[-len(tail.loads) - 1]
    # Where loads are rounded, all those of one value go to the same side.
    tail = tail.where(tail.loads > threshold)
    threshold = (threshold + tail.loads[0]) / 2
    member, failure = estimators.pareto_likelihood(tail, threshold, capped=capped)
    if damped and member.shape > 0:
        member = _damped(member, len(tail.loads))
    curve = Spliced.onto(sample, member, threshold, tail.weights.sum())
    return Fitted(curve, _parameters(member), failure)


def _damped(member: Member, n_runs: int) -> Member:
    """A heavy tail of the same mean, whose shape is no noisier than a full tail's.

    The shape's error goes as 1 / √n, and the load grows exponentially with it.
    """
    fitted = min(member.shape, 0.9)  # at 1 the mean is infinite
    shape = fitted * min(n_runs / _MOST_FOR_PARETO, 1) ** 0.5
    return replace(member, shape=shape, scale=member.scale * (1 - shape) / (1 - fitted))


def members(sample: Sample) -> list[Fitted]:
    """A tail that may bend down and never up, and a straight one."""
    straight = least_squares(sample, "gumbel", default_share(sample, 5))
    return [pareto(sample, default_share(sample), capped=True), straight]


def default_share(sample: Sample, divisor: int = 1) -> float:
    """The probability in the default's tail, which is set by its number of runs.

    So a large or well-aimed campaign starts farther out, where there is less bias.
    """
    n = min(_PARETO_TAIL * len(sample.loads), _MOST_FOR_PARETO) / divisor
    return float(sample.weights[-round(n) :].sum())


def average(sample: Sample) -> Fitted:
    parts = members(sample)
    failure = next((part.failure for part in parts if part.failure), None)
    return Fitted(Averaged([part.curve for part in parts]), {}, failure)


def by_bins(sample: Sample, family: str) -> Fitted:
    if sample.edges is None:
        raise ValueError("a fit in each wind speed bin needs speed=, one for each run")
    curves, failures = [], []
    for i, (low, high) in enumerate(zip(sample.edges, sample.edges[1:], strict=False)):
        runs, where = sample.where(sample.bins == i), f"from {low:.3g} to {high:.3g} m/s"
        if (distinct := len(np.unique(runs.loads))) < _FEWEST_IN_BIN:
            raise ValueError(
                f"the bin {where} has {distinct} distinct maxima, and a fit needs "
                f"{_FEWEST_IN_BIN}; add runs, pass wider bins=, or use the default method"
            )
        fitted = likelihood(
            replace(runs, weights=runs.weights / runs.weights.sum()), family
        )
        curves.append(fitted.curve)
        failures += [f"in the bin {where}, {fitted.failure}"] if fitted.failure else []
    shares = np.bincount(sample.bins, sample.weights).astype(float)
    return Fitted(Aggregated(curves, shares), {}, "; ".join(failures) or None)


def _on_own_scale(sample: Sample, family: str) -> Sample:
    if len(np.unique(sample.loads)) < 4:
        raise ValueError("the maxima take fewer than four values; store more digits")
    if family != "lognormal":
        return sample
    if sample.loads[0] <= 0:
        raise ValueError(
            f"a lognormal fit needs positive loads, got {sample.loads[0]:g}; use another "
            "method, such as the default"
        )
    return replace(sample, loads=np.log(sample.loads))


def _from_own_scale(member: Member, failure: str | None) -> Fitted:
    curve = OfLogarithm(member) if member.family.name == "lognormal" else member
    return Fitted(curve, _parameters(member), failure)


def _parameters(member: Member) -> dict[str, float]:
    """A distribution's parameters in their usual form."""
    location, scale, shape = member.location, member.scale, member.shape
    if member.family.name == "lognormal":
        return {"median": float(np.exp(location)), "shape": float(scale)}
    if member.family.name == "weibull":
        shape = 1 / shape if shape > 1e-6 else np.inf
        location, scale = location - scale * shape, scale * shape
    return {"location": float(location), "scale": float(scale), "shape": float(shape)}
