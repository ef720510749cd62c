"""Pushes every possible state through a plan's control graph, and reports each step that fails in one of them.

The idea is plain execution, on sets of states instead of one. Invariant: the states kept at a node are just those that
some run can have there, cut down to the bits that a later step reads. Forgetting the other bits is what lets branches
that rejoin share their work. Round a loop only the new states are sent on, until there are none.

A quick sweep keeps one set of states at each node, with a mark on each atom that the agent has seen or has set.
Marks understate what it knows, because it can also infer. An exact sweep keeps each belief apart instead.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from oxidd.bdd import BDDFunction

from planner.execution.control import Node, in_rounds, live_sets
from planner.execution.knowledge import holds_in, settled, sights
from planner.execution.program import Program
from planner.execution.states import States, value_bits
from planner.execution.transitions import Effects, Transition
from planner.execution.verdict import Move
from planner.task.conditions import FALSE, Condition, Know, atoms_in, conjuncts, leaves
from planner.task.task import Action


@dataclass(eq=False, slots=True)
class Visit:
    """States that can hold at a node, and the ways in which they get there."""

    node: Node
    states: BDDFunction
    bits: int
    arrivals: list["Arrival"] = field(default_factory=list)
    """Oldest first, so a state's first arrival comes from a state that was reached before it."""


class Arrival(NamedTuple):
    origin: Visit
    before: BDDFunction
    """The states of the origin that were sent."""
    step: int | None
    """None is the start."""
    rule: int | None
    transition: Transition | None
    states: BDDFunction
    """With the marks of what was just seen, in an exact sweep."""
    bits: int


class Fault(NamedTuple):
    visit: Visit
    states: BDDFunction
    step: int | None
    """None is the end of the plan."""
    condition: Condition | None
    """None if no rule matches."""
    of_knowledge: bool = False
    lap: tuple[Move, ...] = ()
    """If the fault is a loop that never ends: a run from here that has gone once round it."""


class Sweep:
    """A node's `watched` bits are kept there although no step reads them."""

    def __init__(
        self, states: States, program: Program, nodes: list[Node], exact: bool, watched: dict[Node, int] | None = None
    ) -> None:
        self._states = states
        self._program = program
        self._exact = exact
        self._effects: dict[Action, Effects] = {}
        self._reads: dict[Condition, int] = {}
        self._marked: dict[Condition, BDDFunction] = {}
        self.nodes = nodes
        self.live = live_sets(nodes, lambda node, live: self._live(node, live) | (watched or {}).get(node, 0))
        start = states.task.start
        bits = self._live_before(start, self.live[nodes[0]]) | value_bits(states.task.constrained)
        self.origin = Visit(Node(), states.before_start(bits), bits)
        self.visits: dict[Node, dict[BDDFunction | None, Visit]] = {}
        self._unsent: dict[Node, dict[Visit, BDDFunction]] = {}
        self._waiting: set[Node] = set()

    def faults(self, tick: Callable[[], None]) -> Iterator[Fault]:
        """Runs the sweep as far as it is asked. Past a step that fails, it goes on as if the step had worked."""
        self._perform(self.origin, self.origin.states, None, self._states.task.start, self.nodes[0])
        for node in in_rounds(self.nodes, self._waiting):
            for visit, new in self._unsent.pop(node).items():
                tick()
                yield from self._send(node, visit, new)

    def reached(self, node: Node) -> BDDFunction:
        return self._states.some(visit.states for visit in self.visits.get(node, {}).values())

    def transition(self, action: Action, target: Node) -> Transition:
        return self._effects_of(action).transition(self._wanted(action, self.live[target]))

    def _effects_of(self, action: Action) -> Effects:
        if action not in self._effects:
            self._effects[action] = Effects(self._states, action, marks_known=not self._exact)
        return self._effects[action]

    def _wanted(self, action: Action, live: int) -> int:
        seen = value_bits(self._effects_of(action).observed) if self._exact else 0
        return live | seen | seen << 1

    def _read(self, condition: Condition) -> int:
        if condition not in self._reads:
            self._reads[condition] = self._states.reads(condition, marked=not self._exact)
        return self._reads[condition]

    def _live_before(self, action: Action, live: int) -> int:
        wanted = self._wanted(action, live)
        transition = self._effects_of(action).transition(wanted)
        return wanted & ~transition.writes | transition.reads | self._read(action.precondition)

    def _live(self, node: Node, live: dict[Node, int]) -> int:
        """The bits that some later step reads before any writes them."""
        program = self._program
        bits = self._read(program.task.goal) if node.at_goal else 0
        for number, targets in node.moves.items():
            if number in program.actions:
                bits |= self._live_before(program.actions[number], live[targets[0]])
                continue
            for target in targets:
                bits |= live[target]
            for rule in program.rules.get(number, ()):
                bits |= self._read(rule) | (0 if self._exact else self._states.marks(atoms_in(rule)))
        return bits

    def _send(self, node: Node, visit: Visit, new: BDDFunction) -> Iterator[Fault]:
        """Checks the visit's new states, and sends them on along each move."""
        program = self._program
        if node.at_goal:
            yield from self.unmet(visit, new, None, program.task.goal)
        for number, targets in node.moves.items():
            if number in program.rules:
                yield from self._decide(visit, new, number, targets)
            elif number in program.actions:
                yield from self.unmet(visit, new, number, program.actions[number].precondition)
                self._perform(visit, new, number, program.actions[number], targets[0])
            else:
                if program.steps[number].kind == "action":
                    yield Fault(visit, new, number, FALSE)
                self._arrive(targets[0], Arrival(visit, new, number, None, None, new, visit.bits))

    def _holds(self, condition: Condition, belief: BDDFunction) -> BDDFunction:
        if self._exact:
            return holds_in(self._states, condition, belief)
        if condition not in self._marked:
            self._marked[condition] = self._states.holds(condition)
        return self._marked[condition]

    def unmet(self, visit: Visit, new: BDDFunction, number: int | None, condition: Condition) -> Iterator[Fault]:
        """The first part of the condition that fails in one of the states, if any does."""
        if not new.imp(self._holds(condition, new)).valid():
            for part in conjuncts(condition):
                if (bad := new & ~self._holds(part, new)).satisfiable():
                    yield Fault(visit, bad, number, part, any(isinstance(leaf, Know) for leaf in leaves(part)))
                    return

    def _decide(self, visit: Visit, new: BDDFunction, number: int, targets: list[Node]) -> Iterator[Fault]:
        states, unmatched = self._states, new
        for place, (rule, target) in enumerate(zip(self._program.rules[number], targets, strict=True)):
            matches = self._holds(rule, new)
            if self._exact:
                unsure = states.false if settled(new, matches) else new
            elif states.hidden:
                unsure = new & ~(states.surely(rule, True) | states.surely(rule, False))
            else:
                unsure = states.false
            if unsure.satisfiable():
                yield Fault(visit, unsure, number, rule, of_knowledge=True)
            unmatched &= ~matches
            if (chosen := new & matches).satisfiable():
                self._arrive(target, Arrival(visit, new, number, place, None, chosen, visit.bits))
        if unmatched.satisfiable():
            yield Fault(visit, unmatched, number, None)

    def _perform(self, visit: Visit, new: BDDFunction, number: int | None, action: Action, target: Node) -> None:
        wanted, transition = self._wanted(action, self.live[target]), self.transition(action, target)
        after = transition.image(new, visit.bits & ~wanted)
        for part in sights(self._states, after, self._effects_of(action).observed) if self._exact else [after]:
            self._arrive(target, Arrival(visit, new, number, None, transition, part, wanted))

    def _arrive(self, target: Node, arrival: Arrival) -> None:
        live = self.live[target]
        new = self._states.forget(arrival.states, arrival.bits & ~live)
        visits, key = self.visits.setdefault(target, {}), new if self._exact else None
        if (visit := visits.get(key)) is None:
            visit = visits[key] = Visit(target, new, live)
        else:
            old, visit.states = visit.states, visit.states | new
            # What has not been sent on yet goes with the rest, so only a loop has to tell old from new.
            new = new if visit in self._unsent.get(target, ()) else new & ~old
        visit.arrivals.append(arrival)
        if new.satisfiable():
            unsent = self._unsent.setdefault(target, {})
            unsent[visit] = unsent[visit] | new if visit in unsent else new
            self._waiting.add(target)
