"""Contingent failure (6.5.6): giving up a goal copy, and rules that give up only where they must."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from planner.plan.order import members
from planner.planspace.partial.elements import Open
from planner.planspace.partial.labels import ALWAYS, Label, union
from planner.planspace.partial.plan import DeadEnd, PartialPlan
from planner.planspace.partial.schemas import Schema
from planner.planspace.refinements.decisions import add_test
from planner.records import record


class Overlap(NamedTuple):
    """The rule for an outcome in which the plan gives up could match in one in which it does better."""

    step: int
    worse: int
    better: int


@record
class GiveUp:
    goal: int

    def apply(self, plan: PartialPlan) -> None:
        plan.waiting = tuple(need for need in plan.waiting if need.step != self.goal)
        plan.steps = (*plan.steps[: self.goal], Schema("failure"), *plan.steps[self.goal + 1 :])
        label = plan.performed(self.goal)
        if plan.branching and plan.branching.regardless(label) is not label:
            raise DeadEnd("a fail-safe decision cannot tell when to give up")


@record
class Discriminate:
    step: int
    outcome: int
    literal: int

    def apply(self, plan: PartialPlan) -> None:
        add_test(plan, self.step, self.literal, 1 << self.outcome)


def give_up(plan: PartialPlan, need: Open) -> list[GiveUp]:
    unbegun = plan.steps[need.step].kind == "goal" and need in plan.waiting and plan.scope(need) is ALWAYS
    return [GiveUp(need.step)] if plan.space.options.allow_failure and unbegun else []


def given_up(plan: PartialPlan) -> list[Label]:
    return [plan.performed(goal) for goal in members(plan.goals) if plan.steps[goal].kind == "failure"]


def overlaps(plan: PartialPlan) -> Iterator[Overlap]:
    if plan.branching is None or not (lost := union(given_up(plan))):
        return
    for step, (source, fail_safe, tests) in plan.branching.decisions.items():
        branches = (plan.performed(step) & source.among(1 << outcome) for outcome in range(source.size))
        loss = [bool(branch & lost) + (branch <= lost) for branch in branches]
        for worse, better in permutations(range(0 if fail_safe else source.size), 2):
            exclusive = any(tests[test] >> worse & tests.get(test ^ 1, 0) >> better & 1 for test in tests)
            if loss[worse] > loss[better] and not exclusive:
                yield Overlap(step, worse, better)


def discriminate(plan: PartialPlan, flaw: Overlap) -> list[Discriminate]:
    """One rule denies something that the other tests."""
    assert plan.branching
    tests = plan.branching.decisions[flaw.step].tests
    return [
        Discriminate(flaw.step, outcome, literal ^ 1)
        for outcome, other in ((flaw.worse, flaw.better), (flaw.better, flaw.worse))
        for literal, outcomes in tests.items()
        if outcomes >> other & 1 and not outcomes >> outcome & 1
    ]
