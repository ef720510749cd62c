"""Checks that every loop has a way out, in every world: that the plan is strong cyclic.

Which rule matches depends on the world alone, so beliefs play no part. For each loop, the states that can leave it are
struck out, backwards to a fixed point. Invariant: each state struck out has a run of outcomes that leaves the loop,
under first matching rules. A loop that is left is never entered again, so if no state remains, an end is in reach.
"""

from collections.abc import Callable, Iterator

from oxidd.bdd import BDDFunction

from planner.execution.control import Node, in_rounds, loops_in, predecessors
from planner.execution.program import Program
from planner.execution.states import States
from planner.execution.sweep import Fault, Sweep
from planner.execution.verdict import Move


def endless_loops(states: States, program: Program, sweep: Sweep, tick: Callable[[], None]) -> Iterator[Fault]:
    """One fault for each loop that some state never leaves. The sweep has been run."""
    for loop in loops_in(sweep.nodes):
        if fault := _Loop(states, program, sweep, loop, tick).fault():
            yield fault


class _Loop:
    def __init__(
        self, states: States, program: Program, sweep: Sweep, nodes: list[Node], tick: Callable[[], None]
    ) -> None:
        self._states = states
        self._program = program
        self._sweep = sweep
        self._tick = tick
        self._nodes = nodes
        marks = states.marks(states.hidden)
        self._stuck = {node: states.forget(sweep.reached(node), sweep.live[node] & marks) for node in nodes}
        """The states for which no way out has been found yet."""

    def fault(self) -> Fault | None:
        stuck, earlier = self._stuck, predecessors(self._nodes)
        waiting = set(self._nodes)
        for node in in_rounds(self._nodes[::-1], waiting):
            self._tick()
            if stuck[node].satisfiable() and (fewer := stuck[node] & self._staying(node)) != stuck[node]:
                stuck[node] = fewer
                waiting.update(earlier[node])
        for node in self._nodes:
            for visit in self._sweep.visits.get(node, {}).values():
                if (bad := visit.states & stuck[node]).satisfiable():
                    one = self._states.cube(self._states.one_of(bad, visit.bits))
                    return Fault(visit, one, next(iter(node.moves)), None, lap=self._lap(node, one))
        return None

    def _staying(self, node: Node) -> BDDFunction:
        """The states from which every outcome leads to a stuck state."""
        states, ((number, targets),) = self._states, node.moves.items()
        stuck = [self._stuck.get(target, states.false) for target in targets]
        if action := self._program.actions.get(number):
            return self._sweep.transition(action, targets[0]).surely_into(stuck[0])
        if number not in self._program.rules:
            return stuck[0]
        staying = states.false
        for rule, then in reversed(list(zip(self._program.rules[number], stuck, strict=True))):
            staying = states.holds(rule).ite(then, staying)
        return staying

    def _lap(self, node: Node, state: BDDFunction) -> tuple[Move, ...]:
        """One run from a stuck state, until it is somewhere for the second time."""
        states, program, sweep = self._states, self._program, self._sweep
        moves: dict[tuple[Node, BDDFunction], Move] = {}
        while (node, state) not in moves:
            self._tick()
            ((number, targets),) = node.moves.items()
            rule, outcomes, after = None, tuple[int, ...](), state
            if action := program.actions.get(number):
                outcomes = (0,) * len(action.sources)
                after = sweep.transition(action, targets[0]).successor(state, outcomes)
            elif number in program.rules:
                rule = next(n for n, test in enumerate(program.rules[number]) if state.imp(states.holds(test)).valid())
            moves[node, state] = Move(program.steps[number].id, outcomes, rule)
            node = targets[rule or 0]
            state = states.cube(states.one_of(after, sweep.live[node]))
        return tuple(moves.values())
