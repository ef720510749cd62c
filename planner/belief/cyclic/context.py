"""What all the searches of one run share."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner.belief.estimates.agenda import Agenda
from planner.belief.estimates.safe_relaxation import SafeRelaxation
from planner.belief.recording.recorder import Recorder
from planner.belief.search.context import Counts
from planner.belief.search.dead_ends import DeadEnds
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch, World


@dataclass(slots=True)
class Context:
    world: World
    relaxation: SafeRelaxation
    dead_ends: DeadEnds
    counts: Counts
    recorder: Recorder | None = None
    agenda: Agenda | None = None
    careful: bool = True
    """An operation is forbidden if one of its branches is a dead end. Only explanations do without this."""

    def branches(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        """None at all if the operation is forbidden."""
        branches = self.world.all_branches(belief, operation)
        if self.careful:
            for branch in branches:
                if self.dead_ends.proved(branch.belief):
                    return ()
        return branches

    def learn_trap(self) -> None:
        """Just after the goal was out of reach: remembers why, for every belief that is in the same trouble."""
        if self.careful:
            self.dead_ends.add_trap(trap := self.relaxation.trap())
            self.relaxation.avoid(trap)
