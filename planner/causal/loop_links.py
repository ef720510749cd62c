"""The causal links of a plan with loops, in which a step may supply one that comes before it.

This is a compiler's analysis of reaching definitions. Each literal that a step can make is one bit, and the bits flow
along the exits and the ways back until nothing changes. A bit dies where its atom is settled anew, or tested and found
to be the other way.
"""

from collections import defaultdict
from functools import cached_property

from planner.causal.flow import Place
from planner.causal.links import Causes
from planner.plan.order import members
from planner.task.masks import literals_in

# Round loops, every step may supply every other. Past so many for one condition, only the nearest get a link.
_MOST_PRODUCERS = 16


class LoopCauses(Causes):
    """The steps of a pass keep the order of the flow, so no link needs protecting."""

    def _find_links(self) -> None:
        asked = -1
        # A step can come to need its secondary preconditions after it was linked, for a step before it.
        while asked < (asked := sum(map(len, self._secondary))):
            self.links = []
            for place in reversed(self._places[1:]):
                self._link(place)
        self._before = [place.above for place in self._places]

    def _span(self, number: int, literal: int) -> int:
        return 0

    def _above(self, place: Place) -> int:
        return self._unbroken(place.number, 0)

    def _unbroken(self, number: int, stops: int) -> int:
        found, todo = 0, [number]
        for each in todo:
            for entry in self._entries[each]:
                if not found >> entry & 1:
                    found |= 1 << entry
                    if not stops >> entry & 1:
                        todo.append(entry)
        return found

    def _producers(self, number: int, literal: int) -> int:
        makers, of_literal, arriving = self._definitions
        bits = arriving[number] & of_literal[literal]
        if bits.bit_count() > _MOST_PRODUCERS:
            above = self._places[number].above
            nearest = sorted(members(bits), key=lambda bit: (not above >> makers[bit] & 1, abs(makers[bit] - number)))
            return sum(1 << makers[bit] for bit in nearest[:_MOST_PRODUCERS])
        return sum(1 << makers[bit] for bit in members(bits))

    @cached_property
    def _definitions(self) -> tuple[list[int], dict[int, int], list[int]]:
        """Each bit's step, each literal's bits, and the bits that can arrive at each place."""
        places, prints = self._places, self._prints
        wanted = set().union(*self._needs)
        makers: list[int] = []
        of_literal: dict[int, int] = defaultdict(int)
        born = [0] * len(places)
        stated = [literal for literal in wanted if self._may_be_stated(literal)]
        for number, footprint in enumerate(prints):
            for literal in wanted.intersection(footprint.makes).union(() if number else stated):
                of_literal[literal] |= 1 << len(makers)
                born[number] |= 1 << len(makers)
                makers.append(number)
        dying = [sum(of_literal[each] | of_literal[each ^ 1] for each in footprint.surely) for footprint in prints]
        ways = [
            [(to.number, ~sum(of_literal[each ^ 1] for each in literals_in(test))) for test, to in place.onward]
            for place in places
        ]
        arriving, changed = [0] * len(places), True
        while changed:
            changed = False
            for number, onward in enumerate(ways):
                leaving = arriving[number] & ~dying[number] | born[number]
                for target, surviving in onward:
                    if more := leaving & surviving & ~arriving[target]:
                        arriving[target] |= more
                        changed |= target <= number
        return makers, of_literal, arriving
