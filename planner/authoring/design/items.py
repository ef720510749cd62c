"""Edits inside lanes: literals, groups, forks and text that has no visual form."""

from collections.abc import Sequence

from planner.authoring.design import declaring, spans, typed_lists
from planner.authoring.design.lanes import modes
from planner.authoring.design.model import (
    EQUALS,
    Group,
    GroupKind,
    Item,
    Lane,
    Literal,
    OperatorDesign,
    Slot,
    Statement,
    words,
)
from planner.authoring.design.reading import parsed
from planner.authoring.design.spans import keyword, nothing
from planner.authoring.edits import Edit, Refused, difference
from planner.authoring.lines import in_comment
from planner.authoring.names import checked
from planner.language.decoding import SourceText
from planner.language.model import fold
from planner.language.syntax import Form, Node

_TWO_OUTCOMES = "A source of uncertainty needs at least two outcomes."


def add_literal(text: str, lane: Lane, statement: Statement) -> list[Edit]:
    """Names that are new are declared too."""
    statement = _fitted(lane, statement)
    if any(isinstance(item, Literal) and _same(item.statement, statement) for item in lane.items):
        raise Refused("That is there already.")
    new = _written(lane, statement)
    return [*declaring.declare_names(text, lane, statement), *spans.add(text, lane.slot, [new], lane.owner.pddl)]


def change_literal(text: str, literal: Literal, statement: Statement, lane: Lane | None = None) -> list[Edit]:
    """`lane` is another that shares the literal's place in the text."""
    lane, old, node = lane or literal.lane, literal.statement, literal.spot.node
    statement = _fitted(lane, statement)
    edits = declaring.declare_names(text, lane, statement)
    if EQUALS in (old.predicate, statement.predicate) or len(old.arguments) != len(statement.arguments):
        return [*edits, Edit(node.start, node.end, _written(lane, statement))]
    atom, news = literal.atom, (statement.predicate, *statement.arguments)
    edits += [Edit(word.start, word.end, new) for word, new in zip(words(atom), news, strict=True) if word.text != new]
    wrapper = _wrapper(lane, statement)
    if old.mode == statement.mode:
        return edits
    if node is atom or not isinstance(node, Form):
        return [*edits, Edit(atom.start, atom.start, f"({wrapper} "), Edit(atom.end, atom.end, ")")]
    first = node.items[0]
    if wrapper:
        return [*edits, Edit(first.start, first.end, wrapper)]
    opening = first.end if text[first.end : atom.start].strip() else atom.start
    return [*edits, Edit(node.start, opening), Edit(node.end - 1, node.end)]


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
    added = add_literal(text, lane, statement)
    if copy:
        return added
    if lane.slot is literal.lane.slot:
        return change_literal(text, literal, statement, lane)
    return [*added, *delete(text, literal, lane.owner.pddl)]


def delete(text: str, item: Item, pddl: bool) -> list[Edit]:
    if isinstance(item, Literal):
        return [spans.remove_literal(text, item)]
    outcomes = [lane.spot for lane in item.lanes if lane.names and lane.spot] if isinstance(item, Group) else []
    return [spans.remove(text, spot, pddl) for spot in outcomes or [item.spot]]


def add_group(text: str, lane: Lane, kind: GroupKind, variable: tuple[str, str] | None = None) -> list[Edit]:
    """`variable` is a quantifier's, with its type."""
    pddl = lane.owner.pddl
    empty = nothing(pddl)
    body = {"when": f" {empty} {'' if pddl else ':effect '}{empty}", "imply": f" {empty} {empty}", "not": f" {empty}"}
    if variable is not None:
        name = checked(variable[0], (entry.name for entry in lane.variables), variable=True)
        body[kind] = f" ({typed_lists.written([(name, variable[1])], pddl)}) {empty}"
    return spans.add(text, lane.slot, [f"({keyword(kind, pddl)}{body.get(kind, '')})"], pddl)


def add_fork(text: str, lane: Lane, source: str, outcomes: Sequence[str]) -> list[Edit]:
    """PDDL has no names for a source or its outcomes, so there only their number counts."""
    if len(outcomes) < 2:
        raise Refused(_TWO_OUTCOMES)
    if lane.owner.pddl:
        return spans.add(text, lane.slot, ["(oneof " + "\n       ".join(nothing(True) for _ in outcomes) + ")"], True)
    taken = [other.names[0].text for other in lane.owner.lanes() if other.names]
    source = checked(source, taken, variable=isinstance(lane.owner, OperatorDesign))
    names: list[str] = []
    for outcome in outcomes:
        names.append(checked(outcome, names))
    return spans.add(text, lane.slot, [_outcome(source, name) for name in names], False)


def add_outcome(text: str, fork: Group, typed: str = "") -> list[Edit]:
    last = fork.lanes[-1] if fork.lanes else None
    if last is None or last.names is None or last.spot is None:
        assert isinstance(fork.spot.node, Form)
        return [spans.append(text, fork.spot.node, nothing(fork.lane.owner.pddl), own_line=True)]
    new = _outcome(last.names[0].text, checked(typed, (lane.title for lane in fork.lanes)))
    if last.spot.listed:
        return [spans.below(text, last.spot.node, new)]
    return spans.add(text, Slot(last.spot.node), [new], False)


def delete_outcome(text: str, fork: Group, outcome: Lane) -> list[Edit]:
    left = {fold(lane.title) for lane in fork.lanes if lane is not outcome}
    if len(left) < 2 or outcome.spot is None:
        raise Refused(f"{_TWO_OUTCOMES} Delete the whole source instead.")
    return [spans.remove(text, outcome.spot, outcome.owner.pddl)]


def rename_outcome(outcome: Lane, typed: str, *, source: bool = False) -> list[Edit]:
    """Rename an outcome, or its source, throughout the operator or problem."""
    assert outcome.names
    named = [lane.names for lane in outcome.owner.lanes() if lane.names]
    ours = [pair for pair in named if fold(pair[0].text) == fold(outcome.names[0].text)]
    old = outcome.names[0 if source else 1].text
    rivals = [pair[0] for pair in named] if source else [pair[1] for pair in ours]
    name = checked(typed, (word.text for word in rivals if fold(word.text) != fold(old)), variable=old.startswith("?"))
    return [Edit(word.start, word.end, name) for word in rivals if fold(word.text) == fold(old)]


def rewrite(text: str, node: Node, typed: str) -> list[Edit]:
    """Put the author's own text in a node's place."""
    if not parsed(SourceText("", typed)):
        raise Refused("Type something, or delete this part instead.")
    typed = typed.strip()
    change = difference(text[node.start : node.end], typed + "\n" * in_comment(typed, len(typed)))
    return [Edit(node.start + change.start, node.start + change.end, change.text)]


def _fitted(lane: Lane, statement: Statement) -> Statement:
    allowed = modes(lane)
    if not allowed:
        raise Refused("Add a source of uncertainty here, and put the fact in one of its outcomes.")
    mode = statement.mode if statement.mode in allowed else allowed[0]
    if statement.predicate == EQUALS and (lane.role not in ("condition", "guard") or mode == "known"):
        raise Refused("Two names can be compared only in a condition.")
    return statement._replace(mode=mode)


def _wrapper(lane: Lane, statement: Statement) -> str:
    if statement.mode == "known":
        return "" if lane.role == "observation" and (lane.owner.pddl or lane.slot.key) else "know-if"
    return {"false": keyword("not", lane.owner.pddl), "unknown": "unknown"}.get(statement.mode, "")


def _written(lane: Lane, statement: Statement) -> str:
    predicate, wrapper = statement.predicate, _wrapper(lane, statement)
    if predicate == EQUALS and not lane.owner.pddl:
        predicate, wrapper = ":neq" if wrapper else ":eq", ""
    atom = f"({' '.join((predicate, *statement.arguments))})"
    return f"({wrapper} {atom})" if wrapper else atom


def _same(one: Statement, other: Statement) -> bool:
    first, second = ([fold(name) for name in (s.predicate, *s.arguments, s.mode)] for s in (one, other))
    return first == second


def _outcome(source: str, name: str) -> str:
    return f"(:when (:unknown {source} {name}) :effect (:and))"
