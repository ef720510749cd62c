"""A plan's partial order, closed transitively, as bit sets."""

from collections.abc import Iterator
from functools import cached_property
from heapq import heapify, heappop, heappush

from planner.plan.plan import Plan


class CyclicOrder(ValueError):
    pass


def members(bits: int) -> Iterator[int]:
    """The numbers in a bit set, lowest first."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Order:
    """Bit `i` stands for the step `sequence[i]`. The sequence keeps the plan's own order of steps where it can."""

    def __init__(self, plan: Plan) -> None:
        place = {step.id: number for number, step in enumerate(plan.steps)}
        later: list[list[int]] = [[] for _ in plan.steps]
        waiting = [0] * len(plan.steps)
        for before, after in plan.order:
            later[place[before]].append(place[after])
            waiting[place[after]] += 1
        ready = [number for number, count in enumerate(waiting) if not count]
        heapify(ready)
        self.sequence: list[str] = []
        while ready:
            number = heappop(ready)
            self.sequence.append(plan.steps[number].id)
            for other in later[number]:
                waiting[other] -= 1
                if not waiting[other]:
                    heappush(ready, other)
        if len(self.sequence) < len(plan.steps):
            raise CyclicOrder("the ordering has a cycle")
        self.index = {name: number for number, name in enumerate(self.sequence)}
        self._later = [sorted({self.index[plan.steps[n].id] for n in later[place[name]]}) for name in self.sequence]

    @cached_property
    def ancestors(self) -> list[int]:
        closure = [0] * len(self.sequence)
        for number, others in enumerate(self._later):
            with_self = closure[number] | 1 << number
            for other in others:
                closure[other] |= with_self
        return closure

    @cached_property
    def descendants(self) -> list[int]:
        closure = [0] * len(self.sequence)
        for number in reversed(range(len(closure))):
            for other in self._later[number]:
                closure[number] |= closure[other] | 1 << other
        return closure

    def before(self, first: str, second: str) -> bool:
        return bool(self.ancestors[self.index[second]] >> self.index[first] & 1)

    def reduced(self) -> list[tuple[str, str]]:
        """The fewest pairs with the same closure."""
        pairs = []
        for number, others in enumerate(self._later):
            implied = 0
            for other in others:
                if not implied >> other & 1:
                    pairs.append((self.sequence[number], self.sequence[other]))
                    implied |= self.descendants[other]
        return pairs
