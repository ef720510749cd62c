"""What an editor asks of a plan that may be broken: which steps fail, and what could be done on an arrow.

It follows the one order of the plan's state machine. Past a step that fails it goes on as if the step had worked, so
that one mistake marks one step, not all that follow.
"""

from collections.abc import Callable, Sequence
from functools import cached_property

from oxidd.bdd import BDDFunction

from planner.execution.answers import answers_in
from planner.execution.control import leading_to, machine_graph
from planner.execution.enumeration import proof_by_enumeration
from planner.execution.explicit import bits_of, holds
from planner.execution.knowledge import settled, sights
from planner.execution.probes import Arrow, Probes
from planner.execution.program import Program
from planner.execution.states import States, value_bits
from planner.execution.sweep import Fault, Sweep
from planner.execution.termination import endless_loops
from planner.execution.transitions import Effects
from planner.execution.verdict import Counterexample, Verdict
from planner.execution.witness import complain_of_action, contingency_of, located, refutation, trace_to
from planner.task.bdd import node_limit
from planner.task.conditions import atoms_in
from planner.task.task import Action
from planner.task.unreachable import unmet_precondition

_DOING = "checking the plan"
_HERE = "at this point"


class Inspection:
    """Each question raises LimitReached if BDD nodes run out."""

    def __init__(self, program: Program, states: Callable[[], States], tick: Callable[[], None]) -> None:
        self._program = program
        self._make_states = states
        self._tick = tick
        self._nodes = machine_graph(program)

    def faults(self) -> list[Verdict]:
        """For each step that can fail, in the machine's order: one contingency in which it does."""
        return list(self._faults)

    def possible(self, arrow: Arrow) -> list[tuple[str, ...]]:
        """The actions that can be performed on the arrow in every contingency that gets there. Empty if none does."""
        states, actions = self._states, self._program.task.actions
        with node_limit(_DOING):
            bits = value_bits(atom for action in actions for atom in atoms_in(action.precondition))
            if not (visits := self._probes.on(arrow, bits).visits):
                return []
            # One state rules out nearly all actions, at far less cost than the set of them.
            one = bits_of(bit >> 1 for bit, value in states.one_of(visits[0].states, bits).items() if value)
            return [a.call for a in actions if holds(a.precondition, one, {}) and not self._obstacle(arrow, a)]

    def why_not(self, arrow: Arrow, call: Sequence[str]) -> Verdict | None:
        """The condition that fails if the action is put on the arrow, with a contingency. None if it is possible."""
        program = self._program
        if (action := program.task.action(call)) is None:
            return _refusal(arrow, f"{unmet_precondition(program.task, call).rstrip('.')}.")
        with node_limit(_DOING):
            if (fault := self._obstacle(arrow, action)) is None:
                return None if self._probes.on(arrow, 0).visits else _refusal(arrow, "no contingency gets here.")
            trace = trace_to(self._states, program, fault)
        assert fault.condition is not None
        condition, complaint = complain_of_action(program.task, fault.condition, fault.of_knowledge)
        contingency = contingency_of(program, trace)
        found = Counterexample(arrow[0], condition, contingency, trace)
        return Verdict(False, located(contingency, _HERE, complaint), counterexample=found)

    def answers(self, arrow: Arrow, call: Sequence[str] = ()) -> list[tuple[str, ...]]:
        """What the action would show the agent there, as the tests of rules of which exactly one matches.

        Without an action, it is what the agent can tell apart there already. Empty if there is only one answer.
        """
        states, task = self._states, self._program.task
        action = task.action(call) if call else task.start
        if action is None:
            return []
        with node_limit(_DOING):
            effects = Effects(states, action, marks_known=True)
            atoms = effects.revealed() if call else sorted(task.uncertain)
            if not atoms:
                return []
            wanted = value_bits(atoms) | states.marks(atoms)
            transition = effects.transition(wanted if call else 0)
            visits = self._probes.on(arrow, wanted | transition.reads).visits
            after = states.some(
                states.forget(visit.states, visit.bits & ~wanted & ~transition.reads) for visit in visits
            )
            after = transition.image(after) if call else after
            varying = [atom for atom in atoms if not settled(after, states.bit(2 * atom))]
            known = [a for a in varying if a not in states.hidden or after.imp(states.bit(2 * a + 1)).valid()]
            if call and known != varying:
                beliefs = self._beliefs_after(arrow, action, value_bits(varying))
                known = [atom for atom in varying if all(settled(each, states.bit(2 * atom)) for each in beliefs)]
            return [tuple(map(task.text, literals)) for literals in answers_in(states, after, known)]

    def known_before(self, step: str) -> tuple[frozenset[str], frozenset[str]] | None:
        """The atoms that are true whenever the step is reached, and those true only at times. None if it never is."""
        states, atoms = self._states, self._program.task.atoms
        with node_limit(_DOING):
            if not (visits := self._probes.before(step, bits := value_bits(range(len(atoms)))).visits):
                return None
            some = states.some(visit.states for visit in visits)
            always, at_times = states.possibly_true(some, bits)
        return frozenset(str(atoms[bit >> 1]) for bit in always), frozenset(str(atoms[bit >> 1]) for bit in at_times)

    @cached_property
    def _probes(self) -> Probes:
        return Probes(self._states, self._program, self._nodes, self._tick)

    @cached_property
    def _states(self) -> States:
        return self._make_states()

    @cached_property
    def _faults(self) -> list[Verdict]:
        program, nodes, tick = self._program, self._nodes, self._tick
        if proof_by_enumeration(program, nodes, tick):
            return []
        with node_limit(_DOING):
            sweep = Sweep(self._states, program, nodes, exact=False)
            found = list(sweep.faults(tick))
            if doubted := {fault.visit.node for fault in found if fault.of_knowledge}:
                # Beliefs can be very many, so they are kept apart only as far as the steps in doubt.
                exact = Sweep(self._states, program, leading_to(nodes, doubted)[0], exact=True)
                found = [fault for fault in found if not fault.of_knowledge] + list(exact.faults(tick))
            if program.plan.loops:
                found += endless_loops(self._states, program, sweep, tick)
            first = {fault.visit.node.step: fault for fault in reversed(found)}
            verdicts = []
            for step in dict.fromkeys(node.step for node in nodes if node.step in first):
                tick()
                verdicts.append(refutation(self._states, program, first[step]))
            return verdicts

    def _obstacle(self, arrow: Arrow, action: Action) -> Fault | None:
        def first(exact: bool) -> Fault | None:
            _, sweep, visits = self._probes.on(arrow, self._states.reads(action.precondition, marked=not exact), exact)
            faults = (fault for v in visits for fault in sweep.unmet(v, v.states, None, action.precondition))
            return next(faults, None)

        self._tick()
        fault = first(exact=False)
        return first(exact=True) if fault and fault.of_knowledge else fault

    def _beliefs_after(self, arrow: Arrow, action: Action, wanted: int) -> list[BDDFunction]:
        effects = Effects(self._states, action, marks_known=False)
        seen = value_bits(effects.observed)
        transition = effects.transition(wanted | seen | seen << 1)
        visits = self._probes.on(arrow, wanted | seen | transition.reads, exact=True).visits
        return [part for v in visits for part in sights(self._states, transition.image(v.states), effects.observed)]


def _refusal(arrow: Arrow, complaint: str) -> Verdict:
    return Verdict(False, located({}, _HERE, complaint), counterexample=Counterexample(arrow[0], ""))
