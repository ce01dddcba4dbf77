"""Tell the row of names from titles and units, and tidy its names."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from helpers.readers._cells import CLOCK, DATE, NUMBER

TIME_NAME = re.compile(
    r"(time|date|stamp|zeit|datum|dato|fecha|hora|heure|\btid|tijd|epoch|дата|время|"
    r"\byear\b|yymmdd)(?!.?(zone|series|step|format|reihe)|.*[:=]$)",
    re.IGNORECASE,
)
_WIND_NAME = re.compile(r"speed|spd|wind|\bws|dir|sigma|temp|gust|anem|vane", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[°º%].?|\w+/\w{1,6}|deg\w*|[kmh]?(pa|bar|w|v|nm|m)|c|mph|kn|ts|rn|utc|"
    r"avg|average|std(dev)?|sd|smp|min|max|mean|[dmy]{2,4}[-./].*|hh:mm.*",
    re.IGNORECASE,
)
PLAUSIBLE = 0.5


def score(
    row: list[str], kinds: str, anchor: int, width: int, wanted: Sequence[str]
) -> float:
    """How much a row looks like the names of `width` columns. A plain one scores 1."""
    names = [cell for cell in row if cell]
    over_time = row[anchor] if anchor < len(row) else ""
    named_time = bool(TIME_NAME.search(over_time))
    if 2 * len(names) < width or (len(names) < 2 <= width and not named_time):
        return 0
    if DATE in kinds or (not named_time and 2 * kinds.count(NUMBER) >= len(names)):
        return 0
    if len(names) < min(width, 3) and over_time:
        return 0
    others = [name for name in names if name != over_time] or names
    evidence = [
        0.7 * min(len(row), width) / max(len(row), width),
        0.3 * len(set(names)) / len(names),
        0.6 * named_time,
        0.2 * any(map(_WIND_NAME.search, others)),
        -0.7 * sum(bool(_UNIT.fullmatch(name)) for name in others) / len(others),
        -0.3 * kinds.count(NUMBER) / len(names),
    ]
    return max(sum(evidence), PLAUSIBLE) + 2 * (bool(wanted) and set(wanted) <= set(row))


def tidied(row: list[str], below: list[str], anchor: int) -> list[str]:
    """The names in a row. `below` is the next row, unless that is a record."""
    names = [" ".join(name.split()) for name in row]
    names[0] = names[0].lstrip("#").strip()
    pairs = list(zip_longest(names, below, fillvalue=""))
    if not any(low and not top for top, low in pairs[anchor + 1 :]):
        return names
    # Merged cells leave one name over several columns, which the next row tells apart.
    joined, last = [], ""
    for top, low in pairs:
        last = top or last
        joined.append(f"{last} {low}".strip())
    return joined if len(set(joined)) == len(joined) else names


def unspaced(words: list[str], kinds: str) -> list[str]:
    """With spaces between the columns, a unit belongs to the name before it, and one name
    may stand over a date and its time."""
    names: list[str] = []
    for word in filter(None, words):
        if names and word[0] in "([" and len(words) != len(kinds):
            names[-1] += f" {word}"
        else:
            names.append(word)
    place = kinds.find(DATE + CLOCK) + 1
    if place and len(names) == len(kinds) - 1:
        return [*names[:place], "", *names[place:]]
    return names
