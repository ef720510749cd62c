"""Proves a plan state by state, where the agent always knows the state. It is the quick way, and refutes nothing.

It lists every situation (a node and the live atoms there) that the plan can reach, and checks each. Where it meets a
fault, or there are too many, the sweep over sets of states has the last word.
"""

from collections.abc import Callable
from typing import NamedTuple

from planner.execution.control import Node
from planner.execution.explicit import Budget, ExplicitPlan, OverBudget, bits_of
from planner.execution.program import Program

# Moves tried for each node, and for any plan. About here, sets of states become the cheaper way.
_MOVES_PER_NODE = 60
_MOVES = 10_000


class Proof(NamedTuple):
    reached: list[Node]
    contingencies: int
    """0 if the plan loops."""


def proof_by_enumeration(program: Program, nodes: list[Node], tick: Callable[[], None]) -> Proof | None:
    """None says nothing of the plan."""
    task = program.task
    certain = not task.start.sources and not any(action.sources for action in program.actions.values())
    if task.constrained or not (task.fully_observable or certain):
        return None
    try:
        return _Enumeration(program, nodes, Budget(_MOVES + _MOVES_PER_NODE * len(nodes), tick)).proof()
    except OverBudget:
        return None


class _Enumeration:
    def __init__(self, program: Program, nodes: list[Node], budget: Budget) -> None:
        self._program = program
        self._nodes = nodes
        self._budget = budget
        self._plan = ExplicitPlan(program, nodes, proving=True, budget=budget)
        self._numbers: dict[Node, dict[int, int]] = {node: {} for node in nodes}
        self._situations: list[tuple[Node, int]] = []
        self._onward: list[tuple[int, list[int]]] = []
        """For each situation, where its first step and first matching rule lead, and in how many ways to each."""

    def proof(self) -> Proof | None:
        task, root = self._program.task, self._nodes[0]
        start, facts = self._plan.performance(task.start, self._plan.live[root]), bits_of(task.facts)
        first = [self._number(root, result.after(facts)[0]) for result in start.results]
        if not all(self._expand(node, state) for node, state in self._situations):
            return None
        reached = [node for node in self._nodes if self._numbers[node]]
        if self._program.plan.loops:
            return Proof(reached, 0) if self._always_ends() else None
        counts = [1] * len(self._situations)
        for number in (number for node in reversed(reached) for number in self._numbers[node].values()):
            ways, targets = self._onward[number]
            if targets:
                counts[number] = ways * sum(counts[target] for target in targets)
        return Proof(reached, start.ways * sum(counts[number] for number in first))

    def _number(self, node: Node, state: int) -> int:
        state &= self._plan.live[node]
        number = self._numbers[node].setdefault(state, len(self._situations))
        if number == len(self._situations):
            self._situations.append((node, state))
        return number

    def _expand(self, node: Node, state: int) -> bool:
        """Whether all is well in this situation."""
        plan, moves = self._plan, []
        for number, targets in node.moves.items():
            if action := self._program.actions.get(number):
                if not plan.preconditions[action].passes(state, {}):
                    return False
                performance = plan.performance(action, plan.live[targets[0]])
                self._budget.spend(len(performance.results))
                after = [self._number(targets[0], result.after(state)[0]) for result in performance.results]
                moves.append((performance.ways, after))
            elif number in plan.rules:
                self._budget.spend(1)
                rules = zip(plan.rules[number], targets, strict=True)
                after = [self._number(target, state) for rule, target in rules if rule.passes(state, {})]
                if not after:
                    return False
                moves.append((1, after[:1]))
            elif self._program.steps[number].kind == "action":
                return False
            else:
                moves.append((1, [self._number(targets[0], state)]))
        self._onward.append(moves[0] if moves else (1, []))
        return not node.at_goal or plan.goal.passes(state, {})

    def _always_ends(self) -> bool:
        before: list[list[int]] = [[] for _ in self._situations]
        for number, (_, targets) in enumerate(self._onward):
            for target in targets:
                before[target].append(number)
        ending = [number for number, (_, targets) in enumerate(self._onward) if not targets]
        seen = set(ending)
        for number in ending:
            for earlier in before[number]:
                if earlier not in seen:
                    seen.add(earlier)
                    ending.append(earlier)
        return len(ending) == len(self._situations)
