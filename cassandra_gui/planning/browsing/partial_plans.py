"""Plan-space search as a tree of partial plans. What simplifying did to a solution comes below it."""

from collections.abc import Sequence
from math import isfinite
from typing import Literal

from cassandra_gui.planning.browsing.browser import Browser, Column, Look, Mark, Row, Spending, Summary
from cassandra_gui.planning.browsing.places import goal_position, operator_position
from planner.engine import Reason
from planner.plan.simplify.trace import Trace
from planner.planspace.search.engine import PlanSpaceEngine
from planner.planspace.search.tree import Node
from planner.planspace.wording import Names
from planner.plurals import amount, counted

_FILTERS: dict[str, Literal["all", "solution", "visited", "new-steps"]] = {
    "All plans": "all",
    "Solution path": "solution",
    "Visited": "visited",
    "New steps only": "new-steps",
}


class PartialPlans(Browser):
    """A row's id is its node's. Those of simplifications are negative."""

    columns = (
        Column("Refinement", 0.38, "What made this partial plan of the one above it"),
        Column("Why", 0.35, "The flaw that the refinement repairs, or the reason for a simplification"),
        Column("Rank", 0.08, "Its steps, plus an estimate of those that it still needs. A low rank is refined early"),
        Column("State", 0.19, "A partial plan waits on the frontier until the search visits it, and repairs a flaw"),
    )
    filters = tuple(_FILTERS)
    levels = 6

    def __init__(self, engine: PlanSpaceEngine, traces: Sequence[Trace]) -> None:
        assert engine.tree is not None
        self._engine, self._tree, self._traces = engine, engine.tree, traces
        self._task = engine.root.space.task

    def here(self, live: bool) -> int:
        node = self._engine.node(live)
        return [node, *self._simplifications(node)][-1]

    def replay(self, row: int) -> Sequence[int]:
        node = self._node_of(row)
        return (*self._tree.path(node), *self._simplifications(node))

    def listed(self, only: str, focus: int) -> Sequence[int] | None:
        if _FILTERS[only] != "solution":
            return None
        near = self._tree.solution_near(self._node_of(focus))
        return self.replay(self._tree.solutions[near[0]] if near else self._engine.node(live=False))

    def line(self, only: str, row: int) -> Sequence[int]:
        path = self._tree.path(self._node_of(row))
        if _FILTERS[only] == "new-steps":
            return [node for node in path if not node or self._tree.added_step(node)]
        return (*path, row) if row < 0 else path

    def below(self, only: str, row: int, needed: Sequence[int]) -> Sequence[int]:
        if row < 0:
            return ()
        simplified = self._simplifications(row) if _FILTERS[only] != "new-steps" else []
        return (*self._tree.children(row, _FILTERS[only]), *simplified)

    def rows(self, ids: Sequence[int], flat: bool = False) -> tuple[Row, ...]:
        return tuple(map(self._row, ids))

    def look(self, view: int) -> Look:
        replay, tree = self.replay(view), self._tree
        place, names = replay.index(view), self._names(self._node_of(view))
        if view < 0:
            solution, turn = self._simplified[~view]
            made = self._traces[solution].simplifications
            plan, reason, effect = made[turn]
            before = made[turn - 1].plan if turn else tree.plan(tree.solutions[solution], names)
            return Look(view, view, replay, place, plan, before, f"Simplifying: {effect}.", (Reason(f"{reason}."),))
        node = tree.node(view, names)
        caption = f"Partial plan {view:,}: {node.refinement or 'the empty plan'}."
        caption += f" Dead end: {node.dead_end}." if node.dead_end else ""
        parent = None if node.parent is None else tree.plan(node.parent, names)
        return Look(view, view, replay, place, tree.plan(view, names), parent, caption, tree.account(view, names), view)

    def summary(self) -> Summary:
        spent, total = self._tree.summary(), len(self._tree)
        return {
            "Partial plans made to repair": [Spending(s.name, s.plans / total, amount(s.plans)) for s in spent.flaws],
            "Partial plans made by a new step of": [
                Spending(s.name, s.plans / total, amount(s.plans), operator_position(self._task, s.name))
                for s in spent.operators
            ],
        }

    def stuck(self) -> tuple[Reason, ...]:
        lines, task = [], self._task
        if obstacle := self._tree.obstacle(self._engine.best_node):
            flaw, goal = obstacle
            serving = "" if goal is None else f", on the way to the goal {task.text(goal)}"
            position = task.problem.position if goal is None else goal_position(task, task.atoms[goal >> 1])
            lines.append(Reason(f"The nearest partial plan is stuck{serving}: {flaw}.", position))
        for spent in self._tree.summary(most=1).operators:
            text = f"{counted(spent.plans, 'partial plan')} came of a new step of {spent.name}, more than of any other."
            lines.append(Reason(text, operator_position(task, spent.name)))
        return tuple(lines)

    @property
    def _simplified(self) -> list[tuple[int, int]]:
        """Every simplification, as a place among the solutions and a place in that one's trace."""
        return [(place, turn) for place, trace in enumerate(self._traces) for turn in range(len(trace.simplifications))]

    def _simplifications(self, node: int) -> list[int]:
        return [~number for number, (place, _) in enumerate(self._simplified) if self._tree.solutions[place] == node]

    def _node_of(self, row: int) -> int:
        return row if row >= 0 else self._tree.solutions[self._simplified[~row][0]]

    def _names(self, node: int) -> Names:
        return self._tree.names(node, [trace.names for trace in self._traces])

    def _row(self, row: int) -> Row:
        if row < 0:
            solution, turn = self._simplified[~row]
            _, reason, effect = self._traces[solution].simplifications[turn]
            return Row(row, (effect, reason, "", "simplifying"), "simplified")
        node = self._tree.node(row, self._names(row))
        mark, state = _state(node)
        rank = f"{round(node.rank, 1):,g}" if isfinite(node.rank) else "–"
        texts = (node.refinement or "The empty plan", node.flaw, rank, state)
        return Row(row, texts, mark, bool(node.children or self._simplifications(row)))


def _state(node: Node) -> tuple[Mark, str]:
    if node.on_solution_path:
        return "solved", "on the solution path"
    if node.dead_end:
        return "dead end", f"dead end: {node.dead_end}"
    return ("visited", "visited") if node.visited else ("waiting", "on the frontier")
