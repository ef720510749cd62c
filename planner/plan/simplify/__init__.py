"""Makes a finished plan smaller: the post-processor that the paper asks for (6.5.1, 6.5.3, 6.5.4, footnote 7)."""

from collections.abc import Callable, Iterable

from planner.plan.plan import Plan
from planner.plan.simplify.branches import with_identical_branches_merged, with_shorter_rules
from planner.plan.simplify.editing import tidied
from planner.plan.simplify.needless import without_a_branch, without_a_step
from planner.plan.simplify.runs import Runs, TooManyRuns
from planner.plan.simplify.twins import with_twins_merged

__all__ = ["simplify"]


def simplify(plan: Plan, is_valid: Callable[[Plan], bool]) -> Plan:
    """A plan with no more steps, and with links and labels that still hold; `plan` itself if nothing changes."""
    if plan.status == "incomplete":
        return plan

    def first_valid(candidates: Iterable[Plan]) -> Plan | None:
        return next(filter(is_valid, map(tidied, candidates)), None)

    try:
        # Branches are tried for each other while they are still apart.
        while smaller := first_valid(without_a_branch(Runs(plan))):
            plan = smaller
        while smaller := (
            first_valid(_merged(plan))
            or first_valid(with_shorter_rules(plan))
            or first_valid(without_a_step(Runs(plan)))
        ):
            plan = smaller
    except TooManyRuns:
        pass
    return plan


def _merged(plan: Plan) -> list[Plan]:
    """Merging never changes what the agent does, so one proof covers any number of merges."""
    merged = plan
    while True:
        runs = Runs(merged)
        following = with_identical_branches_merged(runs) or with_twins_merged(runs)
        if following is None:
            return [] if merged is plan else [merged]
        merged = following
