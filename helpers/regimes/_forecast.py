"""Forecast the next window's class with a hidden Markov model, and judge the forecast."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning

from helpers._checks import Array, require_count, warn
from helpers._times import nanoseconds
from helpers.regimes._baum_welch import ClassSequence, Parameters, baum_welch
from helpers.regimes._sequence import CLOCK_SLIP, in_order, usual_step

_PSEUDO_COUNT = 0.5  # so that nothing is forecast as impossible
_N_STARTS, _MAX_ITER, _FEWEST_WINDOWS, _N_BLOCKS = 4, 2000, 50, 10
_TOLERANCE = 0.01  # the gain in total log-likelihood at which EM stops


@dataclass(frozen=True, eq=False)
class HiddenMarkov:
    """Hidden states that follow a Markov chain, each with its own chances of the classes.

    Attributes
    ----------
    shares : ndarray, shape (states,)
        The share of the time in each state, from the commonest down.
    transitions : ndarray, shape (states, states)
        The probability that each state (row) is followed by each state (column).
    emissions : ndarray, shape (states, classes)
        The probability that each state shows each class.
    converged : bool
        Whether the fit met its tolerance.
    """

    shares: Array
    transitions: Array
    emissions: Array
    converged: bool = True

    def forecast(self, classes: pd.Series) -> pd.DataFrame:
        """For each window, the probabilities of the *next* window's class.

        A row uses that window and those before it, back to the last gap, by the forward
        algorithm.
        """
        classes, joined = in_order(classes)
        codes, n_classes = _codes(classes), self.emissions.shape[1]
        if codes.max() >= n_classes:
            raise ValueError(f"the model knows only classes 0 to {n_classes - 1}")
        ahead = np.empty((len(codes), len(self.shares)))
        for i, code in enumerate(codes):
            prior = ahead[i - 1] if i and joined[i - 1] else self.shares
            belief = prior * self.emissions[:, code]
            ahead[i] = belief / belief.sum() @ self.transitions
        return pd.DataFrame(ahead @ self.emissions, classes.index)


def fit_hidden_markov(
    classes: pd.Series, n_states: int = 3, *, n_classes: int | None = None, seed: int = 0
) -> HiddenMarkov:
    """Fit a hidden Markov model by EM (Baum-Welch), and keep the best of four starts.

    Parameters
    ----------
    classes : Series
        Whole numbers from 0, with a time index. Each gap starts a new sequence.
    n_states : int
        The number of hidden states.
    n_classes : int, optional
        By default, one more than the largest class.
    seed : int
        Seeds the starts.
    """
    require_count(n_states, "n_states")
    classes, joined = in_order(classes)
    codes = _codes(classes)
    k = max(int(codes.max()) + 1, n_classes or 0)
    if joined.sum() < (needed := max(_FEWEST_WINDOWS, 2 * n_states * (n_states + k))):
        raise ValueError(
            f"only {joined.sum()} windows directly follow another, and the model needs "
            f"{needed}; use a longer record"
        )
    sequence = ClassSequence(codes, joined, k)
    starts = _sticky_starts(n_states, k, seed)
    fits, converged = baum_welch(sequence, starts, _TOLERANCE, _MAX_ITER)
    log_likelihoods, counts = sequence.expect(fits)
    best = np.argmax(log_likelihoods)
    if not converged[best]:
        warn(
            "the hidden Markov model did not converge; use fewer states", ConvergenceWarning
        )
    visits = counts.emissions[best].sum(axis=1)
    order = np.argsort(-visits)
    return HiddenMarkov(
        _smoothed(visits[order]),
        _smoothed((visits[:, None] * fits.transitions[best])[order][:, order]),
        _smoothed((visits[:, None] * fits.emissions[best])[order]),
        bool(converged[best]),
    )


def _sticky_starts(n_states: int, n_classes: int, seed: int) -> Parameters:
    """States that tend to last, each with random chances of the classes."""
    rng = np.random.default_rng(seed)
    sticky = 0.8 * np.eye(n_states) + 0.2 / n_states
    return Parameters(
        first=np.full((_N_STARTS, n_states), 1 / n_states),
        transitions=np.tile(sticky, (_N_STARTS, 1, 1)),
        emissions=rng.dirichlet(np.ones(n_classes), (_N_STARTS, n_states)),
    )


def score_forecasts(
    past: pd.Series,
    future: pd.Series,
    *,
    n_states: int = 3,
    window: int = 600,
    seed: int = 0,
) -> pd.DataFrame:
    """Learn from the classes in `past`, and forecast those in `future`, one window ahead.

    Climatology gives each class its past share. Persistence is sure that the class will
    stay. The Markov chain uses the past's transitions from the present class.

    Parameters
    ----------
    past, future : Series
        Classes from 0, with time indexes, of windows that do not overlap.
    n_states, seed : int
        As for `fit_hidden_markov`.
    window : int
        The windows' length in seconds, to check that they do not overlap.

    Returns
    -------
    DataFrame
        For each forecast, the share of windows whose most probable class was ``right``,
        the ``brier`` score (the summed squared error of the probabilities), and its
        ``skill``: the share by which that is below climatology's. ``skill_se`` is the
        standard error, from ten consecutive blocks.
    """
    (past, past_joined), (future, joined) = in_order(past), in_order(future)
    starts = pd.DatetimeIndex(past.index.append(future.index))
    steps, length = np.diff(nanoseconds(starts)), window * 10**9
    # A clock may slip now and then, but the usual step must be a whole window.
    if steps.min() < (1 - CLOCK_SLIP) * length or usual_step(steps) < 0.995 * length:
        raise ValueError(
            "the windows overlap, or future does not come after past, so a forecast would "
            "see its own answer; use histograms with step equal to window"
        )
    if joined.sum() < 2 * _N_BLOCKS:
        raise ValueError(f"future needs {2 * _N_BLOCKS} consecutive windows; give more")
    old, new = _codes(past), _codes(future)
    k = int(max(old.max(), new.max())) + 1
    hidden = fit_hidden_markov(past, n_states, n_classes=k, seed=seed)
    pairs = np.bincount((old[:-1] * k + old[1:])[past_joined], minlength=k * k)
    forecasts = {
        "climatology": np.tile(_smoothed(np.bincount(old, minlength=k)), (len(new), 1)),
        "persistence": np.eye(k)[new],
        "Markov chain": _smoothed(pairs.reshape(k, k))[new],
        "hidden Markov": hidden.forecast(future).to_numpy(),
    }
    outcomes, blocks = new[1:][joined], np.arange(joined.sum()) * _N_BLOCKS // joined.sum()
    made = {name: p[:-1][joined] for name, p in forecasts.items()}
    errors = pd.DataFrame(
        {n: ((p - np.eye(k)[outcomes]) ** 2).sum(axis=1) for n, p in made.items()}
    )
    gains = -errors.sub(errors["climatology"], axis=0) / errors["climatology"].mean()
    columns = {
        "right": pd.Series(
            {n: np.mean(p.argmax(axis=1) == outcomes) for n, p in made.items()}
        ),
        "brier": errors.mean(),
        "skill": gains.mean() + 0,
        "skill_se": gains.groupby(blocks).mean().sem(),
    }
    return pd.DataFrame(columns).rename_axis("forecast")


def _codes(classes: pd.Series) -> NDArray[np.intp]:
    if not pd.api.types.is_integer_dtype(classes) or classes.min() < 0:
        raise ValueError("classes must be whole numbers from 0, as predict gives them")
    return classes.to_numpy(np.intp)


def _smoothed(counts: NDArray[np.number]) -> Array:
    padded = counts + np.float64(_PSEUDO_COUNT)
    return padded / padded.sum(axis=-1, keepdims=True)
