"""The belief engine: a complete search over what the agent can come to believe."""

from dataclasses import replace

from planner.belief.attempt import Attempt
from planner.belief.recording.recorder import Recorder
from planner.belief.search.context import Counts
from planner.belief.trampoline import Trampoline, Work
from planner.engine import Options, Reason, Status
from planner.plan.plan import Plan
from planner.task.bdd import node_limit
from planner.task.task import Task

_PATIENCE_FOR_ANOTHER = 5000
"""The beliefs spent on one further plan. More finds rarer ones, and is longer in showing that there is none."""


class BeliefEngine:
    name = "belief"

    def __init__(self, task: Task, options: Options, record: bool = False) -> None:
        self.recorder = Recorder() if record else None
        self._task, self._options = task, options
        self._counts = Counts()
        self._attempt = Attempt(task, options.memory_limit, self._counts, self.recorder)
        self._trampoline = Trampoline(self._search())
        self._plan: Plan | None = None
        self._fresh = False
        self._reasons: tuple[Reason, ...] = ()

    def step(self) -> Status:
        self._fresh = False
        with node_limit("searching beliefs"):
            more = self._trampoline.advance()
        return Status.FOUND if self._fresh else Status.SEARCHING if more else Status.EXHAUSTED

    def plan(self) -> Plan:
        assert self._plan
        return self._plan

    def current(self) -> Plan:
        return self._plan or self._attempt.plan()

    def best(self) -> Plan:
        return self.current()

    def figures(self) -> dict[str, float]:
        solver = self._attempt.solver
        search = solver and solver.router.search
        return {
            "expanded": self._counts.expanded,
            "open": (len(solver.forks) if solver else 0) + (len(search.frontier) if search else 0),
            "solved": len(solver.context.solved) if solver else 0,
            "reused": self._counts.reused,
            "dead_ends": len(solver.context.dead_ends) if solver else 0,
        }

    def explain(self) -> tuple[Reason, ...]:
        return self._reasons

    def _search(self) -> Work[None]:
        yield self._attempt.solve(self._options.allow_failure)
        if self._attempt.root is None:
            self._reasons = yield self._attempt.reasons()
        else:
            yield from self._announce(first := self._attempt.plan())
            yield from self._others(first)

    def _announce(self, plan: Plan) -> Work[None]:
        self._plan, self._fresh = plan, True
        yield None

    def _others(self, first: Plan) -> Work[None]:
        """Each further plan does without one more of the actions of a plan before it."""
        patience = _PATIENCE_FOR_ANOTHER + 4 * self._counts.expanded
        todo = [(frozenset[tuple[str, ...]](), first)]
        tried, found = set(), {_calls(first)}
        for banned, plan in todo:
            for more in (banned | {call} for call in _calls(plan)):
                if more in tried:
                    continue
                tried.add(more)
                task = replace(self._task, actions=tuple(a for a in self._task.actions if a.call not in more))
                self._attempt = Attempt(task, self._options.memory_limit, self._counts)
                trampoline, last = (
                    Trampoline(self._attempt.solve(first.status == "partial")),
                    self._counts.expanded + patience,
                )
                while trampoline.advance() and self._counts.expanded < last:
                    yield None
                if self._attempt.root and _calls(other := self._attempt.plan()) not in found:
                    found.add(_calls(other))
                    todo.append((more, other))
                    yield from self._announce(other)


def _calls(plan: Plan) -> tuple[tuple[str, ...], ...]:
    return tuple(sorted(step.action for step in plan.steps if step.kind == "action"))
