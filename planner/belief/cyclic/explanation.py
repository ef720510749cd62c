"""Says why a task has no plan, even with loops.

The dead end at the start is narrowed to as few contingencies as can be. Of a single one there are two things to say:
no luck reaches the goal, or a lucky path does, and then one of its steps can also lead where there is no plan.
"""

from collections.abc import Callable, Generator, Iterator, Sequence
from itertools import islice

from planner.belief.cyclic.context import Context
from planner.belief.cyclic.paths import HopefulSearch, Move, Position
from planner.belief.cyclic.shortening import shortened
from planner.belief.estimates.safe_relaxation import SafeRelaxation
from planner.belief.reasons import out_of_reach, together, unobserved, where_in
from planner.belief.search.dead_ends import DeadEnds
from planner.belief.wording import listed
from planner.belief.worlds.world import Belief, World
from planner.engine import Reason
from planner.task.masks import literals_in, opposite

# The proof is complete already, so the search for a better wording is kept short.
_MOST_EXPANDED = 2000
_MOST_NAMED = 4

_NO_RETRY = "Trying again does not help, since a contingency at the start stays the same however often a step is tried."
_UNTESTABLE = (
    "This is not proved for an agent that remembers whether it could observe: "
    "a decision-rule can test only what is known."
)

Judge = Callable[[Belief], Iterator[None]]
"""Searches from a belief. Afterwards the context knows if it is a dead end."""


def explained(context: Context, dead: Belief, judge: Judge, proved: bool) -> Generator[None, None, tuple[Reason, ...]]:
    world = context.world
    belief, minimal = yield from _narrowed(context, dead, judge)
    if world.size(belief) > 1:
        reasons: tuple[Reason, ...] = (Reason(together(world, belief, minimal), world.task.problem.position),)
    else:
        reasons = yield from _of_one_contingency(context, belief)
    return reasons if proved else (*reasons, Reason(_UNTESTABLE))


def _narrowed(context: Context, dead: Belief, judge: Judge) -> Generator[None, None, tuple[Belief, bool]]:
    """A dead end inside this one, and whether it is known to have no smaller."""
    dead_ends, last = context.dead_ends, context.counts.expanded + _MOST_EXPANDED
    while True:
        dead = dead_ends.core(dead) or dead
        for half in context.world.halves(dead):
            for _ in judge(half):
                if context.counts.expanded > last:
                    return dead, False
                yield
            if dead_ends.proved(half):
                dead = half
                break
        else:
            return dead, True


def _of_one_contingency(context: Context, state: Belief) -> Generator[None, None, tuple[Reason, ...]]:
    world = context.world
    lucky = Context(world, SafeRelaxation(world), DeadEnds(world), context.counts, agenda=context.agenda, careful=False)
    search = HopefulSearch(lucky, Position(state), lambda belief: world.allows(belief, world.goal))
    path = yield from search.run(_MOST_EXPANDED)
    where = where_in(world, state, world.unsure or -1)
    if search.exhausted:
        retry = [Reason(_NO_RETRY)] if where and any(each.action.sources for each in world.operations) else []
        return (*out_of_reach(world, lucky.relaxation, state), *(list(islice(unobserved(world), 1)) or retry))
    if path is None:
        return (Reason(f"No way to the goal{where} is safe from dead ends.", world.task.problem.position),)
    path = yield from shortened(search, path)
    risk = f"Every way to the goal{where} has a step that can end in a dead end, where trying again is of no use."
    return (Reason(risk, world.task.problem.position), *(yield from _mishap(context, lucky, path)))


def _mishap(context: Context, lucky: Context, path: list[Move]) -> Generator[None, None, tuple[Reason, ...]]:
    """The first step after which the goal is plainly out of reach, or else the last after which there is no plan."""
    world, relaxation, found = context.world, lucky.relaxation, tuple[Reason, ...]()
    for place, move in enumerate(path):
        for _, after in world.all_branches(move.before.belief, move.operation):
            if after == move.after.belief:
                continue
            yield
            if relaxation.estimate(relaxation.facts(after.known), relaxation.goal) is None:
                lost = relaxation.trap() & move.before.belief.known
                why = f"it takes {_texts(world, lost, 'or')}, which nothing can bring back"
                hopeless = Reason(f"After that the goal is out of reach{f': {why}' if lost else ''}.")
                return (_turning_out(world, path[: place + 1], after, opposite(lost)), hopeless)
            if context.dead_ends.proved(after):
                risky = Reason("After that every way to the goal risks a dead end again.")
                found = (_turning_out(world, path[: place + 1], after, 0), risky)
    return found


def _turning_out(world: World, path: Sequence[Move], after: Belief, fatal: int) -> Reason:
    *earlier, move = path
    action, differing = move.operation.action, after.known & ~move.after.belief.known
    shown = differing & fatal or (differing | fatal) & after.known & ~move.before.belief.known or differing
    steps = [str(each.operation.action) for each in earlier]
    when = f"after {len(steps)} steps, " if steps[_MOST_NAMED:] else f"after {listed(steps, 'and')}, " if steps else ""
    result = f"leave {results}" if (results := _texts(world, shown, "and")) else "turn out badly"
    return Reason(f"For one, {when}{action} may {result}.", action.operator.position)


def _texts(world: World, literals: int, word: str) -> str:
    own = (literal for literal in literals_in(literals) if literal >> 1 < len(world.task.atoms))
    return listed([world.task.text(literal) for literal in own], word, _MOST_NAMED)
