"""Estimates from plans in which nothing is undone: how far a belief is from a target, and what to try first."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from planner.belief.estimates.relaxed_task import LUCK, Derivation, RelaxedTask
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.solved import Watching
from planner.belief.worlds.world import Belief, Node, World
from planner.task.dependencies import made_by
from planner.task.masks import literals_in, mask_of, opposite

_RISK = 50
_MOST_CANDIDATES = 60


class Estimate(NamedTuple):
    cost: int
    steps: dict[Operation, int]
    """A relaxed plan, finishing one subgoal before the next. Each operation has the literals that it is there for."""
    lucky: int
    """The facts that it turns into knowledge by luck."""


class Relaxation:
    def __init__(self, world: World, hopeful: bool = False) -> None:
        self._world = world
        rules = RelaxedTask(world, hopeful)
        self._rules = rules.rules
        self._may, self._used = rules.may, rules.used_mask
        self.size = rules.size + len(rules.rules)
        """What the time for an estimate grows with."""
        self.goal = rules.goal
        self._users: list[list[int]] = [[] for _ in range(rules.size)]
        for number, rule in enumerate(self._rules):
            for fact in rule.needs:
                self._users[fact].append(number)
        self._makes = [[fact for fact in rule.makes if fact in rules.used] for rule in self._rules]
        self._counts = [len(rule.needs) for rule in self._rules]
        self._costs = [rule.cost for rule in self._rules]
        self._free = [number for number, count in enumerate(self._counts) if not count]
        self._makers: dict[int, list[int]] = {}
        self._indexed = 0
        """How many rules `_makers` covers."""
        self._distrusted: set[Operation] = set()
        self._cost: list[float] = []
        self._by: dict[int, int] = {}

    def facts(self, known: int, hoped: int = 0) -> int:
        """The facts of a belief. With `hoped`, only the states that agree with those literals count as possible."""
        possible = self._world.unsure & ~opposite(known | hoped)
        return (known | possible << self._may) & self._used

    def estimate(self, facts: int, target: Sequence[int], deferred: int = 0) -> Estimate | None:
        """None if the target is out of reach. The relaxed plan leaves out its `deferred` literals."""
        missing = set(target)
        for fact in self._spread(facts) if missing else ():
            missing.discard(fact)
            if not missing:
                break
        if missing:
            return None
        return self._relaxed_plan([fact for fact in target if not deferred >> fact & 1] if deferred else target)

    def forcing(self, facts: int, target: Sequence[int], deferred: int = 0) -> Estimate | None:
        """Luck never brings a blind literal. Where the relaxed plan counts on one, plan for the states that lack it."""
        estimate = self.estimate(facts, target, deferred)
        if estimate and (lucky := estimate.lucky & self._world.blind << self._may & facts):
            return self.estimate(facts ^ lucky, target, deferred) or estimate
        return estimate

    def nearest(self, belief: Belief, facts: int, solved: Watching) -> tuple[Sequence[int], Estimate | None]:
        """The facts that lead into the nearest solved node, or else the goal, and the estimate for them."""
        target: Sequence[int] = self.goal
        least, tries = inf, _MOST_CANDIDATES
        missing, reached, watched = set(self.goal), ~self._used, solved.watched
        waiting: dict[int, list[Node]] = {}
        for fact in self._spread(facts):
            cost = self._cost
            if cost[fact] >= least:
                break
            if fact in missing:
                missing.remove(fact)
                if not missing and (total := sum(cost[each] for each in self.goal)) < least:
                    target, least = self.goal, total
            if fact >= self._may or not tries:
                continue
            reached |= 1 << fact
            for node in (*watched.get(fact, ()), *waiting.pop(fact, ())):
                if lacking := node.need & ~(reached | facts):
                    waiting.setdefault(lacking.bit_length() - 1, []).append(node)
                    continue
                total = sum([cost[each] for each in literals_in(node.need & self._used & ~facts)])
                if tries and 0 < total < least:
                    if self._world.may_fit(belief, node):
                        target, least = literals_in(node.need & self._used), total
                    else:
                        tries -= 1
        return target, None if least == inf and missing else self._relaxed_plan(target)

    def trap(self) -> int:
        """Just after the goal was out of reach: literals of which a state needs one to have it in reach."""
        cost = self._cost
        todo = [next(fact for fact in self.goal if cost[fact] == inf)]
        chosen = set(todo)
        for fact in todo:
            for number in self._makers_of(fact):
                needs = self._rules[number].needs
                if chosen.isdisjoint(needs):
                    unreached = (need for need in needs if cost[need] == inf)
                    todo.append(min(unreached, key=self._reluctance))
                    chosen.add(todo[-1])
        trap, unsure = mask_of(todo), self._world.unsure
        return trap & (1 << self._may // 2) - 1 & ~unsure | trap >> self._may & unsure

    def distrust(self, operation: Operation, remedies: Sequence[int]) -> None:
        """The operation has led to a dead end. Relaxed plans now avoid it, unless they get a remedy first."""
        if operation in self._distrusted:
            return
        self._distrusted.add(operation)
        safe = self._new_fact()
        for number, rule in enumerate(self._rules):
            if rule.operation is operation:
                self._add_need(number, safe)
        self._add(Derivation((), (safe,), _RISK, None), [safe])
        for literal in remedies:
            if not self._spoils(literal, operation):
                self._add(Derivation((literal,), (safe,), 0, None), [safe])

    def _spoils(self, literal: int, operation: Operation) -> bool:
        """A guess at whether the literal and the operation's precondition exclude each other."""
        atoms = self._world.task.atoms
        written = {effect.atom for effect in operation.action.effects}
        moved = {atoms[need >> 1].predicate for need in operation.literals if need >> 1 in written}
        ways = (self._rules[number].operation for number in self._makers_of(literal))
        return (
            literal >> 1 in written
            or atoms[literal >> 1].predicate in moved
            or all(way and any(made_by(e) ^ 1 in operation.literals for e in way.action.effects) for way in ways)
        )

    def _makers_of(self, fact: int) -> Sequence[int]:
        """The numbers of the rules that make it. Many searches never ask, so they are indexed late."""
        for number in range(self._indexed, len(self._rules)):
            for made in self._makes[number]:
                self._makers.setdefault(made, []).append(number)
        self._indexed = len(self._rules)
        return self._makers.get(fact, ())

    def _reluctance(self, fact: int) -> float:
        """Of the facts that keep a rule from firing, a trap takes the least. Few makers keep the trap small."""
        return len(self._makers_of(fact))

    def _new_fact(self) -> int:
        self._users.append([])
        return len(self._users) - 1

    def _add_need(self, number: int, fact: int) -> None:
        rule = self._rules[number]
        self._rules[number] = rule._replace(needs=(*rule.needs, fact))
        self._users[fact].append(number)
        self._counts[number] += 1
        if not rule.needs:
            self._free.remove(number)

    def _add(self, rule: Derivation, makes: list[int]) -> None:
        number = len(self._rules)
        self._rules.append(rule)
        self._makes.append(makes)
        self._counts.append(len(rule.needs))
        self._costs.append(rule.cost)
        for users in [self._users[fact] for fact in rule.needs] or [self._free]:
            users.append(number)

    def _spread(self, facts: int) -> Iterator[int]:
        """Every fact in reach, cheapest first, where a rule costs the sum of what it needs."""
        users, makes, waiting, totals = self._users, self._makes, self._counts[:], self._costs[:]
        cost = self._cost = [inf] * len(users)
        by = self._by = {}
        layers = {0: literals_in(facts)}
        for fact in layers[0]:
            cost[fact] = 0
        for number in self._free:
            for fact in makes[number]:
                if totals[number] < cost[fact]:
                    cost[fact], by[fact] = totals[number], number
                    layers.setdefault(totals[number], []).append(fact)
        levels = sorted(layers)
        while levels:
            level = heappop(levels)
            for fact in layers[level]:
                if cost[fact] < level:
                    continue
                yield fact
                for number in users[fact]:
                    total = totals[number] = totals[number] + level
                    waiting[number] -= 1
                    if not waiting[number]:
                        for made in makes[number]:
                            if total < cost[made]:
                                cost[made], by[made] = total, number
                                if total in layers:
                                    layers[total].append(made)
                                else:
                                    layers[total] = [made]
                                    heappush(levels, total)

    def _relaxed_plan(self, target: Sequence[int]) -> Estimate:
        by, rules, cost = self._by, self._rules, self._cost
        steps: dict[Operation, int] = {}
        total, lucky, seen = 0, 0, set[int]()
        todo = [fact for fact in reversed(target) if fact in by]
        while todo:
            fact = todo.pop()
            if fact < 0:
                number = by[~fact]
                operation = rules[number].operation
                if operation not in steps:
                    total += self._costs[number]
                if operation:
                    steps[operation] = steps.get(operation, 0) | (~fact < self._may) << ~fact
                elif rules[number].cost == LUCK:
                    lucky |= 1 << rules[number].needs[0]
            elif fact not in seen:
                seen.add(fact)
                todo.append(~fact)
                needs = [need for need in rules[by[fact]].needs if need in by]
                # The hardest need comes first, since working for it would undo the easy ones.
                todo += sorted(needs, key=cost.__getitem__) if needs[1:] else needs
        return Estimate(total, steps, lucky)
