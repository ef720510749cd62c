"""Edits that make groups and forks, and that change a fork's outcomes."""

from collections.abc import Sequence
from fractions import Fraction

from planner.authoring.design import spans, typed_lists
from planner.authoring.design.amounts import chances_of, shares_of
from planner.authoring.design.model import (
    Group,
    GroupKind,
    Lane,
    OperatorDesign,
    Slot,
    head,
)
from planner.authoring.design.spans import keyword, nothing
from planner.authoring.edits import Edit, Refused
from planner.authoring.names import checked
from planner.language.model import fold, number_text
from planner.language.syntax import Form

_TWO_OUTCOMES = "A source of uncertainty needs at least two outcomes."


def add_group(text: str, lane: Lane, kind: GroupKind, variable: tuple[str, str] | None = None) -> list[Edit]:
    """`variable` is a quantifier's, with its type."""
    pddl = lane.owner.pddl
    empty = nothing(pddl)
    body = {"when": f" {empty} {'' if pddl else ':effect '}{empty}", "imply": f" {empty} {empty}", "not": f" {empty}"}
    body["probabilistic"] = f" 0.5 {empty}\n{' ' * len('(probabilistic ')}0.5 {empty}"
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
    """Among outcomes with chances it takes what they leave or, if that is nothing, an equal share."""
    last, chance, edits = fork.lanes[-1] if fork.lanes else None, "", []
    if any(lane.chance for lane in fork.lanes):
        share = 1 - sum(shares_of(fork).values(), Fraction(0))
        if share <= 0:
            share = Fraction(1, len(shares_of(fork)) + 1)
            edits = _rescaled(fork, 1 - share)
        chance = number_text(share)
    if last is None or last.names is None or last.spot is None:
        assert isinstance(fork.spot.node, Form)
        new = f"{chance} {nothing(fork.lane.owner.pddl)}".strip()
        return [*edits, spans.append(text, fork.spot.node, new, own_line=True)]
    new = _outcome(last.names[0].text, f"{checked(typed, (lane.title for lane in fork.lanes))} {chance}".strip())
    if last.spot.listed:
        return [*edits, spans.below(text, last.spot.node, new)]
    return [*edits, *spans.add(text, Slot(last.spot.node), [new], False)]


def delete_outcome(text: str, fork: Group, outcome: Lane) -> list[Edit]:
    left = {fold(lane.title) for lane in fork.lanes if lane is not outcome}
    # What `probabilistic` leaves to 1 is an outcome too.
    if len(left) + (head(fork.spot.node) == "probabilistic") < 2 or outcome.spot is None:
        raise Refused(f"{_TWO_OUTCOMES} Delete the whole source instead.")
    rest = 1 - chances_of(fork)[fork.lanes.index(outcome)]
    shared = outcome.names is not None and rest > 0 and len(left) < len(shares_of(fork))
    return [spans.remove(text, outcome.spot, outcome.owner.pddl), *(_rescaled(fork, 1 / rest) if shared else ())]


def _rescaled(fork: Group, factor: Fraction) -> list[Edit]:
    pairs = zip((lane.chance for lane in fork.lanes), chances_of(fork), strict=True)
    return [Edit(word.start, word.end, number_text(chance * factor)) for word, chance in pairs if word is not None]


def rename_outcome(outcome: Lane, typed: str, *, source: bool = False) -> list[Edit]:
    """Rename an outcome, or its source, throughout the operator or problem."""
    assert outcome.names
    named = [lane.names for lane in outcome.owner.lanes() if lane.names]
    ours = [pair for pair in named if fold(pair[0].text) == fold(outcome.names[0].text)]
    old = outcome.names[0 if source else 1].text
    rivals = [pair[0] for pair in named] if source else [pair[1] for pair in ours]
    name = checked(typed, (word.text for word in rivals if fold(word.text) != fold(old)), variable=old.startswith("?"))
    return [Edit(word.start, word.end, name) for word in rivals if fold(word.text) == fold(old)]


def _outcome(source: str, name: str) -> str:
    return f"(:when (:unknown {source} {name}) :effect (:and))"
