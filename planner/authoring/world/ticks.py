"""What can be said of some facts with one tick: true, unknown, a goal, or exactly one of them."""

from collections.abc import Sequence

from planner.authoring.world import editing
from planner.authoring.world.draft import Draft
from planner.authoring.world.model import Fact, World

TRUE, UNKNOWN, GOAL, ONE_OF, CHANCES = range(1, 6)


def ticked(world: World, facts: Sequence[Fact]) -> dict[int, int]:
    """For each tick, how many of the facts have it."""
    alike = [doubt for doubt in world.doubts if set(doubt.facts) == set(facts) and len(facts) > 1]
    sets = {TRUE: world.true, UNKNOWN: world.unknown, GOAL: [goal.fact for goal in world.goals if goal.mode == "true"]}
    counts = {tick: len(set(facts).intersection(members)) for tick, members in sets.items()}
    weighed = any(doubt.alternatives[0].chance is not None for doubt in alike)
    return counts | {ONE_OF: len(facts) * bool(alike), CHANCES: len(facts) * weighed}


def toggle(draft: Draft, world: World, facts: Sequence[Fact], tick: int) -> None:
    was_set = ticked(world, facts)[tick] == len(facts)
    if tick == GOAL:
        editing.set_goals(draft, facts, not was_set)
    elif was_set:
        editing.make_false(draft, facts)
    elif tick == TRUE:
        # An agent is in one place.
        moves = len(facts) == 1 and world.ways[facts[0][0]] == "agent"
        editing.make_false(draft, [fact for fact in world.true if moves and fact[0] == facts[0][0]])
        editing.make_true(draft, facts)
    else:
        (editing.make_unknown if tick == UNKNOWN else editing.make_one_of)(draft, facts)
