"""LM-cut (Helmert and Domshlak, 2009): a cost that every run to the goal must pay, whatever its outcomes.

Nothing is ever undone, and each source may have any outcome. A landmark is a set of operations of which every such run
performs one. The landmarks share out the operations' costs, so their own costs add up to a bound. Those of a situation
still hold after any operation outside them (Pommerening and Helmert, 2013), which saves most of the work.
"""

from collections.abc import Iterable
from heapq import heappop, heappush
from math import inf, prod
from typing import NamedTuple

from planner.belief.best.effort import Pausing
from planner.belief.best.model.process import Process
from planner.belief.worlds.operations import Operation
from planner.language.model import EffectKind
from planner.task.conditions import FALSE, AnyOf, Condition, Outcome, conjuncts
from planner.task.dependencies import made_by, settled
from planner.task.masks import literals_in, mask_of
from planner.task.task import Action


class Landmark(NamedTuple):
    cost: float
    operations: frozenset[int]


class Cuts(NamedTuple):
    landmarks: tuple[Landmark, ...]
    relevant: int
    """The atoms that the goal reads, or some operation that is still in reach."""

    @property
    def cost(self) -> float:
        return sum([landmark.cost for landmark in self.landmarks])


class LandmarkCut:
    def __init__(self, process: Process) -> None:
        self._process = process
        self._numbers = {operation: number for number, operation in enumerate(process.operations)}
        self._costs = [_least_cost(operation.action) for operation in process.operations] + [0.0]
        self._free = len(self._numbers)
        self._always = 2 * len(process.world.task.atoms)
        self._goal, self._size = self._always + 1, self._always + 2
        self._disjunctions: dict[Condition, int] = {}
        self._needs: list[list[int]] = []
        self._makes: list[list[int]] = []
        self._owners: list[int] = []
        self._users: list[list[int]] = []
        self._makers: list[list[int]] = []
        self._rules_of: list[list[int]] = [[] for _ in self._costs]
        self._used = 0

    def prepare(self) -> Pausing[None]:
        self._add(self._facts(self._process.world.task.goal), [self._goal], self._free)
        for operation, number in self._numbers.items():
            needs = self._facts(operation.action.precondition)
            # The first rule of an operation has only its precondition, and so tells whether it is in reach.
            made: dict[tuple[int, ...], list[int]] = {(): []}
            for effect in operation.action.effects:
                if effect.kind is not EffectKind.OBSERVE:
                    made.setdefault(tuple(self._facts(effect.condition)), []).append(made_by(effect))
            for more, literals in made.items():
                self._add([*needs, *more], literals, number)
            if self._process.effort.tires(10 + 3 * len(operation.action.effects)):
                yield
        used = {fact for needs in self._needs for fact in needs} | {self._goal}
        self._used = mask_of(fact for fact in used if fact < self._always)
        self._makes = [[fact for fact in makes if fact in used] for makes in self._makes]
        self._users, self._makers = [[] for _ in range(self._size)], [[] for _ in range(self._size)]
        for rule, (needs, makes) in enumerate(zip(self._needs, self._makes, strict=True)):
            for fact in needs:
                self._users[fact].append(rule)
            for fact in makes:
                self._makers[fact].append(rule)

    def after(self, landmarks: Iterable[Landmark], operation: Operation) -> tuple[Landmark, ...]:
        number = self._numbers.get(operation)
        return tuple([landmark for landmark in landmarks if number not in landmark.operations])

    def cuts(self, possible: int, given: tuple[Landmark, ...], relevance: bool = False) -> Pausing[Cuts | None]:
        """From the literals that may hold, with landmarks that are already known. None if the goal is out of reach."""
        effort, left, landmarks = self._process.effort, self._costs[:], list(given)
        for cost, operations in given:
            for number in operations:
                left[number] -= cost
        distance, dearest = self._spread(possible, left)
        if effort.tires(20 + (len(self._needs) - dearest.count(-1)) * 3 // 2):
            yield
        if distance[self._goal] == inf:
            return None
        while distance[self._goal] > self._process.least_cost:
            operations = self._cut(left, dearest)
            landmarks.append(Landmark(cost := min([left[number] for number in operations]), operations))
            for number in operations:
                left[number] -= cost
            if effort.tires(15 + 3 * len(operations) + self._lower(operations, left, distance, dearest)):
                yield
        return Cuts(tuple(landmarks), self._relevant(dearest) if relevance else -1)

    def _add(self, needs: list[int], makes: list[int], owner: int) -> None:
        self._rules_of[owner].append(len(self._needs))
        self._needs.append(list(dict.fromkeys(needs)) or [self._always])
        self._makes.append(makes)
        self._owners.append(owner)

    def _facts(self, condition: Condition) -> list[int]:
        facts = []
        for part in conjuncts(condition):
            if isinstance(part, int):
                facts.append(part)
            elif isinstance(part, AnyOf):
                if part not in self._disjunctions:
                    self._disjunctions[part], self._size = self._size, self._size + 1
                    for way in part.parts:
                        self._add(self._facts(way), [self._disjunctions[part]], self._free)
                facts.append(self._disjunctions[part])
        return facts

    def _spread(self, possible: int, left: list[float]) -> tuple[list[float], list[int]]:
        """h-max: each fact's distance, and each rule's dearest need, or -1 if the rule is out of reach."""
        users, makes, owners = self._users, self._makes, self._owners
        distance, dearest, waiting = [inf] * self._size, [-1] * len(makes), list(map(len, self._needs))
        queue = [(0.0, fact) for fact in (*literals_in(possible & self._used), self._always)]
        for _, fact in queue:
            distance[fact] = 0.0
        while queue:
            far, fact = heappop(queue)
            if far > distance[fact]:
                continue
            for rule in users[fact]:
                waiting[rule] -= 1
                if not waiting[rule]:
                    dearest[rule] = fact
                    further = far + left[owners[rule]]
                    for made in makes[rule]:
                        if further < distance[made]:
                            distance[made] = further
                            heappush(queue, (further, made))
        return distance, dearest

    def _cut(self, left: list[float], dearest: list[int]) -> frozenset[int]:
        """The operations that enter the facts from which the goal is free."""
        zone, todo, entering = {self._goal}, [self._goal], []
        for fact in todo:
            for rule in self._makers[fact]:
                if (need := dearest[rule]) >= 0 and need not in zone:
                    if left[self._owners[rule]] > 0:
                        entering.append(rule)
                    else:
                        zone.add(need)
                        todo.append(need)
        return frozenset([self._owners[rule] for rule in entering if dearest[rule] not in zone])

    def _lower(self, cheaper: Iterable[int], left: list[float], distance: list[float], dearest: list[int]) -> int:
        """Brings h-max up to date, and returns the work done."""
        makes, owners, needs, work = self._makes, self._owners, self._needs, 0
        queue: list[tuple[float, int]] = []
        rules = [rule for number in cheaper for rule in self._rules_of[number] if dearest[rule] >= 0]
        while True:
            work += 1 + len(rules)
            for rule in rules:
                need = dearest[rule] = max(needs[rule], key=distance.__getitem__)
                further = distance[need] + max(left[owners[rule]], 0.0)
                for made in makes[rule]:
                    if further < distance[made]:
                        distance[made] = further
                        heappush(queue, (further, made))
            if not queue:
                return 2 * work
            far, fact = heappop(queue)
            rules = [rule for rule in self._users[fact] if dearest[rule] == fact] if far == distance[fact] else []

    def _relevant(self, dearest: list[int]) -> int:
        footprint = self._process.footprint
        atoms = footprint(self._process.world.goal).reads
        for operation, number in self._numbers.items():
            if dearest[self._rules_of[number][0]] >= 0:
                atoms |= footprint(operation).reads
        self._process.effort.spent += len(self._numbers) // 4
        return atoms


def _least_cost(action: Action) -> float:
    """The mean cost of each performance that changes something. An action that mostly does nothing must be repeated."""
    cost = action.cost + sum(
        extra * prod(action.sources[part.source].weights[part.outcome] for part in parts if isinstance(part, Outcome))
        for parts, extra in ((set(conjuncts(condition)), extra) for condition, extra in action.extra_costs)
        if all(isinstance(part, Outcome) for part in parts)
    )
    return cost / min((_chance_of_change(action, number) for number in range(len(action.sources))), default=1.0)


def _chance_of_change(action: Action, source: int) -> float:
    def changes(outcome: int) -> bool:
        def answer(leaf: Condition) -> bool | None:
            return leaf.outcome == outcome if isinstance(leaf, Outcome) and leaf.source == source else None

        changing = (effect for effect in action.effects if effect.kind is not EffectKind.OBSERVE)
        return any(settled(effect.condition, answer) is not FALSE for effect in changing)

    return sum(weight for outcome, weight in enumerate(action.sources[source].weights) if changes(outcome)) or 1.0
