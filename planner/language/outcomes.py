"""Gives the outcomes of a source of uncertainty their names and chances."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from planner.language.model import Cost, Effect, EffectKind, fold, number_text
from planner.language.nodes import Node
from planner.language.reporting import Report

_MOST_WORDS_IN_OUTCOME = 2
# Programs that write PPDDL leave errors of this size, as in 0.30000000000000004.
_ROUNDING = Fraction(1, 10**9)


def unique(name: str, taken: set[str]) -> str:
    """The name, numbered if it is among the keys `taken`, to which it is added."""
    if fold(name) in taken:
        name = next(numbered for n in count(2) if fold(numbered := f"{name}-{n}") not in taken)
    taken.add(fold(name))
    return name


def completed(given: Sequence[Fraction | None], place: Node, report: Report) -> tuple[Fraction, ...]:
    """Chances that add to 1, or none after an error.

    The outcomes with no chance share what is left. If all have one, what is left is the chance of one more outcome.
    """
    total = sum(filter(None, given), Fraction(0))
    unstated = given.count(None)
    if total > 1 + _ROUNDING:
        report.error(place, f"the chances of {place} add to {number_text(total)}, which is more than 1")
        return ()
    if total < 1 - _ROUNDING:
        shared = tuple((1 - total) / unstated if each is None else each for each in given)
        return shared if unstated else (*shared, 1 - total)
    if unstated:
        report.error(place, f"the chances of {place} add to 1, which leaves none for its outcomes that have no chance")
        return ()
    return tuple(each / total for each in given if each is not None)


def outcome_names(branches: Sequence[Sequence[Effect | Cost]]) -> tuple[str, ...]:
    """Names each outcome by what it does and the others do not all do, and first by what it makes true."""
    shared = set(branches[0]).intersection(*branches)
    own = [[effect for effect in branch if effect not in shared] for branch in branches]
    names = [_outcome_name(effects, with_arguments=False) for effects in own]
    if len(set(names)) < len(names):
        names = [_outcome_name(effects, with_arguments=True) for effects in own]
    taken: set[str] = set()
    return tuple(unique(name or ("nothing-else" if shared else "nothing"), taken) for name in names)


def _outcome_name(branch: Sequence[Effect | Cost], *, with_arguments: bool) -> str:
    effects = [effect for effect in branch if isinstance(effect, Effect)]
    if branch and not effects:
        return "cost"
    added = [effect for effect in effects if effect.kind is not EffectKind.DELETE]
    words: dict[str, None] = {}
    for effect in added or effects:
        arguments = [term.removeprefix("?") for term in effect.atom.arguments if with_arguments]
        words["-".join([*["not"] * (not added), effect.atom.predicate, *arguments])] = None
    return "+".join(list(words)[:_MOST_WORDS_IN_OUTCOME])
