"""Writes a valid plan's chance and costs into it, and those of its steps and rules."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import isfinite
from typing import TYPE_CHECKING

from planner.execution.control import Node, loops_in, machine_graph, predecessors
from planner.execution.explicit import Budget, OverBudget
from planner.execution.figures.chain import Chain
from planner.execution.figures.markov import Solution, chances_of_reaching
from planner.execution.program import Program
from planner.plan.measures import MEASURES, unmeasured
from planner.plan.plan import Plan, Step

if TYPE_CHECKING:
    from planner.execution.states import States


# A unit of work takes some 10 microseconds. More would give figures to more plans, and keep the others waiting longer.
_UNITS = 40_000
_UNITS_PER_NODE = 20


def appraised(program: Program, states: "Callable[[], States]", tick: Callable[[], None]) -> Plan:
    """Figures that the plan had before are replaced, or dropped if they cannot be computed."""
    plan, nodes = program.plan, machine_graph(program)
    figures = {name: value for name, value in plan.figures.items() if name not in MEASURES}
    if not plan.count("failure"):
        figures["chance"] = 1.0
    try:
        appraisal = _Appraisal(program, nodes, states, Budget(_UNITS + _UNITS_PER_NODE * len(nodes), tick))
    except (OverBudget, ZeroDivisionError):
        return replace(plan, figures=figures, steps=tuple(map(unmeasured, plan.steps)))
    return replace(plan, figures=appraisal.figures() | figures, steps=tuple(map(appraisal.step, plan.steps)))


def _tidy(number: float) -> float | None:
    """Without the last digits, which are rounding. None if a float cannot hold it."""
    return float(f"{number:.12g}") if isfinite(number) else None


class _Appraisal:
    def __init__(self, program: Program, nodes: list[Node], states: "Callable[[], States]", budget: Budget) -> None:
        self._plan = program.plan
        self._goals = dict.fromkeys(node.step for node in nodes if node.at_goal)
        self._chain = chain = Chain(program, nodes, states, budget)
        self._solution = Solution(chain.rows, budget)
        self._visits = self._solution.visits()
        self._to_come = self._solution.totals(chain.costs)
        self._chances = {step: sum(self._visits[n] for n in some) for step, some in chain.performed.items()}
        """Of being performed at all. For a step that cannot be repeated, that is how often it is performed."""
        if self._plan.loops:
            self._correct_for_repeats(nodes, budget)

    def figures(self) -> dict[str, float]:
        chance = sum(self._chances.get(step, 0.0) for step in self._goals)
        worst = None if self._plan.loops else _tidy(self._worst_cost())
        values = (_tidy(chance), _tidy(self._to_come[0]), worst)
        return {name: value for name, value in zip(MEASURES, values, strict=True) if value is not None}

    def step(self, step: Step) -> Step:
        chain, visits = self._chain, self._visits
        if step.kind == "start":
            return replace(step, chance=1.0, cost_to_come=_tidy(self._to_come[0]))
        situations = chain.performed.get(step.id, [])
        if not (total := sum(visits[n] for n in situations)):
            return replace(unmeasured(step), chance=0.0)
        rules = step.rules
        if rules and not step.take_all:
            shares = [0.0] * len(rules)
            for number in situations:
                shares[chain.fired[number]] += visits[number] / total
            rules = tuple(replace(rule, share=_tidy(share)) for rule, share in zip(rules, shares, strict=True))
        chance = _tidy(self._chances[step.id]) if step.id in self._chances else None
        to_come = _tidy(sum(visits[n] / total * self._to_come[n] for n in situations))
        return replace(step, chance=chance, cost_to_come=to_come, rules=rules)

    def _worst_cost(self) -> float:
        chain, worst = self._chain, [0.0] * len(self._chain.rows)
        for number in self._solution.backwards():
            if dearest := chain.dearest.get(number):
                worst[number] = max(cost + worst[target] for target, cost in dearest.items())
            else:
                worst[number] = chain.costs[number] + max(map(worst.__getitem__, chain.rows[number]))
        return worst[0]

    def _correct_for_repeats(self, nodes: list[Node], budget: Budget) -> None:
        performed, earlier = self._chain.performed, predecessors(nodes)
        places = Counter(node.step for node in nodes)
        # A step that always follows another, and no other, has its chance.
        leaders: dict[str, str] = {}
        looping = {node for loop in loops_in(nodes) for node in loop}
        for node in (n for n in nodes if n.step in performed and n.moves and (n in looping or places[n.step] > 1)):
            before = earlier[node][0] if earlier[node] else node
            alone = len(earlier[node]) == len(before.targets) == places[node.step] == places[before.step] == 1
            leaders[node.step] = leaders.get(before.step, node.step) if alone and node is not nodes[0] else node.step
            self._chances.pop(node.step, None)
        first = list(dict.fromkeys(leaders.values()))
        with suppress(OverBudget, ZeroDivisionError):
            chances = chances_of_reaching(self._chain.rows, [performed[step] for step in first], budget)
            by_leader = dict(zip(first, chances, strict=True))
            self._chances |= {step: by_leader[leader] for step, leader in leaders.items()}
