"""The states that can hold at one place in a plan, with bits that the proof would forget.

Only the part of the plan that leads there is swept, so a question about one branch does not pay for the others.
"""

from collections.abc import Callable
from typing import NamedTuple

from planner.execution.control import Node, leading_to
from planner.execution.program import Program
from planner.execution.states import States
from planner.execution.sweep import Arrival, Sweep, Visit

Arrow = tuple[str, str]
"""The id of the step that it leaves, and the branch if that is a decision."""


class Probe(NamedTuple):
    bits: int
    sweep: Sweep
    visits: list[Visit]
    """In an exact sweep, each is one belief."""


class Probes:
    def __init__(self, states: States, program: Program, nodes: list[Node], tick: Callable[[], None]) -> None:
        self._states = states
        self._program = program
        self._nodes = nodes
        self._tick = tick
        self._kept: dict[tuple[Arrow, bool], Probe] = {}

    def on(self, arrow: Arrow, bits: int, exact: bool = False) -> Probe:
        """It has at least these bits."""
        probe = self._kept.get((arrow, exact))
        if probe is None or bits & ~probe.bits:
            probe = self._on(arrow, bits | (probe.bits if probe else 0), exact)
            # The user works on one arrow at a time.
            self._kept = {key: kept for key, kept in self._kept.items() if key[0] == arrow} | {(arrow, exact): probe}
        return probe

    def before(self, step: str, bits: int) -> Probe:
        return self._probe({node for node in self._nodes if node.step == step}, bits, False, lambda _: True)

    def _on(self, arrow: Arrow, bits: int, exact: bool) -> Probe:
        program, (name, branch) = self._program, arrow
        number = program.order.index.get(name, -1)
        step = program.steps[number]
        if number >= 0 and step.kind == "start":
            return self._probe({self._nodes[0]}, bits, exact, lambda way: way.step is None)
        rules = [n for n, rule in enumerate(step.rules) if rule.branch == branch] if number in program.rules else [None]
        heads = {node.moves[number][rule or 0] for node in self._nodes if number in node.moves for rule in rules}
        return self._probe(heads, bits, exact, lambda way: way.step == number and way.rule in rules)

    def _probe(self, heads: set[Node], bits: int, exact: bool, counts: Callable[[Arrival], bool]) -> Probe:
        states, (nodes, copies) = self._states, leading_to(self._nodes, heads)
        watched = {copies[node]: bits for node in self._nodes if node in heads}
        sweep = Sweep(states, self._program, nodes, exact, watched)
        for _ in sweep.faults(self._tick):
            pass
        visits = []
        for visit in (visit for node in watched for visit in sweep.visits.get(node, {}).values()):
            if ways := list(filter(counts, visit.arrivals)):
                some = states.some(states.forget(way.states, way.bits & ~visit.bits) for way in ways)
                visits.append(Visit(visit.node, some, visit.bits, ways))
        return Probe(bits, sweep, visits)
