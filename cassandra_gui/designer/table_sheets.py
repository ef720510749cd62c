"""The sheets that are made of tables: a domain's and a problem's."""

from functools import partial

from cassandra_gui.designer import lane_parts, name_parts
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet import Sheet
from cassandra_gui.designer.sheet_parts import creations, plus, sheet_part
from cassandra_gui.designer.table import Row, Section, lane_rows
from planner.authoring.design import vocabulary
from planner.authoring.design.model import DomainDesign, ProblemDesign

_LANE_HINTS = (
    "What holds at the start. Everything else is false.",
    "What the agent does not know at the start.",
    "What must hold at the end, however things turn out.",
)


def domain_sheet(session: Session, domain: DomainDesign) -> Sheet:
    sheet, new = Sheet(), creations(session, domain)

    def add(kind: str, hint: str, parts: list[Part]) -> None:
        sheet.blocks.append(Section(f"{kind.title()}s", hint, list(map(Row, parts)), plus(session, new[kind])))

    kinds = vocabulary.type_names(domain)
    predicates = [p for p in domain.predicates.values() if domain.pddl or p.name not in kinds]
    operators, problems = (
        [sheet_part(session, s, opens=True) for s in of] for of in (domain.operators, domain.problems)
    )
    add("operator", "What the agent can do. Press + to make the first one.", operators)
    add("predicate", "The kinds of fact.", [name_parts.predicate_part(session, domain, p, domain) for p in predicates])
    add("type", "The kinds of object, if you need any.", [name_parts.type_part(session, domain, k) for k in kinds])
    add("problem", "A start and a goal. You need one to get a plan.", problems)
    if domain.pddl:
        named = {entry.name: entry.types for entry in domain.constants.entries}
        sheet.blocks.append(_objects(session, domain, "Constants", "Objects that every problem has.", named))
    return _with_others(session, sheet, domain)


def problem_sheet(session: Session, problem: ProblemDesign) -> Sheet:
    sheet = Sheet()
    named = {entry.name: entry.types for entry in problem.objects.entries}
    named = named if problem.pddl else vocabulary.objects(problem)
    sheet.blocks.append(
        _objects(session, problem, "Objects", "The things that facts speak of, if there are any.", named)
    )
    for lane, hint in zip(problem.roots, _LANE_HINTS, strict=True):
        rows = list(lane_rows(session, lane))
        sheet.blocks.append(Section(lane.title, hint, rows, lane_parts.adder(session, lane), lane))
    return _with_others(session, sheet, problem)


def _objects(
    session: Session, owner: DomainDesign | ProblemDesign, title: str, hint: str, named: vocabulary.Typed
) -> Section:
    listed = owner.constants if isinstance(owner, DomainDesign) else owner.objects
    rows = [Row(name_parts.term_part(session, owner, listed, *each)) for each in named.items()]
    return Section(
        title, hint, rows, plus(session, Choice("New Object…", partial(name_parts.new_object, session, owner)))
    )


def _with_others(session: Session, sheet: Sheet, owner: DomainDesign | ProblemDesign) -> Sheet:
    others = [*owner.others, *session.design.others]
    if others:
        rows = [Row(lane_parts.item_part(session, other, owner.pddl)) for other in others]
        sheet.blocks.append(Section("Kept as text", "", rows, None))
    return sheet
