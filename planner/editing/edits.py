"""The edits that a user can make to a plan's control flow. None of them needs the words of partial-order planning."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from planner.causal.flow import Place, reachable
from planner.editing.flows import Arrow, Flow
from planner.errors import Refused


@dataclass(frozen=True)
class Insert:
    arrow: Arrow
    call: tuple[str, ...]


@dataclass(frozen=True)
class Delete:
    """A decision keeps its longest branch. A way back, or a step that gives up, leaves an unfinished branch."""

    step: str


@dataclass(frozen=True)
class Replace:
    step: str
    call: tuple[str, ...]


@dataclass(frozen=True)
class Move:
    step: str
    arrow: Arrow


@dataclass(frozen=True)
class Shift:
    """Swaps an action with the one before it or after it."""

    step: str
    later: bool


@dataclass(frozen=True)
class Rejoin:
    """The arrow leads to this step instead. If that comes before it, the plan loops."""

    arrow: Arrow
    step: str


@dataclass(frozen=True)
class GiveUp:
    arrow: Arrow


Edit: TypeAlias = Insert | Delete | Replace | Move | Shift | Rejoin | GiveUp


def apply(flow: Flow, edit: Edit) -> None:
    """Raises Refused."""
    match edit:
        case Insert(arrow, call):
            insert(flow, arrow, call)
        case Delete(step):
            _delete(flow, step)
        case Replace(step, call):
            for place in _actions(flow, step, "replaced"):
                place.action = flow.action(call)
        case Move(step, arrow):
            _move(flow, step, arrow)
        case Shift(step, later):
            _shift(flow, _actions(flow, step, "moved")[0], later)
        case Rejoin(arrow, step):
            target = flow.returns.get(step) or _places(flow, step)[0]
            if target is flow.start:
                raise Refused("Nothing can lead back to the start. Choose the step after it.")
            _lead(flow, arrow, target)
        case GiveUp(arrow):
            _lead(flow, arrow, Place("failure"))


def insert(
    flow: Flow, arrow: Arrow, call: Sequence[str], answers: Sequence[Sequence[str]] = (), going_on: int = 0
) -> str:
    """Gives the new step's id. With `answers`, a decision follows it, and the old steps follow answer `going_on`."""
    made = []
    for place, numbers in _exits(flow, arrow):
        following = place.exits[numbers[0]][1]
        if answers:
            ends = [following if number == going_on else flow.end() for number in range(len(answers))]
            exits = [(flow.test(tests) or 0, end) for tests, end in zip(answers, ends, strict=True)]
            following = Place("decision", exits=exits)
        made.append(Place("action", flow.action(call), exits=[(0, following)], id=flow.fresh_id()))
        _point(place, numbers, made[-1])
    return made[0].id


def _places(flow: Flow, step: str) -> list[Place]:
    if step not in flow.places:
        raise Refused(f"Step {step} is never performed, or is no longer in the plan.")
    return flow.places[step]


def _actions(flow: Flow, step: str, treated: str) -> list[Place]:
    if step in flow.returns or _places(flow, step)[0].kind != "action":
        raise Refused(f"Only an action can be {treated}.")
    return flow.places[step]


def _exits(flow: Flow, arrow: Arrow) -> list[tuple[Place, list[int]]]:
    if arrow.step in flow.returns:
        raise Refused("Use the arrow that leads into this way back.")
    if not (found := list(flow.exits_of(arrow))):
        raise Refused(f"No such arrow leaves step {arrow.step}.")
    return found


def _point(place: Place, numbers: list[int], target: Place) -> None:
    for number in numbers:
        place.exits[number] = (place.exits[number][0], target)


def _lead(flow: Flow, arrow: Arrow, target: Place) -> None:
    for place, numbers in _exits(flow, arrow):
        _point(place, numbers, target)


def _delete(flow: Flow, step: str) -> None:
    if step in flow.ways_back:
        for place, number in flow.ways_back[step]:
            _point(place, [number], flow.end())
        return
    for place in _places(flow, step):
        if place.kind in ("start", "goal"):
            raise Refused("Every plan needs its start, and an end for each branch.")
        _bypass(flow, place)


def _bypass(flow: Flow, place: Place) -> None:
    targets = [target for target in place.targets if target is not place]
    place.exits = []
    flow.redirect(place, max(targets, key=_length, default=None) or flow.end())


def _length(first: Place) -> tuple[bool, int]:
    """A branch that only leads back to the place being deleted counts as shortest."""
    places = reachable(first)
    return any(place.kind == "goal" for place in places), len(places)


def _move(flow: Flow, step: str, arrow: Arrow) -> None:
    moved, *twins = _actions(flow, step, "moved")
    if arrow.step == step:
        raise Refused("The step is there already.")
    (place, numbers), *_ = _exits(flow, arrow)
    for each in (moved, *twins):
        _bypass(flow, each)
    moved.exits = [(0, place.exits[numbers[0]][1])]
    _point(place, numbers, moved)


def _shift(flow: Flow, place: Place, later: bool) -> None:
    entries: dict[Place, list[Place]] = {}
    for each in reachable(flow.start):
        for target in each.targets:
            entries.setdefault(target, []).append(each)
    first, second = (place, place.targets[0]) if later else (entries[place][0], place)
    if first is second or {first.kind, second.kind} != {"action"} or len(entries[second]) > 1:
        raise Refused(f"No action comes just {'after' if later else 'before'} it on its branch. Drag it to an arrow.")
    first.action, second.action, first.id, second.id = second.action, first.action, second.id, first.id
