"""What the user can do to a lane and to the items in it."""

from functools import partial

from cassandra_gui.designer import forms
from cassandra_gui.designer.literal_form import LiteralForm
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.session import Session
from cassandra_gui.editor.asking import ask_name
from planner.authoring.design import groups, items, vocabulary
from planner.authoring.design.lanes import TITLES, group_kinds, modes, path
from planner.authoring.design.model import EQUALS, Group, GroupKind, Item, Lane, Literal, Raw, Statement
from planner.language.syntax import Node

_LONGEST_RAW = 200


def text_choices(session: Session, node: Node) -> list[Choice]:
    def edit() -> None:
        shown = session.text[node.start : node.end]
        forms.ask_text(session.window, shown, lambda typed: session.apply(items.rewrite(session.text, node, typed)))

    return [Choice("Edit as Text…", edit), Choice("Show in Text", partial(session.show_text, node))]


def adder(session: Session, lane: Lane) -> Part:
    def choices() -> list[Choice]:
        found = [Choice("Fact…", partial(ask_literal, session, lane))] if modes(lane) else []
        for kind in group_kinds(lane):
            asks = kind in ("forall", "exists") or (kind == "fork" and not lane.owner.pddl)
            found.append(Choice(TITLES[kind] + "…" * asks, partial(_add_group, session, lane, kind)))
        return found

    return Part(session, f"Add to {path(lane)}", choices, look="add")


def ask_literal(session: Session, lane: Lane, start: Statement | None = None) -> None:
    LiteralForm(session.window, lane, start, lambda new: session.apply(items.add_literal(session.text, lane, new)))


def drop_predicate(session: Session, name: str, lane: Lane) -> None:
    """A predicate without arguments needs no questions."""
    statement = vocabulary.guess(lane, name)
    if statement.arguments and modes(lane):
        ask_literal(session, lane, statement)
    else:
        session.apply(items.add_literal(session.text, lane, statement))


def item_part(session: Session, item: Item, pddl: bool) -> Part:
    node = item.spot.node
    delete = Choice("Delete", lambda: session.apply(items.delete(session.text, item, pddl)), "Del")
    if isinstance(item, Raw):
        text = " ".join(session.text[node.start : node.end][:_LONGEST_RAW].split())
        return Part(session, text, lambda: [*text_choices(session, node), delete], look="raw", node=node)
    if isinstance(item, Group):
        look = "fork" if item.kind in ("fork", "oneof") or item.lane.role == "uncertainty" else "group"
        return Part(session, item.title, lambda: [*_group_choices(session, item), delete], look=look)
    name, arguments, mode = item.statement
    text, detail = f"not {name}" if mode == "false" else name, " ".join(arguments)
    if name == EQUALS:
        text, detail = (" = " if mode == "true" else " ≠ ").join(arguments), ""
    drop = partial(_move, session, item)
    return Part(session, text, lambda: [*_literal_choices(session, item), delete], detail, mode, node, drop)


def outcome_part(session: Session, fork: Group, lane: Lane) -> Part:
    def choices() -> list[Choice]:
        found = [Choice("Rename…", partial(_rename, session, lane, source=False), "F2")] if lane.names else []
        if lane.guard is not None and lane.role == "effect":
            found.append(Choice("Only If…", partial(ask_literal, session, lane.guard)))
        found += text_choices(session, lane.spot.node) if lane.spot else []
        return [*found, Choice("Delete", lambda: session.apply(groups.delete_outcome(session.text, fork, lane)), "Del")]

    return Part(session, lane.title, choices, look="outcome")


def outcome_adder(session: Session, fork: Group) -> Part:
    def add(typed: str = "") -> None:
        session.apply(groups.add_outcome(session.text, fork, typed))

    named = any(lane.names for lane in fork.lanes)
    choice = Choice("Add Outcome…", partial(ask_name, session.window, "New Outcome", add))
    return Part(
        session,
        f"Add an outcome to {fork.title}",
        lambda: [choice if named else Choice("Add Outcome", add)],
        look="add",
    )


def _literal_choices(session: Session, literal: Literal) -> list[Choice]:
    def change(statement: Statement) -> None:
        session.apply(items.change_literal(session.text, literal, statement))

    lane = literal.lane
    found = [Choice("Change…", partial(LiteralForm, session.window, lane, literal.statement, change), "F2")]
    if literal.statement.mode in ("true", "false"):
        found.append(Choice("Negate", lambda: session.apply(items.negate(session.text, literal)), "N"))
    others = [other for other in lane.owner.lanes() if other is not lane and modes(other)]
    for title, copy in (("Move To", False), ("Copy To", True)):
        found += [Choice(f"{title}\t{path(other)}", partial(_move, session, literal, other, copy)) for other in others]
    return [*found, text_choices(session, literal.spot.node)[1]]


def _group_choices(session: Session, group: Group) -> list[Choice]:
    found = outcome_adder(session, group).choices() if group.kind == "fork" else []
    if group.lanes and group.lanes[0].names:
        rename = Choice("Rename…", partial(_rename, session, group.lanes[0], source=True), "F2")
        return [*found, rename, text_choices(session, group.spot.node)[1]]
    return [*found, *text_choices(session, group.spot.node)]


def _move(session: Session, literal: Literal, lane: Lane, copy: bool) -> None:
    if lane is not literal.lane:
        session.apply(items.move(session.text, literal, lane, copy=copy))


def _rename(session: Session, lane: Lane, *, source: bool) -> None:
    assert lane.names
    what, word = ("Source", lane.names[0]) if source else ("Outcome", lane.names[1])

    def attempt(typed: str) -> None:
        session.apply(groups.rename_outcome(lane, typed, source=source))

    ask_name(session.window, f"Rename {what}", attempt, word.text.removeprefix("?"))


def _add_group(session: Session, lane: Lane, kind: GroupKind) -> None:
    def add_fork(source: str, outcomes: list[str]) -> None:
        session.apply(groups.add_fork(session.text, lane, source, outcomes))

    def add_quantifier(name: str, of_type: str) -> None:
        session.apply(groups.add_group(session.text, lane, kind, (name, of_type)))

    if kind == "fork" and lane.owner.pddl:
        add_fork("", ["", ""])
    elif kind == "fork":
        forms.ask_fork(session.window, add_fork)
    elif kind in ("forall", "exists"):
        picker = forms.TypePicker(vocabulary.type_names(lane.owner.domain))
        forms.ask_typed_name(session.window, TITLES[kind], "Name a variable for the objects.", picker, add_quantifier)
    else:
        session.apply(groups.add_group(session.text, lane, kind))
