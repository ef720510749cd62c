"""The little HTML that both Qt's text browser and a web browser can show. Arguments named `text` are escaped."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import TypeVar, cast
from urllib.parse import quote, unquote

from planner.diagram.lettering import printable
from planner.diagram.parts import Part, PartKind

OPERATOR, WHY, OBJECT = "operator/", "why/", "object/"
"""Commands for the window. Each is followed by a name."""
MORE = "more"
_MOST_ROWS = 40

_Item = TypeVar("_Item")


def address(part: Part) -> str:
    return f"{part.kind}/{quote(part.step, safe='')}/{quote(part.other, safe='')}/{part.index}"


def part_at(address: str) -> Part:
    kind, step, other, index = address.split("/")
    return Part(cast(PartKind, kind), unquote(step), unquote(other), int(index))


def plain(text: str, style: str = "") -> str:
    safe = escape(printable(text))
    return f'<span class="{style}">{safe}</span>' if style else safe


def anchor(part: Part, text: str, style: str = "") -> str:
    return f'<a href="#{address(part)}">{plain(text, style)}</a>'


def command(verb: str, name: str, text: str) -> str:
    return f'<a href="#{verb}{quote(name, safe="")}">{plain(text)}</a>'


def heading(text: str, under: str) -> str:
    return f'<p class="title">{plain(text)}</p><p class="kind">{under}</p>'


def section(text: str, body: str) -> str:
    return f'<p class="section">{plain(text.upper())}</p>{body}' if body else ""


def paragraph(body: str) -> str:
    return f"<p>{body}</p>" if body else ""


@dataclass(frozen=True)
class Lister:
    """Cuts long tables and lists short, and says so. If `linked`, those words are a link to MORE."""

    linked: bool = False
    stretch: int = 1
    """How many times the usual number of items to show."""

    def table(
        self,
        items: Sequence[_Item],
        cells: Callable[[_Item], Iterable[str]],
        header: Sequence[str] = (),
        most: int = _MOST_ROWS,
    ) -> str:
        most *= self.stretch
        rows = ["".join(f'<th align="left">{plain(text)}</th>' for text in header)] if header else []
        rows += ("".join(f'<td valign="top">{cell}</td>' for cell in cells(item)) for item in items[:most])
        rest = paragraph(self._rest(len(items) - most)) if len(items) > most else ""
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return f'<table width="100%" cellspacing="0">{body}</table>{rest}' if items else ""

    def joined(
        self, items: Sequence[_Item], each: Callable[[_Item], str], between: str = "<br>", most: int = _MOST_ROWS
    ) -> str:
        most *= self.stretch
        rest = [self._rest(len(items) - most)] if len(items) > most else []
        return between.join([*map(each, items[:most]), *rest])

    def _rest(self, number: int) -> str:
        words = f"{number:,}\xa0more"
        return f'<a href="#{MORE}">{words}</a>' if self.linked else plain(words, "muted")


def style_sheet(colours: dict[str, str]) -> str:
    return """
        p {{ margin-top: 2px; margin-bottom: 2px }}
        a {{ color: {accent}; text-decoration: none }}
        table {{ border-collapse: collapse }}
        td, th {{ padding: 3px 6px 3px 0; border-bottom: 1px solid {grey-tint} }}
        th {{ color: {muted}; font-weight: normal }}
        .title {{ font-size: large; font-weight: bold; margin-top: 0; margin-bottom: 0 }}
        .kind {{ color: {muted}; margin-top: 1px; margin-bottom: 4px }}
        .section {{ color: {muted}; font-size: small; font-weight: bold; margin-top: 12px }}
        .muted {{ color: {muted} }}
        .branch {{ color: {orange}; font-weight: bold }}
        .yes {{ color: {green}; font-weight: bold; font-size: small }}
        .no {{ color: {red}; font-weight: bold; font-size: small }}
        .flaw {{ color: {red} }}
    """.format_map(colours)
