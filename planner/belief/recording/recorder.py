"""Takes an engine's reports, and keeps them as a tree of branches.

An engine reports in beliefs, and need not know which row holds one. A report on a belief that no path has reached is
ignored. Nothing is put into words here, and no plan is made, so recording costs little.
"""

from collections.abc import Sequence
from typing import Protocol, runtime_checkable

from planner.belief.recording.history import Fate, Moment, Row, Stand
from planner.belief.recording.timing import Timing
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch, Node, World

MOST_BYTES = 48 << 20
"""Past this, the tree grows no more. Time is still accounted for."""
_BYTES_AN_ENTRY = 400
"""Beside the literals of its belief."""


class Recorder:
    def __init__(self, most_bytes: int = MOST_BYTES) -> None:
        self.world: World | None = None
        self.rows: list[Row] = []
        self.moments: list[Moment] = []
        self.timing = Timing()
        self._arrivals: dict[Belief, Row] = {}
        """The row that came to each belief last."""
        self._owners: dict[Belief, Row] = {}
        """The row that has a step from each belief."""
        self._most_bytes, self._room = most_bytes, 1
        self._adopting = False
        self._last_solved: tuple[Belief, Node] | None = None

    @property
    def full(self) -> bool:
        return self._room <= 0

    def begin(self, world: World) -> None:
        """Starts the tree afresh, with the start step and its branches."""
        self.world, self.rows, self.moments, self._arrivals, self._owners = world, [], [], {}, {}
        self._room = self._most_bytes // (_BYTES_AN_ENTRY + len(world.task.atoms) // 2)
        first, *others = world.branches(world.before_start, world.start)
        root = self._open(None, world.start, Branch(0, world.before_start if others else first.belief))
        self._start_again(Moment("begun", root))
        self.timing.turn_to(root)

    def follow(self, path: Sequence[tuple[Belief, Operation, Branch]]) -> None:
        """The search has chosen these steps, in the place of any that it had from the first belief on."""
        if not path or self.full or (first := self._row_at(path[0][0])) is None:
            return
        row, stand = first, first.now
        kept = stand.beliefs.index(path[0][0]) if path[0][0] in stand.beliefs else 0
        beliefs, operations = list(stand.beliefs[:kept]), list(stand.operations[:kept])
        self._note(Moment("path", row, len(path)))
        for belief, operation, branch in path:
            self._owners[belief] = self._arrivals[belief] = row
            beliefs.append(belief)
            operations.append(operation)
            if branch.test:
                self._fork(row, beliefs, operations)
                row, beliefs, operations = self._child(row, operation, branch), [], []
        end = path[-1][2].belief
        self._arrivals[end] = row
        self._record(row, Stand(self._moment, "open", (*beliefs, end), tuple(operations)))
        self._room -= len(path) + kept // 16
        self.timing.turn_to(first)

    def turn_to(self, belief: Belief, operation: Operation, branch: Branch) -> None:
        """The search now works on this branch of a step that it has chosen."""
        row = self._owners.get(belief)
        if row is not None and branch.test and row.now.operations[-1:] == (operation,) and not self.full:
            child = self._arrivals[branch.belief] = self._child(row, operation, branch)
            self.timing.turn_to(child)

    def expand(self, by: Operation | None, nearest: Belief) -> None:
        """The search for a path looks at one more belief, which it reached by this operation."""
        if self.world is not None:
            self.timing.trying, self.timing.unmet = by, self.world.goal.needs & ~nearest.known

    def solved(self, belief: Belief, node: Node) -> None:
        """Every branch from the belief on has a plan, and this is it."""
        row = self._owners.get(belief)
        if row is not None and not self._adopting and (belief, node.operation) in zip(*row.now[2:4], strict=False):
            self._last_solved = belief, node
        if row is not None and row.belief == belief and (stand := row.now).whole is None and not self.full:
            fate = "solved" if stand.fate in ("open", "dead end") else stand.fate
            self._record(row, stand._replace(moment=self._moment, fate=fate, whole=node))

    def rejoins(self, belief: Belief, target: Node | Belief) -> None:
        """From the belief on, steps that the plan has already will do. They may be the goal, or giving up."""
        assert self.world
        last, self._last_solved = self._last_solved, None
        if last == (belief, target):
            # Going back along a path, each step is found to lead to the next. That is no rejoining.
            return
        ends: dict[object, Fate] = {self.world.goal: "solved", self.world.failure: "given up"}
        self._close(belief, ends.get(target.operation, "rejoins") if isinstance(target, Node) else "rejoins", target)

    def again(self, belief: Belief, target: Node | Belief) -> None:
        """The plan goes round again, from a node or a belief higher up the branch."""
        self._close(belief, "again", target)

    def dead_end(self, belief: Belief, why: str = "", fatal: int = 0) -> None:
        """Give the `fatal` literals that put the goal out of reach, or else `why` as a clause."""
        row = self._row_at(belief)
        if row is not None and not self.full and (row.now.fate != "dead end" or belief != row.now.target):
            self._note(Moment("closed", row))
            self._record(row, Stand(self._moment, "dead end", *row.now[2:5], belief, None, why, fatal))

    def adopt(self, root: Node) -> None:
        """Shows a whole plan in the place of the steps so far, for an engine that does not work path by path."""
        world = self.world
        if world is None or self.full:
            return
        self._start_again(Moment("whole plan", self.rows[0]))
        self._adopting = True
        met, above = {root}, set[Node]()
        todo: list[tuple[Belief, Node, Branch | None]] = []
        todo += ((world.before_start, root, b) for b in reversed(world.branches(world.before_start, world.start)))
        while todo and not self.full:
            before, parent, branch = todo.pop()
            if branch is None:
                above.remove(parent)
                self.solved(before, parent)
                continue
            belief = branch.belief
            self.turn_to(before, parent.operation, branch)
            node = next((child for test, child in parent.choices if belief.known & test == test), None)
            if node in above:
                self.again(belief, node)
            elif node is not None and (node in met or not node.choices):
                self.rejoins(belief, node)
            elif node is not None:
                met.add(node)
                above.add(node)
                branches = world.branches(belief, node.operation)
                self.follow([(belief, node.operation, branches[0])])
                todo += ((belief, node, each) for each in (None, *reversed(branches)))
        self.solved(world.before_start, root)
        self._adopting = False
        self.timing.turn_to(self.rows[0])

    @property
    def _moment(self) -> int:
        return max(len(self.moments) - 1, 0)

    def _note(self, moment: Moment) -> None:
        if not self._adopting:
            self.moments.append(moment)

    def _row_at(self, belief: Belief) -> Row | None:
        """A row that ends by coming to the belief leaves it to the row that goes on from there."""
        row = self._arrivals.get(belief)
        return self._owners.get(belief) if row is not None and row.now.fate in ("rejoins", "again") else row

    def _start_again(self, moment: Moment) -> None:
        assert self.world
        self._note(moment)
        root = self._arrivals[moment.row.belief] = moment.row
        if root.belief is self.world.before_start:
            self._owners[root.belief] = root
            self._fork(root, [root.belief], [self.world.start])
        else:
            self._record(root, Stand(self._moment))

    def _open(self, parent: Row | None, operation: Operation, branch: Branch) -> Row:
        row = Row(len(self.rows), parent, operation, branch.test, branch.belief, [Stand(self._moment)])
        self.rows.append(row)
        self._room -= 1
        if parent is not None:
            parent.children.append(row)
        return row

    def _fork(self, row: Row, beliefs: list[Belief], operations: list[Operation]) -> None:
        """The row's steps end in one that has branches, and each of those gets a row."""
        assert self.world
        branches = self.world.branches(beliefs[-1], operations[-1])
        children = tuple(self._open(row, operations[-1], branch) for branch in branches)
        self._record(row, Stand(self._moment, "open", tuple(beliefs), tuple(operations), children))

    def _child(self, row: Row, operation: Operation, branch: Branch) -> Row:
        """A world lists only some of very many branches, so one may still have to be added."""
        child = next((child for child in reversed(row.now.children) if child.belief == branch.belief), None)
        if child is None:
            child = self._open(row, operation, branch)
            row.stands[-1] = row.now._replace(children=(*row.now.children, child))
        return child

    def _close(self, belief: Belief, fate: Fate, target: Node | Belief) -> None:
        row = self._arrivals.get(belief)
        if row is None or self.full or row.now.fate != "open":
            return
        self._note(Moment("closed", row))
        beliefs, operations = row.now.beliefs, row.now.operations
        kept = max((place for place, other in enumerate(beliefs) if other == belief), default=0)
        self._record(row, Stand(self._moment, fate, (*beliefs[:kept], belief), operations[:kept], (), target))

    def _record(self, row: Row, stand: Stand) -> None:
        if row.now.moment == stand.moment:
            row.stands.pop()
        row.stands.append(stand)
        self._room -= 1


@runtime_checkable
class Recorded(Protocol):
    """An engine whose search the window can show as branches."""

    recorder: Recorder | None
