"""Either view of a plan as source text for Graphviz and for Mermaid, which lay it out themselves."""

import re
from typing import NamedTuple

from planner.diagram.arrows import STYLES
from planner.diagram.captions import step_words
from planner.diagram.cards import fold_words
from planner.diagram.colours import LIGHT
from planner.diagram.drawing import ArrowKind, Direction
from planner.diagram.flowchart.blocks import Block
from planner.diagram.graph import Graph, arrows
from planner.diagram.lettering import printable
from planner.diagram.parts import Part
from planner.diagram.questions import answer_with_share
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
    "again": _Look("purple", "purple-tint", "shape=ellipse penwidth=2", "([{}])"),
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
    "next": "-->",
    "again": "-.->",
    "open": "-->",
    "threat": "-.-x",
}
_MERMAID_EDGES, _MERMAID_TEXT = 500, 50_000
"""Mermaid's `maxEdges` and `maxTextSize`. Only the site that shows a diagram can raise them."""


class Network(NamedTuple):
    nodes: list[tuple[str, list[str]]]
    """Each with its look and its lines."""
    edges: list[tuple[int, int, ArrowKind, list[str]]]


def of_graph(graph: Graph) -> Network:
    def node(part: Part) -> tuple[str, list[str]]:
        step: Step | None = graph.nodes[part].get("step")
        if step is None:
            prefix = "" if part.kind == "fold" else f"{part.kind}: "
            return part.kind, [prefix + words for _, words in graph.nodes[part]["rows"]]
        return "sensing" if step.kind == "action" and step.senses else step.kind, [step_words(step)]

    place = {part: number for number, part in enumerate(graph)}
    edges = [(place[tail], place[head], a.kind, [words for _, words in a.rows]) for tail, head, a in arrows(graph)]
    return Network(list(map(node, graph)), edges)


def of_blocks(blocks: list[Block]) -> Network:
    place = {block: number for number, block in enumerate(blocks)}
    network = Network([], [])
    for block in blocks:
        step = block.steps[0]
        if block.kind == "fold":
            network.nodes.append(("fold", [fold_words(block.steps)]))
        else:
            network.nodes.append(("action" if block.kind == "run" else step.kind, list(map(step_words, block.steps))))
        for way in block.exits:
            words = [answer_with_share(step, way.branch)] if block.kind == "question" else []
            kind: ArrowKind = "again" if way.back else "branch" if words else "next"
            network.edges.append((place[block], place[way.target], kind, words))
    return network


def to_dot(network: Network, direction: Direction) -> str:
    def label(rows: list[str]) -> str:
        safe = (printable(row).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for row in rows)
        return 'label="' + "\\n".join(safe) + '"'

    rows = [
        f"graph [rankdir={'LR' if direction == 'across' else 'TB'}]",
        'node [fontname="Helvetica" fontsize=12 style=filled height=0.35]',
        'edge [fontname="Helvetica" fontsize=10 arrowsize=0.7]',
    ]
    for number, (kind, words) in enumerate(network.nodes):
        look = _LOOKS[kind]
        colours = f'color="{LIGHT[look.colour]}" fillcolor="{LIGHT[look.tint]}"'
        rows.append(f"n{number} [{label(words)} {look.dot} {colours}]")
    for tail, head, arrow, words in network.edges:
        style = STYLES[arrow]
        details = [label(words)] if words else [label(["again"]), "constraint=false"] if arrow == "again" else []
        details += [f'color="{LIGHT[style.colour]}" penwidth={style.width:g}', *["style=dashed"] * style.dashed]
        rows.append(f"n{tail} -> n{head} [{' '.join(details)}]")
    return "digraph plan {\n" + "".join(f"  {row}\n" for row in rows) + "}\n"


def to_mermaid(network: Network, direction: Direction) -> tuple[str, str]:
    """The text, and a warning if Mermaid will refuse it."""

    def label(rows: list[str]) -> str:
        safe = (
            re.sub(r"[^\w ()?,.-]|_|(?<=\d)[.)](?= )|^-", lambda sign: f"#{ord(sign[0])};", printable(row))
            for row in rows
        )
        return f'"{"<br>".join(safe) or " "}"'

    rows, used = [], {}
    for number, (kind, words) in enumerate(network.nodes):
        used[kind] = _LOOKS[kind]
        rows.append(f"n{number}{used[kind].mermaid.format(label(words))}:::{kind}")
    for tail, head, arrow, words in network.edges:
        written = f"|{label(words or ['again'])}|" if words or arrow == "again" else ""
        rows.append(f"n{tail} {_MERMAID_ARROWS[arrow]}{written} n{head}")
    for kind, look in used.items():
        rows.append(f"classDef {kind} fill:{LIGHT[look.tint]},stroke:{LIGHT[look.colour]},color:{LIGHT['ink']}")
    text = f"flowchart {'LR' if direction == 'across' else 'TB'}\n" + "".join(f"  {row}\n" for row in rows)
    if len(network.edges) > _MERMAID_EDGES:
        excess = f"{_MERMAID_EDGES} edges unless its maxEdges is raised, and this diagram has {len(network.edges):,}"
    elif len(text) > _MERMAID_TEXT:
        excess = f"{_MERMAID_TEXT:,} characters unless its maxTextSize is raised, and this diagram has {len(text):,}"
    else:
        return text, ""
    warning = f"Mermaid refuses more than {excess}. The flowchart view, one contingency or DOT may serve instead."
    return f"{text}  %% {warning}\n", warning
