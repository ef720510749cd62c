"""The names that fit a place, for the designer to offer."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from planner.authoring.design.model import (
    EQUALS,
    DomainDesign,
    Lane,
    OperatorDesign,
    Predicate,
    ProblemDesign,
    Statement,
    head,
)
from planner.authoring.names import fresh
from planner.language.model import OBJECT, fold
from planner.language.syntax import Form, Word

Typed: TypeAlias = dict[str, tuple[str, ...]]
"""Names with their types."""


def type_names(domain: DomainDesign | None) -> list[str]:
    """In Cassandra a type is a predicate that some parameter requires, or one declared as `(room ?room)`."""
    if domain is None:
        return []
    entries = [*domain.types.entries, *(e for operator in domain.operators for e in operator.parameters.entries)]
    found = [*(entry.name for entry in domain.types.entries), *(kind for entry in entries for kind in entry.types)]
    if not domain.pddl:
        found += [p.name for p in domain.predicates.values() if [name for name, _ in p.arguments] == [f"?{p.name}"]]
    return [name for name in _distinct(found) if fold(name) != OBJECT]


def likely_types(owner: ProblemDesign | DomainDesign) -> list[str]:
    """For a new object: first the types without objects, then those with the most. Types above others come last."""
    domain = owner if isinstance(owner, DomainDesign) else owner.domain
    typed = objects(owner) if isinstance(owner, ProblemDesign) else {}
    counts = Counter(fold(kind) for kinds in typed.values() for kind in kinds)
    above = {fold(kind) for entry in (domain.types.entries if domain else ()) for kind in entry.types}
    kinds = sorted(type_names(domain), key=lambda k: (fold(k) in above, bool(counts[fold(k)]), -counts[fold(k)]))
    return [*kinds, OBJECT] if owner.pddl else kinds


def type_mention(domain: DomainDesign, name: str) -> Word | None:
    """A word that names the type."""
    entries = [*domain.types.entries, *(e for operator in domain.operators for e in operator.parameters.entries)]
    found = [*(entry.word for entry in domain.types.entries), *(entry.kind for entry in entries)]
    found += [] if domain.pddl else [predicate.word for predicate in domain.predicates.values()]
    return next((word for word in found if isinstance(word, Word) and word.key.lstrip("-") == fold(name)), None)


def is_a(domain: DomainDesign | None, kinds: Iterable[str], wanted: Iterable[str]) -> bool:
    above, waiting = {OBJECT}, list(map(fold, kinds))
    while waiting:
        kind = waiting.pop()
        if kind not in above:
            above.add(kind)
            entries = domain.types.entries if domain else []
            waiting += [fold(parent) for entry in entries if fold(entry.name) == kind for parent in entry.types]
    return any(fold(kind) in above for kind in wanted)


def predicate_named(domain: DomainDesign | None, name: str) -> Predicate | None:
    return domain.predicates.get(fold(name)) if domain else None


def is_derived(domain: DomainDesign | None, name: str) -> bool:
    rules = (raw.spot.node for raw in (domain.others if domain else ()) if head(raw.spot.node) == "derived")
    return any(head(atom) == fold(name) for rule in rules if isinstance(rule, Form) for atom in rule.items[1:2])


def signature(domain: DomainDesign | None, name: str) -> list[tuple[str, tuple[str, ...]]] | None:
    """The name and types of each argument. In Cassandra, one that is named after a type is of that type."""
    if name == EQUALS:
        return [("?this", (OBJECT,)), ("?that", (OBJECT,))]
    predicate = predicate_named(domain, name)
    if domain is None or predicate is None:
        return None
    if domain.pddl:
        return list(predicate.arguments)
    known = {fold(kind): (kind,) for kind in type_names(domain) if fold(kind) != fold(name)}
    return [(label, known.get(hinted(label), kinds)) for label, kinds in predicate.arguments]


def hinted(argument: str) -> str:
    """The type that an argument such as `?room` or `?room-2` is named after."""
    return re.sub(r"^\?|-\d+$", "", fold(argument))


def objects(owner: OperatorDesign | ProblemDesign) -> Typed:
    """The objects that an operator or a problem may name."""
    domain = owner.domain
    entries = [*(domain.constants.entries if domain else ())]
    entries += owner.objects.entries if isinstance(owner, ProblemDesign) else ()
    found: Typed = {entry.name: entry.types for entry in entries}
    if owner.pddl:
        return found
    users = [owner, *(domain.operators if domain else ())]
    users += domain.problems if domain and isinstance(owner, OperatorDesign) else ()
    kinds, spellings = set(map(fold, type_names(domain))), {fold(name): name for name in found}
    for literal in (literal for user in users for literal in user.literals()):
        predicate, terms, mode = literal.statement
        typing = literal.lane.role == "fact" and mode == "true" and len(terms) == 1 and fold(predicate) in kinds
        for term in terms:
            if not term.startswith("?"):
                name = spellings.setdefault(fold(term), term)
                found[name] = tuple(_distinct([*found.get(name, ()), *([predicate] if typing else ())]))
    return {name: types or (OBJECT,) for name, types in found.items()}


def terms(lane: Lane, wanted: Sequence[str]) -> list[str]:
    """The variables in scope, then the objects, that fit an argument."""
    everything = {entry.name: entry.types for entry in lane.variables} | objects(lane.owner)
    untyped_fits = not lane.owner.pddl
    return [
        name
        for name, kinds in everything.items()
        if is_a(lane.owner.domain, kinds, wanted) or (untyped_fits and kinds == (OBJECT,))
    ]


def fits(lane: Lane, term: str, wanted: Sequence[str]) -> bool:
    """A term without a type fits anywhere, as the reader has it."""
    kinds = next((entry.types for entry in lane.variables if entry.name == term), None) or objects(lane.owner)[term]
    return kinds == (OBJECT,) or is_a(lane.owner.domain, kinds, wanted)


def guess(lane: Lane, predicate: str, first: Sequence[str] = ()) -> Statement:
    """Likely arguments: those named as the predicate names them, else unused ones that fit, else new parameters."""
    chosen = list(first)
    in_operator = isinstance(lane.owner, OperatorDesign)
    for label, wanted in (signature(lane.owner.domain, predicate) or [])[len(first) :]:
        fitting = [term for term in terms(lane, wanted) if term not in chosen and term.startswith("?") >= in_operator]
        new = fresh(label, [*chosen, *(entry.name for entry in lane.variables)]) if in_operator else ""
        chosen.append(label if label in fitting else fitting[0] if fitting else new)
    return Statement(predicate, tuple(chosen))


def _distinct(names: Iterable[str]) -> list[str]:
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(fold(name), name)
    return list(first.values())
