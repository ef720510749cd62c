"""What the user can do to predicates, types, parameters and objects."""

from functools import partial

from cassandra_gui.designer import name_prompts
from cassandra_gui.designer.lane_parts import drop_predicate
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.session import Session
from planner.authoring.design import declaring, typed_lists, vocabulary
from planner.authoring.design.lanes import modes, path
from planner.authoring.design.model import (
    DomainDesign,
    Entry,
    Predicate,
    Sheet,
    TypedList,
    words,
)
from planner.authoring.names import fresh
from planner.language.model import OBJECT, fold


def predicate_part(session: Session, domain: DomainDesign, predicate: Predicate, sheet: Sheet) -> Part:
    text, name = session.text, predicate.name
    arguments = [(label, typed_lists.spelt(kinds)) for label, kinds in vocabulary.signature(domain, name) or ()]

    def choices() -> list[Choice]:
        lanes = [lane for lane in sheet.lanes() if modes(lane)]
        found = [Choice(f"Add To\t{path(lane)}", partial(drop_predicate, session, name, lane)) for lane in lanes]
        found.append(Choice("Rename…", partial(session.rename, predicate.word, "Predicate"), "F2"))
        show = Choice("Show in Text", partial(session.show_text, predicate.word))
        if not domain.here:
            return [*found, show]
        found.append(Choice("Arguments…", partial(name_prompts.change_arguments, session, domain, predicate), "A"))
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
        session.apply(declaring.add_types(text, domain, [(fresh(name, taken), parent)]))

    def choices() -> list[Choice]:
        word, hints = vocabulary.type_mention(domain, name), partial(declaring.rename_type_hints, domain, name)
        found = [Choice("Rename…", partial(session.rename, word, "Type", hints), "F2")] if word else []
        if entry is not None:
            above = [kind for kind in vocabulary.type_names(domain) if not vocabulary.is_a(domain, [kind], [name])]
            found.append(_retyping(session, domain, domain.types, entry, above))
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
            found.append(_retyping(session, domain, listed, entry, vocabulary.type_names(domain)))
        deletion = partial(declaring.delete_term, session.text, users, listed, name)
        return [*found, Choice("Delete with Its Uses", lambda: session.apply(deletion()), "Del")]

    return Part(session, name, choices, "" if kinds == (OBJECT,) else ", ".join(kinds), "term")


def _retyping(
    session: Session, domain: DomainDesign | None, listed: TypedList, entry: Entry, kinds: list[str]
) -> Choice:
    return Choice("Change Type…", partial(name_prompts.change_type, session, domain, listed, entry, kinds), "T")
