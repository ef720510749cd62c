"""Turns a PDDL problem's initial constraints into sources of uncertainty, where their outcomes can be listed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, islice

from planner.errors import InputError
from planner.language.model import And, Atom, Constraint, Effect, EffectKind, Problem, Source, Unknown

# Past this many outcomes, overlapping constraints stay constraints.
MOST_OUTCOMES = 64


@dataclass
class InitialConditions:
    sources: list[Source]
    effects: list[Effect]
    forced: list[Atom] = field(default_factory=list)
    """Named as uncertain, but true in every initial state."""
    constrained: list[Atom] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)


def initial_conditions(problem: Problem) -> InitialConditions:
    result = InitialConditions(list(problem.sources), list(problem.effects))
    taken = {source.name for source in problem.sources}
    facts, parts = set(problem.facts), set(problem.parts)
    stated = [Constraint(((atom, True),), False, atom.position) for atom in problem.unknown if atom in facts]
    for atoms, constraints in _groups(problem.unknown, [*problem.constraints, *stated]):
        if len(constraints) == 1 and constraints[0].exactly_one and all(v for _, v in constraints[0].literals):
            models = [[atom] for atom in atoms]
        else:
            most = max(MOST_OUTCOMES, len(atoms)) if len(constraints) == 1 else MOST_OUTCOMES
            models = list(islice(_models(atoms, constraints), most + 1))
            if not models:
                raise _contradiction(atoms, constraints)
            if len(models) > most:
                result.constrained += atoms
                result.constraints += constraints
                # Once they have constrained the start, they must not tell two states apart.
                result.effects += [Effect(EffectKind.DELETE, atom) for atom in atoms if atom in parts]
                continue
            models = [[atom for atom in model if atom not in parts] for model in models]
        always = set(models[0]).intersection(*models)
        result.forced += [atom for atom in atoms if atom in always]
        if len(models) > 1:
            models = [[atom for atom in model if atom not in always] for model in models]
            source = _name(models, taken)
            result.sources.append(source)
            result.effects += [
                Effect(EffectKind.ADD, atom, And((Unknown(source.name, outcome),)))
                for outcome, model in zip(source.outcomes, models, strict=True)
                for atom in model
            ]
    return result


def _mentions(constraints: Sequence[Constraint]) -> dict[Atom, list[int]]:
    mentions: dict[Atom, list[int]] = {}
    for number, constraint in enumerate(constraints):
        for atom, _ in constraint.literals:
            mentions.setdefault(atom, []).append(number)
    return mentions


def _groups(atoms: Sequence[Atom], constraints: Sequence[Constraint]) -> Iterator[tuple[list[Atom], list[Constraint]]]:
    """The atoms that constraints connect. Separate groups are independent, as sources must be (2.1.1)."""
    mentions = _mentions(constraints)
    place = {atom: number for number, atom in enumerate(dict.fromkeys([*atoms, *mentions]))}
    seen: set[Atom] = set()
    for first in place:
        if first in seen:
            continue
        seen.add(first)
        group, used = [first], set[int]()
        for atom in group:
            for number in mentions.get(atom, ()):
                if number not in used:
                    used.add(number)
                    fresh = {other for other, _ in constraints[number].literals} - seen
                    seen |= fresh
                    group += fresh
        yield sorted(group, key=place.__getitem__), [constraints[number] for number in sorted(used)]


def _models(atoms: Sequence[Atom], constraints: Sequence[Constraint]) -> Iterator[list[Atom]]:
    """The true atoms of each assignment that meets the constraints: depth-first, with unit propagation."""
    numbers = {atom: number for number, atom in enumerate(atoms)}
    clauses = [list(dict.fromkeys((numbers[atom], value) for atom, value in c.literals)) for c in constraints]
    mentions = _mentions(constraints)
    watching = [mentions.get(atom, []) for atom in atoms]

    def propagate(values: dict[int, bool], todo: set[int]) -> bool:
        while todo:
            number = todo.pop()
            true = sum(values.get(atom) == value for atom, value in clauses[number])
            free = [(atom, value) for atom, value in clauses[number] if atom not in values]
            if not (true or free) or (true > 1 and constraints[number].exactly_one):
                return False
            if true and constraints[number].exactly_one:
                forced = [(atom, not value) for atom, value in free]
            else:
                forced = free if not true and len(free) == 1 else []
            for atom, value in forced:
                values[atom] = value
                todo.update(watching[atom])
        return True

    stack: list[tuple[dict[int, bool], set[int]]] = [({}, set(range(len(clauses))))]
    while stack:
        values, todo = stack.pop()
        if propagate(values, todo):
            choice = next((number for number in range(len(atoms)) if number not in values), None)
            if choice is None:
                yield [atom for number, atom in enumerate(atoms) if values[number]]
            else:
                stack += [(values | {choice: value}, set(watching[choice])) for value in (False, True)]


def _contradiction(atoms: Sequence[Atom], constraints: Sequence[Constraint]) -> InputError:
    """Blames the first constraint in the text that those before it rule out."""
    ordered = sorted(constraints, key=lambda c: (len(c.literals) > 1, c.position.start))
    low, high = 0, len(ordered)
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if next(_models(atoms, ordered[:middle]), None) is None else (middle, high)
    blamed = ordered[low]
    return InputError.at(
        blamed.position,
        f"the initial conditions are contradictory: no state meets this constraint on {blamed.literals[0][0]} "
        "together with the other constraints and facts",
    )


def _name(models: list[list[Atom]], taken: set[str]) -> Source:
    """Names the source by the words that its atoms share, and each outcome by the words that differ."""
    words = {atom: (atom.predicate, *atom.arguments) for model in models for atom in model}
    first = next(iter(words.values()))
    shared = [n for n, word in enumerate(first) if all(other[n : n + 1] == (word,) for other in words.values())]
    if len(words) == 1:
        outcomes = ["true" if model else "false" for model in models]
    else:
        own = {atom: "-".join(w for n, w in enumerate(words[atom]) if n not in shared) for atom in words}
        outcomes = ["+".join(own[atom] for atom in model) or "none" for model in models]
    name = "-".join(first[n] for n in shared) or "initial"
    if name in taken and len(words) > 1:
        name = f"{name}-{outcomes[0]}..{outcomes[-1]}"
    used: set[str] = set()
    return Source(_unique(name, taken), tuple(_unique(outcome, used) for outcome in outcomes))


def _unique(name: str, taken: set[str]) -> str:
    if name in taken:
        name = next(numbered for n in count(2) if (numbered := f"{name}-{n}") not in taken)
    taken.add(name)
    return name
