"""Declares predicates, types, parameters and objects, and takes them away with all that uses them."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from planner.authoring.design import spans, typed_lists, vocabulary
from planner.authoring.design.model import (
    DomainDesign,
    Entry,
    Gap,
    Lane,
    OperatorDesign,
    Predicate,
    ProblemDesign,
    Statement,
    TypedList,
)
from planner.authoring.edits import Edit, Refused
from planner.authoring.names import checked, fresh
from planner.language.model import OBJECT, fold
from planner.language.syntax import Form


def reachable(domain: DomainDesign | None) -> DomainDesign:
    if domain is None or not domain.here:
        raise Refused("The domain is not in this file. Add that name to the domain first.")
    return domain


def declare_names(text: str, lane: Lane, statement: Statement) -> list[Edit]:
    """Declare what a literal names for the first time, with the types that its predicate asks for."""
    owner, domain = lane.owner, lane.owner.domain
    signature = vocabulary.signature(domain, statement.predicate)
    typed = vocabulary.objects(owner) | {entry.name: entry.types for entry in lane.variables}
    known = {fold(name): kinds[0] for name, kinds in typed.items()}
    wanted = [kinds[0] for _, kinds in signature or ()] + [OBJECT] * len(statement.arguments)
    news = {term: kind for term, kind in zip(statement.arguments, wanted, strict=False) if fold(term) not in known}
    variables = [new for new in news.items() if new[0].startswith("?")]
    constants = [new for new in news.items() if not new[0].startswith("?")]
    edits: list[Edit] = []
    if isinstance(owner, OperatorDesign):
        edits += typed_lists.add(text, owner.parameters, variables, owner.pddl)
        edits += typed_lists.add(text, owner.domain.constants, constants, True) if owner.pddl else []
    elif variables and (owner.pddl or lane.role not in ("condition", "guard")):
        raise Refused(f"{variables[0][0]} is a variable. Name an object here.")
    elif owner.pddl:
        edits += typed_lists.add(text, owner.objects, constants, True)
    elif facts := [f"({kind} {name})" for name, kind in constants if kind != OBJECT]:
        edits += spans.add(text, owner.roots[0].slot, facts, False)
    if signature is None and domain is not None and (domain.pddl or isinstance(domain.declarations, Form)):
        arguments = [(term, known.get(fold(term), OBJECT)) for term in statement.arguments]
        names: list[str] = []
        for term, kind in arguments:
            names.append(fresh(f"?{kind}" if kind != OBJECT else term if term.startswith("?") else "?x", names))
        kinds = [kind for _, kind in arguments]
        edits += add_predicate(text, reachable(domain), statement.predicate, list(zip(names, kinds, strict=True)))
    return edits


def add_predicate(text: str, domain: DomainDesign, typed: str, arguments: Sequence[tuple[str, str]]) -> list[Edit]:
    """Types that are new are declared too."""
    kinds = [kind for _, kind in arguments]
    if domain.pddl:
        return [*declare_types(text, domain, kinds), *add_predicates(text, domain, {typed: arguments})]
    known = [OBJECT, *map(fold, vocabulary.type_names(domain)), *domain.predicates]
    types = {kind: [(kind, OBJECT)] for kind in kinds if fold(kind) not in known}
    return add_predicates(text, domain, {**types, typed: arguments})


def add_predicates(text: str, domain: DomainDesign, typed: Mapping[str, Sequence[tuple[str, str]]]) -> list[Edit]:
    news = [_declaration(checked(name, domain.predicates), listed, domain.pddl) for name, listed in typed.items()]
    if isinstance(domain.declarations, Form):
        return [spans.append(text, domain.declarations, " ".join(news))]
    # Once there is a list, a predicate that is not on it is an error.
    used = {p.name: [(name, OBJECT) for name, _ in p.arguments] for p in domain.predicates.values()}
    if not domain.pddl:
        used |= {
            kind: [("?x", OBJECT)] for kind in vocabulary.type_names(domain) if fold(kind) not in domain.predicates
        }
    olds = [
        _declaration(name, listed, domain.pddl) for name, listed in used.items() if fold(name) not in map(fold, typed)
    ]
    return [spans.fill_gap(text, domain.declarations, "\n".join([*olds, *news]))]


def change_arguments(
    text: str, domain: DomainDesign, predicate: Predicate, news: Sequence[tuple[str, str]]
) -> list[Edit]:
    """In its declaration, if it has one. `ArgumentChange` does the facts that use it."""
    if predicate.declaration is None or isinstance(form := predicate.declaration.place, Gap):
        return []
    new = _declaration(predicate.name, news, domain.pddl)[len(predicate.name) + 1 : -1]
    return [Edit(predicate.word.end, form.items[-1].end, new), *declare_types(text, domain, (k for _, k in news))]


def duplicate_predicate(text: str, domain: DomainDesign, predicate: Predicate) -> list[Edit]:
    arguments = [(name, typed_lists.spelt(kinds)) for name, kinds in predicate.arguments]
    return add_predicate(text, domain, fresh(predicate.name, domain.predicates), arguments)


def delete_predicate(text: str, domain: DomainDesign, name: str) -> list[Edit]:
    edits = _drop_literals(text, domain.users(), lambda statement: fold(statement.predicate) == fold(name))
    predicate = vocabulary.predicate_named(domain, name)
    if predicate and predicate.declaration and isinstance(form := predicate.declaration.place, Form):
        edits.append(spans.cut(text, form.start, form.end))
    for operator in () if domain.pddl else domain.operators:
        for entry in operator.parameters.entries:
            if fold(entry.types[0]) == fold(name):
                edits += typed_lists.retype(operator.parameters, entry, OBJECT, False)
    return edits


def add_types(text: str, domain: DomainDesign, news: Sequence[tuple[str, str]]) -> list[Edit]:
    """Each with the type above it. Cassandra has no types above others."""
    taken = [OBJECT, *vocabulary.type_names(domain)]
    for name, _ in news:
        taken.append(checked(name, taken))
    if domain.pddl:
        return typed_lists.add(text, domain.types, news, True)
    return add_predicates(text, domain, {name: [(name, OBJECT)] for name, _ in news})


def declare_types(text: str, domain: DomainDesign | None, names: Iterable[str]) -> list[Edit]:
    """Declare those of these types that the author names for the first time."""
    known = [OBJECT, *vocabulary.type_names(domain), *(domain.predicates if domain and not domain.pddl else ())]
    news = [(name, OBJECT) for name in dict.fromkeys(names) if fold(name) not in map(fold, known)]
    return add_types(text, reachable(domain), news) if news else []


def type_entry(domain: DomainDesign, name: str) -> Entry | None:
    return next((entry for entry in domain.types.entries if fold(entry.name) == fold(name)), None)


def rename_type_hints(domain: DomainDesign, name: str, typed: str) -> list[Edit]:
    """In Cassandra, the arguments that are named after a type follow its name."""
    edits = []
    for predicate in () if domain.pddl else domain.predicates.values():
        taken = [label for label, _ in predicate.arguments]
        for entry in predicate.declaration.entries if predicate.declaration else ():
            if vocabulary.hinted(entry.name) == fold(name):
                taken.append(fresh(checked(typed, variable=True), taken))
                edits.append(Edit(entry.word.start, entry.word.end, taken[-1]))
    return edits


def delete_type(text: str, domain: DomainDesign, name: str) -> list[Edit]:
    """What was of this type is then of the type above it."""
    if not domain.pddl:
        return delete_predicate(text, domain, name)
    own = type_entry(domain, name)
    lists = [domain.types, domain.constants, *(p.declaration for p in domain.predicates.values() if p.declaration)]
    lists += [operator.parameters for operator in domain.operators] + [problem.objects for problem in domain.problems]
    entries = [entry for listed in lists for entry in listed.entries]
    entries += [entry for user in domain.users() for lane in user.lanes() for entry in lane.variables]
    edits = typed_lists.remove(text, domain.types, own) if own else []
    parent = own.types[0] if own else OBJECT
    for entry in {id(entry.kind): entry for entry in entries if fold(name) in map(fold, entry.types)}.values():
        assert entry.kind is not None
        kinds = typed_lists.spelt(tuple(parent if fold(kind) == fold(name) else kind for kind in entry.types))
        edits.append(Edit(entry.kind.start, entry.kind.end, kinds if entry.dash else f"- {kinds}"))
    return edits


def add_parameters(text: str, operator: OperatorDesign, news: Sequence[tuple[str, str]]) -> list[Edit]:
    taken = [entry.name for entry in operator.parameters.entries]
    named = [(checked(name, taken, variable=True), kind) for name, kind in news]
    declared = declare_types(text, operator.domain, (kind for _, kind in news))
    return [*declared, *typed_lists.add(text, operator.parameters, named, operator.pddl)]


def add_objects(text: str, owner: ProblemDesign | DomainDesign, news: Sequence[tuple[str, str]]) -> list[Edit]:
    """An object of a domain is a constant."""
    kinds = [kind for _, kind in news]
    if isinstance(owner, DomainDesign):
        named = [(checked(name, (entry.name for entry in owner.constants.entries)), kind) for name, kind in news]
        return [*declare_types(text, owner, kinds), *typed_lists.add(text, owner.constants, named, True)]
    if owner.pddl:
        taken = vocabulary.objects(owner)
        named = [(checked(name, taken), kind) for name, kind in news]
        return [*declare_types(text, owner.domain, kinds), *typed_lists.add(text, owner.objects, named, True)]
    if OBJECT in kinds:
        raise Refused("Give it a type, as in “hall - room”. An object without one exists once a fact names it.")
    lists_predicates = owner.domain is not None and isinstance(owner.domain.declarations, Form)
    declared = (
        declare_types(text, owner.domain, kinds) if lists_predicates or (owner.domain and owner.domain.here) else []
    )
    return [
        *declared,
        *spans.add(text, owner.roots[0].slot, [f"({kind} {checked(name)})" for name, kind in news], False),
    ]


def delete_term(text: str, users: Iterable[OperatorDesign | ProblemDesign], listed: TypedList, name: str) -> list[Edit]:
    """Delete a parameter or an object, with the literals that name it."""
    edits = _drop_literals(text, users, lambda statement: fold(name) in map(fold, statement.arguments))
    entry = next((entry for entry in listed.entries if fold(entry.name) == fold(name)), None)
    return [*edits, *(typed_lists.remove(text, listed, entry) if entry else ())]


def _declaration(name: str, arguments: Sequence[tuple[str, str]], pddl: bool) -> str:
    named: dict[str, str] = {}
    for typed, kind in arguments:
        if pddl or kind == OBJECT:
            named[checked(typed, named, variable=True)] = kind
        else:
            named[fresh(f"?{kind}", named)] = OBJECT  # Cassandra has no typed arguments, so the name tells the type.
    return f"({name} {typed_lists.written(list(named.items()), pddl)}".rstrip() + ")"


def _drop_literals(
    text: str, users: Iterable[OperatorDesign | ProblemDesign], doomed: Callable[[Statement], bool]
) -> list[Edit]:
    literals = (literal for user in users for literal in user.literals())
    return [spans.remove_literal(text, literal) for literal in literals if doomed(literal.statement)]
