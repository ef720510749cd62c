"""Words the cases of a set of states as decision-rules."""

from collections.abc import Sequence

from oxidd.bdd import BDDFunction

from planner.execution.states import States

# Each answer is a branch for the user to finish. Atoms that would make more are left for a later decision.
_MOST_ANSWERS = 16


def answers_in(states: States, some: BDDFunction, atoms: Sequence[int]) -> list[list[int]]:
    """For each combination of values that the atoms have there, a few literals that hold in no other. [] for one."""
    cases: list[tuple[list[int], BDDFunction]] = [([], some)]
    for atom in atoms:
        halves = [([*known, n], part & states.holds(n)) for known, part in cases for n in (2 * atom, 2 * atom + 1)]
        if len(halves := [half for half in halves if half[1].satisfiable()]) <= _MOST_ANSWERS:
            cases = halves
    combinations = [literals for literals, _ in cases]
    return [_telling(own, combinations) for own in combinations] if len(cases) > 1 else []


def _telling(own: list[int], combinations: list[list[int]]) -> list[int]:
    """Greedily, the literals that rule out the most others. Positive ones read better."""
    chosen, others = [], [set(other) for other in combinations if other is not own]
    while others:
        best = min((sum(literal in other for other in others), literal & 1, literal) for literal in own)[-1]
        chosen.append(best)
        others = [other for other in others if best in other]
    return sorted(chosen)
