"""Cuts a part that can be drawn out of a world that is too large."""

from collections import Counter
from dataclasses import replace

from planner.authoring.world.model import Fact, World

MOST_THINGS, MOST_FACTS = 450, 4_000
"""Beyond these a picture takes over a second to draw, and its names cannot be read when it is whole."""
_PART = 80


def too_large(world: World) -> bool:
    return len(world.things) > MOST_THINGS or sum(world.ways[fact[0]] != "off" for fact in world.facts()) > MOST_FACTS


def centre_of(world: World) -> str:
    """Where a part is best begun: at the agent, or else at the goal."""
    facts = [*(fact for fact in world.true if world.ways[fact[0]] == "agent"), *(goal.fact for goal in world.goals)]
    return next((fact[1] for fact in facts if fact[1:]), next(iter(world.things), ""))


def part_around(world: World, centre: str) -> World:
    """The things that are nearest to one, by the facts that join them."""
    naming: dict[str, list[Fact]] = {name: [] for name in world.things}
    for fact in world.facts():
        for name in fact[1:]:
            naming[name].append(fact)
    near = [centre] if centre in naming else []
    kept = set(near)
    for name in near:
        for other in (other for fact in naming[name] for other in fact[1:]):
            if other not in kept and len(kept) < _PART:
                kept.add(other)
                near.append(other)
    room = Counter[str]()

    def inside(fact: Fact) -> bool:
        room[fact[0]] += (fits := kept.issuperset(fact[1:]))
        return fits and room[fact[0]] <= MOST_FACTS // 4

    return replace(
        world,
        things={name: kind for name, kind in world.things.items() if name in kept},
        goals=tuple(goal for goal in world.goals if inside(goal.fact)),
        true=tuple(filter(inside, world.true)),
        unknown=tuple(filter(inside, world.unknown)),
        routes=tuple(route for route in world.routes if route.tail in kept and route.head in kept),
    )
