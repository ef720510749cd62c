"""Typing the names of new predicates, types, parameters and objects, and a predicate's arguments."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from cassandra_gui.designer.prompt import Offer
from cassandra_gui.designer.session import Session
from planner.authoring.design import declaring, typed_lists, vocabulary
from planner.authoring.design.arguments import ArgumentChange
from planner.authoring.design.model import DomainDesign, Entry, OperatorDesign, Predicate, ProblemDesign, TypedList
from planner.authoring.design.typed_names import Names, arguments_in, names_in, parameters_in, predicates_in, types_for
from planner.language.model import OBJECT
from planner.plurals import counted

_MOST_EXAMPLES = 4


def offers_of(found: Iterable[Names], kinds: Sequence[str], what: str, run: Callable[[Names], object]) -> list[Offer]:
    def news(names: Names) -> list[str]:
        own = [names.predicate] if names.predicate else [name for name, _ in names.entries]
        return [*(f"{what} {name}" for name in own), *(f"type {kind}" for kind in names.new_types(kinds))]

    return [Offer(str(names), partial(run, names), news(names)) for names in found]


def new_predicate(session: Session, domain: DomainDesign) -> None:
    def add(names: Names) -> None:
        session.apply(declaring.add_predicate(session.text, domain, names.predicate, names.entries))

    kinds, hint = (
        vocabulary.type_names(domain),
        "A kind of fact, with its arguments: door-open, or in ?p - parcel ?r - room.",
    )
    session.ask("New predicate", hint, lambda typed: offers_of(predicates_in(typed, kinds), kinds, "predicate", add))


def new_types(session: Session, domain: DomainDesign) -> None:
    def add(names: Names) -> None:
        session.apply(declaring.add_types(session.text, domain, names.entries))

    kinds = vocabulary.type_names(domain) if domain.pddl else []
    hint = f"Kinds of object, such as room parcel{', or car van - vehicle' * domain.pddl}."
    session.ask("New types", hint, lambda typed: offers_of(names_in(typed, kinds), kinds, "type", add))


def new_parameters(session: Session, operator: OperatorDesign) -> None:
    def add(names: Names) -> None:
        session.apply(declaring.add_parameters(session.text, operator, names.entries))

    kinds, hint = vocabulary.type_names(operator.domain), "Objects that the planner chooses, such as from to - room."
    session.ask("New parameters", hint, lambda typed: offers_of(parameters_in(typed, kinds), kinds, "parameter", add))


def new_objects(session: Session, owner: ProblemDesign | DomainDesign) -> None:
    def add(names: Names) -> None:
        session.apply(declaring.add_objects(session.text, owner, names.entries))

    kinds = vocabulary.type_names(owner if isinstance(owner, DomainDesign) else owner.domain)
    usual, hint = vocabulary.likely_types(owner), "One name or several, such as hall kitchen - room."
    session.ask("New objects", hint, lambda typed: offers_of(names_in(typed, kinds, usual=usual), kinds, "object", add))


def change_type(
    session: Session, domain: DomainDesign | None, listed: TypedList, entry: Entry, kinds: list[str]
) -> None:
    # Only the Cassandra dialect's parameters put the type first.
    pddl = domain is None or domain.pddl or not entry.name.startswith("?")

    def change(kind: str) -> None:
        retyped = typed_lists.retype(listed, entry, kind, pddl)
        session.apply([*retyped, *declaring.declare_types(session.text, domain, [kind])])

    def offers(typed: str) -> list[Offer]:
        known = [OBJECT, *vocabulary.type_names(domain)]
        found = (kind for kind in types_for(typed, kinds) if kind not in known or kind in (OBJECT, *kinds))
        return [Offer(kind, partial(change, kind), [f"type {kind}"] * (kind not in known)) for kind in found]

    session.ask(f"Type of {entry.name}", "Pick a type, or type a new one.", offers)


def change_arguments(session: Session, domain: DomainDesign, predicate: Predicate) -> None:
    """Every use, in this text and in the open problems, is offered the change."""
    kinds, users = vocabulary.type_names(domain), session.users()

    def offers_for(names: Names) -> list[Offer]:
        shown, types = str(names), [f"type {kind}" for kind in names.new_types(kinds)]
        declared = declaring.change_arguments(session.text, domain, predicate, names.entries)
        change = ArgumentChange(predicate, names.entries)
        here = change.edits(session.text, domain)
        there = [
            (other, change.edits(other.text, home))
            for other, design in users
            for home in design.domains
            if home.name == domain.name
        ]

        def everywhere() -> None:
            session.apply([*declared, *here], there)

        alone = Offer(shown, partial(session.apply, declared), types, "declaration only")
        if not (change.touches_uses and change.examples):
            return [alone._replace(detail="")]
        uses, examples = counted(len(change.examples), "use"), list(dict.fromkeys(change.examples))
        note = f"Changes {uses}: {', '.join(examples[:_MOST_EXAMPLES])}{' …' * bool(examples[_MOST_EXAMPLES:])}."
        return [
            Offer(shown, everywhere, [*types, *change.declared], f"with its {uses}", note),
            *[alone] * bool(declared),
        ]

    olds = [(label, typed_lists.spelt(types)) for label, types in vocabulary.signature(domain, predicate.name) or ()]
    session.ask(
        f"Arguments of {predicate.name}",
        "Add, remove or reorder them, as in ?p - parcel ?r - room.",
        lambda typed: [offer for names in arguments_in(typed, kinds) for offer in offers_for(names)],
        typed_lists.written(olds, True),
    )
