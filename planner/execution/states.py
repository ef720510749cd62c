"""Sets of states as BDDs.

Each atom has two state bits: bit `2 * atom` is its value, and bit `2 * atom + 1` a mark. What the mark means is up to
the user: that the agent knows the atom, or that it has just seen it. Each bit has a variable for now and one for after
a step, side by side. Above them all are the variables that spell the outcomes of the step being performed.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, or_

from oxidd.bdd import BDDFunction

from planner.language.model import Source
from planner.plan.order import members
from planner.task.bdd import affordable, new_manager
from planner.task.conditions import AllOf, AnyOf, Condition, Know, Outcome, atoms_in, leaves
from planner.task.task import Task
from planner.task.variable_order import variable_order


def value_bits(atoms: Iterable[int]) -> int:
    return reduce(or_, (1 << 2 * atom for atom in atoms), 0)


def _width(source: Source) -> int:
    return (len(source.outcomes) - 1).bit_length()


class States:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.hidden = frozenset[int]() if task.fully_observable else task.uncertain
        """The atoms that the agent may not know."""
        order = [atom for atom in range(len(task.atoms)) if atom not in task.uncertain] + variable_order(task)
        self._spelling = max(sum(map(_width, action.sources)) for action in (task.start, *task.actions))
        self._level = {atom: self._spelling + 4 * place for place, atom in enumerate(order)}
        self._manager = new_manager(affordable(1 << 24), 1 << 17 if len(task.uncertain) > 20 else 1 << 13)
        self._manager.add_vars(self._spelling + 4 * len(order))
        self.true, self.false = self._manager.true(), self._manager.false()
        self.outcome_variables = self.every(self._manager.var(n) for n in reversed(range(self._spelling)))
        self._cubes: dict[int, BDDFunction] = {}

    def variable(self, bit: int, after: bool = False) -> int:
        return self._level[bit >> 1] + 2 * (bit & 1) + after

    def bit(self, bit: int, after: bool = False) -> BDDFunction:
        return self._manager.var(self.variable(bit, after))

    def every(self, parts: Iterable[BDDFunction]) -> BDDFunction:
        return reduce(and_, parts, self.true)

    def some(self, parts: Iterable[BDDFunction]) -> BDDFunction:
        return reduce(or_, parts, self.false)

    def bottom_up(self, bits: Iterable[int]) -> list[int]:
        """Conjunctions built in this order only ever grow at the top."""
        return sorted(bits, key=self.variable, reverse=True)

    def cube(self, values: dict[int, bool]) -> BDDFunction:
        return self.every(self.bit(b) if values[b] else ~self.bit(b) for b in self.bottom_up(values))

    def one_of(self, some: BDDFunction, bits: int) -> dict[int, bool]:
        """The values of `bits` in one of the states."""
        assignment = some.pick_cube()
        assert assignment is not None
        return {bit: bool(assignment[self.variable(bit)]) for bit in members(bits)}

    def possibly_true(self, some: BDDFunction, bits: int) -> tuple[list[int], list[int]]:
        """Of `bits`, those that are true in all of the states, and those that are true in only some.

        Each state that differs from the first in a bit not yet known to vary reveals all such bits at once.
        """
        fixed, varying = self.one_of(some, bits), list[int]()
        while (others := some & ~self.cube(fixed)).satisfiable():
            assignment = others.pick_cube()
            assert assignment is not None
            varying += (found := [bit for bit, value in fixed.items() if assignment[self.variable(bit)] is not value])
            for bit in found:
                del fixed[bit]
        return [bit for bit, value in fixed.items() if value], varying

    def forget(self, states: BDDFunction, bits: int) -> BDDFunction:
        if not bits:
            return states
        if bits not in self._cubes:
            self._cubes[bits] = self.cube(dict.fromkeys(members(bits), True))
        return states.exists(self._cubes[bits])

    def before_start(self, bits: int) -> BDDFunction:
        """The states that the start step acts on, as far as `bits` and the constraints go. A mark means known."""
        task, free = self.task, set(self.task.constrained)
        values = {bit: bit >> 1 not in free if bit & 1 else bit >> 1 in task.facts for bit in members(bits)}
        clauses = []
        for constraint in task.constraints:
            literals = sorted(constraint.literals, key=lambda literal: self._level[literal >> 1], reverse=True)
            none, one = self.none_and_one(literals)
            clauses.append((self._level[literals[-1] >> 1], one if constraint.exactly_one else ~none))
        clauses.sort(key=lambda clause: -clause[0])
        fixed = self.cube({bit: value for bit, value in values.items() if bit & 1 or bit >> 1 not in free})
        return self.every(clause for _, clause in clauses) & fixed

    def none_and_one(self, literals: Iterable[int]) -> tuple[BDDFunction, BDDFunction]:
        """The states in which none of them holds, and those in which exactly one does. Give them bottom up."""
        none, one = self.true, self.false
        for holds in map(self.holds, literals):
            none, one = none & ~holds, holds.ite(none, one)
        return none, one

    def holds(self, condition: Condition, sources: Sequence[Source] = ()) -> BDDFunction:
        """The states in which it holds. A mark means known."""
        if isinstance(condition, int):
            return ~self.bit(condition ^ 1) if condition & 1 else self.bit(condition)
        if isinstance(condition, Know):
            return self.bit(2 * condition.atom + 1) if condition.atom in self.hidden else self.true
        if isinstance(condition, Outcome):
            return self.outcome(sources, condition.source, condition.outcome)
        join = self.every if isinstance(condition, AllOf) else self.some
        return join(self.holds(part, sources) for part in condition.parts)

    def surely(self, condition: Condition, value: bool) -> BDDFunction:
        """The states whose marks alone show the agent that the condition has this value."""
        if isinstance(condition, int):
            return self.holds(condition ^ (not value)) & self.holds(Know(condition >> 1))
        if isinstance(condition, AllOf | AnyOf):
            join = self.every if isinstance(condition, AllOf) == value else self.some
            return join(self.surely(part, value) for part in condition.parts)
        return self.false

    def marks(self, atoms: Iterable[int]) -> int:
        return value_bits(atom for atom in atoms if atom in self.hidden) << 1

    def reads(self, condition: Condition, marked: bool) -> int:
        """The bits that `holds` depends on."""
        known = self.marks(leaf.atom for leaf in leaves(condition) if isinstance(leaf, Know)) if marked else 0
        return value_bits(atoms_in(condition)) | known

    def outcome(self, sources: Sequence[Source], source: int, outcome: int) -> BDDFunction:
        """A code past the last outcome is that outcome too, so every code is possible."""
        first, width = sum(map(_width, sources[:source])), _width(sources[source])
        last = outcome == len(sources[source].outcomes) - 1
        result = self.true
        for place in range(width):
            digit = self._manager.var(first + width - 1 - place)
            result = digit & result if outcome >> place & 1 else digit | result if last else ~digit & result
        return result

    def spelt(self, sources: Sequence[Source], assignment: Sequence[bool | None]) -> tuple[int, ...]:
        """The outcomes in an assignment to all the variables."""
        outcomes = []
        for source, end in zip(sources, accumulate(map(_width, sources)), strict=True):
            code = reduce(lambda code, digit: 2 * code + bool(digit), assignment[end - _width(source) : end], 0)
            outcomes.append(min(code, len(source.outcomes) - 1))
        return tuple(outcomes)

    def count(self, states: BDDFunction, bits: int) -> int:
        """How many assignments to `bits`, which are all that the set depends on, it has."""
        variables = self._manager.num_vars()
        return states.sat_count(variables) >> variables - bits.bit_count()
