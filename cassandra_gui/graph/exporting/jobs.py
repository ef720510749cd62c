"""What the export dialog asks of its child process. It imports no Qt, and Graphviz only in the child."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from cassandra_gui.planning.channel import Channel
from planner.diagram.drawing import Drawing, View
from planner.diagram.formats import PICTURES
from planner.diagram.pages import PAGES, Sheets, sheets_of
from planner.files import write_atomically
from planner.plan.plan import Plan

_EXCERPT = 6000
"""Characters of a text that the preview shows."""


@dataclass(frozen=True)
class OfPlan:
    plan: Plan
    view: View
    restricted: bool

    def sheets(self, page: str | None) -> Sheets:
        from planner.diagram.export import plan_sheets

        return plan_sheets(self.plan, self.view, self.restricted, page)

    def render(self, suffix: str, page: str | None, scale: float) -> tuple[bytes, str]:
        from planner.diagram.export import render

        return render(self.plan, suffix, self.view, scale=scale, restricted=self.restricted, page=page)


@dataclass(frozen=True)
class OfDrawing:
    drawing: Drawing
    title: str

    def sheets(self, page: str | None) -> Sheets:
        return sheets_of(self.drawing, None if page is None else PAGES[page])

    def render(self, suffix: str, page: str | None, scale: float) -> tuple[bytes, str]:
        from planner.diagram.export import render_drawing

        return render_drawing(self.drawing, suffix, self.title, page=page, scale=scale), ""


class Done(NamedTuple):
    data: bytes
    """Empty if it went to a file."""
    warning: str


@dataclass(frozen=True)
class Job:
    subject: OfPlan | OfDrawing
    suffix: str
    page: str | None
    scale: float
    preview: bool = False
    path: Path | None = None
    """None asks for the bytes."""

    def run(self) -> Sheets | Done:
        if self.preview and self.suffix in (*PICTURES, ".html"):
            return self.subject.sheets(self.page)
        data, warning = self.subject.render(self.suffix, self.page, self.scale)
        if self.path is not None:
            write_atomically(self.path, data)
        return Done(b"" if self.path else data[:_EXCERPT] if self.preview else data, warning)


def serve(channel: Channel) -> None:
    """Answers each job with what came of it, or with the reason why nothing did."""
    while True:
        job: Job = channel.receive()
        try:
            channel.send(job.run())
        except ValueError as error:
            channel.send(str(error))
        except OSError as error:
            channel.send(f"cannot write {job.path}: {error.strerror or error}")
