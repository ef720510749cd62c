"""Decisions after an observation that is made in some states only.

Then the agent also learns whether it saw anything, but a decision-rule can only test literals, and the agent must know
whether each rule matches. So some of its views may have to stay together on one branch.
"""

from collections.abc import Iterable

from oxidd.bdd import BDDFunction

from planner.belief.worlds.state_sets import Sets
from planner.task.masks import literals_in


def widest(sets: Sets, views: Iterable[BDDFunction]) -> list[BDDFunction]:
    """Without the views that lie inside another, since a plan for that one serves them too."""
    distinct = list(dict.fromkeys(views))
    return [view for view in distinct if not any(view != other and sets.within(view, other) for other in distinct)]


def separated(sets: Sets, views: list[BDDFunction]) -> dict[int, list[BDDFunction]]:
    """The finest rules that cover the views: for each test, the views in which it holds."""
    tests = list(dict.fromkeys(_narrowest_test(sets, sets.known(view), views) for view in views))
    rules = {}
    for test in tests:
        if not any(other != test and other & test == other for other in tests):
            others = [view for view in views if sets.known(view) & test != test]
            rules[_shortest(sets, test, sets.some(others))] = [view for view in views if view not in others]
    return rules


def _narrowest_test(sets: Sets, test: int, views: list[BDDFunction]) -> int:
    while True:
        before = test
        for view in views:
            if (view & sets.cube(test)).satisfiable():
                test &= sets.known(view)
        if test == before:
            return test


def _shortest(sets: Sets, test: int, excluded: BDDFunction) -> int:
    for literal in sorted(literals_in(test), key=lambda literal: ~literal & 1):
        if not (excluded & sets.cube(test ^ 1 << literal)).satisfiable():
            test ^= 1 << literal
    return test
