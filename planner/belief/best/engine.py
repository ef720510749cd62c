"""Improves a plan until it is proved best. Three searches take turns, and share the best plan so far.

One is guided by bounds, and ends with a proof. One overstates the bounds, to find a good plan of a different shape
sooner. One works around the plan in hand, and is the only one that gets anywhere on a large task.
"""

from collections.abc import Iterator

from planner.belief.attempt import world_of
from planner.belief.best.effort import MILLISECOND, SECOND, Effort, Pausing
from planner.belief.best.improving.local_search import LocalSearch, visits_of
from planner.belief.best.incumbent import Incumbent
from planner.belief.best.model.factors import Unweighable
from planner.belief.best.model.process import Process
from planner.belief.best.policies.controllers import controller_of
from planner.belief.best.proving.a_star import AStar
from planner.belief.best.proving.bounds import Bounds
from planner.belief.best.proving.lao_star import LaoStar
from planner.belief.best.proving.search import BoundedSearch, Obstacle
from planner.belief.best.values import FAILURE, SUCCESS, Value, likelier
from planner.belief.publishing import to_plan
from planner.belief.recording.recorder import Recorder
from planner.belief.worlds.visible import VisibleWorld
from planner.belief.worlds.world import Node
from planner.engine import Options, Reason, Status
from planner.plan.plan import Plan
from planner.task.bdd import node_limit
from planner.task.task import Task

_WEIGHTS = (3.0, 2.0, 1.5, 1.2)
_HEAD_START = 100 * MILLISECOND
"""Of the search for a proof. Most small tasks need nothing else."""
_NEAR, _HANDICAP = 0.7, 4
"""While the bound is below this share of the cost, a proof is far off, and local search gets so many turns to one."""
_SALVAGE = 2 * SECOND
"""Without `best`, the search ends once it has a plan and has done so much."""
_BETWEEN_PLANS, _A_STEP = 100 * MILLISECOND, 2 * MILLISECOND
"""Each plan is converted and verified, which should take a small share of the time."""
_BYTES_A_SITUATION = 7000
"""With its edges, and with room for the other searches and for the verifier."""
_NOTICEABLE = 1e-6
"""A smaller share of the cost is neither worth another plan, nor stands in the way of a proof."""


class BestEngine:
    name = "belief"

    def __init__(self, task: Task, options: Options, first: Plan | None, record: bool = False) -> None:
        """`first` is a verified plan. Each FOUND is better than it, and than those before."""
        self._task, self._options, self._plan = task, options, first
        self.recorder = Recorder() if record else None
        self.proved = False
        """After EXHAUSTED: the latest plan, which may be `first`, is best. If there is none, no plan exists."""
        self._effort = Effort()
        self._room = (options.memory_limit << 20) // (_BYTES_A_SITUATION + 2 * len(task.atoms))
        self._process: Process | None = None
        self._proof: BoundedSearch | None = None
        self._obstacle: Obstacle | None = None
        self._announced: Value | None = FAILURE
        """None while the value of `first` is unknown."""
        self._unpublished: Node | None = None
        self._work = self._search()

    def step(self) -> Status:
        with node_limit("searching beliefs"):
            return next(self._work, Status.EXHAUSTED) or Status.SEARCHING

    def plan(self) -> Plan:
        if self._unpublished and self._process:
            self._plan, self._unpublished = to_plan(self._unpublished, self._process.world), None
        assert self._plan
        return self._plan

    def current(self) -> Plan:
        if self._plan or self._unpublished:
            return self.plan()
        world = VisibleWorld(self._task)
        return to_plan(world.unplanned(), world)

    def best(self) -> Plan:
        return self.current()

    def figures(self) -> dict[str, float]:
        """No plan has more than `chance_bound`, and none with that chance has a mean cost below `bound`."""
        figures: dict[str, float] = {"expanded": self._effort.expanded}
        if self._proof and self._proof.bound != SUCCESS:
            figures |= {"bound": round(self._proof.bound.cost, 6), "chance_bound": self._proof.bound.chance}
        return figures

    def explain(self) -> tuple[Reason, ...]:
        """Why there is no proof, once that is clear."""
        obstacle = self._proof.obstacle if self._proof else self._obstacle
        return (Reason(obstacle.value),) if obstacle and not self.proved else ()

    def _search(self) -> Iterator[Status | None]:
        megabytes = self._options.memory_limit
        world = world_of(self._task, megabytes)
        yield None
        try:
            process = self._process = Process(world, megabytes, self._effort)
        except Unweighable:
            self._obstacle = Obstacle.WEIGHTS
            return
        if self.recorder:
            self.recorder.begin(world)
        incumbent, bounds = Incumbent(process), Bounds(process)
        yield from bounds.prepare()
        if self._plan:
            yield from self._take_over(self._plan, incumbent, process)
        proof = self._proof = self._bounded(process, bounds, 1.0, incumbent)
        due = self._effort.spent + _BETWEEN_PLANS
        for _ in self._taking_turns(proof, process, bounds, incumbent):
            if not self._noticeably_better(proof.bound, incumbent.value) and self._announced:
                break
            if not self._options.best and self._is_plan(incumbent.value) and self._effort.spent > _SALVAGE:
                break
            if self._effort.spent > due and self._announce(incumbent):
                due = self._effort.spent + _BETWEEN_PLANS + _A_STEP * incumbent.size
                yield Status.FOUND
            yield None
        proved = not self._noticeably_better(proof.bound, incumbent.value)
        if self._announced is None and proved:
            self._announced = FAILURE
        if self._announce(incumbent):
            yield Status.FOUND
        self.proved = proved if self._is_plan(incumbent.value) else not self._is_plan(proof.bound)

    def _take_over(self, first: Plan, incumbent: Incumbent, process: Process) -> Pausing[None]:
        root = controller_of(first, process)
        if root and (visits := (yield from visits_of(root, process))):
            yield from incumbent.offer(visits.root)
            self._announced = incumbent.value
            if self.recorder and incumbent.root:
                self.recorder.adopt(incumbent.root)
        elif "mean_cost" in first.figures:
            chance = first.figures["chance"] if first.status == "partial" else 1.0
            incumbent.root, incumbent.value = None, Value(chance, 1 - chance, first.figures["mean_cost"])
            self._announced = incumbent.value
        else:
            incumbent.root = self._announced = None

    def _taking_turns(
        self, proof: BoundedSearch, process: Process, bounds: Bounds, incumbent: Incumbent
    ) -> Pausing[None]:
        proving = self._offering(proof, incumbent)
        head_start = self._effort.spent + _HEAD_START
        for _ in proving:
            yield
            if self._effort.spent > head_start:
                break
        local = LocalSearch(process, incumbent, self._room, self._options.loops).run()
        spent = dict.fromkeys([proving, local, self._overstating(process, bounds, incumbent)], 0.0)
        # Without `best`, the other two would only add more and more tries to a plan that may not loop.
        while spent and (self._options.best or proving in spent or not self._is_plan(incumbent.value)):
            work, began = min(spent, key=spent.__getitem__), self._effort.spent
            if next(work, True):
                del spent[work]
            else:
                far = incumbent.value.chance and proof.bound.cost < _NEAR * incumbent.value.cost
                spent[work] += (1 + self._effort.spent - began) * (_HANDICAP if far and work is not local else 1)
            yield

    def _overstating(self, process: Process, bounds: Bounds, incumbent: Incumbent) -> Pausing[None]:
        for weight in _WEIGHTS:
            yield from self._offering(self._bounded(process, bounds, weight, incumbent), incumbent)

    def _offering(self, search: BoundedSearch, incumbent: Incumbent) -> Pausing[None]:
        if start := (yield from search.run()):
            yield from incumbent.offer(start)

    def _bounded(self, process: Process, bounds: Bounds, weight: float, incumbent: Incumbent) -> BoundedSearch:
        room = self._room if weight == 1 else self._room // 4
        if not process.forks:
            return AStar(process, bounds, room, weight)
        may_fail = self._options.allow_failure and incumbent.value.risk > 0
        return LaoStar(process, bounds, room, weight, may_loop=self._options.loops, may_fail=may_fail)

    def _announce(self, incumbent: Incumbent) -> bool:
        value = incumbent.value
        if not (self._announced and self._is_plan(value) and self._noticeably_better(value, self._announced)):
            return False
        self._announced, self._unpublished = value, incumbent.root
        if self.recorder and incumbent.root:
            self.recorder.adopt(incumbent.root)
        return True

    def _is_plan(self, value: Value) -> bool:
        return value.chance > 0 if self._options.allow_failure else value.risk == 0

    def _noticeably_better(self, one: Value, other: Value) -> bool:
        assert self._process
        if likelier(one, other, _NOTICEABLE) or likelier(other, one, _NOTICEABLE):
            return likelier(one, other)
        return one.cost < other.cost - _NOTICEABLE * max(other.cost, self._process.unit)
