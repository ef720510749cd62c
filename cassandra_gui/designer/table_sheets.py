"""The sheets that are made of tables: a domain's and a problem's."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from cassandra_gui.designer import lane_parts, name_parts, name_prompts
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.rows import Line, lane_lines
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet import Sheet
from cassandra_gui.designer.sheet_parts import creations, plus, sheet_part
from cassandra_gui.designer.table import Contents, Section
from planner.authoring.design import vocabulary
from planner.authoring.design.model import DomainDesign, OperatorDesign, ProblemDesign, Raw
from planner.authoring.design.model import Sheet as Shown
from planner.language.syntax import Form

_LANE_HINTS = (
    "What holds at the start. Everything else is false.",
    "What the agent does not know at the start.",
    "What must hold at the end, however things turn out.",
)


class TableSheet(Sheet):
    def __init__(self, session: Session, owner: DomainDesign | ProblemDesign) -> None:
        super().__init__()
        self._sections = [Section(contents) for contents in _contents(session, owner)]
        self.blocks = list(self._sections)

    def follow(self, session: Session, shown: Shown) -> bool:
        news = [] if isinstance(shown, OperatorDesign) else _contents(session, shown)
        if [new.title for new in news] != [section.accessibleName() for section in self._sections]:
            return False
        for section, new in zip(self._sections, news, strict=True):
            section.follow(new)
        return True

    def stops(self) -> list[QWidget]:
        return [stop for each in self._sections for stop in (*each.adders, *[each.table] * bool(each.table.rows))]


def _contents(session: Session, owner: DomainDesign | ProblemDesign) -> list[Contents]:
    found = _of_domain(session, owner) if isinstance(owner, DomainDesign) else _of_problem(session, owner)
    others = [raw for raw in (*owner.others, *session.design.others) if not _definition(raw)]
    lines = [Line(lane_parts.item_part(session, raw, owner.pddl)) for raw in others]
    return [*found, Contents("Kept as text", "", lines)] if lines else found


def _of_domain(session: Session, domain: DomainDesign) -> list[Contents]:
    new, kinds = creations(session, domain), vocabulary.type_names(domain)

    def section(kind: str, hint: str, parts: list[Part]) -> Contents:
        return Contents(f"{kind.title()}s", hint, list(map(Line, parts)), plus(session, new[kind]))

    def as_text(wanted: str) -> list[Part]:
        named = ((raw, name) for raw in domain.others for kind, name in _definition(raw) if kind == wanted)
        return [replace(lane_parts.item_part(session, raw, True), text=name, detail=wanted) for raw, name in named]

    own = (p for p in domain.predicates.values() if domain.pddl or p.name not in kinds)
    predicates = [name_parts.predicate_part(session, domain, p, domain) for p in own]
    operators, problems = (
        [sheet_part(session, s, opens=True) for s in of] for of in (domain.operators, domain.problems)
    )
    found = [
        section("operator", "What the agent can do. Press + to make the first one.", operators + as_text("durative")),
        section("predicate", "The kinds of fact.", predicates + as_text("derived")),
        section(
            "type", "The kinds of object, if you need any.", [name_parts.type_part(session, domain, k) for k in kinds]
        ),
        section("problem", "A start and a goal. You need one to get a plan.", problems),
    ]
    named = {entry.name: entry.types for entry in domain.constants.entries}
    return [*found, *[_objects(session, domain, "Constants", "Objects that every problem has.", named)] * domain.pddl]


def _of_problem(session: Session, problem: ProblemDesign) -> list[Contents]:
    named = {entry.name: entry.types for entry in problem.objects.entries}
    named = named if problem.pddl else vocabulary.objects(problem)
    found = [_objects(session, problem, "Objects", "The things that facts speak of, if there are any.", named)]
    for lane, hint in zip(problem.roots, _LANE_HINTS, strict=True):
        found.append(Contents(lane.title, hint, list(lane_lines(session, lane)), lane_parts.adder(session, lane), lane))
    return found


def _objects(
    session: Session, owner: DomainDesign | ProblemDesign, title: str, hint: str, named: vocabulary.Typed
) -> Contents:
    listed = owner.constants if isinstance(owner, DomainDesign) else owner.objects
    lines = [Line(name_parts.term_part(session, owner, listed, *each)) for each in named.items()]
    return Contents(
        title, hint, lines, plus(session, Choice("New Object…", partial(name_prompts.new_objects, session, owner)))
    )


def _definition(raw: Raw) -> list[tuple[str, str]]:
    """The kind and the name of a durative action or a derived predicate. These are listed with their like."""
    node = raw.spot.node
    if not isinstance(node, Form) or node.head not in ("durative-action", "derived") or not node.items[1:]:
        return []
    name = node.items[1]
    return [(node.head.removesuffix("-action"), name.head if isinstance(name, Form) else name.text)]
