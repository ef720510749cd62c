"""Sets of literals as the bits of an integer."""

from collections.abc import Iterable

from planner.task.conditions import AllOf, Condition, Know, Outcome


def mask_of(literals: Iterable[int]) -> int:
    mask = 0
    for literal in literals:
        mask |= 1 << literal
    return mask


def either_way(atoms: Iterable[int]) -> int:
    mask = 0
    for atom in atoms:
        mask |= 3 << 2 * atom
    return mask


def opposite(mask: int) -> int:
    positive = (1 << (mask.bit_length() + 1 & ~1)) // 3
    return (mask & positive) << 1 | mask >> 1 & positive


def literals_in(mask: int) -> list[int]:
    """Lowest first. Scanning the digits takes linear time, where clearing one bit after another would not."""
    digits = bin(mask)
    last, found = len(digits) - 1, []
    place = digits.rfind("1")
    while place >= 0:
        found.append(last - place)
        place = digits.rfind("1", 0, place)
    return found


def support(condition: Condition, known: int, outcomes: tuple[int, ...] = ()) -> int | None:
    """Literals of `known` that make the condition true for an agent that sees everything, or None if it is false."""
    if isinstance(condition, int):
        return 1 << condition if known >> condition & 1 else None
    if isinstance(condition, Know):
        return 0
    if isinstance(condition, Outcome):
        return 0 if outcomes[condition.source] == condition.outcome else None
    parts = (support(part, known, outcomes) for part in condition.parts)
    if not isinstance(condition, AllOf):
        return next((part for part in parts if part is not None), None)
    used = 0
    for part in parts:
        if part is None:
            return None
        used |= part
    return used
