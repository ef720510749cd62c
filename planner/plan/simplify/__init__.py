"""Makes a finished plan smaller: the post-processor that the paper asks for (6.5.1, 6.5.3, 6.5.4, footnote 7)."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from planner.plan.plan import Plan
from planner.plan.simplify.branches import with_identical_branches_merged, with_shorter_rules
from planner.plan.simplify.editing import renamed, tidied, without_figures
from planner.plan.simplify.elimination import with_a_rule_by_elimination
from planner.plan.simplify.needless import with_a_step_confined, without_a_step
from planner.plan.simplify.runs import Runs, TooManyRuns
from planner.plan.simplify.superfluous import without_a_branch
from planner.plan.simplify.trace import Change, Trace, simplification
from planner.plan.simplify.twins import with_twins_merged

__all__ = ["simplify"]

_Changes = list[tuple[Change, Plan]]
"""Each with the plan that it leaves."""


def simplify(plan: Plan, is_valid: Callable[[Plan], bool], trace: Trace | None = None) -> Plan:
    """A plan with no more steps, and with links and labels that still hold; `plan` itself if nothing changes.

    A plan with loops is left alone, since the reasoning here is about runs that perform each step once.
    """
    if plan.loops or plan.status == "incomplete":
        return plan
    best, made = plan, _Changes()
    with suppress(TooManyRuns):
        while changes := _next_changes(best, is_valid):
            made += changes
            best = changes[-1][1]
    if not made:
        return plan
    # Steps are numbered in an order of execution, as in Appendix A.
    sequence = dict.fromkeys([*Runs(best).steps, *(step.id for step in plan.steps)])
    names = {name: str(number) for number, name in enumerate(sequence)}
    if trace is not None:
        trace.names, before = names, renamed(plan, names)
        for change, after in made:
            trace.simplifications.append(simplification(change, before, before := renamed(after, names)))
    return replace(without_figures(renamed(best, names)), arrangement={})


def _next_changes(plan: Plan, is_valid: Callable[[Plan], bool]) -> _Changes:
    for *earlier, (change, candidate) in _proposals(plan, is_valid):
        if is_valid(candidate := tidied(candidate)):
            return [*earlier, (change, candidate)]
    return []


def _proposals(plan: Plan, is_valid: Callable[[Plan], bool]) -> Iterator[_Changes]:
    runs = Runs(plan)
    # Branches are tried for each other while they are still apart.
    yield from ([(Change.SUPERFLUOUS, smaller)] for smaller in without_a_branch(runs))
    if merges := _merges(plan):
        yield merges
    for change, candidates in (
        (Change.RULES, with_shorter_rules(plan)),
        (Change.NEEDLESS, without_a_step(runs)),
        (Change.CONFINED, with_a_step_confined(runs)),
        (Change.ELIMINATION, with_a_rule_by_elimination(plan, is_valid)),
    ):
        yield from ([(change, candidate)] for candidate in candidates)


def _merges(plan: Plan) -> _Changes:
    """Merging never changes what the agent does, so one proof covers any number of merges."""
    merges = _Changes()
    while True:
        runs = Runs(merges[-1][1] if merges else plan)
        if merged := with_identical_branches_merged(runs):
            merges.append((Change.IDENTICAL, merged))
        elif merged := with_twins_merged(runs):
            merges.append((Change.TWINS, merged))
        else:
            return merges
