"""Return periods, and the turbulence models of IEC 61400-1, editions 3 and 4.

The formulas are those of public implementations. They have not been compared with the
text of the standard, so do that before you certify anything.
"""

from dataclasses import KW_ONLY, dataclass
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from helpers._checks import (
    Array,
    as_floats,
    as_non_negative,
    is_number,
    require_positive,
    wind_records,
)
from helpers._labels import require_same_index
from helpers._laws import Law

__all__ = [
    "I_REF",
    "V_AVE",
    "TurbulenceModel",
    "covering_class",
    "exceedance_probability",
    "extreme_turbulence",
    "normal_turbulence",
    "site_i_ref",
]

I_REF = MappingProxyType({"C": 0.12, "B": 0.14, "A": 0.16, "A+": 0.18})
"""The reference turbulence intensity of each turbulence class, from the lowest up."""

V_AVE = MappingProxyType({"I": 10.0, "II": 8.5, "III": 7.5})
"""The annual mean speed that each turbine class is designed for, in m/s."""

_SECONDS_PER_YEAR = 365 * 24 * 3600


def exceedance_probability(years: float, record_seconds: float = 600.0) -> float:
    """Probability that one record exceeds the level with this return period."""
    require_positive(years, "years")
    require_positive(record_seconds, "record_seconds")
    if record_seconds >= years * _SECONDS_PER_YEAR:
        raise ValueError(f"years must be longer than one record, got {years}")
    return record_seconds / (years * _SECONDS_PER_YEAR)


@dataclass(frozen=True)
class TurbulenceModel:
    """The standard's distribution of sigma given speed, as a joint model.

    Parameters
    ----------
    i_ref : float
        Reference turbulence intensity, as a fraction: see `I_REF`, or `site_i_ref`
        with the same edition.
    speed : frozen scipy.stats distribution
        The distribution of the ten-minute mean speed, in m/s.
    edition : {3, 4}
        Edition 3 (2005) takes sigma as lognormal, and edition 4 (2019) as Weibull.
    """

    i_ref: float
    speed: Law
    _: KW_ONLY
    edition: int = 3

    def __post_init__(self) -> None:
        _require_intensity(self.i_ref)
        _require_edition(self.edition)
        if not hasattr(self.speed, "isf") or isinstance(self.speed, stats.rv_continuous):
            raise TypeError(
                "speed must be a frozen distribution, such as "
                "scipy.stats.weibull_min(2, scale=11.3)"
            )

    def sigma_given(self, speed: ArrayLike) -> Law:
        """The distribution of sigma at each speed, in m/s."""
        u = as_non_negative(speed, "speed")
        if self.edition == 4:
            return stats.weibull_min(0.27 * u + 1.4, scale=self.i_ref * (0.75 * u + 3.3))
        mean = self.i_ref * (0.75 * u + 3.8)
        log_variance = np.log1p((1.4 * self.i_ref / mean) ** 2)
        return stats.lognorm(np.sqrt(log_variance), scale=mean * np.exp(-log_variance / 2))


def normal_turbulence(speed: ArrayLike, i_ref: float) -> Array:
    """Sigma of the normal turbulence model, the 90% quantile at each speed, in m/s."""
    _require_intensity(i_ref)
    return i_ref * (0.75 * as_non_negative(speed, "speed") + 5.6)


def extreme_turbulence(speed: ArrayLike, i_ref: float, *, v_ave: float = 10.0) -> Array:
    """Sigma of the extreme turbulence model at each speed, in m/s.

    `v_ave` is the annual mean speed of the turbine's class, from `V_AVE`. The default
    is class I, whose line is the highest above 8 m/s.
    """
    _require_intensity(i_ref)
    require_positive(v_ave, "v_ave")
    c, u = 2.0, as_non_negative(speed, "speed")
    return c * i_ref * (0.072 * (v_ave / c + 3) * (u / c - 4) + 10)


def covering_class(
    speed: ArrayLike, sigma: ArrayLike, *, v_ave: float = 10.0
) -> NDArray[np.str_]:
    """At each speed, the lowest class whose extreme turbulence is at least `sigma`.

    Where even A+ falls short the answer is ``"S"``, the standard's site-specific class.
    Where `sigma` is NaN it is ``""``.

    The answer holds for one turbine class, whose annual mean speed in m/s is `v_ave`, such
    as ``V_AVE["II"]``. The default, class I, is the most lenient above 8 m/s: it can pass
    a site that class III fails.
    """
    require_same_index(speed=speed, sigma=sigma)
    sigma = as_floats(sigma, "sigma")
    as_non_negative(sigma[~np.isnan(sigma)], "sigma")
    covers = [extreme_turbulence(speed, i, v_ave=v_ave) >= sigma for i in I_REF.values()]
    return np.select([np.isnan(sigma), *covers], ["", *I_REF], default="S")


def site_i_ref(speed: ArrayLike, sigma: ArrayLike, *, edition: int = 3) -> float:
    """A site's own I_ref, from its turbulence intensity at 14.5 to 15.5 m/s.

    Edition 3 defines it as the mean of that intensity, and edition 4 as its 70%
    quantile. Give `TurbulenceModel` the same edition.
    """
    _require_edition(edition)
    speed, sigma, _ = wind_records(speed, sigma)
    in_bin = (speed >= 14.5) & (speed < 15.5)
    if in_bin.sum() < 10:
        raise ValueError(
            f"only {in_bin.sum()} records lie between 14.5 and 15.5 m/s, and I_ref needs "
            "at least 10; use a longer record or a wider sector"
        )
    intensity = sigma[in_bin] / speed[in_bin]
    return float(np.mean(intensity) if edition == 3 else np.quantile(intensity, 0.7))


def _require_edition(edition: int) -> None:
    if edition not in (3, 4):
        raise ValueError(f"edition must be 3 or 4, got {edition!r}")


def _require_intensity(i_ref: float) -> None:
    if not is_number(i_ref):
        raise ValueError(f"i_ref must be a single number, such as I_REF['B'], got {i_ref}")
    if not 0 < i_ref < 1:
        raise ValueError(
            f"i_ref must be a fraction such as 0.14, not per cent, got {i_ref}"
        )
