"""Plan (Figure 13): best-first search through the partial plans, by several strategies in turn."""

from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from planner.engine import Options, Reason, Status
from planner.errors import LimitReached
from planner.plan.plan import Plan
from planner.planspace.partial.plan import DeadEnd, PartialPlan, TooLarge
from planner.planspace.partial.space import Space
from planner.planspace.publishing import published
from planner.planspace.refinements.refining import Flaw, Refinement, flaws, refined, refinements
from planner.planspace.search.exhaustion import explain_exhaustion
from planner.planspace.search.flaw_orders import choose_flaw
from planner.planspace.search.frontier import Entry, Frontier, Queue
from planner.planspace.search.padding import is_padded
from planner.planspace.search.portfolio import portfolio
from planner.planspace.search.pruning import Pruning
from planner.planspace.search.ranking import BY_NAME, Ranking, rank, size
from planner.planspace.search.tree import SearchTree
from planner.task.task import Task

_HEAD_START = 4
"""How far a new branch starts ahead of all that was left untried in the last."""
_PATIENCE = 5000
"""Most tasks have ever longer partial plans, so the search for one more alternative must be called off."""


class _Child(NamedTuple):
    plan: PartialPlan
    rank: float
    work: float
    dead_end: str


class PlanSpaceEngine:
    """Given a `root`, it finishes that plan instead of starting from the empty one."""

    name = "plan-space"

    def __init__(self, task: Task, options: Options, record: bool = False, root: PartialPlan | None = None) -> None:
        self.root = plan = root or PartialPlan.empty(Space(task, options))
        self._options = options
        self._pruning = Pruning(plan)
        self._strategies = portfolio(plan.space)
        self._root = self._current = Entry(*rank(plan, BY_NAME[self._strategies[0].ranking]), 0, plan, None, 0, 0)
        self.tree = SearchTree(plan, self._root.rank) if record else None
        self._best: tuple[tuple[float, int], Entry] = ((inf, 0), self._root)
        self._found: Plan | None = None
        self._generated = 1
        self._patience = inf
        self._cut_short = ""
        self._expanded = self._dead_ends = 0
        self._frontier = Frontier(self._strategies, self._root)

    @property
    def best_node(self) -> int:
        return self._best[1].node

    def node(self, live: bool) -> int:
        """Where it is in its tree: at the plan in hand or, once it has ended, at a solution or the nearest miss."""
        if live:
            return self._current.node
        return self.tree.solutions[0] if self.tree and self.tree.solutions else self.best_node

    def step(self) -> Status:
        queue = self._frontier.queue()
        if not queue.heap or self._generated > self._patience:
            if self._cut_short and not self._found:
                raise LimitReached(self._cut_short)
            self._frontier.keep_only(queue)
            return Status.EXHAUSTED
        self._current = entry = heappop(queue.heap).built()
        self._expanded += 1
        flaw = choose_flaw(entry.plan, queue.strategy.flaw_order)
        if flaw is None:
            return self._finish(queue, entry)
        self._expand(queue, entry, flaw)
        return Status.SEARCHING

    def permit_failure(self) -> None:
        """With `allow_failure`, only contingencies in which the goal is plainly out of reach are given up.

        This search cannot prove that no plan succeeds in all of them. Once something else has, call this, and it
        starts again and may give up any contingency, for a penalty.
        """
        if not self._pruning.may_give_up:
            self._pruning.may_give_up = True
            self._frontier = Frontier(self._strategies, self._root)

    def plan(self) -> Plan:
        assert self._found is not None
        return self._found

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
            "frontier": len(self._frontier),
            "rank": self._current.rank + self._current.credit if self._current.rank < inf else 0,
            "steps": len(plan.steps),
            "flaws": len(plan.threats) + len(plan.opens) + len(plan.waiting),
        }

    def explain(self) -> tuple[Reason, ...]:
        return explain_exhaustion(self.root)

    def _expand(self, queue: Queue, entry: Entry, flaw: Flaw) -> None:
        plan, tree = entry.plan, self.tree
        all_flaws = flaws(plan)
        place, options = all_flaws.index(flaw), refinements(plan, flaw)
        distance = (entry.rank - size(plan) + len(all_flaws), -len(plan.links))
        if plan.links and distance < self._best[0]:
            self._best = (distance, entry)
        if tree is not None:
            tree.visit(entry.node, plan, place, len(options))
            if not options:
                tree.abandon(entry.node, "nothing repairs its next flaw")
        self._dead_ends += not options
        queue.generated += len(options)
        ranking = BY_NAME[queue.strategy.ranking]
        children = [self._child(plan, refinement, ranking) for refinement in options]
        credit = entry.credit
        if ranking and ranking.by_branch and flaw in plan.waiting:
            credit = min((child.rank for child in children), default=0) - entry.rank + _HEAD_START
        for choice, (child, value, work, reason) in enumerate(children):
            self._generated += 1
            value, node = value - credit if not reason else inf, 0
            if tree is not None:
                node = tree.add(entry.node, place, choice, options[choice], value + credit, size(child) > size(plan))
                if reason:
                    tree.abandon(node, reason)
            if reason:
                self._dead_ends += 1
            else:
                held, pending = (child, None) if value <= entry.rank else (plan, options[choice])
                heappush(queue.heap, Entry(value, work, -self._generated, held, pending, node, credit))

    def _child(self, plan: PartialPlan, refinement: Refinement, ranking: Ranking | None) -> _Child:
        if reason := self._pruning.reason(plan, refinement):
            return _Child(plan, inf, inf, reason)
        try:
            child = refined(plan, refinement)
        except DeadEnd as dead_end:
            if isinstance(dead_end, TooLarge):
                self._cut_short = str(dead_end)
            return _Child(plan, inf, inf, str(dead_end))
        value, work = rank(child, ranking)
        return _Child(child, value, work, "" if value < inf else "an open condition can never be established")

    def _finish(self, queue: Queue, entry: Entry) -> Status:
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
        self._frontier.keep_only(queue)
        self._found = published(entry.plan, names=None)
        return Status.FOUND
