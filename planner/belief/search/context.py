"""What all the searches of one run share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner.belief.estimates.relaxation import Relaxation
from planner.belief.recording.recorder import Recorder
from planner.belief.search.dead_ends import DeadEnds
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.solved import Solved
from planner.belief.worlds.world import Belief, Branch, World


class Hop(NamedTuple):
    belief: Belief
    operation: Operation
    branch: Branch


@dataclass(slots=True)
class Counts:
    expanded: int = 0
    reused: int = 0


@dataclass(slots=True)
class Context:
    world: World
    relaxation: Relaxation
    solved: Solved
    dead_ends: DeadEnds
    counts: Counts
    hopeful: bool = False
    """One branch that reaches the goal is enough."""
    recorder: Recorder | None = None

    def branches(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        """Those that are worth following: unless hopeful, none at all if one of them is a dead end."""
        if self.dead_ends.forbids(belief, operation):
            return ()
        if self.hopeful:
            found = self.world.more_branches(belief, operation)
            return [branch for branch in found if branch.belief != belief and not self.dead_ends.has(branch.belief)]
        branches = self.world.branches(belief, operation)
        for _, after in branches:
            if after == belief or self.dead_ends.has(after):
                return ()
        return branches

    def with_hope(self, solved: Solved) -> "Context":
        relaxation = Relaxation(self.world, hopeful=True)
        hopeless = DeadEnds(self.world, contagious=False)
        return Context(self.world, relaxation, solved, hopeless, self.counts, hopeful=True, recorder=self.recorder)
