"""A moment of a plan, as the picture of the world shows it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Situation:
    """Atoms are written `(p a)`. One that can change and is not listed is false; the others are as in the problem."""

    caption: str
    true: frozenset[str] = frozenset()
    """Known to be true."""
    unknown: frozenset[str] = frozenset()
    hidden: frozenset[str] | None = None
    """In a simulation: those of `unknown` that are true in the world."""
    at_start: bool = False
    """Nothing has happened yet, so the problem itself says what is true and what is unknown."""
