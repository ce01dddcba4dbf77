"""Points grouped into small cells, so that EM need not visit every one of them.

A Gaussian's log density is linear in the *moments* (1, x, x xᵀ) of a point. If the
points of a cell share their responsibilities, EM needs only the cell's count and mean
moments. It then maximises a lower bound of the exact likelihood. The bound is exact for a
point that is alone in its cell, as those in the tail are.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from helpers._checks import Array


@dataclass(frozen=True)
class Cells:
    """Groups of points. `moments` has a column for each cell."""

    counts: Array
    moments: Array
    cell_of_point: NDArray[np.intp]

    @cached_property
    def sums(self) -> Array:
        """The moments, summed over each cell's points."""
        return self.moments * self.counts

    @cached_property
    def rooted(self) -> Array:
        """The moments, scaled so that a product of two is weighted by the count."""
        return self.moments * np.sqrt(self.counts)

    @classmethod
    def of_points(cls, points: Array, weights: Array) -> "Cells":
        """Give each point a cell of its own."""
        padded = np.vstack([np.ones(len(points)), points.T])
        rows, columns = np.triu_indices(len(padded))
        return cls(weights, padded[rows] * padded[columns], np.arange(len(points)))

    def merged(self, positions: Array, depth: NDArray[np.intp]) -> "Cells":
        """Merge single points that share a depth and a cube of width 2**-depth."""
        cubes = np.floor(np.ldexp(positions, depth))
        if len(positions) == 1 and np.all(positions[0, 1:] >= positions[0, :-1]):
            # Sorted points need no lookup: each cell is a run of neighbours.
            differs = (cubes[0, 1:] != cubes[0, :-1]) | (depth[1:] != depth[:-1])
            edges = np.flatnonzero(np.concatenate([[True], differs, [True]]))
            label = np.repeat(np.arange(len(edges) - 1), np.diff(edges))
            sums = np.add.reduceat(self.sums, edges[:-1], axis=1)
        else:
            label = depth
            for column in cubes.astype(np.intp):
                column -= column.min()
                label = pd.factorize(label * (column.max() + 1) + column)[0]
            sums = np.array([np.bincount(label, row) for row in self.sums])
        return Cells(sums[0], sums / sums[0], label)
