"""EM for a Gaussian mixture, with Newton leaps to cross its long, flat valleys.

The state is `totals`: a row for each component, holding its share of the summed
moments (1, x, x xᵀ). The M step turns totals into parameters, and the E step turns
parameters into new totals.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from helpers._checks import Array
from helpers.mixtures._cells import Cells

_CHUNK = 2048  # cells at a time: stays in the processor's cache, and bounds the memory
_MOST_FOR_NEWTON = 600  # with more parameters than this, a leap costs more than it saves
_MOST_DAMPING = 4.0  # a leap damped this much is no longer than an EM step


class Components(NamedTuple):
    """Mixture parameters, and which covariances were held at the floor."""

    weights: Array
    means: Array
    covariances: Array
    at_floor: NDArray[np.bool_]


class Solution(NamedTuple):
    """Where a run of EM ended."""

    totals: Array
    log_likelihood: float
    converged: bool


class Densities(NamedTuple):
    """The components that some totals give, in the forms that the E step needs."""

    maps: Array  # from (1, x) to (1, z), with z standard normal under the component
    above_floor: NDArray[np.bool_]
    factors: Array  # from a cell's moments to log(weight × density)


class _Visit(NamedTuple):
    """A state, and all that one step from it finds."""

    totals: Array
    densities: Densities
    updated: Array
    log_likelihood: float
    shares: Array | None  # the responsibilities, kept if the cells are one chunk


class EM:
    """The steps of EM. No covariance falls below ``diag(floor**2)``."""

    def __init__(self, floor: Array) -> None:
        self._floor = floor
        self._log_norm = np.log(floor).sum() + len(floor) * np.log(2 * np.pi) / 2
        size = len(floor) + 1
        self._upper = rows, columns = np.triu_indices(size)
        self._square = np.empty((size, size), dtype=int)
        self._square[rows, columns] = self._square[columns, rows] = range(len(rows))
        self._multiplicity = np.where(rows == columns, 1.0, 2.0)
        # z² -> (z² - 1)/√2 makes the moments of a standard normal z orthonormal.
        squares = (rows == columns) & (rows > 0)
        self._hermite = np.diag(np.where(squares, 0.5**0.5, 1.0))
        self._hermite[squares, 0] = -(0.5**0.5)

    def totals(self, counts: Array, means: Array, covariances: Array) -> Array:
        """The totals from which the M step would make these parameters."""
        padded = np.column_stack([np.ones(len(means)), means])
        moments = padded[:, :, None] * padded[:, None, :]
        moments[:, 1:, 1:] += covariances
        return counts[:, None] * moments[:, *self._upper]

    def components(self, totals: Array) -> Components:
        """The M step, Eqs. 5 to 7 of Zhang and Natarajan (2022)."""
        means, values, vectors = self._spectra(totals)
        roots = self._floor[:, None] * vectors * np.sqrt(np.maximum(values, 1))[:, None]
        weights = totals[:, 0] / totals[:, 0].sum()
        return Components(weights, means, roots @ roots.mT, values[:, 0] <= 1)

    def step(self, totals: Array, cells: Cells) -> tuple[Array, Array]:
        """An M and an E step: new totals, and each cell's log density under the old."""
        return self._expect(self._densities(totals), cells)[:2]

    def iterate(self, totals: Array, cells: Cells, tol: float, max_iter: int) -> Solution:
        """Iterate until the last gain and the gain still to come are both below `tol`."""

        def visit(state: Array) -> _Visit:
            densities = self._densities(state)
            updated, log_density, shares = self._expect(densities, cells)
            log_likelihood = float(cells.counts.dot(log_density))
            return _Visit(state, densities, updated, log_likelihood, shares)

        here = visit(totals)
        damping, gain = 1.0, np.inf
        for _ in range(max_iter):
            leap, gain_to_come = self._newton(here, cells)
            if max(gain, gain_to_come) < tol:
                return Solution(here.totals, here.log_likelihood, converged=True)
            while damping < _MOST_DAMPING:
                landing = leap(damping)
                if landing is not None:
                    # One EM step brings a straight leap back into a curved valley.
                    arrival = visit(self.step(landing, cells)[0])
                    if arrival.log_likelihood >= here.log_likelihood:
                        break
                damping *= 4
            else:
                arrival = visit(here.updated)
            damping = max(damping / 3, 1e-9)
            gain = arrival.log_likelihood - here.log_likelihood
            here = arrival
        return Solution(here.totals, here.log_likelihood, converged=False)

    def _expect(
        self, densities: Densities, cells: Cells
    ) -> tuple[Array, Array, Array | None]:
        """The E step: new totals, each cell's log density, and `_Visit.shares`."""
        if len(cells.counts) <= _CHUNK:
            shares, log_density = _responsibilities(densities, cells.moments)
            return shares.dot(cells.sums.T), log_density, shares
        updated = np.zeros_like(densities.factors, order="C")
        log_density = np.empty_like(cells.counts)
        for part in _chunks(cells):
            shares, log_density[part] = _responsibilities(densities, cells.moments[:, part])
            updated += shares @ cells.sums[:, part].T
        return updated, log_density, None

    def _spectra(self, totals: Array) -> tuple[Array, Array, Array]:
        """Means, and the eigenvalues and vectors of covariances in units of the floor."""
        moments = (totals / totals[:, :1])[:, self._square]
        means = moments[:, 0, 1:]
        covariances = moments[:, 1:, 1:] - means[:, :, None] * means[:, None, :]
        covariances = covariances / self._floor / self._floor[:, None]
        return means, *np.linalg.eigh(covariances)

    def _is_valid(self, totals: Array) -> bool:
        """Whether every covariance is positive definite."""
        return bool(self._spectra(totals)[1].min() > 0)

    def _densities(self, totals: Array) -> Densities:
        means, values, vectors = self._spectra(totals)
        floored, counts = np.maximum(values, 1), totals[:, 0]
        maps = np.zeros((len(totals), *self._square.shape))
        maps[:, 0, 0] = 1
        maps[:, 1:, 1:] = vectors.mT / np.sqrt(floored)[..., None] / self._floor
        maps[:, 1:, :1] = -maps[:, 1:, 1:] @ means[..., None]
        factors = (maps[:, 1:].mT @ maps[:, 1:])[:, *self._upper] * self._multiplicity / -2
        factors[:, 0] += np.log(counts / counts.sum()) - self._log_norm
        factors[:, 0] -= np.log(floored).sum(axis=1) / 2
        return Densities(maps, values[:, 0] > 1, factors)

    def _newton(
        self, here: _Visit, cells: Cells
    ) -> tuple[Callable[[float], Array | None], float]:
        """A leap as a function of its damping, and the gain expected with none.

        Along each of its own directions, EM leaves a share `rate` of the way to the
        maximum untravelled at every step. So the maximum is 1/(1 - rate) steps away. The
        rates are the eigenvalues of the information that the hidden labels withhold.
        """
        totals, densities, updated, *_ = here
        movable = densities.above_floor & (totals[:, 0] > 1e-6)
        free = slice(None) if all(movable.tolist()) else movable  # a slice copies nothing
        if not 0 < totals[free].size <= _MOST_FOR_NEWTON:
            return lambda _: None, 0.0
        basis, inverse = self._bases(densities.maps[free], totals[free, 0])
        withheld = _withheld(here, cells, basis, free)
        rates, directions, _ = lapack.dsyevd(withheld.T, overwrite_a=True)
        slopes = (basis @ (updated - totals)[free, :, None]).ravel().dot(directions)
        flatness = np.abs(1 - rates)  # a rate above 1 is a saddle: go on, not back

        def leap(damping: float) -> Array | None:
            move = directions.dot(slopes / (flatness + damping)) * (1 + damping)
            landing = updated.copy()
            move = (inverse @ move.reshape(len(basis), -1, 1))[..., 0]
            landing[free] = totals[free] + move
            valid = min(landing[:, 0].tolist()) > 0 and self._is_valid(landing[free])
            return landing if valid else None

        return leap, float(slopes.dot(slopes / (flatness + 1e-6))) / 2

    def _bases(self, maps: Array, counts: Array) -> tuple[Array, Array]:
        """Each component's map from its totals to orthonormal moments of z, and back."""
        rows, columns = self._upper
        left, right = maps[:, rows], maps[:, columns]
        products = (
            left[..., rows] * right[..., columns] + left[..., columns] * right[..., rows]
        )
        basis = self._hermite @ (products * self._multiplicity / 2)
        basis /= np.sqrt(counts)[:, None, None]
        return basis, np.linalg.inv(basis)


def _chunks(cells: Cells) -> list[slice]:
    return [slice(first, first + _CHUNK) for first in range(0, len(cells.counts), _CHUNK)]


def _responsibilities(densities: Densities, moments: Array) -> tuple[Array, Array]:
    """Eq. 4 for some cells, with the log of its denominator."""
    shares = densities.factors @ moments
    peak = np.maximum.reduce(shares)
    shares -= peak
    # The cut keeps every component alive, and avoids slow subnormal numbers.
    np.exp(np.maximum(shares, -100, out=shares), out=shares)
    density = np.add.reduce(shares)
    shares /= density
    return shares, peak + np.log(density)


def _withheld(
    here: _Visit, cells: Cells, basis: Array, free: NDArray[np.bool_] | slice
) -> Array:
    """The covariance, over the hidden labels, of the gradient given the labels."""
    size = basis.shape[0] * basis.shape[1]
    information, own = np.zeros((size, size)), np.zeros((size, basis.shape[1]))
    for part in _chunks(cells):
        shares, moments = here.shares, cells.rooted[:, part]
        if shares is None:
            shares, _ = _responsibilities(here.densities, cells.moments[:, part])
        stacked = basis.reshape(size, -1).dot(moments)
        gradients = stacked.reshape(len(basis), basis.shape[1], -1)
        gradients *= shares[free, None]  # in place, so `stacked` has it too
        information -= stacked.dot(stacked.T)
        own += stacked.dot(moments.T)
    blocks = own.reshape(basis.shape) @ basis.mT
    information.ravel()[_diagonal_blocks(*basis.shape[:2])] += blocks.ravel()
    return information


@cache
def _diagonal_blocks(n_blocks: int, side: int) -> NDArray[np.intp]:
    """The flat positions of the square blocks on a matrix's diagonal."""
    return np.flatnonzero(np.kron(np.eye(n_blocks), np.ones((side, side))))
