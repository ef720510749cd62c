"""Says why a task has no plan, by narrowing the dead end at its start to as few contingencies as it can."""

from dataclasses import replace
from itertools import islice

from planner.belief.reasons import out_of_reach, together, unobserved, where_in
from planner.belief.search.context import Context
from planner.belief.search.paths import PathSearch
from planner.belief.search.solver import Solver
from planner.belief.trampoline import Trampoline, Work
from planner.belief.worlds.world import Belief
from planner.engine import Reason

# The proof is complete already, so the search for a better wording is kept short.
_MOST_STEPS = 10_000
_MOST_EXPANDED = 3000

_RETRYING = "The task may need an action to be retried until it works, and loops were not allowed."


def explained(context: Context, dead: Belief) -> Work[tuple[Reason, ...]]:
    world, context = context.world, replace(context, recorder=None)
    narrowest = [context.dead_ends.core(dead) or dead]
    trampoline, last = Trampoline(_narrow(context, narrowest)), context.counts.expanded + _MOST_EXPANDED
    for _ in range(_MOST_STEPS):
        if not trampoline.advance() or context.counts.expanded > last:
            break
        yield None
    context.dead_ends.forget(0)
    belief, chancy = narrowest[-1], any(operation.action.sources for operation in world.operations)
    if world.size(belief) > 1:
        reason = Reason(together(world, belief, minimal=trampoline.done), world.task.problem.position)
        return (reason, Reason(_RETRYING)) if chancy else (reason,)
    where = where_in(world, belief, world.unsure)
    hopeful = context.with_hope(context.solved)
    search = PathSearch(hopeful, belief)
    path = (yield from search.run(_MOST_EXPANDED)) if chancy else None
    if not chancy or search.exhausted:
        return (*out_of_reach(world, hopeful.relaxation, belief), *islice(unobserved(world), 1))
    risks = [
        Reason(f"For one, {hop.operation.action} may not turn out as needed.", hop.operation.action.operator.position)
        for hop in path or ()
        if hop.operation.action.sources
    ]
    luck = Reason(f"Every way to the goal{where} depends on a lucky outcome.", world.task.problem.position)
    return (luck, *risks[:1], Reason(_RETRYING))


def _narrow(context: Context, found: list[Belief]) -> Work[None]:
    """Appends ever smaller dead ends. A part that has a plan stays solved, so it is quickly passed over again."""
    solver = Solver(context)
    while True:
        for half in context.world.halves(found[-1]):
            if not (yield solver.solve(half)):
                found.append(context.dead_ends.core(half) or half)
                break
        else:
            return
