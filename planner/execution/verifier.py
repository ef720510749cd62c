"""Proves a plan for every contingency, allowed order and choice among matching rules, or refutes it.

It executes the plan by the definition in `docs/plan-format.md`. It takes nothing on trust from an engine: labels and
causal links play no part in the proof. It never samples. BDDs are loaded only for a plan that needs them.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from planner.execution.control import Node, check_one_order, control_graph, machine_graph
from planner.execution.enumeration import Proof, proof_by_enumeration
from planner.execution.links import check_links
from planner.execution.program import Malformed, Program
from planner.execution.rivals import Rivals
from planner.execution.verdict import Counterexample, Verdict
from planner.plan.order import CyclicOrder
from planner.plan.plan import Plan
from planner.plurals import amount
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.execution.inspection import Inspection
    from planner.execution.states import States


class Verifier:
    """For several plans of one task. It calls `tick` often, and lets what that raises end the proof."""

    def __init__(self, task: Task, tick: Callable[[], None] = lambda: None) -> None:
        self._task = task
        self._tick = tick

    def verify(self, plan: Plan) -> Verdict:
        """Raises LimitReached if the BDD nodes run out."""
        try:
            # An open condition excuses nothing here.
            return self._judge(Program(replace(plan, open_conditions=()), self._task))
        except CyclicOrder:
            return Verdict(False, "The ordering has a cycle.")
        except Malformed as fault:
            return Verdict(False, f"S{str(fault)[1:]}.", counterexample=Counterexample(fault.step, fault.condition))

    def appraised(self, plan: Plan) -> Plan:
        """A valid plan with its chance and costs, and those of its steps. What would take too long is left out."""
        from planner.execution.figures.appraisal import appraised

        return appraised(Program(plan, self._task), lambda: self._states, self._tick)

    def inspect(self, plan: Plan) -> "Inspection":
        """For editing a plan, valid or not. Raises Malformed if it cannot be followed at all, and CyclicOrder."""
        from planner.execution.inspection import Inspection

        return Inspection(Program(plan, self._task), lambda: self._states, self._tick)

    @cached_property
    def _states(self) -> "States":
        from planner.execution.states import States

        return States(self._task)

    def _judge(self, program: Program) -> Verdict:
        nodes = self._graph(program, infers=False)
        proof = proof_by_enumeration(program, nodes, self._tick) or self._sweep(program, nodes)
        if isinstance(proof, Verdict):
            return proof
        check_links(program, nodes)
        failures = (n for node in proof.reached for n in node.moves if program.steps[n].kind == "failure")
        failure = next(failures, None)
        if failure is not None and program.plan.status == "solved":
            raise Malformed(program.steps[failure], "can be reached, but the plan's status is solved, not partial")
        count = proof.contingencies
        few = {0: "every contingency, with a way out of each loop", 1: "its one contingency", 2: "both contingencies"}
        where = few.get(count) or f"all {amount(count).replace('about', 'of about')} contingencies"
        message = f"Verified in {where}{'' if failure is None else '; in some it gives up'}."
        return Verdict(True, message, count, gives_up=failure is not None)

    def _graph(self, program: Program, infers: bool) -> list[Node]:
        if not program.plan.loops:
            return control_graph(program, Rivals(program, infers), self._tick)
        nodes = machine_graph(program)
        check_one_order(program, nodes)
        return nodes

    def _sweep(self, program: Program, nodes: list[Node]) -> Proof | Verdict:
        """The proof on sets of states, or the refutation."""
        from planner.execution.counting import count_contingencies
        from planner.execution.sweep import Sweep
        from planner.execution.termination import endless_loops
        from planner.execution.witness import refutation
        from planner.task.bdd import node_limit

        with node_limit("verifying the plan"):
            states, tick, loops = self._states, self._tick, program.plan.loops
            sweep = Sweep(states, program, nodes, exact=False)
            fault = next(sweep.faults(tick), None)
            if fault and fault.of_knowledge:
                sweep = Sweep(states, program, self._graph(program, infers=True), exact=True)
                fault = next(sweep.faults(tick), None)
            if loops and not fault:
                fault = next(endless_loops(states, program, sweep, tick), None)
            if fault:
                return refutation(states, program, fault)
            return Proof(list(sweep.visits), 0 if loops else count_contingencies(states, program, sweep, tick))
