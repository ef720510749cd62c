"""The work of the graph's child process. It imports no Qt, and Graphviz only in the child."""

from dataclasses import dataclass, replace

from cassandra_gui.planning.channel import Channel
from planner.diagram.drawing import Drawing, View
from planner.diagram.parts import changes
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
    trouble: str = ""
    """Why it is not the flowchart that was asked for."""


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
        drawing, choices = artist.draw(view, new), {name: known[name] for name in offered if name in known}
        channel.send(Picture(drawing, chosen, choices, artist.trouble))
