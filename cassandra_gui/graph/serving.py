"""The work of the graph's child processes. It imports no Qt, and Graphviz only in the child."""

from dataclasses import dataclass, replace
from pathlib import Path

from cassandra_gui.planning.channel import Channel
from planner.diagram.drawing import Drawing, View
from planner.diagram.parts import changes
from planner.files import write_atomically
from planner.plan.contingency import sources
from planner.plan.plan import Labels, Plan

_MOST_CHOICES = 12


@dataclass(frozen=True)
class Request:
    view: View
    plans: tuple[Plan, Plan | None] | None
    """The plan and its parent. None for those of the last request."""


@dataclass(frozen=True)
class Picture:
    drawing: Drawing
    contingency: dict[str, str]
    """The outcomes asked for, but for those that this plan lacks."""
    choices: Labels
    """The sources that have an outcome, then the next that matter."""


def draw(channel: Channel) -> None:
    from planner.diagram.artist import Artist

    while True:
        request: Request = channel.receive()
        if request.plans is not None:
            plan, parent = request.plans
            artist, known = Artist(plan), sources(plan)
            new = frozenset() if parent is None else changes(plan, parent)
        chosen = {name: outcome for name, outcome in request.view.contingency.items() if outcome in known.get(name, ())}
        view = replace(request.view, contingency=chosen)
        offered = [*chosen, *artist.contingency(view).open_sources()[:_MOST_CHOICES]]
        channel.send(Picture(artist.draw(view, new), chosen, {name: known[name] for name in offered if name in known}))


@dataclass(frozen=True)
class Export:
    plan: Plan
    view: View
    suffix: str
    scale: float
    restricted: bool
    path: Path | None
    """None asks for the bytes."""


def export(channel: Channel) -> None:
    """Answers with the bytes, which are empty if they went to the file, or with the reason why not."""
    from planner.diagram.export import render

    job: Export = channel.receive()
    try:
        data = render(job.plan, job.suffix, job.view, scale=job.scale, restricted=job.restricted).data
        if job.path is not None:
            write_atomically(job.path, data)
        channel.send(b"" if job.path else data)
    except ValueError as error:
        channel.send(str(error))
    except OSError as error:
        channel.send(f"cannot write {job.path}: {error.strerror or error}")
