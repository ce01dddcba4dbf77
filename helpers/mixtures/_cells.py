"""Points grouped into small cells, so that EM need not visit every one of them.

A Gaussian's log density is linear in the *moments* (1, x, x xᵀ) of a point. If the
points of a cell share their responsibilities, EM needs only the cell's count and mean
moments. It then climbs a lower bound of the exact likelihood. The bound is exact for a
point that is alone in its cell, as those in the tail are.
"""

from dataclasses import dataclass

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

    @classmethod
    def of_points(cls, points: Array, weights: Array) -> "Cells":
        """Give each point a cell of its own."""
        padded = np.vstack([np.ones(len(points)), points.T])
        rows, columns = np.triu_indices(len(padded))
        return cls(weights, padded[rows] * padded[columns], np.arange(len(points)))

    def merged(self, positions: Array, depth: NDArray[np.intp]) -> "Cells":
        """Merge single points that share a depth and a cube of width 2**-depth."""
        label = depth
        for column in np.floor(np.ldexp(positions, depth)).astype(np.intp):
            column -= column.min()
            label = pd.factorize(label * (column.max() + 1) + column)[0]
        sums = np.array([np.bincount(label, self.counts * m) for m in self.moments])
        return Cells(sums[0], sums / sums[0], label)
