"""The plan's graph as source text for Graphviz and for Mermaid, which lay it out themselves."""

import re
from typing import NamedTuple

from planner.diagram.arrows import STYLES
from planner.diagram.captions import step_name
from planner.diagram.colours import LIGHT
from planner.diagram.drawing import ArrowKind, Direction
from planner.diagram.graph import Graph, arrows
from planner.diagram.lettering import printable
from planner.diagram.parts import Part
from planner.plan.plan import Step


class _Look(NamedTuple):
    colour: str
    tint: str
    dot: str
    mermaid: str


_ROUND = 'shape=box style="rounded,filled"'
_LOOKS = {
    "start": _Look("muted", "grey-tint", "shape=ellipse", "([{}])"),
    "action": _Look("blue", "blue-tint", _ROUND, "({})"),
    "sensing": _Look("blue", "blue-tint", f"{_ROUND} peripheries=2", "[[{}]]"),
    "decision": _Look("orange", "orange-tint", "shape=hexagon", "{{{{{}}}}}"),
    "goal": _Look("green", "green-tint", "shape=ellipse", "([{}])"),
    "failure": _Look("red", "red-tint", "shape=box penwidth=2", "[{}]"),
    "fold": _Look("line", "grey-tint", "shape=folder", "[{}]"),
    "open": _Look("red", "red-tint", "shape=note", ">{}]"),
    "unsafe": _Look("red", "red-tint", "shape=note", ">{}]"),
}
_MERMAID_ARROWS: dict[ArrowKind, str] = {
    "link": "-->",
    "order": "-.->",
    "branch": "==>",
    "open": "-->",
    "threat": "-.-x",
}


def _node(graph: Graph, part: Part) -> tuple[str, list[str]]:
    """Its look and its lines."""
    step: Step | None = graph.nodes[part].get("step")
    if step is None:
        prefix = "" if part.kind == "fold" else f"{part.kind}: "
        return part.kind, [prefix + words for _, words in graph.nodes[part]["rows"]]
    return "sensing" if step.kind == "action" and step.senses else step.kind, [step_name(step)]


def to_dot(graph: Graph, direction: Direction) -> str:
    def label(rows: list[str]) -> str:
        safe = (printable(row).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for row in rows)
        return 'label="' + "\\n".join(safe) + '"'

    names = {part: f"n{number}" for number, part in enumerate(graph)}
    rows = [
        f"graph [rankdir={'LR' if direction == 'across' else 'TB'}]",
        'node [fontname="Helvetica" fontsize=12 style=filled height=0.35]',
        'edge [fontname="Helvetica" fontsize=10 arrowsize=0.7]',
    ]
    for part, name in names.items():
        kind, words = _node(graph, part)
        look = _LOOKS[kind]
        rows.append(f'{name} [{label(words)} {look.dot} color="{LIGHT[look.colour]}" fillcolor="{LIGHT[look.tint]}"]')
    for tail, head, arrow in arrows(graph):
        style = STYLES[arrow.kind]
        details = [label([words for _, words in arrow.rows])] if arrow.rows else []
        details.append(
            f'color="{LIGHT[style.colour]}" penwidth={style.width:g}{" style=dashed" if style.dashed else ""}'
        )
        rows.append(f"{names[tail]} -> {names[head]} [{' '.join(details)}]")
    return "digraph plan {\n" + "".join(f"  {row}\n" for row in rows) + "}\n"


def to_mermaid(graph: Graph, direction: Direction) -> str:
    def label(rows: list[str]) -> str:
        safe = (
            re.sub(r"[^\w ()?,.-]|_|(?<=\d)[.)](?= )|^-", lambda sign: f"#{ord(sign[0])};", printable(row))
            for row in rows
        )
        return f'"{"<br>".join(safe) or " "}"'

    names = {part: f"n{number}" for number, part in enumerate(graph)}
    rows, used = [], {}
    for part, name in names.items():
        kind, words = _node(graph, part)
        used[kind] = _LOOKS[kind]
        rows.append(f"{name}{used[kind].mermaid.format(label(words))}:::{kind}")
    for tail, head, arrow in arrows(graph):
        written = f"|{label([words for _, words in arrow.rows])}|" if arrow.rows else ""
        rows.append(f"{names[tail]} {_MERMAID_ARROWS[arrow.kind]}{written} {names[head]}")
    for kind, look in used.items():
        rows.append(f"classDef {kind} fill:{LIGHT[look.tint]},stroke:{LIGHT[look.colour]},color:{LIGHT['ink']}")
    return f"flowchart {'LR' if direction == 'across' else 'TB'}\n" + "".join(f"  {row}\n" for row in rows)
