"""Pushes every possible state through a plan's control graph, and stops at the first fault.

A quick sweep keeps one set of states at each node, with a mark on each atom that the agent has seen or has set.
Marks understate what it knows, because it can also infer. An exact sweep keeps each belief apart instead.
Both forget a bit as soon as no later step reads it, which is what lets branches that rejoin share their work.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from oxidd.bdd import BDDFunction

from planner.execution.control import Node
from planner.execution.knowledge import holds_in, settled, sights
from planner.execution.program import Program
from planner.execution.states import States, value_bits
from planner.execution.transitions import Effects, Transition
from planner.task.conditions import FALSE, Condition, Know, atoms_in, conjuncts, leaves
from planner.task.task import Action


@dataclass(eq=False, slots=True)
class Visit:
    """States that can hold at a node, and the ways in which they get there."""

    states: BDDFunction
    bits: int
    arrivals: list["Arrival"] = field(default_factory=list)


class Arrival(NamedTuple):
    origin: Visit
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


class Sweep:
    def __init__(self, states: States, program: Program, nodes: list[Node], exact: bool) -> None:
        self._states = states
        self._program = program
        self._exact = exact
        self._effects: dict[Action, Effects] = {}
        self._reads: dict[Condition, int] = {}
        self._marked: dict[Condition, BDDFunction] = {}
        self.nodes = nodes
        self.live: dict[Node, int] = {}
        for node in reversed(nodes):
            self.live[node] = self._live(node)
        start = states.task.start
        bits = self._live_before(start, nodes[0]) | value_bits(states.task.constrained)
        self.origin = Visit(states.before_start(bits), bits)
        self.visits: dict[Node, dict[BDDFunction | None, Visit]] = {}

    def run(self, tick: Callable[[], None]) -> Fault | None:
        self._perform(self.origin, None, self._states.task.start, self.nodes[0])
        for node in self.nodes:
            for visit in self.visits.get(node, {}).values():
                tick()
                if fault := next(self._faults(node, visit), None):
                    return fault
        return None

    def transition(self, action: Action, target: Node) -> Transition:
        return self._effects_of(action).transition(self._wanted(action, target))

    def _effects_of(self, action: Action) -> Effects:
        if action not in self._effects:
            self._effects[action] = Effects(self._states, action, marks_known=not self._exact)
        return self._effects[action]

    def _wanted(self, action: Action, target: Node) -> int:
        seen = value_bits(self._effects_of(action).observed) if self._exact else 0
        return self.live[target] | seen | seen << 1

    def _read(self, condition: Condition) -> int:
        if condition not in self._reads:
            self._reads[condition] = self._states.reads(condition, marked=not self._exact)
        return self._reads[condition]

    def _live_before(self, action: Action, target: Node) -> int:
        transition = self.transition(action, target)
        return self._wanted(action, target) & ~transition.writes | transition.reads | self._read(action.precondition)

    def _live(self, node: Node) -> int:
        """The bits that some later step reads before any writes them."""
        program = self._program
        bits = 0 if node.progress.due or node.progress.gave_up else self._read(program.task.goal)
        for number, targets in node.moves.items():
            if number in program.actions:
                bits |= self._live_before(program.actions[number], targets[0])
                continue
            for target in targets:
                bits |= self.live[target]
            for rule in program.rules.get(number, ()):
                bits |= self._read(rule) | (0 if self._exact else self._states.marks(atoms_in(rule)))
        return bits

    def _faults(self, node: Node, visit: Visit) -> Iterator[Fault]:
        """Sends the visit's states on along each move, unless it yields a fault first."""
        program = self._program
        if not node.progress.due and not node.progress.gave_up:
            yield from self._unmet(visit, None, program.task.goal)
        for number, targets in node.moves.items():
            if number in program.rules:
                yield from self._decide(visit, number, targets)
            elif number in program.actions:
                yield from self._unmet(visit, number, program.actions[number].precondition)
                self._perform(visit, number, program.actions[number], targets[0])
            elif program.steps[number].kind == "action":
                yield Fault(visit, visit.states, number, FALSE)
            else:
                self._arrive(targets[0], Arrival(visit, number, None, None, visit.states, visit.bits))

    def _holds(self, condition: Condition, visit: Visit) -> BDDFunction:
        if self._exact:
            return holds_in(self._states, condition, visit.states)
        if condition not in self._marked:
            self._marked[condition] = self._states.holds(condition)
        return self._marked[condition]

    def _unmet(self, visit: Visit, number: int | None, condition: Condition) -> Iterator[Fault]:
        if not visit.states.imp(self._holds(condition, visit)).valid():
            for part in conjuncts(condition):
                if (bad := visit.states & ~self._holds(part, visit)).satisfiable():
                    yield Fault(visit, bad, number, part, any(isinstance(leaf, Know) for leaf in leaves(part)))

    def _decide(self, visit: Visit, number: int, targets: list[Node]) -> Iterator[Fault]:
        states, unmatched = self._states, visit.states
        for place, (rule, target) in enumerate(zip(self._program.rules[number], targets, strict=True)):
            matches = self._holds(rule, visit)
            if self._exact:
                unsure = states.false if settled(visit.states, matches) else visit.states
            else:
                unsure = visit.states & ~(states.surely(rule, True) | states.surely(rule, False))
            if unsure.satisfiable():
                yield Fault(visit, unsure, number, rule, of_knowledge=True)
            unmatched &= ~matches
            if (chosen := visit.states & matches).satisfiable():
                self._arrive(target, Arrival(visit, number, place, None, chosen, visit.bits))
        if unmatched.satisfiable():
            yield Fault(visit, unmatched, number, None)

    def _perform(self, visit: Visit, number: int | None, action: Action, target: Node) -> None:
        wanted, transition = self._wanted(action, target), self.transition(action, target)
        after = transition.image(visit.states, visit.bits & ~wanted)
        for part in sights(self._states, after, self._effects_of(action).observed) if self._exact else [after]:
            self._arrive(target, Arrival(visit, number, None, transition, part, wanted))

    def _arrive(self, target: Node, arrival: Arrival) -> None:
        live = self.live[target]
        states = self._states.forget(arrival.states, arrival.bits & ~live)
        visits, key = self.visits.setdefault(target, {}), states if self._exact else None
        if key in visits:
            visits[key].states |= states
        else:
            visits[key] = Visit(states, live)
        visits[key].arrivals.append(arrival)
