"""Open conditions, links and unsafe links (5.1.2). Steps are named by their numbers."""

from dataclasses import dataclass
from typing import NamedTuple

from planner.planspace.partial.conditions import Need, Term
from planner.planspace.partial.schemas import Effect


@dataclass(slots=True, eq=False)
class Open:
    """An open condition of `step`."""

    condition: Need
    step: int
    serves: "Link | None" = None
    """The link that it is needed for, as a secondary precondition or to disable a threat. Else it is enabling."""
    origin: "Open | None" = None
    """The disjunction that it was chosen from."""
    price: tuple[float, float] | None = None
    """While its branch waits, the cost and work that it was first ranked at."""


@dataclass(slots=True, eq=False)
class Link:
    producer: int
    literal: Term
    consumer: int
    need: Open
    """The open condition that it completes."""
    effect: Effect


class Threat(NamedTuple):
    """An unsafe link, with the step and the effect that could clobber it."""

    link: Link
    step: int
    effect: Effect
