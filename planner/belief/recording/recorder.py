"""Takes an engine's reports, and keeps them as a tree of branches.

An engine reports in beliefs, and need not know which row holds one. A report on a belief that no path has reached is
ignored. Nothing is put into words here, and no plan is made, so recording costs little.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from planner.belief.recording.history import Fate, Moment, Row, Stand
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch, Node, World

_MOST_BYTES = 48 << 20
"""Past this, no more paths are recorded. Time is still accounted for."""
_BYTES_AN_ENTRY = 400
"""Beside the literals of its belief."""


class Recorder:
    def __init__(self) -> None:
        self.world: World | None = None
        self.rows: list[Row] = []
        self.moments: list[Moment] = []
        self.focus: Row | None = None
        """The branch being worked on."""
        self.nearest: Belief | None = None
        """Where the search for that branch's path has come nearest to the goal."""
        self.by_operation: dict[Operation, float] = defaultdict(float)
        self.by_unmet_goals: dict[int, float] = defaultdict(float)
        self._trying: Operation | None = None
        self._places: dict[Belief, Row] = {}
        self._room = 0

    @property
    def full(self) -> bool:
        return self._room <= 0

    def begin(self, world: World) -> None:
        """Starts the tree afresh, with the start step and its branches."""
        self.world, self.rows, self._places = world, [], {}
        self._room = _MOST_BYTES // (_BYTES_AN_ENTRY + len(world.task.atoms) // 2)
        first, *others = world.branches(world.before_start, world.start)
        self.moments = []
        root = self.focus = self._open(None, world.start, Branch(0, world.before_start if others else first.belief))
        self._places[root.belief] = root
        self.moments.append(Moment(root))
        if others:
            self._extend(root, [root.belief], [world.start])

    def follow(self, path: Sequence[tuple[Belief, Operation, Branch]]) -> None:
        """The search has chosen these steps, in the place of any that it had from the first belief on."""
        if not path or self.full or (first := self._places.get(path[0][0])) is None:
            return
        row, stand = first, first.stands[-1]
        kept = stand.beliefs.index(path[0][0]) if path[0][0] in stand.beliefs else 0
        beliefs, operations = list(stand.beliefs[:kept]), list(stand.operations[:kept])
        self.moments.append(Moment(row, len(path)))
        for belief, operation, branch in path:
            self._places[belief] = row
            beliefs.append(belief)
            operations.append(operation)
            if branch.test:
                self._extend(row, beliefs, operations)
                row, beliefs, operations = self._child(row, operation, branch), [], []
        end = path[-1][2].belief
        self._places[end] = row
        self._record(row, Stand(self._now, "open", (*beliefs, end), tuple(operations)))
        self._room -= len(path)
        self.focus, self.nearest, self._trying = first, None, None

    def turn_to(self, belief: Belief, operation: Operation, branch: Branch) -> None:
        """The search now works on this branch of a step that it has chosen."""
        row = self._places.get(belief)
        if row is not None and branch.test and row.stands[-1].operations[-1:] == (operation,) and not self.full:
            self.focus = self._places[branch.belief] = self._child(row, operation, branch)

    def expand(self, by: Operation | None, nearest: Belief) -> None:
        """The search for a path looks at one more belief, which it reached by this operation."""
        self._trying, self.nearest = by, nearest

    def solved(self, belief: Belief, node: Node) -> None:
        """Every branch from the belief on has a plan, and this is it."""
        row = self._places.get(belief)
        if row is not None and row.belief == belief and (stand := row.stands[-1]).whole is None:
            fate = "solved" if stand.fate in ("open", "dead end") else stand.fate
            self._record(row, stand._replace(moment=self._now, fate=fate, whole=node))

    def rejoins(self, belief: Belief, target: Node | Belief) -> None:
        """From the belief on, steps that the plan has already will do. They may be the goal, or giving up."""
        assert self.world
        ends: dict[object, Fate] = {self.world.goal: "solved", self.world.failure: "given up"}
        self._close(belief, ends.get(target.operation, "rejoins") if isinstance(target, Node) else "rejoins", target)

    def again(self, belief: Belief, target: Node | Belief) -> None:
        """The plan goes round again, from a node or a belief higher up the branch."""
        self._close(belief, "again", target)

    def dead_end(self, belief: Belief, why: str = "", fatal: int = 0) -> None:
        """Give `why` as a clause, or else the `fatal` literals that put the goal out of reach."""
        self._close(belief, "dead end", None, why, fatal)

    def adopt(self, root: Node) -> None:
        """Shows a whole plan in the place of the steps so far, for an engine that does not work path by path."""
        world = self.world
        assert world
        met: set[Node] = {root}
        above: set[Node] = set()
        todo: list[tuple[Node, Branch | None, Belief, Operation]] = []

        def push(belief: Belief, node: Node) -> None:
            for branch in reversed(world.branches(belief, node.operation)):
                matching = (child for test, child in node.choices if branch.belief.known & test == test)
                todo.extend((child, branch, belief, node.operation) for child in [next(matching, None)] if child)

        push(world.before_start, root)
        while todo and not self.full:
            node, branch, before, operation = todo.pop()
            if branch is None:
                above.remove(node)
                self.solved(before, node)
                continue
            self.turn_to(before, operation, branch)
            if node in above:
                self.again(branch.belief, node)
            elif node in met or not node.choices:
                self.rejoins(branch.belief, node)
            else:
                met.add(node)
                above.add(node)
                self.follow([(branch.belief, node.operation, world.branches(branch.belief, node.operation)[0])])
                todo.append((node, None, branch.belief, node.operation))
                push(branch.belief, node)

    def charge(self, seconds: float) -> None:
        """Engines keep no clock, so whoever drives one says how long its last step took."""
        if self.focus is not None and self.world is not None:
            self.focus.seconds += seconds
            if self.nearest is not None:
                self.by_unmet_goals[self.world.goal.needs & ~self.nearest.known] += seconds
            if self._trying is not None:
                self.by_operation[self._trying] += seconds

    @property
    def _now(self) -> int:
        return max(len(self.moments) - 1, 0)

    def _open(self, parent: Row | None, operation: Operation, branch: Branch) -> Row:
        row = Row(len(self.rows), parent, operation, branch.test, branch.belief, [Stand(self._now)])
        self.rows.append(row)
        self._room -= 1
        if parent is not None:
            parent.children.append(row)
        return row

    def _extend(self, row: Row, beliefs: list[Belief], operations: list[Operation]) -> None:
        """The row's steps end in one that has branches, and each of those gets a row."""
        assert self.world
        branches = self.world.branches(beliefs[-1], operations[-1])
        children = tuple(self._open(row, operations[-1], branch) for branch in branches)
        for child in children:
            if (other := self._places.get(child.belief)) is None or other.stands[-1].fate != "open":
                self._places[child.belief] = child
        self._record(row, Stand(self._now, "open", tuple(beliefs), tuple(operations), children))

    def _child(self, row: Row, operation: Operation, branch: Branch) -> Row:
        """A world lists only some of very many branches, so one may still have to be added."""
        stand = row.stands[-1]
        child = next((child for child in stand.children if child.belief == branch.belief), None)
        if child is None:
            child = self._open(row, operation, branch)
            row.stands[-1] = stand._replace(children=(*stand.children, child))
        return child

    def _close(self, belief: Belief, fate: Fate, target: Node | Belief | None, why: str = "", fatal: int = 0) -> None:
        row = self._places.get(belief)
        if row is None or (stand := row.stands[-1]).fate != "open":
            return
        self.moments.append(Moment(row))
        if fate != "dead end" and belief in stand.beliefs:
            kept = stand.beliefs.index(belief)
            stand = Stand(0, fate, stand.beliefs[: kept + 1], stand.operations[:kept])
        self._record(row, stand._replace(moment=self._now, fate=fate, target=target, why=why, fatal=fatal))
        self.focus, self.nearest, self._trying = row, None, None

    def _record(self, row: Row, stand: Stand) -> None:
        if row.stands[-1].moment == stand.moment:
            row.stands.pop()
        row.stands.append(stand)
        self._room -= 1


@runtime_checkable
class Recorded(Protocol):
    """An engine whose search the window can show as branches."""

    recorder: Recorder | None
