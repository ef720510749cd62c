"""Ground conditions, in negation normal form, over interned atoms.

A literal is an int: twice its atom's number, plus one if it is negative. So `literal ^ 1` is its opposite and
`literal >> 1` its atom.
"""

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from planner.records import record


@record
class Know:
    """The agent knows the value of `atom`. Only in preconditions and goals."""

    atom: int


@record
class Outcome:
    """`action.sources[source]` has its outcome number `outcome`. Only in the conditions of that action's effects."""

    source: int
    outcome: int


@record
class AllOf:
    parts: tuple["Condition", ...]


@record
class AnyOf:
    parts: tuple["Condition", ...]


Condition: TypeAlias = int | Know | Outcome | AllOf | AnyOf

TRUE = AllOf(())
FALSE = AnyOf(())


def literal_of(atom: int, value: bool = True) -> int:
    return 2 * atom + (not value)


def all_of(parts: Iterable[Condition]) -> Condition:
    """The flattened conjunction. An empty one is `TRUE` itself, so `is` tests for it."""
    return _join(parts, AllOf, TRUE, FALSE)


def any_of(parts: Iterable[Condition]) -> Condition:
    return _join(parts, AnyOf, FALSE, TRUE)


def _join(
    parts: Iterable[Condition], kind: type[AllOf] | type[AnyOf], neutral: Condition, absorbing: Condition
) -> Condition:
    kept: dict[Condition, None] = {}
    for part in parts:
        if part is absorbing:
            return absorbing
        if isinstance(part, kind):
            kept.update(dict.fromkeys(part.parts))
        else:
            kept[part] = None
    return kind(tuple(kept)) if len(kept) > 1 else next(iter(kept), neutral)


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    return condition.parts if isinstance(condition, AllOf) else (condition,)


def leaves(condition: Condition) -> Iterator[int | Know | Outcome]:
    if isinstance(condition, AllOf | AnyOf):
        for part in condition.parts:
            yield from leaves(part)
    else:
        yield condition


def atoms_in(condition: Condition) -> list[int]:
    return [
        leaf.atom if isinstance(leaf, Know) else leaf >> 1
        for leaf in leaves(condition)
        if not isinstance(leaf, Outcome)
    ]
