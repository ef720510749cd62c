"""Proves a plan for every contingency, allowed order and choice among matching rules, or refutes it.

It executes the plan by the definition in `docs/plan-format.md`, on sets of states. It takes nothing on trust from an
engine: labels and causal links play no part in the proof. It never samples.
"""

from collections.abc import Callable

from planner.execution.control import control_graph
from planner.execution.counting import count_contingencies
from planner.execution.links import check_links
from planner.execution.program import Malformed, Program
from planner.execution.rivals import Rivals
from planner.execution.states import States
from planner.execution.sweep import Sweep
from planner.execution.verdict import Counterexample, Verdict
from planner.execution.witness import refutation
from planner.plan.order import CyclicOrder
from planner.plan.plan import Plan
from planner.task.bdd import node_limit
from planner.task.task import Task


class Verifier:
    """For several plans of one task. It calls `tick` often, and lets what that raises end the proof."""

    def __init__(self, task: Task, tick: Callable[[], None] = lambda: None) -> None:
        self._states = States(task)
        self._tick = tick

    def verify(self, plan: Plan) -> Verdict:
        """Raises LimitReached if the BDD nodes run out."""
        try:
            with node_limit("verifying the plan"):
                return self._judge(Program(plan, self._states.task))
        except CyclicOrder:
            return Verdict(False, "The ordering has a cycle.")
        except Malformed as fault:
            return Verdict(False, f"S{str(fault)[1:]}.", counterexample=Counterexample(fault.step, fault.condition))

    def _judge(self, program: Program) -> Verdict:
        for exact in (False, True):
            nodes = control_graph(program, Rivals(program, infers=exact), self._tick)
            sweep = Sweep(self._states, program, nodes, exact)
            fault = sweep.run(self._tick)
            if not (fault and fault.of_knowledge):
                break
        if fault:
            return refutation(self._states, program, fault)
        check_links(program)
        failures = (number for node in sweep.visits for number in node.moves if program.steps[number].kind == "failure")
        failure = next(failures, None)
        if failure is not None and program.plan.status == "solved":
            raise Malformed(program.steps[failure], "can be reached, but the plan's status is solved, not partial")
        count = count_contingencies(self._states, program, sweep, self._tick)
        where = (
            "its one contingency"
            if count == 1
            else "both contingencies"
            if count == 2
            else f"all {count:,} contingencies"
        )
        message = f"Verified in {where}{'' if failure is None else '; in some it gives up'}."
        return Verdict(True, message, count, gives_up=failure is not None)
