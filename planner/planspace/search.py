"""Plan (Figure 13): best-first search through the partial plans, by several strategies in turn."""

from dataclasses import dataclass, field
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple, TypeAlias

from planner.engine import Options, Reason, Status
from planner.errors import LimitReached
from planner.plan.plan import Plan
from planner.planspace.establish import TOO_LONG
from planner.planspace.flaw_orders import choose_flaw
from planner.planspace.padding import is_padded
from planner.planspace.partial import DeadEnd, PartialPlan
from planner.planspace.portfolio import Strategy, portfolio
from planner.planspace.pruning import Pruning
from planner.planspace.publishing import published
from planner.planspace.ranking import BY_NAME, Ranking, rank, size
from planner.planspace.refining import Flaw, Refinement, Route, flaws, refined, refinements
from planner.planspace.space import Space
from planner.planspace.tree import SearchTree
from planner.task.task import Task

_FIRST_BUDGET = 1000
_HEAD_START = 4
_PATIENCE = 5000
"""Most tasks have ever longer partial plans, so the search for one more alternative must be called off."""

_Trail: TypeAlias = "tuple[_Trail, int, int] | None"
"""A route, last move first, so that a child shares its parent's."""


class _Entry(NamedTuple):
    rank: float
    work: float
    age: int
    """Negative, so that the newest plan wins a tie."""
    plan: PartialPlan
    node: int
    trail: _Trail
    credit: float = 0
    """What the branches that it has finished take off its rank."""


class _Child(NamedTuple):
    plan: PartialPlan
    rank: float
    work: float
    dead_end: str


@dataclass(slots=True)
class _Run:
    strategy: Strategy
    frontier: list[_Entry]
    """The paper's PartList."""
    generated: int = field(default=0)


class PlanSpaceEngine:
    """Given a `root`, it finishes that plan instead of starting from the empty one."""

    name = "plan-space"

    def __init__(self, task: Task, options: Options, record: bool = False, root: PartialPlan | None = None) -> None:
        self.root = plan = root or PartialPlan.empty(Space(task, options))
        self._options = options
        self._pruning = Pruning(plan)
        self._strategies = portfolio(plan.space)
        self._root = self._current = _Entry(*rank(plan, BY_NAME[self._strategies[0].ranking]), 0, plan, 0, None)
        self.tree = SearchTree(plan, self._root.rank) if record else None
        self._best: tuple[tuple[float, int], _Entry] = ((inf, 0), self._root)
        self._found: list[tuple[Plan, _Trail]] = []
        self._generated = 1
        self._patience = inf
        self._cut_short = False
        self._expanded = self._dead_ends = 0
        self._restart()

    @property
    def current_node(self) -> int:
        return self._current.node

    @property
    def best_node(self) -> int:
        return self._best[1].node

    def step(self) -> Status:
        run = self._next_run()
        if not run.frontier or self._generated > self._patience:
            if self._cut_short and not self._found:
                raise LimitReached(TOO_LONG)
            self._runs, self._turn = [run], 0
            return Status.EXHAUSTED
        self._current = entry = heappop(run.frontier)
        self._expanded += 1
        flaw = choose_flaw(entry.plan, run.strategy.flaw_order)
        if flaw is None:
            return self._finish(run, entry)
        self._expand(run, entry, flaw)
        return Status.SEARCHING

    def permit_failure(self) -> None:
        """With `allow_failure`, only contingencies in which the goal is plainly out of reach are given up.

        This search cannot prove that no plan succeeds in all of them. Once something else has, call this, and it
        starts again and may give up any contingency, for a penalty.
        """
        if not self._pruning.may_give_up:
            self._pruning.may_give_up = True
            self._restart()

    def plan(self) -> Plan:
        return self._found[-1][0]

    def current(self) -> Plan:
        return published(self._current.plan)

    def best(self) -> Plan:
        return published(self._best[1].plan)

    def figures(self) -> dict[str, float]:
        plan = self._current.plan
        return {
            "generated": self._generated,
            "expanded": self._expanded,
            "dead_ends": self._dead_ends,
            "frontier": sum(len(run.frontier) for run in self._runs),
            "rank": self._current.rank if self._current.rank < inf else 0,
            "flaws": len(plan.threats) + len(plan.opens) + len(plan.waiting),
        }

    def explain(self) -> tuple[Reason, ...]:
        space = self.root.space
        if self.root.links:
            return (Reason("No refinements complete the plan as it was edited. Deleting more of it may help."),)
        if not space.uncertain:
            return (
                Reason("Every partial plan came to a dead end. With nothing uncertain, that proves there is no plan."),
            )
        kind = "decides each" if self._options.classic else "decides, or takes every branch of, each"
        return (
            Reason(
                f"Every partial plan came to a dead end. So there is no plan that {kind} uncertainty that it "
                "relies on by testing the very facts that it relies on (6.2)."
            ),
            Reason("A plan that infers one fact from another may still exist. The belief engine can settle that."),
        )

    def route_to(self, plan: Plan) -> Route | None:
        """The route to the solution that the plan is, or was simplified from."""

        def actions(some: Plan) -> set[tuple[int | None, tuple[str, ...]]]:
            return {(step.added, step.action) for step in some.steps if step.kind == "action"}

        if not self._found or plan.engine not in ("", self.name):
            return None
        _, trail = min(self._found, key=lambda f: (f[0].links != plan.links, len(actions(f[0]) ^ actions(plan))))
        moves = []
        while trail:
            trail, flaw, choice = trail
            moves.append((flaw, choice))
        return tuple(reversed(moves))

    def _restart(self) -> None:
        self._runs = [_Run(strategy, [self._root]) for strategy in self._strategies]
        self._turn, self._budget = 0, _FIRST_BUDGET

    def _next_run(self) -> _Run:
        """Each strategy has its own frontier, and a budget that doubles with each round."""
        while self._runs[self._turn].generated >= self._budget:
            self._turn = (self._turn + 1) % len(self._runs)
            if not self._turn:
                self._budget *= 2
        return self._runs[self._turn]

    def _expand(self, run: _Run, entry: _Entry, flaw: Flaw) -> None:
        plan, tree = entry.plan, self.tree
        all_flaws = flaws(plan)
        place, options = all_flaws.index(flaw), refinements(plan, flaw)
        distance = (entry.rank - size(plan) + len(all_flaws), -len(plan.links))
        if plan.links and distance < self._best[0]:
            self._best = (distance, entry)
        if tree is not None:
            tree.visit(entry.node, plan, flaw, len(options))
            if not options:
                tree.abandon(entry.node, "nothing repairs its next flaw")
        self._dead_ends += not options
        run.generated += len(options)
        ranking = BY_NAME[run.strategy.ranking]
        children = [self._child(plan, refinement, ranking) for refinement in options]
        credit = entry.credit
        if ranking and ranking.by_branch and flaw in plan.waiting:
            # A new branch starts ahead of all that was left untried in the last.
            credit = min((child.rank for child in children), default=0) - entry.rank + _HEAD_START
        for choice, (child, value, work, reason) in enumerate(children):
            self._generated += 1
            value, node = value - credit if not reason else inf, 0
            if tree is not None:
                node = tree.add(entry.node, place, choice, options[choice], value, size(child) > size(plan))
                if reason:
                    tree.abandon(node, reason)
            if reason:
                self._dead_ends += 1
            else:
                trail = (entry.trail, place, choice)
                heappush(run.frontier, _Entry(value, work, -self._generated, child, node, trail, credit))

    def _child(self, plan: PartialPlan, refinement: Refinement, ranking: Ranking | None) -> _Child:
        if reason := self._pruning.reason(plan, refinement):
            return _Child(plan, inf, inf, reason)
        try:
            child = refined(plan, refinement)
        except DeadEnd as dead_end:
            self._cut_short |= str(dead_end) == TOO_LONG
            return _Child(plan, inf, inf, str(dead_end))
        value, work = rank(child, ranking)
        return _Child(child, value, work, "" if value < inf else "an open condition can never be established")

    def _finish(self, run: _Run, entry: _Entry) -> Status:
        padded = bool(self._found) and is_padded(entry.plan)
        if self.tree is not None:
            self.tree.visit(entry.node, entry.plan, None, 0)
            if padded:
                self.tree.abandon(entry.node, "it is complete, but one of its steps does nothing useful")
            else:
                self.tree.solve(entry.node)
        if padded:
            self._patience -= 2 * size(entry.plan)
            return Status.SEARCHING
        self._pruning.longest = min(self._pruning.longest, 2 * size(entry.plan) + 8)
        self._patience = _PATIENCE + 3 * self._generated
        # The other strategies would only find the same plans again.
        self._runs, self._turn = [run], 0
        self._found.append((published(entry.plan, renumber=True), entry.trail))
        return Status.FOUND
