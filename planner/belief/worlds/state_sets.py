"""Sets of states over the hidden atoms, as BDDs."""

from collections.abc import Iterable, Mapping

from oxidd.bdd import BDDFunction

from planner.task.bdd import affordable, new_manager
from planner.task.conditions import AllOf, Condition, Know, Outcome
from planner.task.masks import either_way, literals_in
from planner.task.task import GroundConstraint

_NODES_A_MEGABYTE = 12_000
_MOST_REMEMBERED = 100_000
_LARGE = 5


class Sets:
    """Each atom has a variable for now and, just below it, one for after a step.

    Below them all are the `digits` that spell the outcomes of the step being performed.
    """

    def __init__(self, order: list[int], digits: int, megabytes: int) -> None:
        self._order = order
        self.level = {atom: 2 * place for place, atom in enumerate(order)}
        self._capacity = affordable(min(megabytes * _NODES_A_MEGABYTE, 1 << 28))
        self._next_collection = self._capacity // 8
        self._manager = new_manager(self._capacity, 1 << 16 if len(order) > 20 else 1 << 12)
        self._manager.add_vars(2 * len(order) + digits)
        self.true, self.false = self._manager.true(), self._manager.false()
        self._compared = self.false
        self._strays: list[BDDFunction] = []
        self._large: bool | None = None
        self._spans: dict[tuple[int, int], BDDFunction] = {}
        self._cubes: dict[int, BDDFunction] = {}
        self._known: dict[BDDFunction, int] = {self.true: 0}

    def literal(self, literal: int) -> BDDFunction:
        variable = self.level[literal >> 1]
        return self._manager.not_var(variable) if literal & 1 else self._manager.var(variable)

    def after(self, atom: int) -> BDDFunction:
        return self._manager.var(self.level[atom] + 1)

    def digit(self, number: int) -> BDDFunction:
        return self._manager.var(2 * len(self._order) + number)

    def bottom_up(self, atoms: Iterable[int]) -> list[int]:
        """A conjunction built in this order only ever grows at the top."""
        return sorted(atoms, key=self.level.__getitem__, reverse=True)

    def every(self, parts: Iterable[BDDFunction]) -> BDDFunction:
        result = self.true
        for part in parts:
            result &= part
        return result

    def some(self, parts: Iterable[BDDFunction]) -> BDDFunction:
        result = self.false
        for part in parts:
            result |= part
        return result

    def cube(self, mask: int) -> BDDFunction:
        if mask not in self._cubes:
            literals = sorted(literals_in(mask), key=lambda literal: -self.level[literal >> 1])
            self._cubes[mask] = self.every(map(self.literal, literals))
        return self._cubes[mask]

    def variables(self, atoms: Iterable[int]) -> BDDFunction:
        return self.cube(either_way(atoms) // 3)

    def within(self, narrow: BDDFunction, wide: BDDFunction) -> bool:
        """A set is mostly compared with many others in a row. If it is large, a few of its states rule most out."""
        if narrow is not self._compared:
            self._compared, self._strays, self._large = narrow, [], None
        elif self._large is None:
            self._large = narrow.node_count() > _LARGE * len(self._order)
        if not self._large:
            return narrow.imp(wide).valid()
        if not all(stray.imp(wide).valid() for stray in self._strays):
            return False
        outside = wide.imp_strict(narrow)
        if outside.satisfiable():
            self._strays.append(outside.pick_cube_dd_set(self._span(0, len(self._order))))
        return not outside.satisfiable()

    def holding(self, condition: Condition, known: int, outcomes: Mapping[Outcome, BDDFunction]) -> BDDFunction:
        """Where the condition holds. `known` answers for the atoms that are not hidden."""
        if isinstance(condition, int):
            if condition >> 1 in self.level:
                return self.literal(condition)
            return self.true if known >> condition & 1 else self.false
        if isinstance(condition, Outcome):
            return outcomes.get(condition, self.false)
        assert not isinstance(condition, Know)
        join = self.every if isinstance(condition, AllOf) else self.some
        return join([self.holding(part, known, outcomes) for part in condition.parts])

    def meeting(self, constraints: Iterable[GroundConstraint]) -> BDDFunction:
        clauses = []
        for constraint in constraints:
            literals = sorted(constraint.literals, key=lambda literal: -self.level[literal >> 1])
            one, none = self.false, self.true
            for holds in map(self.literal, literals):
                one, none = holds.ite(none, one), holds.ite(self.false, none)
            clauses.append((-self.level[literals[-1] >> 1], one if constraint.exactly_one else ~none))
        return self.every(clause for _, clause in sorted(clauses, key=lambda clause: clause[0]))

    def known(self, states: BDDFunction) -> int:
        """The literals that hold in all the states."""
        return self._known_among(states, 0, len(self._order))

    def _known_among(self, states: BDDFunction, first: int, end: int) -> int:
        """Projects onto each half of the atoms in turn. A half that a step has left as it was is remembered."""
        known = self._known.get(states)
        if known is None:
            if end - first == 1:
                literal = 2 * self._order[first]
                known = 1 << literal + (states != self.literal(literal))
            else:
                middle = (first + end) // 2
                known = self._known_among(states.exists(self._span(middle, end)), first, middle)
                known |= self._known_among(states.exists(self._span(first, middle)), middle, end)
            self._known[states] = known
        return known

    def _span(self, first: int, end: int) -> BDDFunction:
        if (first, end) not in self._spans:
            self._spans[first, end] = self.every(self._manager.var(2 * n) for n in reversed(range(first, end)))
        return self._spans[first, end]

    def count(self, states: BDDFunction, atoms: int) -> int:
        """How many states there are over that many atoms, which are all that the set depends on."""
        variables = self._manager.num_vars()
        return states.sat_count(variables) >> variables - atoms

    def tidy(self) -> None:
        """OxiDD collects by itself only when it is nearly full, which is too late for a limit on memory."""
        if len(self._known) > _MOST_REMEMBERED:
            self._known = {self.true: 0}
        if self._manager.approx_num_inner_nodes() > self._next_collection:
            self._manager.gc()
            live = self._manager.num_inner_nodes()
            self._next_collection = live + max(live, self._capacity // 8) // 2
