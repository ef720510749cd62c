"""Both views of a plan as one web page that needs nothing else. A click shows what the inspector would."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from planner.diagram.colours import LIGHT
from planner.diagram.describing import Describer
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.formats.svg import to_svg
from planner.diagram.markup import address, plain, style_sheet
from planner.diagram.parts import Part, step_part
from planner.plan.plan import Plan

_MOST_LINKS = 2000
"""In a larger plan, only the links that are drawn get a description of their own."""


def to_page(plan: Plan, drawings: Sequence[Drawing], title: str) -> str:
    """It opens with the first drawing."""

    def attributes(figure: Figure) -> str:
        if not figure.parts or (figure.arrow and figure.node):
            return ""
        ends = " ".join(address(step_part(name)) for name in figure.ends)
        kind = 'class="arrow"' if figure.arrow else 'class="node" tabindex="0" role="button"'
        return f' {kind} data-part="{address(figure.parts[0])}" data-ends="{ends}"'

    views = {drawing.view: drawing for drawing in drawings}
    parts = dict.fromkeys(f.parts[0] for drawing in views.values() for f in drawing.figures if attributes(f))
    parts |= dict.fromkeys(step_part(step.id) for step in plan.steps)
    parts |= dict.fromkeys(Part("open", index=number) for number in range(len(plan.open_conditions)))
    if len(plan.links) <= _MOST_LINKS:
        parts |= dict.fromkeys(Part("link", index=number) for number in range(len(plan.links)))
    describer = Describer(plan)
    notes = [f'<template id="{escape(address(part))}">{describer.describe(part)}</template>' for part in parts]
    return Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8")).substitute(
        {role.replace("-", "_"): colour for role, colour in LIGHT.items()},
        title=plain(title),
        styles=style_sheet(LIGHT),
        pictures="".join(
            f'<div class="picture" data-view="{name}">{to_svg(drawing, title, attributes)}</div>'
            for name, drawing in views.items()
        ),
        switches="".join(f'<button data-view="{name}">{name.title()}</button>' for name in views),
        summary=describer.describe(None),
        notes="\n".join(notes),
    )
