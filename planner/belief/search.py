"""The belief engine: a complete search over what the agent can come to believe."""

from math import prod

from planner.belief.conversion import to_plan
from planner.belief.dead_ends import DeadEnds
from planner.belief.explanation import explained
from planner.belief.ground import Counts, Ground
from planner.belief.relaxation import Relaxation
from planner.belief.solved import Solved
from planner.belief.solver import Solver
from planner.belief.visible import VisibleWorld
from planner.belief.work import Work, Worker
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
        self._worker = Worker(self._run())
        self._root: Node | None = None
        self._reasons: tuple[Reason, ...] = ()

    def step(self) -> Status:
        if self._worker.done:
            return Status.EXHAUSTED
        with node_limit("searching beliefs"):
            if self._worker.advance():
                return Status.SEARCHING
        return Status.FOUND if self._root else Status.EXHAUSTED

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
            "expanded": solver.ground.counts.expanded,
            "open": len(solver.forks) + (len(solver.router.search.frontier) if solver.router.search else 0),
            "solved": len(solver.ground.solved),
            "reused": solver.ground.counts.reused,
            "dead_ends": len(solver.ground.dead_ends),
        }

    def explain(self) -> tuple[Reason, ...]:
        return self._reasons

    def _run(self) -> Work[None]:
        world = world_of(self._task, self._options.memory_limit)
        yield None
        relaxation = Relaxation(world)
        ground = Ground(world, relaxation, Solved(world), DeadEnds(world), Counts())
        strict = self._solver = Solver(ground)
        self._root = yield strict.solve_start()
        if strict.blamed is None:
            return
        if self._options.allow_failure:
            from planner.belief.salvage import Salvager, best_salvage, saves_any

            if (root := (yield best_salvage(strict))) is None:
                self._solver = Salvager(strict)
                root = yield self._solver.solve_start()
            if saves_any(root, world):
                self._root = root
                return
            self._solver = strict
        self._reasons = yield explained(ground, strict.blamed)
