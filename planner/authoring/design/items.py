"""Edits inside lanes: literals, and text that has no visual form."""

from planner.authoring.design import declaring, spans
from planner.authoring.design.lanes import modes
from planner.authoring.design.model import (
    EQUALS,
    Group,
    Item,
    Lane,
    Literal,
    Statement,
    head,
    words,
)
from planner.authoring.design.reading import parsed
from planner.authoring.design.spans import keyword
from planner.authoring.edits import Edit, Refused, difference
from planner.authoring.lines import in_comment
from planner.language.decoding import SourceText
from planner.language.model import fold
from planner.language.syntax import Form, Node


def add_literal(text: str, lane: Lane, statement: Statement) -> list[Edit]:
    """Names that are new are declared too."""
    added = _put(text, lane, statement)
    return [*declaring.declare_names(text, lane, statement), *added]


def change_literal(text: str, literal: Literal, statement: Statement) -> list[Edit]:
    changed = _respell(text, literal, literal.lane, statement)
    same_atom = statement._replace(mode=literal.statement.mode) == literal.statement
    return changed if same_atom else [*declaring.declare_names(text, literal.lane, statement), *changed]


def negate(text: str, literal: Literal) -> list[Edit]:
    if literal.statement.mode not in ("true", "false"):
        raise Refused("Only a plain fact can be negated.")
    mode = literal.statement.mode
    return change_literal(text, literal, literal.statement._replace(mode="false" if mode == "true" else "true"))


def move(text: str, literal: Literal, lane: Lane, *, copy: bool = False) -> list[Edit]:
    statement = literal.statement
    if literal.lane.role == "observation" and lane.role != "observation":
        statement = statement._replace(mode="true")
    bound, before = ({fold(entry.name) for entry in one.variables} for one in (lane, literal.lane))
    for term in statement.arguments:
        if fold(term) in before - bound:
            raise Refused(f"{term} has no meaning there.")
    added = _put(text, lane, statement)
    if copy:
        return added
    if lane.slot is literal.lane.slot:
        return _respell(text, literal, lane, statement)
    return [*added, *delete(text, literal, lane.owner.pddl)]


def delete(text: str, item: Item, pddl: bool) -> list[Edit]:
    if isinstance(item, Literal):
        return [spans.remove_literal(text, item)]
    outcomes = [lane.spot for lane in item.lanes if lane.names and lane.spot] if isinstance(item, Group) else []
    return [spans.remove(text, spot, pddl) for spot in outcomes or [item.spot]]


def rewrite(text: str, node: Node, typed: str) -> list[Edit]:
    """Put the author's own text in a node's place."""
    if not parsed(SourceText("", typed)):
        raise Refused("Type something, or delete this part instead.")
    typed = typed.strip()
    change = difference(text[node.start : node.end], typed + "\n" * in_comment(typed, len(typed)))
    return [Edit(node.start + change.start, node.start + change.end, change.text)]


def _put(text: str, lane: Lane, statement: Statement) -> list[Edit]:
    statement = _fitted(lane, statement)
    if any(isinstance(item, Literal) and _same(item.statement, statement) for item in lane.items):
        raise Refused("That is there already.")
    return spans.add(text, lane.slot, [_written(lane, statement)], lane.owner.pddl)


def _respell(text: str, literal: Literal, lane: Lane, statement: Statement) -> list[Edit]:
    """Word by word, so that the layout and the comments inside a literal stay."""
    node, atom, statement = literal.spot.node, literal.atom, _fitted(lane, statement)
    if len(literal.statement.arguments) != len(statement.arguments):
        return [Edit(node.start, node.end, _written(lane, statement))]
    wrapper, predicate = _spelling(lane, statement)
    news = zip(words(atom), (predicate, *statement.arguments), strict=True)
    edits = [Edit(word.start, word.end, new) for word, new in news if word.text != new]
    if wrapper.lstrip(":") == ("" if node is atom else head(node)):
        return edits
    if node is atom or not isinstance(node, Form):
        return [*edits, Edit(atom.start, atom.start, f"({wrapper} "), Edit(atom.end, atom.end, ")")]
    first = node.items[0]
    if wrapper:
        return [*edits, Edit(first.start, first.end, wrapper)]
    opening = first.end if text[first.end : atom.start].strip() else atom.start
    return [*edits, Edit(node.start, opening), Edit(node.end - 1, node.end)]


def _fitted(lane: Lane, statement: Statement) -> Statement:
    allowed = modes(lane)
    if not allowed:
        raise Refused("Add a source of uncertainty here, and put the fact in one of its outcomes.")
    mode = statement.mode if statement.mode in allowed else allowed[0]
    if statement.predicate == EQUALS and (lane.role not in ("condition", "guard") or mode == "known"):
        raise Refused("Two names can be compared only in a condition.")
    return statement._replace(mode=mode)


def _spelling(lane: Lane, statement: Statement) -> tuple[str, str]:
    """The word of the form around the atom, if it needs one, and the atom's own first word."""
    pddl, (predicate, _, mode) = lane.owner.pddl, statement
    if predicate == EQUALS and not pddl:
        return "", ":neq" if mode == "false" else ":eq"
    implied = lane.role == "observation" and (pddl or lane.slot.key)
    wrappers = {"true": "", "false": keyword("not", pddl), "known": "" if implied else "know-if", "unknown": "unknown"}
    return wrappers[mode], predicate


def _written(lane: Lane, statement: Statement) -> str:
    wrapper, predicate = _spelling(lane, statement)
    atom = f"({' '.join((predicate, *statement.arguments))})"
    return f"({wrapper} {atom})" if wrapper else atom


def _same(one: Statement, other: Statement) -> bool:
    first, second = ([fold(name) for name in (s.predicate, *s.arguments, s.mode)] for s in (one, other))
    return first == second
