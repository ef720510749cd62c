"""Makes one place of those that behave alike, in a flow with cycles.

This is Moore's partition refinement: places are taken to be alike until their exits lead to places that are not.
"""

from collections.abc import Hashable

from planner.causal.flow import Place, reachable


def minimise(start: Place) -> None:
    while True:
        places = reachable(start)
        first: dict[int, Place] = {}
        standing_for = {place: first.setdefault(group, place) for place, group in _groups(places).items()}
        for place, kept in standing_for.items():
            kept.known &= place.known
            place.exits = [(test, standing_for[target]) for test, target in place.exits]
        if not _bypass_idle_decisions(list(first.values())):
            return


def _groups(places: list[Place]) -> dict[Place, int]:
    numbers: dict[Hashable, int] = {}
    groups = {p: numbers.setdefault((p.kind, p.action) if p.planned else p, len(numbers)) for p in places}
    count = 0
    while len(numbers) > count:
        count, numbers = len(numbers), {}
        groups = {
            place: numbers.setdefault((group, frozenset((test, groups[to]) for test, to in place.exits)), len(numbers))
            for place, group in groups.items()
        }
    return groups


def _bypass_idle_decisions(places: list[Place]) -> bool:
    """Whether there was a decision whose branches have all become one."""
    idle = {place: place.targets[0] for place in places if place.kind == "decision" and len(place.targets) == 1}
    idle = {place: target for place, target in idle.items() if target not in idle}
    for place in places if idle else ():
        place.exits = [(test, idle.get(target, target)) for test, target in place.exits]
    return bool(idle)
