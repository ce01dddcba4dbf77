"""EM for a Gaussian mixture, with Newton leaps to cross its long, flat valleys.

The state is `totals`: a row for each component, holding its share of the summed
moments (1, x, x xᵀ). The M step turns totals into parameters, and the E step turns
parameters into new totals.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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


class Climb(NamedTuple):
    """Where a run of EM ended."""

    totals: Array
    log_likelihood: float
    converged: bool


class _Densities(NamedTuple):
    """The components that some totals give, in the forms that the E step needs."""

    maps: Array  # from (1, x) to (1, z), with z standard normal under the component
    values: Array  # the covariance's eigenvalues, in units of the floor
    factors: Array  # from a cell's moments to log(weight × density)


class _Visit(NamedTuple):
    """A state, and all that one step from it finds."""

    totals: Array
    densities: _Densities
    updated: Array
    log_likelihood: float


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
        return self._expect(self._densities(totals), cells)

    def climb(self, totals: Array, cells: Cells, tol: float, max_iter: int) -> Climb:
        """Iterate until the last gain and the gain still to come are both below `tol`."""

        def visit(state: Array) -> _Visit:
            densities = self._densities(state)
            updated, log_density = self._expect(densities, cells)
            return _Visit(state, densities, updated, float(cells.counts @ log_density))

        here = visit(totals)
        damping, gain = 1.0, np.inf
        for _ in range(max_iter):
            leap, gain_to_come = self._newton(here, cells)
            if max(gain, gain_to_come) < tol:
                return Climb(here.totals, here.log_likelihood, converged=True)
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
        return Climb(here.totals, here.log_likelihood, converged=False)

    def _expect(self, densities: _Densities, cells: Cells) -> tuple[Array, Array]:
        """The E step: new totals, and each cell's log density."""
        updated = np.zeros_like(densities.factors, order="C")
        log_density = np.empty_like(cells.counts)
        for part, shares, log_density[part] in self._responsibilities(densities, cells):
            shares *= cells.counts[part]
            updated += shares @ cells.moments[:, part].T
        return updated, log_density

    def _spectra(self, totals: Array) -> tuple[Array, Array, Array]:
        """Means, and the eigenvalues and vectors of covariances in units of the floor."""
        moments = (totals / totals[:, :1])[:, self._square]
        means = moments[:, 0, 1:]
        covariances = moments[:, 1:, 1:] - means[:, :, None] * means[:, None, :]
        covariances = covariances / self._floor / self._floor[:, None]
        if len(self._floor) == 1:  # the answer is plain, and a study needs it very often
            return means, covariances[:, 0], np.ones(covariances.shape)
        return means, *np.linalg.eigh(covariances)

    def _densities(self, totals: Array) -> _Densities:
        means, values, vectors = self._spectra(totals)
        floored, counts = np.maximum(values, 1), totals[:, 0]
        maps = np.zeros((len(totals), *self._square.shape))
        maps[:, 0, 0] = 1
        maps[:, 1:, 1:] = vectors.mT / np.sqrt(floored)[..., None] / self._floor
        maps[:, 1:, :1] = -maps[:, 1:, 1:] @ means[..., None]
        factors = (maps[:, 1:].mT @ maps[:, 1:])[:, *self._upper] * self._multiplicity / -2
        factors[:, 0] += np.log(counts / counts.sum()) - self._log_norm
        factors[:, 0] -= np.log(floored).sum(axis=1) / 2
        return _Densities(maps, values, factors)

    def _responsibilities(
        self, densities: _Densities, cells: Cells
    ) -> Iterator[tuple[slice, Array, Array]]:
        """Eq. 4 for a chunk of cells at a time, with the log of its denominator."""
        for first in range(0, len(cells.counts), _CHUNK):
            part = slice(first, first + _CHUNK)
            shares = densities.factors @ cells.moments[:, part]
            peak = shares.max(axis=0)
            shares -= peak
            # The cut keeps every component alive, and avoids slow subnormal numbers.
            np.exp(np.maximum(shares, -100, out=shares), out=shares)
            density = shares.sum(axis=0)
            shares /= density
            yield part, shares, peak + np.log(density)

    def _newton(
        self, here: _Visit, cells: Cells
    ) -> tuple[Callable[[float], Array | None], float]:
        """A leap as a function of its damping, and the gain expected with none.

        Along each of its own directions, EM leaves a share `rate` of the way to the
        summit untravelled at every step. So the summit is 1/(1 - rate) steps away. The
        rates are the eigenvalues of the information that the hidden labels withhold.
        """
        totals, densities, updated, _ = here
        free = (densities.values[:, 0] > 1) & (totals[:, 0] > 1e-6)
        if not 0 < totals[free].size <= _MOST_FOR_NEWTON:
            return lambda _: None, 0.0
        basis = self._orthonormal_moments(densities.maps[free])
        basis /= np.sqrt(totals[free, :1, None])
        rates, directions = np.linalg.eigh(self._withheld(densities, cells, basis, free))
        slopes = (basis @ (updated - totals)[free, :, None]).ravel() @ directions
        flatness = np.abs(1 - rates)  # a rate above 1 is a saddle: go on, not back

        def leap(damping: float) -> Array | None:
            move = directions @ (slopes * (1 + damping) / (flatness + damping))
            landing = updated.copy()
            move = np.linalg.solve(basis, move.reshape(len(basis), -1, 1))[..., 0]
            landing[free] = totals[free] + move
            valid = landing[:, 0].min() > 0 and self._spectra(landing[free])[1].min() > 0
            return landing if valid else None

        return leap, float(np.sum(slopes**2 / (flatness + 1e-6)) / 2)

    def _orthonormal_moments(self, maps: Array) -> Array:
        """For each component, the map from moments of x to orthonormal moments of z."""
        rows, columns = self._upper
        left, right = maps[:, rows], maps[:, columns]
        products = (
            left[..., rows] * right[..., columns] + left[..., columns] * right[..., rows]
        )
        return self._hermite @ (products * self._multiplicity / 2)

    def _withheld(
        self, densities: _Densities, cells: Cells, basis: Array, free: NDArray[np.bool_]
    ) -> Array:
        """The covariance, over the hidden labels, of the gradient given the labels."""
        n_free, n_moments, _ = basis.shape
        information = np.zeros((n_free * n_moments, n_free * n_moments))
        blocks = information.reshape(n_free, n_moments, n_free, n_moments)
        own = np.arange(n_free)
        for part, shares, _ in self._responsibilities(densities, cells):
            gradients = basis @ (cells.moments[:, part] * np.sqrt(cells.counts[part]))
            expected = gradients * shares[free, None]
            blocks[own, :, own] += expected @ gradients.mT
            stacked = expected.reshape(len(information), -1)
            information -= stacked @ stacked.T
        return information
