"""What the user can do to a lane and to the items in it."""

from functools import partial

from cassandra_gui.designer import lane_prompts
from cassandra_gui.designer.parts import Choice, Part
from cassandra_gui.designer.prompt import TextPrompt
from cassandra_gui.designer.session import Session
from planner.authoring.design import amounts, groups, items, typed_facts, vocabulary
from planner.authoring.design.lanes import modes, path
from planner.authoring.design.model import EQUALS, Group, Item, Lane, Literal, Raw
from planner.language.syntax import Node

_LONGEST_RAW = 200


def text_choices(session: Session, node: Node) -> list[Choice]:
    def edit() -> None:
        shown = session.text[node.start : node.end]
        TextPrompt(
            session.window, session.place, shown, lambda typed: session.apply(items.rewrite(session.text, node, typed))
        )

    return [Choice("Edit as Text…", edit), Choice("Show in Text", partial(session.show_text, node))]


def adder(session: Session, lane: Lane) -> Part:
    choice = Choice("Add…", partial(lane_prompts.ask_item, session, lane))
    return Part(session, f"Add to {path(lane)}", lambda: [choice], look="add")


def drop_predicate(session: Session, name: str, lane: Lane) -> None:
    """A predicate without arguments needs no questions."""
    statement = vocabulary.guess(lane, name)
    if statement.arguments and modes(lane):
        lane_prompts.ask_item(session, lane, typed_facts.spelt(statement._replace(mode=modes(lane)[0]), lane).strip())
    else:
        session.apply(items.add_literal(session.text, lane, statement))


def item_part(session: Session, item: Item, pddl: bool) -> Part:
    node = item.spot.node
    delete = Choice("Delete", lambda: session.apply(items.delete(session.text, item, pddl)), "Del")
    if isinstance(item, Raw) and (amount := amounts.cost_in(item)) is not None:
        choices = [Choice("Change…", partial(lane_prompts.ask_cost, session, amount), "F2"), delete]
        shown = " ".join(session.text[amount.start : amount.end][:_LONGEST_RAW].split())
        return Part(session, "cost", lambda: choices, shown, "cost", node)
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
        found.append(Choice("Chance…", partial(lane_prompts.ask_chances, session, fork, lane), "C"))
        if lane.guard is not None and lane.role == "effect":
            found.append(Choice("Only If…", partial(lane_prompts.ask_item, session, lane.guard)))
        found += text_choices(session, lane.spot.node) if lane.spot else []
        return [*found, Choice("Delete", lambda: session.apply(groups.delete_outcome(session.text, fork, lane)), "Del")]

    return Part(session, lane.title, choices, f"· {lane.chance.text}" if lane.chance else "", "outcome")


def outcome_adder(session: Session, fork: Group) -> Part:
    def add(typed: str = "") -> None:
        session.apply(groups.add_outcome(session.text, fork, typed))

    named = any(lane.names for lane in fork.lanes)
    choice = Choice("Add Outcome…", partial(session.ask_name, "New outcome", add))
    return Part(
        session,
        f"Add an outcome to {fork.title}",
        lambda: [choice if named else Choice("Add Outcome", add)],
        look="add",
    )


def _literal_choices(session: Session, literal: Literal) -> list[Choice]:
    lane = literal.lane
    found = [Choice("Change…", partial(lane_prompts.ask_change, session, literal), "F2")]
    if literal.statement.mode in ("true", "false"):
        found.append(Choice("Negate", lambda: session.apply(items.negate(session.text, literal)), "N"))
    others = [other for other in lane.owner.lanes() if other is not lane and modes(other)]
    for title, copy in (("Move To", False), ("Copy To", True)):
        found += [Choice(f"{title}\t{path(other)}", partial(_move, session, literal, other, copy)) for other in others]
    return [*found, text_choices(session, literal.spot.node)[1]]


def _group_choices(session: Session, group: Group) -> list[Choice]:
    found = outcome_adder(session, group).choices() if group.kind == "fork" else []
    if group.kind == "fork" and group.lanes:
        found.append(Choice("Chances…", partial(lane_prompts.ask_chances, session, group), "C"))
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

    session.ask_name(f"Rename {what}", attempt, word.text.removeprefix("?"))
