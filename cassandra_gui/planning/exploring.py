"""What the Search pane asks the planning process. `stage` is an index into the search's stages."""

from typing import NamedTuple

from cassandra_gui.planning.browsing.browser import Browser, Excerpt, Look, Rows, Summary
from cassandra_gui.planning.session import Session


class StageNote(NamedTuple):
    title: str
    reason: str
    """Why the search was handed to it."""
    began: float
    improves: bool
    """It goes on from one plan to a better."""


def stages(session: Session) -> list[StageNote]:
    begun = session.run.search.stages if session.run else ()
    return [StageNote(stage.title, stage.reason, stage.began, stage.goes_on) for stage in begun]


def excerpt(session: Session, stage: int, only: str, focus: int | None) -> Excerpt | None:
    browser = _browser(session, stage)
    return browser.excerpt(only, focus, _is_live(session, stage)) if browser else None


def children(session: Session, stage: int, only: str, row: int) -> Rows:
    browser = _browser(session, stage)
    return browser.children(only, row) if browser else Rows(())


def look(session: Session, stage: int, view: int | None) -> Look | None:
    """With no view, at what the search did last."""
    browser = _browser(session, stage)
    return browser.look(browser.here(_is_live(session, stage)) if view is None else view) if browser else None


def summary(session: Session, stage: int) -> Summary:
    browser = _browser(session, stage)
    return browser.summary() if browser else {}


def _browser(session: Session, stage: int) -> Browser | None:
    return session.run.browser(stage) if session.run else None


def _is_live(session: Session, stage: int) -> bool:
    return session.run is not None and session.run.result is None and stage == len(session.run.search.stages) - 1
