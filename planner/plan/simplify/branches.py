"""Merges the branches of a decision that have the same steps (6.5.3, footnote 7), and then their rules."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from planner.plan.plan import Plan, Rule, Step
from planner.plan.simplify.editing import opposite, with_branches_joined, with_rules
from planner.plan.simplify.labels import either
from planner.plan.simplify.runs import Runs, branches_of

_MOST_NAMED = 3


def with_identical_branches_merged(runs: Runs) -> Plan | None:
    """Merges one set of branches. None if there is none."""
    for decision in reversed(runs.decisions):
        naming = [step for step in runs.plan.steps if any(decision.id in case for case in step.when)]
        branches = branches_of(decision)
        for number, first in enumerate(branches):
            same = [other for other in branches[number:] if _are_alike(runs, naming, decision.id, first, other)]
            if len(same) > 1 or len(branches) == 1:
                return with_branches_joined(runs.plan, decision, same, first, joint_name(decision, same))
    return None


def _are_alike(runs: Runs, steps: Sequence[Step], decision: str, one: str, other: str) -> bool:
    swap = {(decision, one): other, (decision, other): one}
    return all(
        runs.where({entry[0]: swap.get(entry, entry[1]) for entry in case.items()} for case in step.when)
        == runs.of[step.id]
        for step in steps
    )


def joint_name(decision: Step, branches: Sequence[str]) -> str:
    rules = [rule for rule in decision.rules if rule.branch in branches]
    names = list(dict.fromkeys(name for rule in rules for name in rule.outcomes.get(decision.source, (rule.branch,))))
    name = "/".join(names) if len(names) <= _MOST_NAMED else f"{names[0]}/.../{names[-1]}"
    return branches[0] if name in branches_of(decision) else name


def with_shorter_rules(plan: Plan) -> Iterator[Plan]:
    """Two rules for one branch become one, with the tests that they share, if no other branch loses a contingency."""
    for decision in plan.steps:
        for one, other in combinations(() if decision.take_all else decision.rules, 2):
            if one.branch != other.branch:
                continue
            shared = tuple(test for test in one.tests if test in other.tests)
            rivals = [rule for rule in decision.rules if rule.branch != one.branch]
            if len(shared) == min(len(one.tests), len(other.tests)) or all(
                any(opposite(test) in rival.tests for test in shared) for rival in rivals
            ):
                both = Rule(shared, one.branch, either(one.outcomes, other.outcomes, {}))
                rules = tuple(both if rule is one else rule for rule in decision.rules if rule is not other)
                yield with_rules(plan, decision, rules)
