"""Saves a look by elimination: when every other rule fails, the last one need not be tested."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from planner.plan.plan import Plan
from planner.plan.simplify.editing import idle_steps, opposite, with_rules, with_steps, without_steps


def with_a_rule_by_elimination(plan: Plan, is_valid: Callable[[Plan], bool]) -> Iterator[Plan]:
    for decision in plan.steps:
        if any(len(rule.tests) != 1 for rule in decision.rules):
            continue
        for last in reversed(decision.rules):
            others = [rule for rule in decision.rules if rule is not last]
            denials = tuple(dict.fromkeys(opposite(rule.tests[0]) for rule in others))
            rules = tuple(replace(rule, tests=denials) if rule is last else rule for rule in decision.rules)
            shorter = with_rules(plan, decision, rules)
            if not (idle := idle_steps(shorter) - idle_steps(plan)):
                continue
            # The labels stay true only if the last rule never matched beside another. Then these rules leave no gap.
            apart = [replace(rule, tests=(*rule.tests, opposite(last.tests[0]))) for rule in others]
            probe = replace(decision, rules=(*apart, replace(last, tests=(*last.tests, *denials))))
            if is_valid(with_steps(plan, [probe])):
                yield without_steps(shorter, idle)
