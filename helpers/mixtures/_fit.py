"""Fit a Gaussian mixture: check the data, start, iterate, refine, and report."""

from collections.abc import Iterator
from functools import cache
from itertools import chain, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.exceptions import ConvergenceWarning
from threadpoolctl import ThreadpoolController

from helpers._checks import Array, as_finite, require_count, require_positive, warn
from helpers._labels import column_names, in_order, require_same_index
from helpers.mixtures._cells import Cells
from helpers.mixtures._em import EM, Solution
from helpers.mixtures._em_line import LineEM
from helpers.mixtures._gaussian import GaussianMixture
from helpers.mixtures._kmeans import kmeans_labels

# Lengths are in standard deviations of the data.
_WIDEST_CELL = 0.16
_MOST_HALVINGS = 16
_NARROWEST_COMPONENT = 1e-5
_COARSE_GRID = (0.01, 0.25)
_CELLS_PER_COMPONENT = 25
_SPARE_STARTS = 4
_CHEAP_CELLS = 5000  # EM on so few takes no longer than the starts did
_CHEAP_CELLS_ON_A_LINE = 400
_GAP_PER_POINT = 1e-3  # between the log-likelihood and the bound that cells give


class CollapseWarning(UserWarning):
    """A fitted component sits on a few points, or on one repeated value."""


def fit_gaussian(
    x: ArrayLike,
    n_components: int,
    *,
    seed: int = 0,
    weights: ArrayLike | None = None,
    n_starts: int = 4,
    start: GaussianMixture | None = None,
    tol: float = 1e-4,
    max_iter: int = 1000,
) -> GaussianMixture:
    """Fit a Gaussian mixture by maximum likelihood, from k-means starts.

    This is the EM algorithm of Zhang and Natarajan (2022), Eqs. 4 to 7, run to
    convergence and made fast in two ways: close points are grouped, and one step of
    Newton's method replaces many of EM. The result does not depend on the units of any
    column. Where values are rounded, no component is narrower than half a step of the
    rounding.

    Parameters
    ----------
    x : array_like, shape (n,) or (n, d)
        One row for each point.
    n_components : int
        The number of Gaussians, k.
    seed : int
        Seeds the k-means starts.
    weights : array_like, shape (n,), optional
        How much each point counts, relative to the others.
    n_starts : int
        How many starts to try. The most likely result is kept. If a component of it
        collapses, up to four more are tried, and the first sound one is kept.
    start : GaussianMixture, optional
        Start from this mixture alone, in place of k-means. If it has `names`, the result
        has its variables in their order.
    tol : float
        Stop when the *total* log-likelihood can gain less than this.
    max_iter : int
        The most iterations for one start, or after one regrouping of the points.

    Returns
    -------
    GaussianMixture
        With its components in order of their first mean.

    Warns
    -----
    sklearn.exceptions.ConvergenceWarning
        If `max_iter` was reached. The result then has ``converged=False``.
    CollapseWarning
        If a component collapsed. The result then has ``collapsed=True``.
    """
    require_count(n_components, "n_components")
    require_count(n_starts, "n_starts")
    require_count(max_iter, "max_iter")
    require_positive(tol, "tol")
    require_same_index(x=x, weights=weights)
    if start is not None:
        x = in_order(x, start.names, "x")
    with one_thread():
        data = Prepared(x, weights, n_components)
        return data.fit(n_components, seed, n_starts, tol, max_iter, start)


class Prepared:
    """Checked and standardised points, which fits of several sizes can share."""

    def __init__(self, x: ArrayLike, weights: ArrayLike | None, most_components: int):
        z, self._centre, self._scale = _standardise(x, most_components)
        self._names = column_names(x)
        floor = np.array([_floor(column) for column in z.T])
        self._em = LineEM(floor) if len(floor) == 1 else EM(floor)
        self._points = Cells.of_points(z, _as_counts(weights, len(z)))
        self._positions = _grid_positions(z)
        self._grids: dict[int, Cells] = {}

    def fit(
        self,
        n_components: int,
        seed: int,
        n_starts: int,
        tol: float,
        max_iter: int = 1000,
        start: GaussianMixture | None = None,
    ) -> GaussianMixture:
        """As `fit_gaussian`."""
        em, points, dimension = self._em, self._points, len(self._scale)
        cells, depth = self._coarse_cells(n_components)
        if start is None:
            n_tries = n_starts + _SPARE_STARTS
            starts = _kmeans_starts(cells, dimension, n_components, seed, n_tries)
        elif start.means.shape == (n_components, dimension):
            starts = iter([self._totals(start)])
        else:
            raise ValueError(
                f"start must have {n_components} components and {dimension} variables, "
                f"but its means have shape {start.means.shape}"
            )
        solutions = (em.iterate(totals, cells, 10 * tol, max_iter) for totals in starts)
        # A component on a handful of points raises the likelihood and means nothing.
        first = min(
            islice(solutions, n_starts),
            key=lambda c: (_starved(c.totals, dimension).any(), -c.log_likelihood),
        )
        for rough in chain([first], solutions):
            best = _refine(em, rough, points, self._positions, cells, depth, tol, max_iter)
            if not (collapsed := _collapsed(em, best.totals)).any():
                break

        shares, means, covariances, _ = em.components(best.totals)
        means = self._centre + means * self._scale
        _report(best, collapsed, means, max_iter)
        order = np.argsort(means[:, 0])
        return GaussianMixture(
            shares[order],
            means[order],
            covariances[order] * np.outer(self._scale, self._scale),
            converged=best.converged,
            collapsed=bool(collapsed.any()),
            names=self._names,
        )

    def _totals(self, mixture: GaussianMixture) -> Array:
        counts = self._points.counts.sum() * np.maximum(mixture.weights, 1e-12)
        means = (mixture.means - self._centre) / self._scale
        covariances = mixture.covariances / np.outer(self._scale, self._scale)
        return self._em.totals(counts, means, covariances)

    def _coarse_cells(self, n_components: int) -> tuple[Cells, NDArray[np.intp]]:
        """The widest cells that are still many enough to tell the components apart."""
        n_points = len(self._points.counts)
        enough = min(_CELLS_PER_COMPONENT * n_components, n_points / 2)
        for halvings in range(_MOST_HALVINGS + 1):
            depth = np.full(n_points, halvings)
            if halvings not in self._grids:
                self._grids[halvings] = self._points.merged(self._positions, depth)
            cells = self._grids[halvings]
            if len(cells.counts) >= enough:
                break
        if len(cells.counts) < n_components:
            raise ValueError(
                f"x has only {len(cells.counts)} distinct points, too few for "
                f"{n_components} components; use fewer components"
            )
        return cells, depth


def one_thread() -> Any:
    """Threads only slow down matrices this small, and would reorder the sums."""
    return _thread_pools().limit(limits=1)


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


def _standardise(x: ArrayLike, n_components: int) -> tuple[Array, Array, Array]:
    x = as_finite(x, "x")
    if x.ndim not in (1, 2) or 0 in x.shape[1:]:
        raise ValueError(f"x must have shape (n,) or (n, d), got {x.shape}")
    x = np.asfortranarray(x[:, None] if x.ndim == 1 else x)
    n, d = x.shape
    if n < (needed := n_components * (d + 1)):
        raise ValueError(
            f"too few points: {n_components} component(s) in {d} dimension(s) need at "
            f"least {needed}, got {n}; use fewer components, and one row for each point"
        )
    centre, scale = x.mean(axis=0), x.std(axis=0)
    if (constant := np.flatnonzero(np.ptp(x, axis=0) <= 1e-14 * np.abs(centre))).size:
        raise ValueError(f"column {constant[0]} of x is constant; leave it out")
    # Rounding away the last digits gives the same numbers whatever the units were.
    z = np.round((x - centre) / scale * 2**26) / 2**26
    if np.linalg.eigvalsh(z.T @ z / n)[0] < _NARROWEST_COMPONENT**2:
        raise ValueError(
            "the columns of x are linearly dependent; leave out one that the others "
            "determine, and look for a huge value such as a missing-data flag"
        )
    return z, centre, scale


def _as_counts(weights: ArrayLike | None, n: int) -> Array:
    """Weights scaled so that the lightest point counts as one."""
    counts = np.ones(n) if weights is None else as_finite(weights, "weights")
    if counts.shape != (n,) or counts.min() <= 0:
        raise ValueError(f"weights must be {n} positive numbers, one for each point")
    return counts / counts.min()


def _floor(column: Array) -> float:
    """The least spread of a component: half a rounding step, if values are rounded.

    Narrower ones would gain likelihood by fitting the comb that rounding makes.
    """
    steps = np.diff(np.sort(column))
    steps = steps[steps > 0]
    rounded = len(steps) < len(column) / 2
    # The cap leaves room for a component, when a column has only two or three levels.
    half_step = min(float(np.median(steps)) / 2, 0.5) if rounded else 0.0
    return max(half_step, _NARROWEST_COMPONENT)


def _grid_positions(z: Array) -> Array:
    """Uncorrelated coordinates, a row for each, in units of the widest cell."""
    root = np.linalg.cholesky(z.T @ z / len(z))
    return np.linalg.inv(root) @ z.T / _WIDEST_CELL


def _kmeans_starts(
    cells: Cells, dimension: int, n_components: int, seed: int, n_starts: int
) -> Iterator[Array]:
    """Totals of k-means clusters: step 1 of the paper's procedure."""
    centres = cells.moments[1 : dimension + 1].T
    for state in np.random.default_rng(seed).integers(2**32, size=n_starts):
        labels = kmeans_labels(centres, cells.counts, n_components, int(state))
        members = labels == np.arange(n_components)[:, None]
        yield (members * cells.counts) @ cells.moments.T


def _refine(
    em: EM,
    solution: Solution,
    points: Cells,
    positions: Array,
    cells: Cells,
    depth: NDArray[np.intp],
    tol: float,
    max_iter: int,
) -> Solution:
    """Split the cells in which responsibilities vary, until the bound is tight."""
    dimension, allowed = len(positions), _GAP_PER_POINT * points.counts.sum()
    cheap = _CHEAP_CELLS if dimension > 1 else _CHEAP_CELLS_ON_A_LINE
    for attempt in range(_MOST_HALVINGS):
        exact_totals, exact = em.step(solution.totals, points)
        bound = cells.counts * em.step(solution.totals, cells)[1]
        gaps = np.bincount(cells.cell_of_point, points.counts * exact) - bound
        gap = max(gaps.sum(), 1e-12)
        if attempt > 0 and gap <= allowed:
            break
        # Halving the width makes 2**d cells, which together have a quarter of the gap.
        growth = max((gap / allowed) ** (dimension / 2), cheap / len(gaps), 1)
        target = gap / len(gaps) / growth ** (1 + 2 / dimension)
        halvings = np.ceil(np.log2(np.maximum(gaps / target, 1)) / (dimension + 2))
        depth = np.minimum(
            depth + halvings.astype(np.intp)[cells.cell_of_point], _MOST_HALVINGS
        )
        few = len(points.counts) <= cheap
        cells = points if few else points.merged(positions, depth)
        solution = em.iterate(exact_totals, cells, tol, max_iter)
    return solution._replace(totals=exact_totals)


def _starved(totals: Array, dimension: int) -> NDArray[np.bool_]:
    """Components with fewer points than it takes to define a covariance."""
    return totals[:, 0] < dimension + 0.999


def _collapsed(em: EM, totals: Array) -> NDArray[np.bool_]:
    _, means, covariances, at_floor = em.components(totals)
    # On a logger's coarse grid, a component as narrow as the rounding is no spike.
    narrowest = np.sqrt(np.linalg.eigvalsh(covariances)[:, 0])
    on_grid = (narrowest > _COARSE_GRID[0]) & (narrowest < _COARSE_GRID[1])
    return (at_floor & ~on_grid) | _starved(totals, means.shape[1])


def _report(
    solution: Solution, collapsed: NDArray[np.bool_], means: Array, max_iter: int
) -> None:
    if not solution.converged:
        warn(
            f"the fit did not converge in {max_iter} iterations, so its tail cannot be "
            "trusted; raise max_iter or use fewer components",
            ConvergenceWarning,
        )
    if collapsed.any():
        first = np.flatnonzero(collapsed)[0]
        warn(
            f"{collapsed.sum()} component(s) collapsed onto a few points or a repeated "
            f"value, the first onto {solution.totals[first, 0]:.0f} point(s) near "
            f"({', '.join(f'{mean:.4g}' for mean in means[first])}); look for stuck, "
            "flagged or coarsely rounded values, or use fewer components",
            CollapseWarning,
        )
