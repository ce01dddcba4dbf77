"""An alarm for loads that drift away from what the wind explains."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.ensemble import HistGradientBoostingRegressor
from sklearn.model_selection import GroupKFold, cross_val_predict

from helpers._checks import Array, require_positive, warn
from helpers.expected_load._domain import Domain
from helpers.expected_load._inputs import RangeWarning, refuse_flags, timed_records

_FEWEST_DAYS, _FEWEST_RECORDS = 28, 1000
_SLACK = 0.5  # standard errors a day, below which nothing adds up
_MOST_IN_A_DAY = 4.0  # standard errors: so one odd day cannot raise the alarm alone


@dataclass(frozen=True, eq=False)
class LoadMonitor:
    """Compares each day's loads with those of a healthy period in the same wind.

    Make one with `LoadMonitor.fit`. Boosted trees predict the logarithm of the load.
    Each day's mean residual is divided by its standard error. A two-sided cumulative sum
    (CUSUM) adds up the amounts by which those scores exceed 0.5.

    Attributes
    ----------
    record_scatter, day_scatter : float
        The standard deviation of one record's log residual, and of the part that a day's
        records share. Both come from weeks that were held out of the fit.
    """

    record_scatter: float
    day_scatter: float
    _model: Any = field(repr=False)
    _domain: Domain = field(repr=False)

    @classmethod
    def fit(cls, wind: pd.DataFrame, load: ArrayLike, *, seed: int = 0) -> "LoadMonitor":
        """Learn from a healthy period: at least four weeks, and better a whole year.

        `wind` has a time index and a column for each input. `load` must be positive.
        """
        wind, y, _ = timed_records(wind, load, positive=True)
        x, days = wind.to_numpy(float), _days(wind)
        refuse_flags(x, "the wind")
        refuse_flags(y, "load")
        if days.nunique() < _FEWEST_DAYS or len(y) < _FEWEST_RECORDS:
            raise ValueError(
                f"a baseline needs {_FEWEST_RECORDS} records on {_FEWEST_DAYS} days, got "
                f"{len(y)} on {days.nunique()}; use a longer healthy period"
            )
        model = HistGradientBoostingRegressor(early_stopping=False, random_state=seed)
        weeks = (days - days.min()).days // 7
        held_out = cross_val_predict(model, x, np.log(y), groups=weeks, cv=GroupKFold(4))
        by_day = pd.Series(np.log(y) - held_out).groupby(days)
        within = float(np.mean((by_day.obj - by_day.transform("mean")) ** 2))
        within *= len(y) / (len(y) - by_day.ngroups)
        between = np.average(
            by_day.mean() ** 2 - within / by_day.size(), weights=by_day.size()
        )
        shared = float(max(between, 0)) ** 0.5
        return cls(within**0.5, shared, model.fit(x, np.log(y)), Domain.of(wind))

    def watch(
        self, wind: pd.DataFrame, load: ArrayLike, *, threshold: float = 8.0
    ) -> pd.DataFrame:
        """Judge new records, a day at a time, with the sums starting from zero.

        Records whose wind is unlike any of the baseline's are left out, with a warning.

        Parameters
        ----------
        wind, load
            As for `fit`.
        threshold : float
            The sum at which the alarm sounds, in standard errors. A higher one gives
            fewer false alarms, and later true ones.

        Returns
        -------
        DataFrame
            For each day, its ``records``, their ``drift`` (0.02 for loads 2% high) and
            its ``score`` in standard errors, the ``evidence`` summed so far (negative
            for low loads), and the ``alarm``. After an alarm the sums start afresh.
        """
        require_positive(threshold, "threshold")
        if isinstance(wind, pd.DataFrame):
            wind = wind.loc[:, wind.columns.isin(self._domain.names or [])]
        wind, y, _ = timed_records(wind, load, positive=True)
        x = self._domain.read(wind)
        known = ~self._domain.outside(x)
        if not known.any():
            raise ValueError("all the wind lies outside the baseline's; check its units")
        if not known.all():
            warn(
                f"left out {np.sum(~known)} of {len(y)} records with wind outside the "
                "baseline's range, in one input or in their combination",
                RangeWarning,
            )
        residuals = pd.Series(np.log(y[known]) - self._model.predict(x[known]))
        by_day = residuals.groupby(_days(wind)[known].rename("day"))
        error = np.sqrt(self.day_scatter**2 + self.record_scatter**2 / by_day.size())
        score: pd.Series = by_day.mean() / error
        evidence = cumulative_sums(score.to_numpy(), threshold)
        columns = {
            "records": by_day.size(),
            "drift": np.expm1(by_day.mean()),
            "score": score,
        }
        return pd.DataFrame(columns).assign(
            evidence=evidence, alarm=abs(evidence) > threshold
        )


def cumulative_sums(scores: Array, threshold: float) -> Array:
    """Page's two sums, and on each day the larger one, with its sign."""
    up = down = 0.0
    evidence = np.empty(len(scores))
    for i, score in enumerate(np.clip(scores, -_MOST_IN_A_DAY, _MOST_IN_A_DAY).tolist()):
        up, down = max(up + score - _SLACK, 0), max(down - score - _SLACK, 0)
        evidence[i] = up if up >= down else -down
        if max(up, down) > threshold:
            up = down = 0.0
    return evidence


def _days(wind: pd.DataFrame) -> pd.DatetimeIndex:
    if n_repeated := wind.index.duplicated().sum():
        raise ValueError(
            f"{n_repeated} time stamp(s) are repeated; keep one record of each"
        )
    return pd.DatetimeIndex(wind.index).tz_localize(None).normalize()
