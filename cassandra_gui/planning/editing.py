"""Hand editing's side in the planning process."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from cassandra_gui.planning.session import Session
from planner.diagram.parts import Part
from planner.engine import Unsupported
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan

if TYPE_CHECKING:
    from planner.planspace.editing.workbench import Choice, Flaw, Workbench

_NO_PARTIAL_PLAN = (
    "Only a plan of the plan-space engine can be edited. Run with that engine, or start from the empty plan."
)


@dataclass(frozen=True)
class Draft:
    plan: Plan
    flaws: tuple[Flaw, ...]
    verdict: Verdict
    can_undo: bool
    can_redo: bool


def begin(session: Session, start: Plan | int | None) -> Draft | str:
    """From a found plan, a node of the tree, or where the search is; or why that cannot be done."""
    from planner.planspace.editing.workbench import Workbench

    run = session.run
    if run is None:
        return "The search that made this plan is gone with its process. Run it again."
    if (engine := run.search.plan_space) is None or engine.tree is None:
        return _NO_PARTIAL_PLAN
    if run.search.engine is not engine and not isinstance(start, int):
        return _NO_PARTIAL_PLAN
    if isinstance(start, Plan):
        route = engine.route_to(start)
    else:
        route = engine.tree.route((run.node or 0) if start is None else start)
    return _NO_PARTIAL_PLAN if route is None else _take_up(session, Workbench.from_search(engine, route))


def begin_empty(session: Session) -> Draft | str:
    from planner.planspace.editing.workbench import Workbench

    try:
        return _take_up(session, Workbench(session.task, session.assignment.options))
    except Unsupported as refusal:
        return str(refusal)


def _take_up(session: Session, bench: Workbench) -> Draft:
    # Earlier edits stay behind the new ones, where Undo reaches them.
    session.benches = [*(earlier for earlier in session.benches if earlier.can_undo), bench]
    session.undone = []
    return draft(session)


def draft(session: Session) -> Draft:
    bench = session.benches[-1]
    plan = bench.plan()
    can_undo, can_redo = bench.can_undo or len(session.benches) > 1, bench.can_redo or bool(session.undone)
    return Draft(plan, bench.flaws(), session.verifier.verify(plan), can_undo, can_redo)


def choices(session: Session, flaw: Flaw) -> tuple[Choice, ...]:
    bench = session.benches[-1]
    return bench.choices(flaw) if flaw in bench.flaws() else ()


def edit(session: Session, change: str, arguments: tuple[object, ...]) -> Draft | str:
    """`change` names a method of Workbench. A string is the reason for refusing it."""
    from planner.planspace.editing.workbench import Refused

    try:
        getattr(session.benches[-1], change)(*arguments)
    except Refused as refusal:
        return str(refusal)
    session.undone = []
    return draft(session)


def undo(session: Session) -> Draft:
    if session.benches[-1].can_undo:
        session.benches[-1].undo()
    elif len(session.benches) > 1:
        session.undone.append(session.benches.pop())
    return draft(session)


def redo(session: Session) -> Draft:
    if session.benches[-1].can_redo:
        session.benches[-1].redo()
    elif session.undone:
        session.benches.append(session.undone.pop())
    return draft(session)


def same_part(part: Part, shown: Plan, edited: Plan) -> Part | None:
    """A found plan is renumbered and perhaps simplified, so steps are matched by when they were added."""
    if shown.status == "incomplete":
        return part
    before, after = ({step.id: (step.kind, step.added) for step in plan.steps} for plan in (shown, edited))
    if part.kind == "step":
        return next((replace(part, step=name) for name, mark in after.items() if mark == before[part.step]), None)
    if part.kind != "link":
        return None
    link = shown.links[part.index]
    ends = [(after[other.producer], after[other.consumer], other.condition) for other in edited.links]
    wanted = before[link.producer], before[link.consumer], link.condition
    return replace(part, index=ends.index(wanted)) if wanted in ends else None
