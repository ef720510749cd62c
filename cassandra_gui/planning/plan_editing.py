"""The side of editing a plan that runs in the planning process. An answer in words is a refusal."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cassandra_gui.planning.session import Session
from planner.errors import Refused
from planner.plan.plan import Plan

if TYPE_CHECKING:
    from planner.editing.editor import Checked, Editor
    from planner.editing.edits import Edit
    from planner.editing.flows import Arrow
    from planner.editing.offers import Offer, Offers

MOST_OFFERS = 200


class _Desk:
    editor: Editor | None = None
    offers: Offers | None = None


def _editor(session: Session) -> Editor:
    from planner.editing.editor import Editor

    desk = session.kept(_Desk)
    desk.editor = desk.editor or Editor(session.task)
    return desk.editor


def empty(session: Session) -> Checked:
    return _editor(session).sequence(())


def edited(session: Session, plan: Plan, edit: Edit) -> Checked | str:
    try:
        return _editor(session).edited(plan, edit)
    except Refused as refusal:
        return str(refusal)


def examined(session: Session, plan: Plan) -> Checked | str:
    try:
        return _editor(session).relinked(plan)
    except Refused as refusal:
        return str(refusal)


def open_offers(session: Session, plan: Plan, place: Arrow | str) -> str:
    """`place` is an arrow, or the step that is to be replaced."""
    from planner.editing.offers import Offers

    editor, desk = _editor(session), session.kept(_Desk)
    desk.offers = None
    try:
        desk.offers = Offers(editor, plan, editor.arrow_into(plan, place) if isinstance(place, str) else place)
    except Refused as refusal:
        return str(refusal)
    return ""


def offers(session: Session, text: str) -> list[Offer]:
    found = session.kept(_Desk).offers
    return found.matching(text, MOST_OFFERS) if found else []


def why_not(session: Session, call: tuple[str, ...]) -> str:
    found = session.kept(_Desk).offers
    return found.why_not(call) if found else ""
