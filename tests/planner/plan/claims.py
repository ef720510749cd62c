"""Checks what a plan's links and labels claim, by running it in every contingency."""

from itertools import product

from planner.causal.labels import stand_in
from planner.execution.program import Program
from planner.language.model import EffectKind
from planner.task.conditions import AllOf, AnyOf, Outcome, conjuncts
from planner.task.literals import read_literal


def false_claims(plan, task):
    """The kinds of claim that some run refutes, with the steps taken as early and as late as the order allows."""
    program, found = Program(plan, task), set()
    late = sorted(range(len(program.steps)), key=lambda n: (-program.order.descendants[n].bit_count(), -n))
    for sequence in (range(len(program.steps)), late):
        for history, outcomes in _runs(program, list(sequence), task.facts, {}, {}, []):
            found.update(_faults(program, history, outcomes))
    return found


def _holds(condition, state, chosen=()):
    if isinstance(condition, int):
        return (condition >> 1 in state) != condition & 1
    if isinstance(condition, AllOf | AnyOf):
        return (all if isinstance(condition, AllOf) else any)(_holds(part, state, chosen) for part in condition.parts)
    return not isinstance(condition, Outcome) or chosen[condition.source] == condition.outcome


def _admits(item, outcomes):
    """None if the labels name a source that has not arisen."""
    if any(outcomes.get(source) in names for source, names in item.no.items()):
        return False
    if not all(outcomes[source] in names for source, names in item.yes.items() if source in outcomes):
        return False
    return all(source in outcomes for source in item.yes) or None


def _runs(program, left, state, outcomes, taken, history):
    """Each run as its steps, with the state after each. At a decision it follows the rule meant for its outcome."""
    if not left:
        yield history, outcomes
        return
    number, step = left[0], program.steps[left[0]]
    if not any(all(branch in taken.get(name, ()) for name, branch in case.items()) for case in step.when):
        yield from _runs(program, left[1:], state, outcomes, taken, history)
    elif step.kind in ("start", "action"):
        action = program.task.start if step.kind == "start" else program.actions[number]
        names = program.source_names(None if step.kind == "start" else number)
        for chosen in product(*(range(len(source.outcomes)) for source in action.sources)):
            fired = [effect for effect in action.effects if _holds(effect.condition, state, chosen)]
            after = state - {effect.atom for effect in fired if effect.kind is EffectKind.DELETE}
            after |= {effect.atom for effect in fired if effect.kind is EffectKind.ADD}
            arisen = {name: s.outcomes[n] for name, s, n in zip(names, action.sources, chosen, strict=True)}
            yield from _runs(program, left[1:], after, outcomes | arisen, taken, [*history, (number, after)])
    else:
        for test in (read_literal(text, program.task) for rule in step.rules for text in rule.tests):
            if isinstance(test, int) and (name := stand_in(program.task, test >> 1, step.id)) in program.plan.sources:
                outcomes = outcomes | {name: "true" if test >> 1 in state else "false"}
        meant = [r.branch for r in step.rules if all(outcomes.get(s) in names for s, names in r.outcomes.items())]
        options = [{rule.branch for rule in step.rules}] if step.take_all else [{branch} for branch in meant]
        for branches in options if step.kind == "decision" else [set()]:
            yield from _runs(
                program, left[1:], state, outcomes, taken | {step.id: branches}, [*history, (number, state)]
            )


def _faults(program, history, outcomes):
    place = {program.steps[number].id: at for at, (number, _) in enumerate(history)}
    supplied = set()
    for link in program.plan.links:
        literal, admitted = read_literal(link.condition, program.task), _admits(link, outcomes)
        if literal is not None and link.producer in place and link.consumer in place and admitted is not False:
            if all(_holds(literal, state) for _, state in history[place[link.producer] : place[link.consumer]]):
                supplied.add((link.consumer, literal))
            elif admitted:
                yield "broken link"
    fail_safe = any(step.take_all for step in program.steps)
    for number, _ in history:
        step = program.steps[number]
        if not fail_safe and _admits(step, outcomes) is False:
            yield "step label"
        needs = conjuncts(program.actions[number].precondition) if step.kind == "action" else ()
        needs = conjuncts(program.task.goal) if step.kind == "goal" else needs
        if not fail_safe and any(isinstance(need, int) and (step.id, need) not in supplied for need in needs):
            yield "missing link"
