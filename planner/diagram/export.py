"""A plan as a file, in the format that the file's suffix names."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import cast, get_args

from planner.diagram.artist import Artist
from planner.diagram.drawing import Detail, Direction, View
from planner.diagram.formats import FORMATS
from planner.diagram.formats.cairo import to_pdf, to_png
from planner.diagram.formats.page import to_page
from planner.diagram.formats.sources import to_dot, to_mermaid
from planner.diagram.formats.svg import to_svg
from planner.files import write_atomically
from planner.plan.contingency import Contingency, check
from planner.plan.listing import listing
from planner.plan.plan import Plan
from planner.plan.storage import to_json


def export(
    plan: Plan,
    path: Path,
    *,
    scale: float = 2.0,
    contingency: Mapping[str, str] | None = None,
    legend: bool = False,
    detail: str | None = None,
    direction: str = "across",
) -> None:
    """With a contingency, leaves out the steps that must not be performed. Raises ValueError and OSError."""
    if detail is not None and detail not in get_args(Detail):
        raise ValueError(f"the detail should be one of {', '.join(get_args(Detail))}, not {detail}")
    if direction not in get_args(Direction):
        raise ValueError(f"the direction should be one of {', '.join(get_args(Direction))}, not {direction}")
    view = View(cast(Detail, detail), cast(Direction, direction), contingency=dict(contingency or {}), legend=legend)
    write_atomically(path, render(plan, path.suffix.lower(), view, scale=scale, restricted=True))


def render(plan: Plan, suffix: str, view: View, *, scale: float = 2.0, restricted: bool = False) -> bytes:
    """Unless `restricted`, a picture shows the whole plan, with the contingency marked on it."""
    if suffix not in FORMATS:
        raise ValueError(f"the file's name should end in one of {' '.join(FORMATS)}")
    if not (math.isfinite(scale) and scale > 0):
        raise ValueError(f"the scale should be a positive number, not {scale}")
    check(plan, view.contingency)
    outcomes = ", ".join(f"{source}: {outcome}" for source, outcome in view.contingency.items())
    caption = f"Contingency {outcomes}" if outcomes else ""
    whole = plan
    if restricted and view.contingency:
        plan, view = Contingency(plan, view.contingency).restricted(), replace(view, contingency={})
    if suffix == ".json":
        # Without some of its branches it is no longer a solution.
        return to_json(plan if len(plan.steps) == len(whole.steps) else replace(plan, status="incomplete")).encode()
    if suffix == ".txt":
        return (("" if plan is whole else f"{caption}\n") + listing(plan)).encode()
    artist = Artist(plan)
    if suffix in (".dot", ".mmd"):
        return (to_dot if suffix == ".dot" else to_mermaid)(artist.graph(view), view.direction or "across").encode()
    drawing, title = artist.draw(view, caption=caption), f"Plan for {plan.problem}" if plan.problem else "Plan"
    if suffix in (".png", ".pdf"):
        return to_png(drawing, scale) if suffix == ".png" else to_pdf(drawing)
    return (to_svg(drawing, title) if suffix == ".svg" else to_page(plan, drawing, title)).encode()
