"""Says why a task has no plan, by narrowing the dead end at its start to as few contingencies as it can."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from planner.belief.search.context import Context
from planner.belief.search.paths import PathSearch
from planner.belief.search.solver import Solver
from planner.belief.trampoline import Trampoline, Work
from planner.belief.wording import MOST_LISTED, listed
from planner.belief.worlds.world import Belief, World
from planner.engine import Reason
from planner.language.model import EffectKind
from planner.plurals import counted
from planner.task.conditions import Outcome, leaves
from planner.task.dependencies import made_by, relied_on
from planner.task.masks import either_way, literals_in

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
        reason = Reason(_together(world, belief, minimal=trampoline.done), world.task.problem.position)
        return (reason, Reason(_RETRYING)) if chancy else (reason,)
    where = _where(world, belief, world.unsure)
    hopeful = context.with_hope(context.solved)
    search = PathSearch(hopeful, belief)
    path = (yield from search.run(_MOST_EXPANDED)) if chancy else None
    if not chancy or search.exhausted:
        return (*_out_of_reach(hopeful, belief), *islice(_unobserved(world), 1))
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


def _together(world: World, belief: Belief, minimal: bool) -> str:
    size = world.size(belief)
    doubtful = either_way(atom for atom in world.hidden if not belief.known >> 2 * atom & 3)
    if size > MOST_LISTED:
        atoms = listed([world.task.text(literal) for literal in literals_in(doubtful) if not literal & 1], "and")
        return f"No one plan serves the {counted(size, 'contingency', 'contingencies')} that differ in {atoms}."
    names = listed([_contingency(world, state, doubtful) for state in _states(world, belief)], "and")
    if not minimal:
        return f"No one plan serves all of the contingencies {names}."
    return f"The contingencies {names} need different actions, and no observation tells them apart in time."


def _states(world: World, belief: Belief) -> Iterator[Belief]:
    todo = [belief]
    while todo:
        halves = world.halves(belief := todo.pop())
        if first := next(halves, None):
            todo += (next(halves), first)
        else:
            yield belief


def _contingency(world: World, state: Belief, shown: int) -> str:
    """The outcomes of the start step that give this state, as far as they bear on the literals `shown`."""
    task, names = world.task, []
    # An atom that only a later step makes uncertain is no part of a contingency at the start.
    shown &= either_way([*task.constrained, *(effect.atom for effect in task.start.effects)])
    made: dict[Outcome, int] = {}
    for effect in task.start.effects:
        if isinstance(effect.condition, Outcome) and effect.kind is not EffectKind.OBSERVE:
            made[effect.condition] = made.get(effect.condition, 0) | 1 << made_by(effect)
    for number, source in enumerate(task.start.sources):
        masks = [made.get(Outcome(number, outcome), 0) for outcome in range(len(source.outcomes))]
        fitting = [mask for mask in masks if mask & state.known == mask]
        if fitting and any(mask & shown for mask in masks):
            mask = max(fitting, key=int.bit_count)
            names.append(f"{source.name}: {source.outcomes[masks.index(mask)]}")
            shown &= ~either_way(literal >> 1 for mask in masks for literal in literals_in(mask))
    literals = sorted(literals_in(state.known & shown), key=lambda literal: literal & 1)
    names += [task.text(literal) for literal in literals if not (literal & 1 and (names or not literals[0] & 1))]
    return f"[{listed(names, '')}]" if names else ""


def _where(world: World, state: Belief, shown: int) -> str:
    named = _contingency(world, state, shown)
    return f" in the contingency {named}" if named else ""


def _out_of_reach(context: Context, state: Belief) -> tuple[Reason, ...]:
    relaxation, world = context.relaxation, context.world
    plainly = relaxation.estimate(relaxation.facts(state.known), relaxation.goal) is None
    lacking = literals_in(relaxation.trap() & world.unsure) if plainly else []
    where = _where(world, state, either_way(literal >> 1 for literal in lacking)) or _where(world, state, world.unsure)
    reasons = [Reason(f"The goal is out of reach{where}.", world.task.problem.position)]
    if lacking:
        needs = listed([world.task.text(literal) for literal in lacking], "or")
        needy = (o.action.operator.position for o in world.operations if set(lacking) & set(relied_on(o.action)))
        position = next(needy, world.task.problem.position)
        reasons.append(Reason(f"It would take {needs}, which nothing can bring about there.", position))
    return tuple(reasons)


def _unobserved(world: World) -> Iterator[Reason]:
    task = world.task
    seen = {effect.atom for action in task.actions for effect in action.effects if effect.kind is EffectKind.OBSERVE}
    for action in () if task.fully_observable else task.actions:
        uncertain = (e.atom for e in action.effects if any(isinstance(leaf, Outcome) for leaf in leaves(e.condition)))
        if (atoms := dict.fromkeys(uncertain)) and seen.isdisjoint(atoms):
            names = listed([str(task.atoms[atom]) for atom in atoms], "or")
            yield Reason(f"Nothing observes {names}, which {action} leaves uncertain.", action.operator.position)
