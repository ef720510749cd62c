"""A control flow: the steps of a plan, and the ways in which control passes between them.

A step's `when` is its control dependence (Ferrante, Ottenstein and Warren, 1987): it belongs to a branch if it is
inevitable once that branch is taken, and was not inevitable at the decision. A flow may have cycles. Each is cut by an
`again` place, so that what is left describes one pass.
"""

from dataclasses import dataclass, field
from itertools import count
from typing import TypeAlias

from planner.language.model import Operator
from planner.plan.order import members
from planner.plan.plan import StepKind
from planner.task.conditions import TRUE
from planner.task.task import Action

NOTHING = Action(Operator("wait"), (), TRUE, (), ())


@dataclass(eq=False, slots=True)
class Place:
    kind: StepKind
    action: Action = NOTHING
    """Of a goal step, one whose precondition is the goal."""
    known: int = 0
    """Literals that hold whenever control gets here."""
    exits: list[tuple[int, "Place"]] = field(default_factory=list)
    """Each with the literals that its rule tests."""
    planned: bool = True
    id: str = ""
    """If none is given, its number, or else the next after the highest that is given."""
    number: int = 0
    entries: list["Place"] = field(default_factory=list)
    above: int = 0
    """The places that control can pass on its way here, in one pass."""
    cases: list["Way"] = field(default_factory=list)
    """It is performed if one of these decisions chooses that exit. With none, always."""
    back_to: "Place | None" = None
    """Of an `again` place."""
    again_id: str = ""
    """The id for an `again` place that leads back here, should there be one."""
    returning: "Place | None" = None
    """The `again` place that leads back here."""

    @property
    def targets(self) -> list["Place"]:
        return list(dict.fromkeys(target for _, target in self.exits))

    @property
    def onward(self) -> list[tuple[int, "Place"]]:
        """Its exits, or its way back."""
        return [(0, self.back_to)] if self.back_to else self.exits


Way: TypeAlias = tuple[Place, Place]
"""A decision, and where one of its branches leads."""


def lay_out(start: Place) -> list[Place]:
    """Each place comes before those that it leads to in one pass."""
    _cut_cycles(start)
    places = _in_order(start)
    fresh = count(max((int(place.id) + 1 for place in places if place.id.isdecimal()), default=0))
    for number, place in enumerate(places):
        place.number, place.id = number, place.id or str(next(fresh))
        for target in place.targets:
            target.entries.append(place)
            target.above |= place.above | 1 << number
    inevitable = [0] * len(places)
    for place in reversed(places):
        common = -1 if place.exits else 0
        for _, target in place.exits:
            common &= inevitable[target.number]
        inevitable[place.number] = common | 1 << place.number
    for place, cases in zip(places, dependences(places, inevitable), strict=True):
        place.cases = cases
    return places


def dependences(places: list[Place], inevitable: list[int]) -> list[list[Way]]:
    """For each place, the branches that make it inevitable."""
    found: list[list[Way]] = [[] for _ in places]
    for place in places:
        for target in place.targets if place.kind == "decision" else ():
            for number in members(inevitable[target.number] & ~inevitable[place.number]):
                found[number].append((place, target))
    return found


def inevitable_in_the_end(places: list[Place]) -> list[int]:
    """For each place, those on every way from it to an end, however often control goes round."""
    inevitable, changed = [-1] * len(places), True
    while changed:
        changed = False
        for place in reversed(places):
            common = -1 if place.onward else 0
            for _, target in place.onward:
                common &= inevitable[target.number]
            common |= 1 << place.number
            changed |= common != inevitable[place.number]
            inevitable[place.number] = common
    # A loop with no way out is no valid plan, but one that is being edited may have it.
    return [1 << number if bits < 0 else bits for number, bits in enumerate(inevitable)]


def reachable(start: Place) -> list[Place]:
    found, seen = [start], {start}
    for place in found:
        for _, target in place.onward:
            if target not in seen:
                seen.add(target)
                found.append(target)
    return found


def _cut_cycles(start: Place) -> None:
    """An exit to a place that control passed on its way goes to that place's `again` instead."""
    path, is_open = [(start, iter(range(len(start.exits))))], {start: True}
    while path:
        place, exits = path[-1]
        if (number := next(exits, None)) is None:
            is_open[path.pop()[0]] = False
            continue
        test, target = place.exits[number]
        if target not in is_open:
            is_open[target] = True
            path.append((target, iter(range(len(target.exits)))))
        elif is_open[target]:
            target.returning = target.returning or Place("again", back_to=target, id=target.again_id)
            place.exits[number] = (test, target.returning)


def _in_order(start: Place) -> list[Place]:
    """A branch is listed as far as it goes before the next one starts."""
    entering = {start: 0}
    todo = [start]
    for place in todo:
        for _, target in place.exits:
            if target not in entering:
                todo.append(target)
            entering[target] = entering.get(target, 0) + 1
    places, ready = [], [start]
    while ready:
        places.append(ready.pop())
        for _, target in reversed(places[-1].exits):
            entering[target] -= 1
            if not entering[target]:
                ready.append(target)
    return places
