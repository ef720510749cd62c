"""Contingency labels (2.3.1): sets of contingencies, as decision diagrams over the sources of uncertainty.

Equal sets are one object, so `is` compares them. A set of one source's outcomes is a bit set.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce
from operator import or_


@dataclass(slots=True, eq=False)
class Source:
    """Source number `index` of the step `step`, with `size` outcomes."""

    step: int
    index: int
    size: int
    _labels: dict[tuple["Label", ...], "Label"] = field(default_factory=dict)
    _among: dict[int, "Label"] = field(default_factory=dict)

    def among(self, outcomes: int) -> "Label":
        """The contingencies in which the source has one of these outcomes."""
        if outcomes not in self._among:
            self._among[outcomes] = self.by_outcome(ALWAYS if outcomes >> n & 1 else NEVER for n in range(self.size))
        return self._among[outcomes]

    def by_outcome(self, labels: Iterable["Label"]) -> "Label":
        cases = tuple(labels)
        if cases.count(cases[0]) == len(cases):
            return cases[0]
        if cases not in self._labels:
            self._labels[cases] = Label(self, cases)
        return self._labels[cases]


class Label:
    __slots__ = ("_and", "_cases", "_forgotten", "_key", "_not", "_outcomes", "sources")

    def __init__(self, source: Source | None = None, cases: tuple["Label", ...] = ()) -> None:
        below = {other: None for case in cases for other in case.sources}
        self.sources: tuple[Source, ...] = (source, *below) if source else ()
        """Those that it depends on."""
        self._key = (source.step, source.index) if source else ()
        self._cases = cases
        self._and: dict[Label, Label] = {}
        self._not: Label | None = None
        self._forgotten: dict[Source, Label] = {}
        self._outcomes: dict[Source, int] = {}

    def __and__(self, other: "Label") -> "Label":
        if other is ALWAYS or other is self or self is NEVER:
            return self
        if self is ALWAYS or other is NEVER:
            return other
        both = self._and.get(other)
        if both is None:
            top, rest = (self, other) if self._key <= other._key else (other, self)
            others = rest._cases if rest._key == top._key else (rest,) * len(top._cases)
            both = self._and[other] = top.sources[0].by_outcome(map(Label.__and__, top._cases, others))
        return both

    def __invert__(self) -> "Label":
        if self._not is None:
            if not self.sources:
                return NEVER if self is ALWAYS else ALWAYS
            self._not = self.sources[0].by_outcome(~case for case in self._cases)
        return self._not

    def __or__(self, other: "Label") -> "Label":
        if self is NEVER or self is other:
            return other
        return ~(~self & ~other)

    def __sub__(self, other: "Label") -> "Label":
        return self & ~other

    def __le__(self, other: "Label") -> bool:
        return self & other is self

    def __bool__(self) -> bool:
        return self is not NEVER

    def forget(self, source: Source) -> "Label":
        """The same contingencies, with any outcome of this source."""
        if source not in self.sources:
            return self
        if source not in self._forgotten:
            top = self.sources[0]
            cases = self._cases
            self._forgotten[source] = union(cases) if top is source else top.by_outcome(c.forget(source) for c in cases)
        return self._forgotten[source]

    def turns_on(self, source: Source) -> "Label":
        """The contingencies in which it is this source's outcome that settles whether they are in the label."""
        return self.forget(source) & (~self).forget(source)

    def outcomes(self, source: Source) -> int:
        """The source's outcomes that occur in the label."""
        if source not in self.sources:
            return (1 << source.size) - 1 if self else 0
        if source not in self._outcomes:
            own = self.sources[0] is source
            each = (bool(case) << n if own else case.outcomes(source) for n, case in enumerate(self._cases))
            self._outcomes[source] = reduce(or_, each)
        return self._outcomes[source]

    def first(self) -> dict[Source, int]:
        """Its first contingency. A source that is left out has its first outcome."""
        chosen, label = {}, self
        while label.sources:
            outcome = next(n for n, case in enumerate(label._cases) if case)
            chosen[label.sources[0]] = outcome
            label = label._cases[outcome]
        return chosen


ALWAYS = Label()
NEVER = Label()


def union(labels: Iterable[Label]) -> Label:
    result = NEVER
    for label in labels:
        result |= label
    return result
