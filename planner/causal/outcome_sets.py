"""How the truth of a condition is tied to the outcomes of one source."""

from typing import NamedTuple


class Tie(NamedTuple):
    """The outcomes of `source` in which something can be true, and those in which it can be false."""

    source: str
    true: int
    false: int


ALWAYS, NEVER, UNTRACED = Tie("", -1, 0), Tie("", 0, -1), Tie("", -1, -1)


def negated(tie: Tie) -> Tie:
    return Tie(tie.source, tie.false, tie.true)


def both(first: Tie, second: Tie) -> Tie:
    if not first.true or second is ALWAYS:
        return first
    if not second.true or first is ALWAYS:
        return second
    if first.source and second.source and first.source != second.source:
        second = UNTRACED
    return Tie(first.source or second.source, first.true & second.true, first.false | second.false)


def either(first: Tie, second: Tie) -> Tie:
    return negated(both(negated(first), negated(second)))
