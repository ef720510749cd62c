"""Turns a fault into one execution that leads to it, and says it in words."""

from collections.abc import Sequence
from dataclasses import replace

from planner.execution.program import Program, named
from planner.execution.states import States
from planner.execution.sweep import Fault
from planner.execution.verdict import Counterexample, Move, Trace, Verdict
from planner.plan.order import members
from planner.plan.plan import Step
from planner.task.conditions import FALSE, Condition, Know
from planner.task.task import Task
from planner.task.unreachable import unmet_precondition

_MOST_NAMED = 12


def refutation(states: States, program: Program, fault: Fault) -> Verdict:
    trace = trace_to(states, program, fault)
    number = program.order.index.get(fault.visit.node.step) if fault.step is None else fault.step
    step = goal_reached(program, trace.moves) if number is None else program.steps[number]
    contingency = contingency_of(program, trace)
    if fault.lap:
        loop = tuple(dict.fromkeys(move.step for move in fault.lap))
        condition, complaint = "", endless(loop)
        trace = replace(trace, moves=trace.moves + fault.lap, endless=loop)
    else:
        loop, (condition, complaint) = (), complain(program, fault.step, fault.condition, fault.of_knowledge)
        if fault.step is not None:
            trace = replace(trace, moves=(*trace.moves, Move(program.steps[fault.step].id)))
    message = located(contingency, f"at {named(step)}" if step else "at the end", complaint)
    found = Counterexample(step.id if step else "", condition, contingency, trace, loop)
    return Verdict(False, message, counterexample=found)


def located(contingency: dict[str, str], place: str, complaint: str) -> str:
    outcomes = [f"[{source}: {outcome}]" for source, outcome in contingency.items()]
    shown = "".join(outcomes[:_MOST_NAMED]) + (" and more" if len(outcomes) > _MOST_NAMED else "")
    return f"In contingency {shown}, {place}: {complaint}" if shown else f"A{place[1:]}: {complaint}"


def endless(loop: Sequence[str]) -> str:
    shown = ", ".join(loop[:_MOST_NAMED]) + (" and more" if len(loop) > _MOST_NAMED else "")
    return f"the loop through steps {shown} never ends, whatever the outcomes."


def complain(program: Program, number: int | None, condition: Condition | None, of_knowledge: bool) -> tuple[str, str]:
    """The condition at fault, and a sentence about it."""
    if condition is None:
        return "", "no decision-rule matches."
    text = program.task.text(condition)
    if number is None:
        return text, "the goal can never hold." if condition is FALSE else f"the goal {text} does not hold."
    if number in program.rules:
        return text, f"the agent cannot know whether {text}, which a decision-rule tests."
    if number not in program.actions:
        return "", f"{unmet_precondition(program.task, program.steps[number].action).rstrip('.')}."
    return complain_of_action(program.task, condition, of_knowledge)


def complain_of_action(task: Task, condition: Condition, of_knowledge: bool) -> tuple[str, str]:
    text = task.text(condition)
    if of_knowledge and isinstance(condition, Know):
        return text, f"the agent does not know enough for the precondition {text}."
    return text, f"the precondition {text} does not hold."


def contingency_of(program: Program, trace: Trace) -> dict[str, str]:
    task, index = program.task, program.order.index
    found = {str(task.atoms[atom]): "true" for atom in sorted(trace.constrained)}
    for number, outcomes in [(None, trace.outcomes), *((index[m.step], m.outcomes) for m in trace.moves if m.outcomes)]:
        sources = (task.start if number is None else program.actions[number]).sources
        for name, source, outcome in zip(program.source_names(number), sources, outcomes, strict=True):
            found[name] = source.outcomes[outcome]
    return found


def branches_taken(program: Program, moves: Sequence[Move]) -> set[tuple[str, str]]:
    """Going back undoes the decisions that are not ordered before the step gone back to."""
    taken: dict[str, list[str]] = {}
    for move in moves:
        step = program.steps[program.order.index[move.step]]
        if step.kind == "again":
            taken = {name: branches for name, branches in taken.items() if program.order.before(name, step.back_to)}
        elif step.rules:
            taken[step.id] = [rule.branch for n, rule in enumerate(step.rules) if step.take_all or n == move.rule]
    return {(name, branch) for name, branches in taken.items() for branch in branches}


def goal_reached(program: Program, moves: Sequence[Move]) -> Step | None:
    """The goal copy of the branches that these moves took."""
    taken = branches_taken(program, moves)
    goals = (step for step in program.steps if step.kind == "goal")
    return next((step for step in goals if any(taken.issuperset(case.items()) for case in step.when)), None)


def trace_to(states: States, program: Program, fault: Fault) -> Trace:
    """An execution that stops just before the fault. It is found by walking back, one state at a time."""
    visit = fault.visit
    state = states.one_of(fault.states, visit.bits)
    moves: list[Move] = []
    while True:
        here = states.cube(state)
        arrival = next(arrival for arrival in visit.arrivals if (arrival.states & here).satisfiable())
        state, outcomes, visit = states.one_of(arrival.states & here, arrival.bits), tuple[int, ...](), arrival.origin
        if transition := arrival.transition:
            kept = states.cube({bit: value for bit, value in state.items() if bit not in transition.updates})
            causes = (u.function if state[bit] else ~u.function for bit, u in transition.updates.items())
            assignment = states.every([arrival.before, kept, *causes]).pick_cube()
            assert assignment is not None
            state = {bit: bool(assignment[states.variable(bit)]) for bit in members(visit.bits)}
            outcomes = states.spelt(transition.action.sources, assignment)
        if arrival.step is None:
            constrained = frozenset(atom for atom in program.task.constrained if state[2 * atom])
            return Trace(constrained, outcomes, tuple(reversed(moves)))
        moves.append(Move(program.steps[arrival.step].id, outcomes, arrival.rule))
