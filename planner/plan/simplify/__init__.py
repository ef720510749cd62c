"""Makes a finished plan smaller: the post-processor that the paper asks for (6.5.1, 6.5.3, 6.5.4, footnote 7)."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from planner.plan.plan import Plan
from planner.plan.simplify.branches import with_identical_branches_merged, with_shorter_rules
from planner.plan.simplify.editing import renumbered, tidied
from planner.plan.simplify.elimination import with_a_rule_by_elimination
from planner.plan.simplify.needless import with_a_step_confined, without_a_step
from planner.plan.simplify.runs import Runs, TooManyRuns
from planner.plan.simplify.superfluous import without_a_branch
from planner.plan.simplify.twins import with_twins_merged

__all__ = ["simplify"]


def simplify(plan: Plan, is_valid: Callable[[Plan], bool]) -> Plan:
    """A plan with no more steps, and with links and labels that still hold; `plan` itself if nothing changes."""
    best = plan
    with suppress(TooManyRuns):
        while best.status != "incomplete":
            smaller = next(filter(is_valid, map(tidied, _candidates(best, is_valid))), None)
            if smaller is None:
                break
            best = smaller
    return plan if best is plan else renumbered(best)


def _candidates(plan: Plan, is_valid: Callable[[Plan], bool]) -> Iterator[Plan]:
    runs = Runs(plan)
    # Branches are tried for each other while they are still apart.
    yield from without_a_branch(runs)
    yield from _merged(plan)
    yield from with_shorter_rules(plan)
    yield from without_a_step(runs)
    yield from with_a_step_confined(runs)
    yield from with_a_rule_by_elimination(plan, is_valid)


def _merged(plan: Plan) -> list[Plan]:
    """Merging never changes what the agent does, so one proof covers any number of merges."""
    merged = plan
    while True:
        runs = Runs(merged)
        following = with_identical_branches_merged(runs) or with_twins_merged(runs)
        if following is None:
            return [] if merged is plan else [merged]
        merged = following
