"""Solves a belief: finds a path from it, then solves the branches that leave the path, the last one first.

The path hopes for the best at each observation. Going back along it, a step whose branches are all solved becomes a
node with its weakest precondition, so that a later branch can end by rejoining it. If a branch is a dead end, the step
that leads to it is forbidden, and another path is found. PRP works so (Muise, McIlraith and Beck, 2012).

The invariant: `forks` is the way from the start to the belief in hand. Each belief on it is assumed dead until it is
left, and a node is made only of nodes that were solved before it. So a solved node always reaches the goal, and no
plan has a loop.
"""

from dataclasses import dataclass, field

from planner.belief.search.context import Context, Hop
from planner.belief.search.routes import Router
from planner.belief.trampoline import Work
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch, Choice, Node
from planner.task.masks import literals_in, opposite

_NO_WAY_ON = "every way on comes to a dead end in some world, or only goes round in a loop"
_MET_BEFORE = "some of its worlds were shown before to have no plan"
_CIRCULAR = "it could go on only by coming back to a point higher up the branch, and loops were not allowed"


@dataclass(slots=True)
class Fork:
    """An operation on the path being solved, with the branches that are solved so far."""

    belief: Belief
    operation: Operation
    branch: Branch
    depth: int
    """How many assumptions had been made before the one about this belief."""
    leaned_on: int
    """`DeadEnds.leaned_on` as it was on coming here."""
    choices: list[Choice] = field(default_factory=list)
    share: float = 0
    """Of all contingencies, those that come here; or 0 where the length of their runs does not matter."""


class Solver:
    def __init__(self, context: Context) -> None:
        self.context = context
        self.forks: list[Fork] = []
        self.router = Router(context)
        self.blamed: Belief | None = None
        """The belief after the start step that has no plan, if one has none."""
        self._fullest: Node | None = None
        """The draft as it stood at the deepest failure. It is shown once the search from the start has failed."""
        self._deepest = 0

    def solve_start(self) -> Work[Node | None]:
        world = self.context.world
        fork = Fork(world.before_start, world.start, world.branches(world.before_start, world.start)[0], 0, 0)
        fork.share = 0 if self.context.hopeful else 1
        self.forks.append(fork)
        done = yield from self._complete(fork)
        self.forks.pop()
        self.blamed = None if done else fork.branch.belief
        root = Node(world.start, tuple(fork.choices), 0) if done else None
        if recorder := self.context.recorder:
            if root:
                recorder.solved(world.before_start, root)
            elif fork.branch.test:
                recorder.dead_end(world.before_start, "one of its branches is")
        return root

    def solve(self, belief: Belief) -> Work[Node | None]:
        dead_ends, forks, recorder = self.context.dead_ends, self.forks, self.context.recorder
        if node := self.context.solved.find(belief):
            self.context.counts.reused += 1
            if recorder:
                recorder.rejoins(belief, node)
            return node
        if dead_ends.has(belief):
            self._report_dead_end(belief, dead_ends.proved(belief), searched=False)
            return None
        base = len(forks)
        self._enter(belief)
        while True:
            # The last fork is at a belief whose operation is still to be chosen.
            fork = forks[-1]
            path = None if dead_ends.proved(fork.belief) else (yield from self.router.route(fork.belief, fork.share))
            if path is None:
                if len(forks) > self._deepest:
                    self._deepest, self._fullest = len(forks), self.draft()
                proved = self._leave(failed=True)
                self._report_dead_end(fork.belief, proved, searched=True)
            else:
                self._follow(path)
                while (yield from self._complete(forks[-1])):
                    node = self._finish(forks[-1])
                    self._leave(failed=False)
                    if len(forks) == base:
                        return node
                proved = dead_ends.proved(forks[-1].branch.belief)
            if len(forks) == base:
                return None
            yield from self._retreat(base, proved)

    def draft(self) -> Node:
        """The plan so far. A node with no choices, other than the goal's, is a branch that has no plan yet."""
        world, forks = self.context.world, self.forks
        if not forks or forks[0].operation is not world.start:
            return self._fullest or world.unplanned()
        if self.router.search:
            forks = forks[:-1] + [Fork(*hop, 0, 0) for hop in self.router.so_far()]
        node = Node(world.wait, (), 0)
        for fork in reversed(forks):
            choices = [*fork.choices, Choice(fork.branch.test, node)]
            if fork.branch.test:
                left = world.branches(fork.belief, fork.operation, choices)
                choices += (Choice(branch.test, Node(world.wait, (), 0)) for branch in left)
            node = Node(fork.operation, tuple(choices), 0)
        return node

    def _enter(self, belief: Belief) -> None:
        dead_ends = self.context.dead_ends
        fork = Fork(belief, self.context.world.wait, Branch(0, belief), dead_ends.depth, dead_ends.leaned_on)
        if self.forks:
            above = self.forks[-1]
            fork.share = self.router.shortcuts.share(above.share, above.belief, above.operation, above.branch)
        self.forks.append(fork)
        dead_ends.leaned_on = dead_ends.depth
        dead_ends.assume([belief])

    def _leave(self, failed: bool) -> bool:
        """Whether the last fork's belief is proved to be a dead end."""
        dead_ends, fork, self.router.search = self.context.dead_ends, self.forks.pop(), None
        proved = failed and dead_ends.leaned_on >= fork.depth
        if proved:
            dead_ends.confirm(fork.depth)
        elif not failed or dead_ends.proved(fork.belief):
            dead_ends.forget(fork.depth)
            proved = failed
        dead_ends.leaned_on = min(fork.leaned_on, dead_ends.leaned_on) if failed and not proved else fork.leaned_on
        return proved

    def _follow(self, path: list[Hop]) -> None:
        self.router.search = None
        if self.context.recorder:
            self.context.recorder.follow(path)
        for place, hop in enumerate(path):
            if place:
                self._enter(hop.belief)
            fork = self.forks[-1]
            fork.operation, fork.branch, fork.choices = hop.operation, hop.branch, []

    def _retreat(self, base: int, proved: bool) -> Work[None]:
        """The last fork's operation has failed. If that is proved, the whole path is planned afresh."""
        context, dead_ends, fork = self.context, self.context.dead_ends, self.forks[-1]
        if not proved:
            dead_ends.assume([(fork.belief, fork.operation)])
            return
        dead_ends.prove((fork.belief, fork.operation))
        if fork.operation.action.sources:
            fatal = dead_ends.trap_of(fork.branch.belief) or 0
            context.relaxation.distrust(fork.operation, literals_in(opposite(fatal)))
        blamed, dead = dead_ends.core(fork.branch.belief) or fork.branch.belief, True
        while True:
            blamed = context.world.blamed(fork.belief, fork.operation, blamed)
            # Looking changes nothing, so a dead end that was seen was there before.
            if dead := dead and fork.operation.only_looks:
                dead_ends.prove(fork.belief)
            if len(self.forks) == base + 1:
                break
            self._leave(failed=False)
            fork = self.forks[-1]
        if blamed != fork.belief and not dead:
            # If the states that came to grief have no plan even on their own, no other path need be tried.
            fork.operation, fork.branch, fork.choices = context.world.wait, Branch(0, blamed), []
            yield self.solve(blamed)

    def _complete(self, fork: Fork) -> Work[bool]:
        """Solves the fork's branches, starting with the one on the path. On failure `fork.branch` is to blame."""
        world, recorder = self.context.world, self.context.recorder
        while True:
            if recorder:
                recorder.turn_to(fork.belief, fork.operation, fork.branch)
            node = yield self.solve(fork.branch.belief)
            if node is None:
                return False
            test = fork.branch.test and world.widened(fork.belief, fork.operation, Choice(fork.branch.test, node))
            fork.choices = [choice for choice in fork.choices if choice.test & test != test] + [Choice(test, node)]
            if not test or not (left := world.branches(fork.belief, fork.operation, fork.choices)):
                return True
            fork.branch = left[0]

    def _finish(self, fork: Fork) -> Node:
        context = self.context
        node = context.solved.find(fork.belief)
        if node is None:
            node = context.world.node(fork.belief, fork.operation, fork.choices)
            context.solved.add(fork.belief, node)
            self.router.shortcuts.note(node)
        if context.recorder:
            context.recorder.solved(fork.belief, node)
        return node

    def _report_dead_end(self, belief: Belief, proved: bool, searched: bool) -> None:
        if self.context.recorder:
            why = _NO_WAY_ON if searched else _MET_BEFORE
            fatal = self.context.dead_ends.trap_of(belief) or 0
            self.context.recorder.dead_end(belief, why if proved else _CIRCULAR, fatal)
