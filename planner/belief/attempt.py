"""One run of the search on one task, from its set-up to a plan or the reasons why there is none."""

from math import prod

from planner.belief.estimates.relaxation import Relaxation
from planner.belief.publishing import to_plan
from planner.belief.recording.recorder import Recorder
from planner.belief.search.context import Context, Counts
from planner.belief.search.dead_ends import DeadEnds
from planner.belief.search.solver import Solver
from planner.belief.trampoline import Work
from planner.belief.worlds.solved import Solved
from planner.belief.worlds.visible import VisibleWorld
from planner.belief.worlds.world import Node, World
from planner.engine import Reason
from planner.plan.plan import Plan
from planner.task.task import Task

_MOST_LISTED_OUTCOMES = 256
"""Up to this many outcomes of one action, listing states is faster than BDDs."""


def world_of(task: Task, megabytes: int) -> World:
    outcomes = (prod(len(source.outcomes) for source in action.sources) for action in task.actions)
    if not task.uncertain or (task.fully_observable and max(outcomes, default=1) <= _MOST_LISTED_OUTCOMES):
        return VisibleWorld(task)
    from planner.belief.worlds.hidden import HiddenWorld

    return HiddenWorld(task, megabytes)


class Attempt:
    def __init__(self, task: Task, megabytes: int, counts: Counts, recorder: Recorder | None = None) -> None:
        self._task, self._megabytes, self._counts, self._recorder = task, megabytes, counts, recorder
        self.solver: Solver | None = None
        self.root: Node | None = None

    def solve(self, allow_failure: bool) -> Work[None]:
        world = world_of(self._task, self._megabytes)
        yield None
        context = Context(world, Relaxation(world), Solved(world), DeadEnds(world), self._counts)
        if self._recorder:
            context.recorder = self._recorder
            self._recorder.begin(world)
        strict = Solver(context)
        self.solver = strict
        yield None
        self.root = yield strict.solve_start()
        if self.root is None and allow_failure:
            from planner.belief.search.salvage import Salvager, best_salvage

            if (root := (yield best_salvage(strict))) is None:
                self.solver = Salvager(strict)
                root = yield self.solver.solve_start()
            if any(node.operation is not world.failure for _, node in root.choices):
                self.root = root
                if self._recorder:
                    self._recorder.adopt(root)
            else:
                self.solver = strict

    def reasons(self) -> Work[tuple[Reason, ...]]:
        from planner.belief.search.explanation import explained

        assert self.solver and self.solver.blamed
        return explained(self.solver.context, self.solver.blamed)

    def plan(self) -> Plan:
        """The plan, or what there is of it."""
        if (solver := self.solver) is None:
            world = VisibleWorld(self._task)
            return to_plan(world.unplanned(), world)
        return to_plan(self.root or solver.draft(), solver.context.world)
