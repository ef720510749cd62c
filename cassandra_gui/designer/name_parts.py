"""What the user can do to predicates, types, parameters and objects."""

from functools import partial

from cassandra_gui.designer import forms
from cassandra_gui.designer.lane_parts import drop_predicate
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.session import Session
from planner.authoring.design import declaring, typed_lists, vocabulary
from planner.authoring.design.lanes import modes, path
from planner.authoring.design.model import (
    DomainDesign,
    Entry,
    OperatorDesign,
    Predicate,
    ProblemDesign,
    Sheet,
    TypedList,
    words,
)
from planner.authoring.names import fresh
from planner.language.model import OBJECT, fold


def new_predicate(session: Session, domain: DomainDesign) -> None:
    def attempt(name: str, arguments: list[tuple[str, str]]) -> None:
        session.apply(declaring.add_predicate(session.text, domain, name, arguments))

    forms.ask_predicate(session.window, vocabulary.type_names(domain), attempt)


def new_type(session: Session, domain: DomainDesign) -> None:
    def attempt(name: str, parent: str) -> None:
        session.apply(declaring.add_type(session.text, domain, name, parent))

    picker = forms.TypePicker(vocabulary.type_names(domain))
    picker.setEnabled(domain.pddl)
    hint = "A type is a kind of object, such as “room”."
    forms.ask_typed_name(session.window, "New Type", hint, picker, attempt, "A kind of")


def new_parameter(session: Session, operator: OperatorDesign) -> None:
    def attempt(name: str, kind: str) -> None:
        declared = declaring.declare_type(session.text, operator.domain, kind)
        session.apply([*declared, *declaring.add_parameter(session.text, operator, name, kind)])

    picker = forms.TypePicker(vocabulary.type_names(operator.domain), editable=True)
    hint = "A parameter stands for an object that the planner chooses. Pick its type, or type a new one."
    forms.ask_typed_name(session.window, "New Parameter", hint, picker, attempt)


def new_object(session: Session, owner: ProblemDesign | DomainDesign) -> None:
    domain = owner if isinstance(owner, DomainDesign) else owner.domain

    def attempt(name: str, kind: str) -> None:
        declared = declaring.declare_type(session.text, domain, kind)
        session.apply([*declared, *declaring.add_object(session.text, owner, name, kind)])

    kinds = vocabulary.type_names(domain)
    picker = forms.TypePicker(kinds, kinds[0] if kinds else "", editable=True)
    forms.ask_typed_name(session.window, "New Object", "Pick its type, or type a new one.", picker, attempt)


def predicate_part(session: Session, domain: DomainDesign, predicate: Predicate, sheet: Sheet) -> Part:
    text, name, form = session.text, predicate.name, predicate.declaration
    arguments = [(label, typed_lists.spelt(kinds)) for label, kinds in vocabulary.signature(domain, name) or ()]

    def change(_: str, news: list[tuple[str, str]]) -> None:
        session.apply(declaring.change_arguments(text, domain, predicate, news))

    def choices() -> list[Choice]:
        lanes = [lane for lane in sheet.lanes() if modes(lane)]
        found = [Choice(f"Add To\t{path(lane)}", partial(drop_predicate, session, name, lane)) for lane in lanes]
        found.append(Choice("Rename…", partial(session.rename, predicate.word, "Predicate"), "F2"))
        show = Choice("Show in Text", partial(session.show_text, predicate.word))
        if not domain.here:
            return [*found, show]
        if form is not None:
            kinds = vocabulary.type_names(domain)
            found.append(
                Choice("Arguments…", partial(forms.ask_predicate, session.window, kinds, change, name, arguments))
            )
        return [
            *found,
            Choice("Duplicate", lambda: session.apply(declaring.duplicate_predicate(text, domain, predicate))),
            show,
            Choice(
                "Delete with Its Uses", lambda: session.apply(declaring.delete_predicate(text, domain, name)), "Del"
            ),
        ]

    detail = " ".join(label if kind == OBJECT else kind for label, kind in arguments)
    node = predicate.word if domain.here else None
    return Part(session, name, choices, detail, "predicate", node, lambda lane, _: drop_predicate(session, name, lane))


def type_part(session: Session, domain: DomainDesign, name: str) -> Part:
    text, entry = session.text, declaring.type_entry(domain, name)
    parent = entry.types[0] if entry else OBJECT

    def duplicate() -> None:
        taken = [*vocabulary.type_names(domain), *domain.predicates]
        session.apply(declaring.add_type(text, domain, fresh(name, taken), parent))

    def choices() -> list[Choice]:
        word, hints = vocabulary.type_mention(domain, name), partial(declaring.rename_type_hints, domain, name)
        found = [Choice("Rename…", partial(session.rename, word, "Type", hints), "F2")] if word else []
        if entry is not None:
            above = [kind for kind in vocabulary.type_names(domain) if not vocabulary.is_a(domain, [kind], [name])]
            found.append(_retyping(session, domain.types, entry, above, pddl=True))
        delete = Choice("Delete", lambda: session.apply(declaring.delete_type(text, domain, name)), "Del")
        return [*found, Choice("Duplicate", duplicate), delete]

    return Part(session, name, choices, "" if parent == OBJECT else parent, "type")


def term_part(session: Session, sheet: Sheet, listed: TypedList, name: str, kinds: tuple[str, ...]) -> Part:
    """A parameter, a constant or an object. In Cassandra an object has no entry: facts alone name it."""
    domain = sheet if isinstance(sheet, DomainDesign) else sheet.domain
    users = sheet.users() if isinstance(sheet, DomainDesign) else [sheet]

    def choices() -> list[Choice]:
        entry = next((entry for entry in listed.entries if entry.name == name), None)
        mentions = (word for literal in sheet.literals() for word in words(literal.atom)[1:] if word.key == fold(name))
        word = entry.word if entry else next(mentions, None)
        found = [Choice("Rename…", partial(session.rename, word, name), "F2")] if word else []
        if entry is not None:
            found.append(_retyping(session, listed, entry, vocabulary.type_names(domain), pddl=sheet.pddl))
        deletion = partial(declaring.delete_term, session.text, users, listed, name)
        return [*found, Choice("Delete with Its Uses", lambda: session.apply(deletion()), "Del")]

    return Part(session, name, choices, "" if kinds == (OBJECT,) else ", ".join(kinds), "term")


def _retyping(session: Session, listed: TypedList, entry: Entry, kinds: list[str], *, pddl: bool) -> Choice:
    def attempt(kind: str) -> None:
        session.apply(typed_lists.retype(listed, entry, kind, pddl))

    def ask() -> None:
        forms.ask_type(session.window, f"Type of {entry.name}", forms.TypePicker(kinds, entry.types[0]), attempt)

    return Choice("Change Type…", ask)
