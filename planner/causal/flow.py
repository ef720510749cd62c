"""A control flow: the steps of a plan, and the ways in which control passes between them."""

from dataclasses import dataclass, field

from planner.plan.order import members
from planner.plan.plan import StepKind
from planner.task.task import Action


@dataclass(eq=False, slots=True)
class Place:
    kind: StepKind
    action: Action
    """Of a decision, one that does nothing. Of a goal step, one whose precondition is the goal."""
    known: int
    """Literals that hold whenever control gets here."""
    exits: list[tuple[int, "Place"]] = field(default_factory=list)
    """Each with the literals that its rule tests."""
    planned: bool = True
    number: int = 0
    entries: list["Place"] = field(default_factory=list)
    above: int = 0
    """The places that control can pass on its way here."""
    cases: list[tuple["Place", "Place"]] = field(default_factory=list)
    """It is performed if one of these decisions chooses that exit. With none, always."""

    @property
    def id(self) -> str:
        return str(self.number)


def lay_out(start: Place) -> list[Place]:
    """Each place comes before those that it leads to."""
    places = _in_order(start)
    for number, place in enumerate(places):
        place.number = number
        for target in dict.fromkeys(target for _, target in place.exits):
            target.entries.append(place)
            target.above |= place.above | 1 << number
    inevitable = [0] * len(places)
    for place in reversed(places):
        common = -1 if place.exits else 0
        for _, target in place.exits:
            common &= inevitable[target.number]
        inevitable[place.number] = common | 1 << place.number
    for place in places:
        for target in dict.fromkeys(target for _, target in place.exits) if place.kind == "decision" else ():
            for number in members(inevitable[target.number] & ~inevitable[place.number]):
                places[number].cases.append((place, target))
    return places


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
