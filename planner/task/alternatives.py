"""The ways in which a formula can come to hold, each as literals that a join can look up.

Every binding that satisfies the formula satisfies one of the alternatives, but not the other way round: whatever a
join cannot use, or would gain nothing from, is left out.
"""

from collections.abc import Collection
from typing import NamedTuple

from planner.language.model import And, Atom, Equal, Exists, Forall, Formula, Or, Variable
from planner.task.joins import SAME, Words, words_of
from planner.task.requirements import required_parts

# Each alternative is a join of its own. With fewer, more bindings are tried one by one.
_MOST = 64


class Alternative(NamedTuple):
    present: tuple[Words, ...] = ()
    absent: tuple[Words, ...] = ()
    witnesses: tuple[Variable, ...] = ()
    """The variables of an `exists` that the join binds too."""

    def joined(self, other: "Alternative") -> "Alternative":
        return Alternative(self.present + other.present, self.absent + other.absent, self.witnesses + other.witnesses)


_ANYTHING = [Alternative()]


class Splitter:
    """`variables` are those to be bound. Atoms of `changing` predicates count only if `reached`, and never negated."""

    def __init__(self, variables: Collection[str], changing: Collection[str], *, reached: bool) -> None:
        self._variables, self._changing, self._reached = frozenset(variables), changing, reached

    def alternatives(self, formula: Formula, value: bool = True) -> list[Alternative]:
        present: dict[Words, None] = {}
        absent: dict[Words, None] = {}
        choices = []
        for part, sign in required_parts(formula, value):
            if isinstance(part, Equal):
                (present if sign else absent)[SAME, part.left, part.right] = None
            elif not isinstance(part, Atom):
                choices.append((part, sign))
            elif part.predicate not in self._changing:
                (present if sign else absent)[words_of(part)] = None
            elif sign and self._reached and not self._variables.isdisjoint(part.arguments):
                present[words_of(part)] = None
        found = [Alternative(tuple(present), tuple(absent))]
        for part, sign in choices if self._variables else ():
            options = self._options(part, sign)
            tied = self._variables & {term for each in options for atom in each.present + each.absent for term in atom}
            # Two lots of witnesses would multiply each other's rows.
            crowded = any(each.witnesses for each in found) and any(each.witnesses for each in options)
            if tied and not (crowded or len(found) * len(options) > _MOST or any(map(tied.issubset, present))):
                found = [one.joined(other) for one in found for other in options]
        return found

    def _options(self, formula: Formula, value: bool) -> list[Alternative]:
        found = _ANYTHING
        if isinstance(formula, And | Or):
            found = [each for part in formula.parts for each in self.alternatives(part, value)]
        elif isinstance(formula, Exists | Forall) and isinstance(formula, Exists) == value:
            names = {variable.name for variable in formula.variables}
            if names.isdisjoint(self._variables):
                inner = Splitter(self._variables | names, self._changing, reached=self._reached)
                found = [_witnessed(each, formula.variables) for each in inner.alternatives(formula.body, value)]
        return _ANYTHING if Alternative() in found else found


def _witnessed(alternative: Alternative, variables: tuple[Variable, ...]) -> Alternative:
    """A variable that no atom binds would have to range over every object, so it is left out with its tests."""
    bound = {term for atom in alternative.present for term in atom}
    loose = {variable.name for variable in variables} - bound
    witnesses = tuple(variable for variable in variables if variable.name in bound)
    absent = tuple(filter(loose.isdisjoint, alternative.absent))
    return Alternative(alternative.present, absent, alternative.witnesses + witnesses)
