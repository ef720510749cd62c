"""A drawing as SVG."""

from collections.abc import Callable
from html import escape

from planner.diagram.colours import LIGHT, shade
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.lettering import printable
from planner.diagram.shapes import DASHES, Curve, Shape


def to_svg(drawing: Drawing, title: str, attributes: Callable[[Figure], str] = lambda _: "") -> str:
    """`attributes` gives more markup for a figure's group."""
    box = drawing.box
    left, top, width, height = map(_number, (box.left, box.top, box.width, box.height))
    # One family, which every platform has or maps: Qt and some editors cannot read a list of them.
    rows = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt"'
        f' viewBox="{left} {top} {width} {height}" font-family="Arial"'
        ' stroke-linejoin="round">',
        f"<title>{escape(printable(title))}</title>",
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="{LIGHT["paper"]}"/>',
    ]
    for figure in drawing.figures:
        rows.append(f"<g{attributes(figure)}>{''.join(_shape(shape, figure.faded) for shape in figure.shapes)}</g>")
    return "\n".join([*rows, "</svg>", ""])


def _shape(shape: Shape, faded: bool) -> str:
    if isinstance(shape, Curve):
        first, *rest = (f"{_number(point.real)},{_number(point.imag)}" for point in shape.points)
        look = f'fill="{shade(LIGHT, shape.fill, faded) if shape.fill else "none"}"'
        if shape.stroke:
            look += f' stroke="{shade(LIGHT, shape.stroke, faded)}" stroke-width="{shape.width:g}"'
        if shape.dashed:
            look += f' stroke-dasharray="{DASHES[0]} {DASHES[1]}"'
        return f'<path d="M{first}C{" ".join(rest)}{"Z" if shape.fill else ""}" {look}/>'
    weight = ' font-weight="bold"' if shape.bold else ""
    return (
        f'<text x="{_number(shape.at.real)}" y="{_number(shape.at.imag)}" font-size="{shape.size:g}"{weight}'
        f' fill="{shade(LIGHT, shape.colour, faded)}" textLength="{_number(shape.width)}"'
        f' lengthAdjust="spacingAndGlyphs">{escape(shape.text)}</text>'
    )


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")
