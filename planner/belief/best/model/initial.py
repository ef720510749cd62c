"""The situation before the start step, in which every state that meets the initial constraints is equally likely."""

from planner.belief.best.model.factors import MOST_WORLDS, Factors, Situation, Unweighable, in_order
from planner.belief.worlds.world import World
from planner.task.masks import either_way


def before_start(world: World, factors: Factors, megabytes: int) -> Situation:
    """Raises Unweighable."""
    constrained = frozenset(world.task.constrained)
    known = world.stated & ~either_way(constrained)
    if not constrained:
        return Situation(known)
    from planner.belief.worlds.hidden import HiddenWorld, states_of

    hidden = world if isinstance(world, HiddenWorld) else HiddenWorld(world.task, megabytes)
    parts = []
    for number, part in enumerate(hidden.moves.parts):
        states = hidden.moves.projected(states_of(hidden.before_start), (number,))
        if hidden.sets.count(states, len(part)) > MOST_WORLDS:
            raise Unweighable
        # Each beginning of a state, under what the constraints then leave for the other atoms.
        beginnings = {states: [0]}
        for atom in (atom for atom in part if atom in constrained):
            earlier, beginnings, variable = beginnings, {}, hidden.sets.variables([atom])
            for rest, masks in earlier.items():
                for literal in (2 * atom, 2 * atom + 1):
                    if (left := (rest & hidden.sets.literal(literal)).exists(variable)).satisfiable():
                        beginnings.setdefault(left, []).extend([mask | 1 << literal for mask in masks])
        parts.append(factors.situation({mask: 1 for masks in beginnings.values() for mask in masks}))
    return Situation(known | sum(part.known for part in parts), in_order(f for part in parts for f in part.factors))
