"""Problem -> Task. Only what is reachable, when effects never undo each other, is made ground."""

from collections.abc import Iterable
from dataclasses import replace

from planner.errors import Diagnostic
from planner.language.model import Atom, EffectKind, Observability, Operator, Problem
from planner.task.conditions import FALSE, literal_of
from planner.task.derived import Derivation, Stated
from planner.task.exploring import Explorer, sized
from planner.task.initial import initial_conditions
from planner.task.instantiation import Instantiator
from planner.task.joins import words_of
from planner.task.reach import Reach
from planner.task.requirements import as_operator
from planner.task.task import GroundConstraint, Task, observability_note
from planner.task.templates import Template


def ground(
    problem: Problem, diagnostics: Iterable[Diagnostic] = (), observability: Observability | None = None
) -> Task:
    """Without `observability` the text decides.

    Raises InputError if the initial constraints are contradictory, a cost is negative or the task is too large.
    """
    initial, domain = initial_conditions(problem), problem.domain
    effects = [*problem.effects, *(effect for operator in domain.operators for effect in operator.effects)]
    changed = [effect.atom for effect in effects if effect.kind is not EffectKind.OBSERVE]
    changing = domain.derived | {atom.predicate for atom in (*changed, *problem.unknown, *problem.parts)}
    maker = Instantiator(problem, changing)

    certain = dict.fromkeys([*maker.stated, *map(words_of, initial.forced)])
    for atom in initial.constrained:
        certain.pop(words_of(atom), None)
    reach = Reach(lambda number: maker.atoms[number] in certain)
    for words in certain:
        if words[0] in changing:
            reach.add(literal_of(maker.number(words)))
    constrained = tuple(maker.number(words_of(atom)) for atom in initial.constrained)
    for number in constrained:
        reach.add(literal_of(number))
    with sized("the problem", problem.position):
        phantom = Operator("start", effects=tuple(initial.effects), sources=tuple(initial.sources))
        start = Template(phantom, maker).action(())
        assert start is not None
        reach.offer(start)
        goal = maker.condition(problem.goal, {})
    found = Explorer([*domain.operators, *map(as_operator, domain.rules)], maker, reach).actions()

    task = Task(
        problem=problem,
        atoms=tuple(Atom(words[0], words[1:]) for words in maker.numbers),
        actions=tuple(reach.trimmed(action) for actions in found[: len(domain.operators)] for action in actions),
        facts=frozenset(maker.numbers[atom] for atom in certain if atom in maker.numbers),
        start=replace(reach.trimmed(start), cost=0.0),
        constrained=constrained,
        constraints=tuple(
            GroundConstraint(
                tuple(dict.fromkeys(literal_of(maker.numbers[words_of(atom)], value) for atom, value in c.literals)),
                c.exactly_one,
            )
            for c in initial.constraints
        ),
        goal=reach.possible(goal),
        objects=maker.objects,
        changing=changing,
        diagnostics=(*diagnostics, *observability_note(problem)),
    )
    if domain.rules:
        rules = [rule for own in found[len(domain.operators) :] for rule in own]
        task = _settled(task, Derivation(rules, maker, reach))
    return task.assuming(observability)


def _settled(task: Task, derivation: Derivation) -> Task:
    actions = map(derivation.action, task.actions)
    return replace(
        task,
        actions=tuple(action for action in actions if action.precondition is not FALSE),
        start=derivation.action(task.start, Stated(task.facts, frozenset(task.constrained))),
        goal=derivation.condition(task.goal),
        derived=derivation.asked(task.goal),
        derivable=derivation.derivable,
    )
