"""Drawings as TikZ pictures, to be `\\input` into a paper. The text takes the paper's own font."""

from collections.abc import Iterator, Sequence

from planner.diagram.colours import LIGHT, shade
from planner.diagram.drawing import Drawing
from planner.diagram.shapes import DASHES, Box, Curve, Point, Shape

_LONGEST = 16_000
"""TeX has no longer length, in points."""
_SIGNS = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"{\fontencoding{T1}\selectfont\textquotedbl}",
    "…": r"\dots{}",
    # These would join their neighbours in a ligature, or be made active by babel.
    **{sign: "{\\string" + sign + "}" for sign in "!?:;"},
    "-": "-{}",
    ",": ",{}",
}
_OPENING = r"""% Needs \usepackage{tikz}. Text wider than the room that was measured for it is narrowed to fit.
\begingroup
\def\planText#1#2#3{\fontsize{#1bp}{#1bp}\selectfont\sbox0{#3}%
  \ifdim\wd0>#2bp\resizebox{#2bp}{\height}{\usebox0}\else\usebox0\fi}%"""


def to_tikz(pages: Sequence[Drawing]) -> str:
    """A picture for each page."""
    if max(max(page.box.width, page.box.height) for page in pages) > _LONGEST:
        raise ValueError("the picture is too large for TeX; choose a page, or one contingency")
    colours: dict[str, str] = {}
    pictures = "\n\n".join("\n".join(_picture(page, colours)) for page in pages)
    defined = "".join(f"\\definecolor{{{name}}}{{HTML}}{{{value[1:].upper()}}}%\n" for name, value in colours.items())
    return f"{_OPENING}\n{defined}{pictures}\n\\endgroup\n"


def escaped(words: str) -> str:
    return "".join(_SIGNS.get(letter, letter) for letter in words)


def _picture(page: Drawing, colours: dict[str, str]) -> Iterator[str]:
    yield r"\noindent\begin{tikzpicture}[x=1bp, y=-1bp, line join=round, inner sep=0, outer sep=0, anchor=base west]"
    yield rf"\useasboundingbox (0,0) rectangle ({page.box.width:.2f},{page.box.height:.2f});"
    for figure in page.figures:
        yield from filter(None, (_shape(shape, figure.faded, page.box, colours) for shape in figure.shapes))
    yield r"\end{tikzpicture}%"


def _shape(shape: Shape, faded: bool, box: Box, colours: dict[str, str]) -> str:
    def place(point: Point) -> str:
        return f"({point.real - box.left:.2f},{point.imag - box.top:.2f})"

    def colour(role: str) -> str:
        name = f"plan-{role}{'-faded' * faded}"
        colours[name] = shade(LIGHT, role, faded)
        return name

    if not isinstance(shape, Curve):
        words = rf"\textbf{{{escaped(shape.text)}}}" if shape.bold else escaped(shape.text)
        content = rf"\planText{{{shape.size:.2f}}}{{{shape.width:.2f}}}{{{words}}}"
        return rf"\node[text={colour(shape.colour)}] at {place(shape.at)} {{{content}}};" if shape.text else ""
    options = [f"fill={colour(shape.fill)}"] if shape.fill else []
    if shape.stroke:
        options += [f"draw={colour(shape.stroke)}", f"line width={shape.width:.2f}bp"]
        options += [f"dash pattern=on {DASHES[0]}bp off {DASHES[1]}bp"] * shape.dashed
    path = [place(shape.points[0])]
    for start in range(0, len(shape.points) - 3, 3):
        a, b, c, d = shape.points[start : start + 4]
        straight = abs(2 * a + d - 3 * b) + abs(a + 2 * d - 3 * c) < 0.01
        path.append(f"-- {place(d)}" if straight else f".. controls {place(b)} and {place(c)} .. {place(d)}")
    return rf"\path[{', '.join(options)}] {' '.join(path)}{' -- cycle' * bool(shape.fill)};" if options else ""
