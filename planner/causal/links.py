"""The causal links of a plan, and the orderings that its links, threats and decisions need.

Two steps stay unordered unless swapping them could change a condition that some step reads. So every allowed order
does what the order in which the search found the steps does.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from planner.causal.flow import Place
from planner.causal.footprints import trace
from planner.plan.order import members
from planner.task.conditions import Condition, Know, conjuncts
from planner.task.masks import literals_in
from planner.task.task import Task

# Where many steps may each have supplied a secondary precondition, links from them all would tell the reader nothing.
_MOST_SECONDARY = 4

Related: TypeAlias = Callable[[int, int], bool]
"""Whether seeing the second atom could tell anything about the first."""


class Cause(NamedTuple):
    producer: int
    consumer: int
    condition: int | Know
    span: int
    """Where other links supply the condition too: the places that control can pass while this one is in force."""


class Causes:
    def __init__(self, places: list[Place], task: Task, related: Related) -> None:
        self._places, self._task, self._related = places, task, related
        self._prints = trace(places, task)
        self._needs = [self._needed_at(place) for place in places]
        self._makers: dict[int, int] = defaultdict(int)
        self._needers: dict[int, int] = defaultdict(int)
        for number, footprint in enumerate(self._prints):
            for literal in footprint.makes:
                self._makers[literal] |= 1 << number
            for literal in self._needs[number]:
                self._needers[literal] |= 1 << number
        self._settlers: dict[int, int] = defaultdict(int)
        for number, footprint in enumerate(self._prints):
            for literal in footprint.surely:
                self._settlers[literal >> 1] |= 1 << number
        self._entries = [
            [entry.number for entry in place.entries + (place.returning.entries if place.returning else [])]
            for place in places
        ]
        self._open: dict[int, dict[int, int]] = defaultdict(dict)
        self._before = [int(number > 0) for number in range(len(places))]
        self._guarded: dict[int, int] = defaultdict(int)
        self._secondary: list[dict[int, None]] = [{} for _ in places]
        self.links: list[Cause] = []
        self.unsupplied: set[tuple[int, int]] = set()
        self._find_links()
        self.links.reverse()

    def order(self) -> list[tuple[int, int]]:
        """The fewest pairs that give the whole order."""
        pairs, closure = [], list[int]()
        for place, before in zip(self._places, self._before, strict=True):
            before |= 0 if place.exits else place.above
            implied = 0
            while rest := before & ~implied:
                last = rest.bit_length() - 1
                pairs.append((last, place.number))
                implied |= closure[last] | 1 << last
            closure.append(implied)
        return sorted(pairs)

    def _find_links(self) -> None:
        for place in reversed(self._places[1:]):
            self._link(place)
            self._protect(place)

    def _above(self, place: Place) -> int:
        return place.above

    def _span(self, number: int, literal: int) -> int:
        stops = self._settlers[literal >> 1]
        return self._unbroken(number, stops) & ~stops | 1 << number

    def _may_be_stated(self, literal: int) -> bool:
        """Whether it can hold before the start step, and outlast it."""
        return not self._settlers[literal >> 1] & 1 and not self._places[0].known >> (literal ^ 1) & 1

    def _needed_at(self, place: Place) -> set[int]:
        if place.kind != "decision":
            return self._prints[place.number].needs if place.planned else set()
        return {literal ^ sign for test, _ in place.exits for literal in literals_in(test) for sign in (0, 1)}

    def _unbroken(self, number: int, stops: int) -> int:
        """The places from which control can come here without passing one of `stops` in between."""
        if not stops & self._places[number].above:
            return self._places[number].above
        memo, todo = self._open[stops], [number]
        while number not in memo:
            entries, found = self._entries[todo[-1]], 0
            for entry in entries:
                if stops >> entry & 1:
                    found |= 1 << entry
                elif entry in memo:
                    found |= 1 << entry | memo[entry]
                elif not stops & self._places[entry].above:
                    found |= 1 << entry | self._places[entry].above
                else:
                    todo.append(entry)
                    break
            else:
                memo[todo.pop()] = found
        return memo[number]

    def _producers(self, number: int, literal: int) -> int:
        """The steps that can be the last to make the literal on the way here."""
        makers = self._makers[literal] | self._may_be_stated(literal)
        return makers & self._unbroken(number, self._settlers[literal >> 1])

    def _link(self, place: Place) -> None:
        number = place.number
        if place.kind == "decision":
            atoms = dict.fromkeys(literal >> 1 for test, _ in place.exits for literal in literals_in(test))
            asks: list[Condition] = [Know(atom) for atom in atoms]
        else:
            asks = [*self._prints[number].asks, *self._secondary[number]] if place.planned else []
        required = conjuncts(place.action.precondition)
        for condition in reversed(dict.fromkeys(asks)):
            span = 0
            if isinstance(condition, Know):
                producers = self._informers(place, condition.atom)
            else:
                assert isinstance(condition, int)
                producers = self._producers(number, condition)
                if not producers and condition in required:
                    producers = 1
                    self.unsupplied.add((number, condition))
                if producers.bit_count() > _MOST_SECONDARY and condition not in self._prints[number].asks:
                    continue
                for producer in members(producers & ~1):
                    self._rely_on(producer, condition)
                if producers & producers - 1:
                    span = self._span(number, condition)
            self._before[number] |= producers
            self.links += (Cause(producer, number, condition, span) for producer in reversed(list(members(producers))))

    def _rely_on(self, producer: int, literal: int) -> None:
        """The effect's secondary preconditions need links too, where no other effect could stand in for it."""
        first, *others = self._prints[producer].makes[literal]
        for part in conjuncts(first):
            if isinstance(part, int) and all(part in conjuncts(other) for other in others):
                self._secondary[producer][part] = None

    def _informers(self, place: Place, atom: int) -> int:
        """The steps by which the agent knows the atom here. It also orders those from which it may have to infer."""
        task, number, prints = self._task, place.number, self._prints
        acting = sum(1 << entry for entry in set(self._entries[number]))
        if place.kind == "decision" and (
            task.fully_observable or all(prints[entry].sees.get(atom) for entry in self._entries[number])
        ):
            return acting
        writers = self._makers[2 * atom] | self._makers[2 * atom + 1]
        hidden = atom in task.uncertain and not task.fully_observable
        lookers = [n for n in members(self._above(place)) if prints[n].sees] if hidden else []
        direct = sum(1 << n for n in lookers if prints[n].sees.get(atom))
        last = (direct | writers | 1) & self._unbroken(number, direct | writers)
        if not last & ~direct:
            return last
        related = sum(
            1 << n
            for n in lookers
            if any(not always or self._related(atom, seen) for seen, always in prints[n].sees.items())
        )
        self._before[number] |= related
        return related & self._unbroken(number, related) or last

    def _protect(self, place: Place) -> None:
        number, before = place.number, self._before
        for decision, _ in place.cases:
            before[number] |= 1 << decision.number
        for literal in self._prints[number].makes:
            before[number] |= self._needers[literal ^ 1] & place.above
        for literal in self._needs[number]:
            if self._makers[literal] & place.above & ~1:
                producers = self._producers(number, literal)
                before[number] |= producers
                fresh = producers & ~self._guarded[literal]
                self._guarded[literal] |= fresh
                for producer in members(fresh):
                    before[producer] |= self._makers[literal ^ 1] & self._places[producer].above
