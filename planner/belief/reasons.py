"""Words for a dead end at the start, which the searches with and without loops share."""

from collections.abc import Iterator

from planner.belief.estimates.relaxation import Relaxation
from planner.belief.wording import MOST_LISTED, listed
from planner.belief.worlds.world import Belief, World
from planner.engine import Reason
from planner.language.model import EffectKind
from planner.plurals import counted
from planner.task.conditions import Outcome, leaves
from planner.task.dependencies import made_by
from planner.task.masks import either_way, literals_in
from planner.task.unreachable import why_unreachable


def together(world: World, belief: Belief, minimal: bool) -> str:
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


def where_in(world: World, state: Belief, shown: int) -> str:
    named = _contingency(world, state, shown)
    return f" in the contingency {named}" if named else ""


def out_of_reach(world: World, relaxation: Relaxation, state: Belief) -> tuple[Reason, ...]:
    """Of a state at the start from which no run of outcomes leads to the goal. The relaxation must be hopeful."""
    position = world.task.problem.position
    plainly = relaxation.estimate(relaxation.facts(state.known), relaxation.goal) is None
    lacking = literals_in(relaxation.trap() & world.unsure) if plainly else []
    shown = either_way(literal >> 1 for literal in lacking)
    where = where_in(world, state, shown) or where_in(world, state, world.unsure)
    heading = Reason(f"The goal is out of reach{where}.", position)
    if plainly and (chain := why_unreachable(world.task, literals_in(state.known))):
        return (heading, *chain)
    if lacking:
        needs = listed([world.task.text(literal) for literal in lacking], "or")
        return (heading, Reason(f"It would take {needs}, which nothing can bring about there.", position))
    return (heading,)


def unobserved(world: World) -> Iterator[Reason]:
    task = world.task
    seen = {effect.atom for action in task.actions for effect in action.effects if effect.kind is EffectKind.OBSERVE}
    for action in () if task.fully_observable else task.actions:
        uncertain = (e.atom for e in action.effects if any(isinstance(leaf, Outcome) for leaf in leaves(e.condition)))
        if (atoms := dict.fromkeys(uncertain)) and seen.isdisjoint(atoms):
            names = listed([str(task.atoms[atom]) for atom in atoms], "or")
            yield Reason(f"Nothing observes {names}, which {action} leaves uncertain.", action.operator.position)
