"""The world of an agent that does not see everything: a belief is a set of states."""

from collections.abc import Iterator, Sequence

from oxidd.bdd import BDDFunction

from planner.belief.worlds.blind import BlindParts
from planner.belief.worlds.conditional_observations import separated, widest
from planner.belief.worlds.moves import Move, Moves
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.transitions import Relation
from planner.belief.worlds.world import Belief, Branch, Choice, Node, Shortfall, World
from planner.task.conditions import TRUE, AllOf, AnyOf, Condition, Know
from planner.task.masks import either_way, literals_in
from planner.task.task import Task

_MOST_REMEMBERED = 50_000


def states_of(holder: Belief | Node) -> BDDFunction:
    assert holder.states is not None
    return holder.states


class HiddenWorld(World):
    def __init__(self, task: Task, megabytes: int) -> None:
        super().__init__(task, task.uncertain)
        self.moves = Moves(task, self.operations, megabytes)
        sets = self.sets = self.moves.sets
        fixed = self.stated & ~either_way(task.constrained)
        self.before_start = self.belief(fixed, sets.cube(fixed & self.unsure) & sets.meeting(task.constraints))
        self._blind = BlindParts(task, self.moves)
        self.blind = self._blind.mask
        self._branches: dict[tuple[Belief, Operation], list[Branch]] = {}

    def belief(self, known: int, states: BDDFunction) -> Belief:
        """`known` gives the atoms that are not hidden."""
        return Belief(known & ~self.unsure | self.sets.known(states), states)

    def allows(self, belief: Belief, operation: Operation) -> bool:
        needs = operation.needs
        return needs & belief.known == needs and (
            operation.rest is TRUE or self.sets.within(states_of(belief), self._ensuring(operation.rest, belief)[1])
        )

    def branches(self, belief: Belief, operation: Operation, choices: Sequence[Choice] = ()) -> Sequence[Branch]:
        found = self._branches.get((belief, operation))
        if found is None:
            if len(self._branches) > _MOST_REMEMBERED:
                self._branches.clear()
            self.sets.tidy()
            found = self._branches[belief, operation] = self._perform(belief, operation, ())
        if not choices:
            return found
        if belief.views or self.moves.of(operation, belief.known).glimpsed:
            return [branch for branch in found if all(branch.test != test for test, _ in choices)]
        left = [branch for branch in found if all(branch.test & test != test for test, _ in choices)]
        return left if left or len(found) < self.most_branches else self._perform(belief, operation, choices)

    def widened(self, belief: Belief, operation: Operation, choice: Choice) -> int:
        test, move = choice.test, self.moves.of(operation, belief.known)
        if not test or belief.views or move.glimpsed:
            return test
        unfit = move.image(states_of(belief)) & ~states_of(choice.node)
        for literal in sorted(literals_in(test), key=lambda literal: (choice.node.need >> literal & 1, ~literal & 1)):
            if not (unfit & self.sets.cube(test ^ 1 << literal)).satisfiable():
                test ^= 1 << literal
        return test

    def node(self, belief: Belief, operation: Operation, choices: Sequence[Choice]) -> Node:
        sets, move, unsure = self.sets, self.moves.of(operation, belief.known), self.unsure
        if choices and (belief.views or move.glimpsed):
            # Whether these rules can be decided depends on the whole belief, so the node serves no wider one.
            return Node(operation, tuple(choices), belief.known, sets.false if belief.views else belief.states)
        need, states = self._ensuring(operation.rest, belief)
        need |= operation.needs | belief.known & operation.reads & ~unsure
        states &= sets.cube(operation.needs & unsure)
        if choices:
            some, common, matched, served = 0, unsure, sets.false, sets.true
            for test, node in choices:
                some |= node.need
                common &= node.need
                matched |= sets.cube(test)
                served &= sets.cube(test).imp(states_of(node))
            need |= (some & ~unsure | common) & ~move.written
            states &= move.leading_only_to(matched & served)
        return Node(operation, tuple(choices), need, states)

    def fits(self, belief: Belief, node: Node) -> bool:
        return node.need & belief.known == node.need and self.sets.within(states_of(belief), states_of(node))

    def may_fit(self, belief: Belief, node: Node) -> bool:
        states = states_of(belief)
        if missing := node.need & self.unsure & ~belief.known:
            if false := [literal >> 1 for literal in literals_in(missing) if belief.known >> (literal ^ 1) & 1]:
                states = states.exists(self.sets.variables(false))
            states &= self.sets.cube(missing)
        return states.satisfiable() and self.sets.within(states, states_of(node))

    def covers(self, wide: Belief, narrow: Belief) -> bool:
        if wide.views or narrow.views:
            return wide == narrow
        return wide.known & narrow.known == wide.known and self.sets.within(states_of(narrow), states_of(wide))

    def image(self, belief: Belief, operation: Operation, states: BDDFunction) -> BDDFunction:
        """The states that the operation can lead to, from these states of the belief."""
        move = self.moves.of(operation, belief.known)
        return move.image(states).exists(self.sets.variables(move.glimpsed.values()))

    def preimage(self, belief: Belief, operation: Operation, states: BDDFunction) -> BDDFunction:
        """The states from which some outcome leads into these. It may add states that the search has never met."""
        return ~self.moves.of(operation, belief.known).leading_only_to(~states)

    def blamed(self, belief: Belief, operation: Operation, after: Belief) -> Belief:
        if belief.views:
            return belief
        states = states_of(belief) & ~self.moves.of(operation, belief.known).leading_only_to(~states_of(after))
        return belief if states == belief.states else self.belief(belief.known, states)

    def admits(self, belief: Belief, literals: int) -> bool:
        certain = literals & ~self.unsure
        return belief.known & certain == certain and (
            (states_of(belief) & self.sets.cube(literals & self.unsure)).satisfiable()
        )

    def halves(self, belief: Belief) -> Iterator[Belief]:
        states, sets = states_of(belief), self.sets
        for atom in self.moves.part_of:
            if not belief.known >> 2 * atom & 3:
                yield self.belief(belief.known, states & sets.literal(2 * atom))
                yield self.belief(belief.known, states & sets.literal(2 * atom + 1))

    def size(self, belief: Belief) -> int:
        return self.moves.count(states_of(belief))

    def giving_up(self, need: int) -> Node:
        return Node(self.failure, (), need, self.sets.cube(need & self.unsure))

    def shortfall(self, belief: Belief) -> Shortfall:
        return self._blind.shortfall(belief.known, states_of(belief))

    def related(self, atom: int, other: int) -> bool:
        return self.moves.part_of[atom] == self.moves.part_of.get(other)

    def _ensuring(self, condition: Condition, belief: Belief) -> tuple[int, BDDFunction]:
        """What an agent must know, and the states that it must be within, to meet the condition as `belief` would."""
        sets, known = self.sets, belief.known
        if isinstance(condition, AllOf | AnyOf):
            need, states = 0, sets.true if isinstance(condition, AllOf) else sets.false
            for part in condition.parts:
                more, where = self._ensuring(part, belief)
                if isinstance(condition, AnyOf) and where.valid():
                    return more, where
                need |= more
                states = states & where if isinstance(condition, AllOf) else states | where
            return (need if states.satisfiable() else 0), states
        if isinstance(condition, Know):
            if condition.atom not in self.hidden or self.task.fully_observable:
                return 0, sets.true
            if known >> self.moves.mark(condition.atom) & 1:
                return 1 << self.moves.mark(condition.atom), sets.true
            value = known & 3 << 2 * condition.atom
            return 0, sets.cube(value) if value else sets.false
        assert isinstance(condition, int)
        return known & 1 << condition & ~self.unsure, sets.holding(condition, known, {})

    def _perform(self, belief: Belief, operation: Operation, choices: Sequence[Choice]) -> list[Branch]:
        sets, move = self.sets, self.moves.of(operation, belief.known)
        known = belief.known & ~move.written | move.made
        if belief.views or move.glimpsed:
            return self._views_after(belief, move, known)
        states = move.image(states_of(belief))
        if isinstance(move.transition, Relation):
            known = self.belief(known, states).known
        open_atoms = [atom for atom in move.observed if not known >> 2 * atom & 3]
        if not open_atoms:
            return [Branch(0, Belief(known, states))]
        uncovered = ~sets.some(sets.cube(test) for test, _ in choices)
        found, todo = list[Branch](), [(0, 0, states)]
        while todo and len(found) < self.most_branches:
            place, test, part = todo.pop()
            if place == len(open_atoms):
                found.append(Branch(test, self.belief(known, part)))
                continue
            for literal in (2 * open_atoms[place] + 1, 2 * open_atoms[place]):
                if ((piece := part & sets.literal(literal)) & uncovered).satisfiable():
                    todo.append((place + 1, test | 1 << literal, piece))
        return found

    def _views_after(self, belief: Belief, move: Move, known: int) -> list[Branch]:
        sets = self.sets
        views = [move.image(view) for view in belief.views or (states_of(belief),)]
        sights = [[sets.literal(2 * atom), sets.literal(2 * atom + 1)] for atom in move.observed]
        for atom, flag in move.glimpsed.items():
            seen, value = sets.literal(2 * flag), sets.holding(2 * atom, known, {})
            sights.append([seen & value, seen & ~value, ~seen])
        for sight in sights:
            views = [piece for view in views for seen in sight if (piece := view & seen).satisfiable()]
        flags = sets.variables(move.glimpsed.values())
        branches = []
        for test, group in separated(sets, widest(sets, (view.exists(flags) for view in views))).items():
            after = self.belief(known, sets.some(group))
            branches.append(Branch(test, after._replace(views=self.moves.in_order(group) if group[1:] else ())))
        return branches
