"""A plan as a file, in the format that the file's suffix names."""

import math
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, cast, get_args

from planner.deployment.behaviour_tree import to_behaviour_tree
from planner.deployment.state_machine import to_fsm
from planner.diagram.artist import Artist
from planner.diagram.drawing import Detail, Direction, Drawing, View, ViewName
from planner.diagram.formats import FORMATS, PICTURES, sources
from planner.diagram.formats.page import to_page
from planner.diagram.formats.painted import to_pdf, to_png
from planner.diagram.formats.svg import to_svg
from planner.diagram.formats.tikz import to_tikz
from planner.diagram.pages import PAGES, Page, Sheets, sheets_of, stacked
from planner.files import write_atomically
from planner.plan.contingency import Contingency, check
from planner.plan.listing import listing
from planner.plan.plain import to_plain
from planner.plan.plan import Plan
from planner.plan.storage import to_json

_PROGRAMS = {".fsm": to_fsm, ".xml": to_behaviour_tree}


class Rendered(NamedTuple):
    data: bytes
    warning: str = ""
    """Why the file may not serve."""


def export(
    plan: Plan,
    path: Path,
    *,
    scale: float = 2.0,
    contingency: Mapping[str, str] | None = None,
    legend: bool = False,
    detail: str | None = None,
    direction: str | None = None,
    view: str | None = None,
    page: str | None = None,
) -> str:
    """With a contingency, leaves out the steps that must not be performed.

    Returns a warning for the user, or "". Raises ValueError and OSError.
    """
    _check_choice("detail", detail, get_args(Detail))
    _check_choice("direction", direction, get_args(Direction))
    _check_choice("view", view, get_args(ViewName))
    if direction is None and page is None and view != "flowchart" and not plan.arrangement.get("links"):
        direction = "across"
    wanted = View(
        cast(Detail, detail),
        cast(Direction, direction),
        contingency=dict(contingency or {}),
        legend=legend,
        name=cast(ViewName, view or "links"),
    )
    data, warning = render(plan, path.suffix.lower(), wanted, scale=scale, restricted=True, page=page)
    write_atomically(path, data)
    return warning


def render(
    plan: Plan, suffix: str, view: View, *, scale: float = 2.0, restricted: bool = False, page: str | None = None
) -> Rendered:
    """Unless `restricted`, a picture shows the whole plan, with the contingency marked on it."""
    _check_file(suffix, FORMATS, scale)
    _page(page)
    check(plan, view.contingency)
    restricted = restricted and bool(view.contingency)
    title = f"Plan for {plan.problem}" if plan.problem else "Plan"
    if suffix in PICTURES:
        return Rendered(_picture(plan_sheets(plan, view, restricted, page).pages, suffix, title, scale))
    if suffix == ".plan":
        return Rendered(to_plain(plan, view.contingency).encode())
    if suffix in _PROGRAMS:
        if restricted:
            raise ValueError(f"a {suffix} file holds the whole plan, not one contingency")
        return Rendered(_PROGRAMS[suffix](plan).encode())
    if suffix in (".json", ".txt"):
        part = Contingency(plan, view.contingency).restricted() if restricted else plan
        if suffix == ".txt":
            return Rendered((f"{_caption(view)}\n" * restricted + listing(part)).encode())
        if view.arrangement is not None:
            part = replace(part, arrangement=view.arrangement)
        # Without some of its branches it is no longer a solution.
        whole = len(part.steps) == len(plan.steps)
        return Rendered(to_json(part if whole else replace(part, status="incomplete")).encode())
    caption, (artist, view) = _caption(view), _artist(plan, view, restricted)
    if suffix == ".html":
        other: ViewName = "links" if artist.view_name(view) == "flowchart" else "flowchart"
        views = (view, replace(view, name=other, direction=None))
        return Rendered(to_page(artist.plan, [artist.draw(each, caption=caption) for each in views], title).encode())
    if artist.view_name(view) == "flowchart":
        network = sources.of_blocks(artist.blocks(artist.branches.opened(replace(view, name="flowchart"))))
    else:
        network = sources.of_graph(artist.graph(view))
    direction = view.direction or "down"
    if suffix == ".dot":
        return Rendered(sources.to_dot(network, direction).encode())
    text, warning = sources.to_mermaid(network, direction)
    return Rendered(text.encode(), warning)


def plan_sheets(plan: Plan, view: View, restricted: bool, page: str | None) -> Sheets:
    """What the picture formats paint."""
    caption, (artist, view) = _caption(view), _artist(plan, view, restricted)
    return artist.sheets(view, _page(page), caption)


def render_drawing(drawing: Drawing, suffix: str, title: str, *, page: str | None = None, scale: float = 2.0) -> bytes:
    """Any drawing, in one of the picture formats."""
    _check_file(suffix, PICTURES, scale)
    return _picture(sheets_of(drawing, _page(page)).pages, suffix, title, scale)


def _picture(pages: list[Drawing], suffix: str, title: str, scale: float) -> bytes:
    if suffix == ".pdf":
        return to_pdf(pages, title)
    if suffix == ".png":
        return to_png(stacked(pages), scale)
    return (to_tikz(pages) if suffix == ".tex" else to_svg(stacked(pages), title)).encode()


def _artist(plan: Plan, view: View, restricted: bool) -> tuple[Artist, View]:
    """In the picture of one contingency, a branch that is not taken would seem to be an empty one."""
    if not (restricted and view.contingency):
        return Artist(plan), view
    chosen = Contingency(plan, view.contingency)
    part = chosen.restricted()
    steps = (
        replace(step, rules=tuple(rule for rule in step.rules if rule.branch in chosen.branches.get(step.id, ())))
        for step in part.steps
    )
    return Artist(replace(part, steps=tuple(steps))), replace(view, contingency={})


def _caption(view: View) -> str:
    outcomes = ", ".join(f"{source}: {outcome}" for source, outcome in view.contingency.items())
    return f"Contingency {outcomes}" if outcomes else ""


def _page(name: str | None) -> Page | None:
    _check_choice("page", name, PAGES)
    return None if name is None else PAGES[name]


def _check_choice(what: str, chosen: str | None, choices: Collection[str]) -> None:
    if chosen is not None and chosen not in choices:
        raise ValueError(f"the {what} should be one of {', '.join(choices)}, not {chosen}")


def _check_file(suffix: str, suffixes: Collection[str], scale: float) -> None:
    if suffix not in suffixes:
        raise ValueError(f"the file's name should end in one of {' '.join(suffixes)}")
    if not (math.isfinite(scale) and scale > 0):
        raise ValueError(f"the scale should be a positive number, not {scale}")
