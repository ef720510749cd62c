"""Decision-rules that tell situations apart. The agent must know, in each of them, whether each rule matches."""

from collections.abc import Hashable, Sequence
from typing import TypeVar

from planner.belief.best.model.factors import both_ways
from planner.task.masks import literals_in, opposite

_Target = TypeVar("_Target", bound=Hashable)


def separating(knowns: Sequence[int]) -> list[int]:
    """A test for each, from splitting again and again on the atoms that all know. Inseparable ones get the same."""
    tests, todo = [0] * len(knowns), [list(range(len(knowns)))]
    for members in todo:
        settled, differing = -1, 0
        for member in members:
            settled &= both_ways(knowns[member])
            differing |= knowns[member] ^ knowns[members[0]]
        if telling := settled & differing:
            groups: dict[int, list[int]] = {}
            for member in members:
                tests[member] |= knowns[member] & telling
                groups.setdefault(knowns[member] & telling, []).append(member)
            todo += (group for group in groups.values() if group[1:])
    return tests


def short_rules(branches: Sequence[tuple[int, _Target]], preferred: int) -> list[tuple[int, _Target]]:
    """Few and short tests that send each branch, given by its known literals, to its target and to no other.

    They keep to the `preferred` literals where they can, and then to positive ones.
    """
    if len({target for _, target in branches}) == 1:
        return [(0, branches[0][1])]
    others = [(known, opposite(known), target) for known, target in branches]
    rules: list[tuple[int, _Target]] = []
    for test, (known, target) in zip(separating([known for known, _ in branches]), branches, strict=True):
        if any(earlier & known == earlier for earlier, _ in rules):
            continue
        for literal in sorted(literals_in(test), key=lambda literal: (preferred >> literal & 1, ~literal & 1)):
            wider = test ^ 1 << literal
            if all(wider & false or (other == target and wider & true == wider) for true, false, other in others):
                test = wider
        rules = [rule for rule in rules if rule[0] & test != test] + [(test, target)]
    return rules
