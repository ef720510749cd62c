"""The belief engine for plans with loops."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from planner.belief.attempt import world_of
from planner.belief.cyclic.context import Context
from planner.belief.cyclic.finishing import draft_of, nodes_of
from planner.belief.cyclic.lean import lean_task
from planner.belief.cyclic.regression import StateRegression
from planner.belief.cyclic.solver import Solver
from planner.belief.estimates.agenda import Agenda
from planner.belief.estimates.safe_relaxation import SafeRelaxation
from planner.belief.publishing import to_plan
from planner.belief.recording.recorder import Recorder
from planner.belief.search.context import Counts
from planner.belief.search.dead_ends import DeadEnds
from planner.belief.worlds.solved import Solved
from planner.belief.worlds.visible import VisibleWorld
from planner.belief.worlds.world import Belief, Node, World
from planner.engine import Options, Reason, Status
from planner.language.model import EffectKind
from planner.plan.plan import Plan
from planner.task.bdd import node_limit
from planner.task.conditions import TRUE
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.belief.worlds.hidden import HiddenWorld

# The pieces of work are mostly far smaller than a step may be, and each step costs its driver something.
_PIECES_A_STEP = 16
# The beliefs that the lean task gets, and earns with each step that it plans. All are lost if it has no plan.
_LEAN_AT_FIRST, _LEAN_EARNED = 2000, 20

_Attempt = Generator[Status | None, None, Node | Belief]


class CyclicEngine:
    """Finds one plan, which never gives up."""

    name = "belief"

    def __init__(self, task: Task, options: Options, record: bool = False) -> None:
        self._task, self._options = task, options
        self.recorder = Recorder() if record else None
        self.proved = task.fully_observable or not _observes_conditionally(task)
        """Whether exhaustion with no plan proves that there is none."""
        self.world: World | None = None
        self.root: Node | None = None
        """After FOUND, the plan as nodes of `world`."""
        self._counts = Counts()
        self._context: Context | None = None
        self._solver: Solver | None = None
        self._plan: Plan | None = None
        self._reasons: tuple[Reason, ...] = ()
        self._work = self._search()

    def step(self) -> Status:
        expanded = self._counts.expanded
        with node_limit("searching beliefs"):
            for _ in range(_PIECES_A_STEP):
                if status := next(self._work, Status.EXHAUSTED):
                    return status
                if self._counts.expanded != expanded:
                    break
        return Status.SEARCHING

    def plan(self) -> Plan:
        assert self.root and self.world
        self._plan = self._plan or to_plan(self.root, self.world)
        return self._plan

    def current(self) -> Plan:
        if self.root:
            return self.plan()
        world = self.world or VisibleWorld(self._task)
        return to_plan(draft_of(self._solver.controller.root, world) if self._solver else world.unplanned(), world)

    def best(self) -> Plan:
        return self.current()

    def figures(self) -> dict[str, float]:
        solver = self._solver
        return {
            "expanded": self._counts.expanded,
            "open": len(solver.controller.open) + (solver.search.waiting if solver.search else 0) if solver else 0,
            "solved": len(solver.controller.vertices) if solver else 0,
            "reused": self._counts.reused,
            "dead_ends": len(self._context.dead_ends) if self._context else 0,
        }

    def explain(self) -> tuple[Reason, ...]:
        return self._reasons

    def _search(self) -> Iterator[Status | None]:
        found = None
        if lean := lean_task(self._task):
            found = yield from self._briefly(self._attempt(lean))
        if not isinstance(found, Node):
            found = yield from self._attempt(self._task)
        if isinstance(found, Belief):
            self._reasons = yield from self._explained(found)
            return
        self.root = found
        if self.recorder:
            self.recorder.adopt(found)
        yield Status.FOUND

    def _explained(self, dead: Belief) -> Generator[None, None, tuple[Reason, ...]]:
        from planner.belief.cyclic.explanation import explained

        assert self._context
        context = replace(self._context, recorder=None)
        if isinstance(context.world, VisibleWorld):
            return explained(context, dead, lambda _: iter(()), self.proved)
        from planner.belief.cyclic.turns import Turns

        turns = Turns(context, cast("HiddenWorld", context.world), Solved(context.world))
        return explained(context, dead, turns.judge, self.proved)

    def _briefly(self, attempt: _Attempt) -> Generator[Status | None, None, Node | Belief | None]:
        while self._counts.expanded < _LEAN_AT_FIRST + _LEAN_EARNED * self.figures()["solved"]:
            try:
                yield next(attempt)
            except StopIteration as end:
                found: Node | Belief = end.value
                return found
        return None

    def _attempt(self, task: Task) -> _Attempt:
        """The plan, or a dead end that the start step can lead to."""
        world = self.world = world_of(task, self._options.memory_limit)
        self._solver = None
        yield Status.SEARCHING
        context = self._context = Context(world, SafeRelaxation(world), DeadEnds(world), self._counts, self.recorder)
        if self.recorder:
            self.recorder.begin(world)
        yield Status.SEARCHING
        context.agenda = Agenda(world)
        if not isinstance(world, VisibleWorld):
            return (yield from self._search_by_looking(context, cast("HiddenWorld", world)))
        solver = self._solver = Solver(context, StateRegression(world))
        return (yield from solver.solve()) or nodes_of(solver.controller.root)

    def _search_by_looking(self, context: Context, world: "HiddenWorld") -> Generator[None, None, Node | Belief]:
        """First takes a way out of a belief for one in all its worlds, which is far cheaper and mostly true."""
        from planner.belief.cyclic.belief_regression import BeliefRegression
        from planner.belief.cyclic.turns import Turns
        from planner.belief.cyclic.way_out import safe_states

        solver = self._solver = Solver(context, BeliefRegression(world))
        if dead := (yield from solver.solve()):
            return dead
        root = solver.controller.root
        nodes_of(root)
        safe = yield from safe_states(world, root)
        if safe.pop(root) == world.before_start.states:
            return root
        solved = Solved(world)
        for vertex, states in safe.items():
            if not vertex.witness.views:
                vertex.states = states
                solved.offer(vertex)
        return (yield from Turns(context, world, solved).solve(world.all_branches(world.before_start, world.start)))


def _observes_conditionally(task: Task) -> bool:
    """Then the agent can know more than a decision-rule can test."""
    effects = (effect for action in (task.start, *task.actions) for effect in action.effects)
    return any(effect.kind is EffectKind.OBSERVE and effect.condition is not TRUE for effect in effects)
