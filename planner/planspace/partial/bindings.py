"""Bindings (5.1.3): which instances each lifted step may still be, and which terms must or must not codesignate."""

from dataclasses import field
from typing import NamedTuple

from planner.planspace.partial.conditions import Pattern, Term
from planner.records import record


class Constraint(NamedTuple):
    """The term `left` of one step codesignates with the term `right` of another, or must not."""

    left_step: int
    left: Term
    right_step: int
    right: Term
    same: bool


@record
class Bindings:
    instances: dict[int, int] = field(default_factory=dict)
    """A bit set for each lifted step. Only reachable instances are in it, which is what narrows variables."""
    constraints: tuple[Constraint, ...] = ()
    """Those between terms that both still have a choice. They are kept arc consistent."""

    def values(self, step: int, term: Term) -> list[int]:
        """The literals that the step's term can still be."""
        if isinstance(term, int):
            return [term]
        possible = self.instances[step]
        return [literal for literal, instances in term.instances.items() if instances & possible]

    def can_unify(self, left_step: int, left: Term, right_step: int, right: Term) -> bool:
        if Constraint(left_step, left, right_step, right, False) in self.constraints:
            return False
        return not set(self.values(left_step, left)).isdisjoint(self.values(right_step, right))

    def must_unify(self, left_step: int, left: Term, right_step: int, right: Term) -> bool:
        if left_step == right_step and left == right:
            return True
        values = self.values(left_step, left)
        if len(values) == 1:
            return values == self.values(right_step, right)
        return Constraint(left_step, left, right_step, right, True) in self.constraints

    def restricted(self, step: int, instances: int) -> "Bindings | None":
        """None if the result is inconsistent."""
        return Bindings(self.instances | {step: instances}, self.constraints)._consistent({step})

    def constrained(self, constraint: Constraint) -> "Bindings | None":
        if isinstance(constraint.left, int) and isinstance(constraint.right, int):
            return self if (constraint.left == constraint.right) == constraint.same else None
        if constraint._replace(same=not constraint.same) in self.constraints:
            return None
        return Bindings(self.instances.copy(), (*self.constraints, constraint))._consistent(set())

    def without(self, step: int) -> "Bindings":
        instances = {other: possible for other, possible in self.instances.items() if other != step}
        return Bindings(instances, tuple(c for c in self.constraints if step not in (c.left_step, c.right_step)))

    def _consistent(self, changed: set[int]) -> "Bindings | None":
        """Narrows this object's own fresh `instances`, starting from the steps changed or else the last constraint."""
        settled = set()
        todo = [c for c in self.constraints if c.left_step in changed or c.right_step in changed]
        todo = todo if changed else [self.constraints[-1]]
        while todo:
            constraint = todo.pop()
            sides = ((constraint.left_step, constraint.left), (constraint.right_step, constraint.right))
            left, right = (set(self.values(*side)) for side in sides)
            if constraint.same:
                kept = (left & right, left & right)
            else:
                kept = (left - right if len(right) == 1 else left, right - left if len(left) == 1 else right)
            if not all(kept):
                return None
            if min(map(len, kept)) == 1:
                settled.add(constraint)
            for (step, term), before, after in zip(sides, (left, right), kept, strict=True):
                if isinstance(term, Pattern) and before != after:
                    self.instances[step] &= sum(term.instances[literal] for literal in after)
                    if not self.instances[step]:
                        return None
                    todo += [c for c in self.constraints if step in (c.left_step, c.right_step) and c not in todo]
        return Bindings(self.instances, tuple(c for c in self.constraints if c not in settled))
