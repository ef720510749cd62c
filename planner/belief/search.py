"""The belief engine: a complete search over what the agent can come to believe."""

from math import prod
from typing import Any

from planner.belief.conversion import to_plan
from planner.belief.dead_ends import DeadEnds
from planner.belief.paths import Ground
from planner.belief.relaxation import Relaxation
from planner.belief.solved import Solved
from planner.belief.solver import Solver, Work
from planner.belief.visible import VisibleWorld
from planner.belief.world import Node, World
from planner.engine import Options, Reason, Status
from planner.plan.plan import Plan
from planner.task.bdd import node_limit
from planner.task.task import Task

_MOST_LISTED_OUTCOMES = 256


def world_of(task: Task, megabytes: int) -> World:
    outcomes = (prod(len(source.outcomes) for source in action.sources) for action in task.actions)
    if not task.uncertain or (task.fully_observable and max(outcomes, default=1) <= _MOST_LISTED_OUTCOMES):
        return VisibleWorld(task)
    from planner.belief.hidden import HiddenWorld

    return HiddenWorld(task, megabytes)


class BeliefEngine:
    name = "belief"

    def __init__(self, task: Task, options: Options) -> None:
        self._task, self._options = task, options
        self._solver: Solver | None = None
        self._stack: list[Work[Any]] = [self._run()]
        self._result: Any = None
        self._root: Node | None = None
        self._reasons: tuple[Reason, ...] = ()

    def step(self) -> Status:
        stack = self._stack
        if not stack:
            return Status.EXHAUSTED
        with node_limit("searching beliefs"):
            result, self._result = self._result, None
            try:
                if more := stack[-1].send(result):
                    stack.append(more)
            except StopIteration as done:
                stack.pop()
                self._result = done.value
        return Status.SEARCHING if stack else Status.FOUND if self._root else Status.EXHAUSTED

    def plan(self) -> Plan:
        assert self._root and self._solver
        return to_plan(self._root, self._solver.ground.world)

    def current(self) -> Plan:
        if self._solver is None:
            world: World = VisibleWorld(self._task)
            return to_plan(world.unplanned(), world)
        return to_plan(self._root or self._solver.draft(), self._solver.ground.world)

    def best(self) -> Plan:
        if self._solver and self._solver.fullest and not self._solver.forks and not self._root:
            return to_plan(self._solver.fullest, self._solver.ground.world)
        return self.current()

    def figures(self) -> dict[str, float]:
        if (solver := self._solver) is None:
            return dict.fromkeys(("expanded", "open", "solved", "reused", "dead_ends"), 0)
        return {
            "expanded": solver.ground.expanded,
            "open": len(solver.forks) + (len(solver.search.frontier) if solver.search else 0),
            "solved": len(solver.ground.solved),
            "reused": solver.reused,
            "dead_ends": len(solver.ground.dead_ends),
        }

    def explain(self) -> tuple[Reason, ...]:
        return self._reasons

    def _run(self) -> Work[None]:
        world = world_of(self._task, self._options.memory_limit)
        yield None
        relaxation = Relaxation(world)
        self._solver = Solver(Ground(world, relaxation, Solved(world), DeadEnds(world, relaxation)))
        self._root = yield self._solver.solve_start()
