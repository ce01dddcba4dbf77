"""Let a fitted Gaussian mixture take new points, without the old ones."""

import numpy as np
from numpy.typing import ArrayLike

from helpers._checks import as_finite, require_positive
from helpers._labels import in_order
from helpers.mixtures._cells import Cells
from helpers.mixtures._em import EM
from helpers.mixtures._gaussian import GaussianMixture


def update_gaussian(
    mixture: GaussianMixture, x: ArrayLike, *, n_seen: float
) -> GaussianMixture:
    """One step of incremental EM: an E step on the new points, added to the old sums.

    The mixture's overall mean and covariance stay exactly those of all the points. The
    old points keep their responsibilities, so the likelihood is a little below a refit's.

    Parameters
    ----------
    mixture : GaussianMixture
        The fit to the points so far.
    x : array_like, shape (n,) or (n, d)
        The new points. A table's columns are matched to the mixture's `names`, and an
        array's must be in its order.
    n_seen : float
        How many points `mixture` stands for. Keep it fixed to forget old ones slowly.
    """
    require_positive(n_seen, "n_seen")
    x = as_finite(in_order(x, mixture.names, "x"), "x")
    d = mixture.means.shape[1]
    points = mixture._points(x[:, None] if x.ndim == d == 1 else x).reshape(-1, d)
    centre = mixture.weights @ mixture.means
    scale = np.sqrt(np.diagonal(mixture.covariances, axis1=1, axis2=2).max(axis=0))
    scales, em = np.outer(scale, scale), EM(np.full(d, 1e-7))
    counts = n_seen * np.maximum(mixture.weights, 1e-12)
    old = em.totals(counts, (mixture.means - centre) / scale, mixture.covariances / scales)
    new, _ = em.step(old, Cells.of_points((points - centre) / scale, np.ones(len(points))))
    weights, means, covariances, _ = em.components(old + new)
    return mixture._derived(weights, centre + means * scale, covariances * scales, range(d))
