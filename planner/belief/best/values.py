"""What a plan is worth, and when one is better than another (Trevizan, Teichteil-Königsbuch and Thiébaux, 2017)."""

from typing import NamedTuple

ROUNDING = 1e-12
"""Relative differences below this come from floating point."""


class Value(NamedTuple):
    chance: float
    risk: float
    """One minus the chance. Both are kept, so that neither is rounded away when it is tiny."""
    cost: float


SUCCESS = Value(1.0, 0.0, 0.0)
FAILURE = Value(0.0, 1.0, 0.0)


def likelier(one: Value, other: Value, margin: float = ROUNDING) -> bool:
    if one.risk < 0.5:
        return one.risk < other.risk * (1 - margin)
    return one.chance * (1 - margin) > other.chance


def better(one: Value, other: Value, margin: float = ROUNDING) -> bool:
    """Likelier, or as likely and cheaper by more than the relative `margin`."""
    return likelier(one, other) or (one.cost < other.cost * (1 - margin) and not likelier(other, one))
