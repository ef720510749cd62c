"""What the user can do to whole domains, operators and problems."""

from collections.abc import Callable
from functools import partial

from cassandra_gui.designer import name_prompts
from cassandra_gui.designer.lane_parts import text_choices
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.session import Session
from planner.authoring.design import definitions
from planner.authoring.design.model import DomainDesign, OperatorDesign, ProblemDesign, Sheet
from planner.authoring.edits import Edit
from planner.authoring.names import checked

KINDS: dict[type, str] = {DomainDesign: "domain", OperatorDesign: "operator", ProblemDesign: "problem"}
_HINTS = {
    "domain": "A domain says what the agent can do. Name it after its world, such as “kitchen”.",
    "operator": "An operator is one thing that the agent can do, such as “open-door”.",
    "problem": "A problem says how things stand at the start, and what the goal is.",
}


def creations(session: Session, domain: DomainDesign | None) -> dict[str, Choice]:
    """What can be made, by its kind."""
    made: dict[str, Callable[[], object]] = {}
    if domain is not None and domain.here:
        made["operator"] = partial(
            _ask, session, OperatorDesign, partial(definitions.add_operator, session.text, domain)
        )
        made["predicate"] = partial(name_prompts.new_predicate, session, domain)
        made["type"] = partial(name_prompts.new_types, session, domain)
    if domain is not None:
        made["problem"] = partial(
            _ask, session, ProblemDesign, partial(definitions.add_problem, session.design, domain)
        )
    made["domain"] = partial(_ask, session, DomainDesign, partial(definitions.add_domain, session.design))
    return {kind: Choice(f"New {kind.title()}…", run) for kind, run in made.items()}


def plus(session: Session, choice: Choice, *, worded: bool = False) -> Part:
    return Part(session, choice.title.rstrip("…"), lambda: [choice], look="add", worded=worded)


def sheet_part(session: Session, sheet: Sheet, *, opens: bool = False) -> Part:
    kind = KINDS[type(sheet)]

    def choices() -> list[Choice]:
        found = [Choice("Open", partial(session.design_wanted.emit, sheet.word.position))] if opens else []
        found.append(Choice("Rename…", partial(session.rename, sheet.word, kind.title()), "F2"))
        if not isinstance(sheet, DomainDesign):
            copying = partial(definitions.duplicate, session.design, sheet)
            found.append(Choice("Duplicate", lambda: session.create(type(sheet), *copying())))
        delete = Choice("Delete", lambda: session.apply(definitions.delete(session.text, sheet)), "Del")
        return [*found, *text_choices(session, sheet.form), delete]

    parameters = sheet.parameters.entries if isinstance(sheet, OperatorDesign) and opens else []
    detail = " ".join(entry.name for entry in parameters)
    return Part(session, sheet.name, choices, detail, kind if opens else "title", sheet.form if opens else sheet.word)


def _ask(session: Session, kind: type, make: Callable[[str], list[Edit]]) -> None:
    def attempt(typed: str) -> None:
        session.create(kind, checked(typed), make(typed))

    session.ask_name(f"New {KINDS[kind]}", attempt, hint=_HINTS[KINDS[kind]])
