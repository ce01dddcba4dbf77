"""EM for a hidden Markov model of classes (Baum-Welch), with no loop over the windows.

The likelihood is a product of step matrices, one for each window: the chance of moving
from state i to state j and then seeing that window's class. Neighbours are multiplied
in pairs, then the pairs in pairs, so n windows take log2(n) rounds. A run of classes
that recurs is multiplied once.

The expected number of times that a step is taken is its chance times the derivative of
the log-likelihood by that chance. One pass back through the rounds gives them all.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from helpers._checks import Array

# Keeps every transition and emission above zero. So a state that falls out of use leaves
# no row of zeros, and no entry of a scaled product underflows.
_LEAST_COUNT = 1e-9


class Parameters(NamedTuple):
    """Several models at once, along the first axis: their chances, or counts for them."""

    first: Array  # (models, states): of the state that a stretch begins in
    transitions: Array  # (models, states, states)
    emissions: Array  # (models, states, classes)


class _Round(NamedTuple):
    """The distinct pairs of one round, as positions among the last round's products."""

    left: NDArray[np.intp]
    right: NDArray[np.intp]
    repeats: NDArray[np.intp]  # how often each pair occurs in the sequence
    to_factors: sparse.csr_array  # sums over the pairs that each factor is part of


class ClassSequence:
    """Classes from 0, and whether each but the first directly follows the last."""

    def __init__(
        self, codes: NDArray[np.intp], joined: NDArray[np.bool_], n_classes: int
    ) -> None:
        # The steps are numbered as `_step_matrices` stacks them.
        steps = np.where(np.append(False, joined), codes, n_classes + codes)
        identity = 2 * n_classes
        padding = 2 ** len(steps).bit_length() - len(steps)
        factors = np.append(steps, np.full(padding, identity))
        n_factors = identity + 1
        self._rounds = []
        while len(factors) > 1:
            keys = factors[::2] * n_factors + factors[1::2]
            pairs, factors, repeats = np.unique(
                keys, return_inverse=True, return_counts=True
            )
            left, right = np.divmod(pairs, n_factors)
            uses = np.append(left, right)
            to_factors = sparse.csr_array(
                (np.ones(len(uses)), (uses, np.arange(len(uses)))), (n_factors, len(uses))
            )
            self._rounds.append(_Round(left, right, repeats, to_factors))
            n_factors = len(pairs)

    def expect(self, models: Parameters) -> tuple[Array, Parameters]:
        """The E step: each model's log-likelihood, and its expected counts."""
        products = steps = _step_matrices(models)
        n_models, n_states, n_classes = models.emissions.shape

        # Every row of the whole product sums to the likelihood, for it opens a stretch.
        log_likelihood = np.full(n_models, -np.log(n_states))
        passed = []
        for pairs in self._rounds:
            left, right = products.take(pairs.left, 0), products.take(pairs.right, 0)
            products = left @ right
            scale = np.einsum("pmij->pm", products)
            log_likelihood += pairs.repeats @ np.log(scale)
            products /= scale[..., None, None]
            passed.append((pairs, left, right, scale))

        # Held transposed, the slopes need no transposed factors.
        slopes = np.ones_like(products)
        for pairs, left, right, scale in reversed(passed):
            slopes /= scale[..., None, None]
            by_use = np.empty((2, *slopes.shape))
            np.matmul(right, slopes, out=by_use[0])
            np.matmul(slopes, left, out=by_use[1])
            slopes = pairs.to_factors @ by_use.reshape(2 * len(slopes), -1)
            slopes = slopes.reshape(-1, n_models, n_states, n_states)

        counts = steps * slopes.mT
        following, opening = counts[:n_classes], counts[n_classes:-1]
        return log_likelihood, Parameters(
            first=opening.sum(axis=(0, 2)),
            transitions=following.sum(axis=0),
            emissions=np.einsum("cmij->mjc", following + opening),
        )


def baum_welch(
    sequence: ClassSequence, starts: Parameters, tol: float, max_iter: int
) -> tuple[Parameters, NDArray[np.bool_]]:
    """Iterate each start until its log-likelihood gains less than `tol`, if it does."""
    models = Parameters(*(part.copy() for part in starts))
    last = np.full(len(models.first), -np.inf)
    converged = np.zeros(len(last), dtype=bool)
    for _ in range(max_iter):
        active = np.flatnonzero(~converged)
        level, counts = sequence.expect(Parameters(*(part[active] for part in models)))
        models.first[active] = _shares(counts.first)
        models.transitions[active] = _shares(counts.transitions + _LEAST_COUNT)
        models.emissions[active] = _shares(counts.emissions + _LEAST_COUNT)
        converged[active] = level - last[active] < tol
        last[active] = level
        if converged.all():
            break
    return models, converged


def _step_matrices(models: Parameters) -> Array:
    """Shape (steps, models, states, states).

    First comes a step for each class that follows a window. Then comes one for each
    class that opens a stretch: its rows are equal, so it forgets the state before the
    gap. Last is the identity, which pads the sequence to a power of two.
    """
    seen = np.moveaxis(models.emissions, -1, 0)[:, :, None, :]
    afresh = np.broadcast_to(models.first[:, None, :], models.transitions.shape)
    identity = np.broadcast_to(np.eye(afresh.shape[-1]), afresh.shape)
    return np.concatenate([models.transitions * seen, afresh * seen, identity[None]])


def _shares(counts: Array) -> Array:
    return counts / counts.sum(axis=-1, keepdims=True)
