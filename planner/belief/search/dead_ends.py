"""Dead ends: beliefs from which no plan without loops reaches the goal, and operations that lead into one.

A belief that contains a dead end is one too, so only the smallest are compared. A relaxed plan that fails gives a trap:
literals of which every state needs one.

Without loops, a belief is of no use below itself, so it is assumed dead while it is being solved. A failure that leans
on such an assumption is itself only assumed. It is proved when the belief that it leans on fails too, and forgotten
when that is solved. The invariant: what is proved holds whichever way the search came, and assumptions form a stack.
"""

from collections.abc import Iterable

from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, World
from planner.task.masks import opposite

Candidate = Belief | tuple[Belief, Operation]


class DeadEnds:
    def __init__(self, world: World, contagious: bool = True) -> None:
        """If `contagious`, a belief with a dead end inside it is one too."""
        self._contagious = contagious and bool(world.hidden)
        self._world = world
        self._proved: set[Candidate] = set()
        self._narrowest: dict[int, list[Belief]] = {}
        self._traps: dict[int, int] = {}
        """Literals of which a state needs one to reach the goal, and their opposites."""
        self._assumed: dict[Candidate, int] = {}
        self.leaned_on = 0
        """The earliest assumption used since the solver last set this."""

    def __len__(self) -> int:
        return len(self._proved) + len(self._traps)

    @property
    def depth(self) -> int:
        return len(self._assumed)

    def has(self, belief: Belief) -> bool:
        return self.proved(belief) or self._leans(belief)

    def forbids(self, belief: Belief, operation: Operation) -> bool:
        return (belief, operation) in self._proved or self._leans((belief, operation))

    def proved(self, belief: Belief) -> bool:
        return belief in self._proved or self.trap_of(belief) is not None or self.core(belief) is not None

    def trap_of(self, belief: Belief) -> int | None:
        """Literals that put the goal out of reach, and hold in the belief: in any state of it, if contagious."""
        known = belief.known
        for trap, fatal in self._traps.items():
            if not known & trap and (
                known & fatal == fatal or (self._contagious and self._world.admits(belief, fatal))
            ):
                return fatal
        return None

    def core(self, belief: Belief) -> Belief | None:
        """A dead end inside the belief."""
        if not self._narrowest:
            return None
        world = self._world
        return next((b for b in self._narrowest.get(belief.known & ~world.unsure, ()) if world.covers(belief, b)), None)

    def add_trap(self, trap: int) -> None:
        self._traps[trap] = opposite(trap)

    def assume(self, candidates: Iterable[Candidate]) -> None:
        for candidate in candidates:
            self._assumed.setdefault(candidate, len(self._assumed))

    def forget(self, depth: int) -> None:
        while len(self._assumed) > depth:
            self._assumed.popitem()

    def confirm(self, depth: int) -> None:
        while len(self._assumed) > depth:
            self.prove(self._assumed.popitem()[0])

    def prove(self, candidate: Candidate) -> None:
        self._proved.add(candidate)
        if isinstance(candidate, Belief) and self._contagious and self.core(candidate) is None:
            self._narrowest.setdefault(candidate.known & ~self._world.unsure, []).append(candidate)

    def _leans(self, candidate: Candidate) -> bool:
        place = self._assumed.get(candidate)
        if place is not None and place < self.leaned_on:
            self.leaned_on = place
        return place is not None
