"""What an agent knows, given its belief: the set of the states that fit what it has seen."""

from collections.abc import Iterable

from oxidd.bdd import BDDFunction

from planner.execution.states import States
from planner.task.conditions import AllOf, AnyOf, Condition, Know


def settled(belief: BDDFunction, question: BDDFunction) -> bool:
    """Whether the answer is the same in every state of the belief."""
    yes = belief & question
    return yes == belief or not yes.satisfiable()


def holds_in(states: States, condition: Condition, belief: BDDFunction) -> BDDFunction:
    """The states in which the condition holds for an agent with this belief."""
    if isinstance(condition, Know):
        known = condition.atom not in states.hidden or settled(belief, states.bit(2 * condition.atom))
        return states.true if known else states.false
    if isinstance(condition, AllOf | AnyOf):
        join = states.every if isinstance(condition, AllOf) else states.some
        return join(holds_in(states, part, belief) for part in condition.parts)
    return states.holds(condition)


def sights(states: States, after: BDDFunction, observed: Iterable[int]) -> list[BDDFunction]:
    """Splits the states after a step by what the agent saw. A mark means seen."""
    parts = [after]
    for atom in observed:
        seen, value = states.bit(2 * atom + 1), states.bit(2 * atom)
        views = (seen & value, seen & ~value, ~seen)
        parts = [piece for part in parts for view in views if (piece := part & view).satisfiable()]
    return parts
