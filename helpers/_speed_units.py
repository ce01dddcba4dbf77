"""The units in which loggers give a wind speed."""

import re

# Each unit's size in m/s, and the ways of writing it.
_UNITS = {
    "m/s": (1.0, r"m/s(ec)?|ms-1|m s-1"),
    "mph": (0.44704, r"mph|mi/h"),
    "knots": (1852 / 3600, r"kn|kts?|knots?"),
    "km/h": (1 / 3.6, r"km/?hr?|kph"),
    "ft/s": (0.3048, r"ft/s"),
    "cm/s": (0.01, r"cm/s"),
}
IN_METRES = {unit: size for unit, (size, _) in _UNITS.items()}
NOT_CONVERTED = "speeds were not converted, and the methods need m/s"


def speed_unit(written: str) -> str | None:
    """The key of `IN_METRES` that this stands for, if it is a unit of speed."""
    matches = (u for u, (_, form) in _UNITS.items() if re.fullmatch(form, written, re.I))
    return next(matches, None)
