"""A plan of ours as one of Unified Planning, whose branches are named by what an action observes."""

from collections.abc import Callable, Hashable, Iterator
from itertools import product

from unified_planning.plans import ContingentPlanNode

from planner.deployment.flow import flow_of
from planner.deployment.tracking import Tracker
from planner.language.model import EffectKind
from planner.plan.plan import Plan, Step
from planner.task.literals import parse_literal
from planner.task.task import Task
from planner.unified.translation import Translation


class Branching:
    """Where each decision tests just what the step before it has seen, branches rejoin as they do in the plan.

    Otherwise a decision may rest on what was seen earlier, so a step has a node for each belief that reaches it.
    """

    def __init__(self, plan: Plan, task: Task, translation: Translation, tick: Callable[[], object]) -> None:
        self._task, self._translation, self._tick = task, translation, tick
        self._states = flow_of(plan)
        self._nodes: dict[Hashable, ContingentPlanNode] = {}
        self._todo: list[tuple[ContingentPlanNode, int, Tracker | None]] = []

    def root(self) -> ContingentPlanNode | None:
        local = not self._states[0].tests and all(self._is_local(number) for number in range(len(self._states)))
        root = self._node(0, {}, None if local else Tracker(self._task))
        while self._todo:
            node, number, before = self._todo.pop()
            self._tick()
            state = self._states[number]
            for seen, tracker in self._observations(state.step, before):
                if child := self._node(state.exits[0], {str(self._task.atoms[n]): v for n, v in seen.items()}, tracker):
                    node.add_child(
                        dict(self._translation.observation(self._task.atoms[n], v) for n, v in seen.items()), child
                    )
        return root

    def _observed(self, step: Step) -> list[int]:
        action = self._task.action(step.action)
        return [effect.atom for effect in (action.effects if action else ()) if effect.kind is EffectKind.OBSERVE]

    def _is_local(self, number: int) -> bool:
        state = self._states[number]
        seen = {str(self._task.atoms[atom]) for atom in self._observed(state.step)}
        following = (self._states[target].step for target in state.exits)
        return all(parse_literal(test)[0] in seen for step in following for rule in step.rules for test in rule.tests)

    def _observations(self, step: Step, before: Tracker | None) -> Iterator[tuple[dict[int, bool], Tracker | None]]:
        atoms = self._observed(step)
        for values in product((True, False), repeat=len(atoms)):
            seen, tracker = dict(zip(atoms, values, strict=True)), before.after(step) if before else None
            if not tracker or tracker.learn({str(self._task.atoms[atom]): value for atom, value in seen.items()}):
                yield seen, tracker

    def _node(self, number: int, seen: dict[str, bool], tracker: Tracker | None) -> ContingentPlanNode | None:
        """None at the goal, and after an observation that cannot be made."""

        def matches(tests: tuple[str, ...]) -> bool | None:
            return tracker.matches(tests) if tracker else all(seen[a] == v for a, v in map(parse_literal, tests))

        while (state := self._states[number]).tests:
            targets = (
                target for rule, target in zip(state.step.rules, state.exits, strict=True) if matches(rule.tests)
            )
            if (number := next(targets, -1)) < 0:
                return None
        if state.step.kind != "action":
            return None
        if (key := (number, tracker.belief if tracker else None)) not in self._nodes:
            self._nodes[key] = ContingentPlanNode(self._translation.action(state.step.action))
            self._todo.append((self._nodes[key], number, tracker))
        return self._nodes[key]
