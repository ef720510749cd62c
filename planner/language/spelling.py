"""Finds the name that a misspelt one was meant to be."""

from collections.abc import Iterable
from itertools import islice
from string import digits

from planner.language.model import fold

# Each search for a slip compares a name with many others, so only this many names are suspected.
MOST_SUSPECTS = 50

_LONGEST = 64
_MOST_COMPARED = 2000
_NO_DIGITS = str.maketrans("", "", digits)


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The closest of the candidates, if it is close enough to suggest."""
    key = fold(name)
    best, limit = None, min(3, max(1, len(key) // 3))
    if len(key) > _LONGEST:
        return None
    for candidate in islice(candidates, _MOST_COMPARED):
        if 0 < (found := _distance(key, fold(candidate), limit)) <= limit:
            best, limit = candidate, found - 1
            if not limit:
                break
    return best


def slip_of(name: str, candidates: Iterable[str]) -> str | None:
    """A candidate so close that the name is probably a slip. Short and numbered names are close by design."""
    key = fold(name)
    letters = key.translate(_NO_DIGITS)
    if not 3 < len(letters) <= _LONGEST:
        return None
    for candidate in islice(candidates, _MOST_COMPARED):
        if _distance(key, fold(candidate), 1) == 1:
            other = fold(candidate).translate(_NO_DIGITS)
            if other != letters and not (other[:-1] == letters[:-1] and other[-2] in "-_"):
                return candidate
    return None


def _distance(one: str, other: str, limit: int) -> int:
    """How many letters must be added, dropped, changed or swapped; any number above `limit` means too many."""
    if abs(len(one) - len(other)) > limit:
        return limit + 1
    same = next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), None)
    if same is None:
        return abs(len(one) - len(other))
    if not limit:
        return 1
    one, other = one[same:], other[same:]
    rests = [(one[1:], other[1:]), (one[1:], other), (one, other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return 1 + min(_distance(a, b, limit - 1) for a, b in rests)
