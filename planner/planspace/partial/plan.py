"""A partial plan (5.1).

Steps are numbers, in the order in which they were added. A refinement changes a fresh copy of a plan by replacing
its fields, never what they hold, so plans share structure and a plan that others can see never changes.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from planner.planspace.partial.bindings import Bindings, Constraint
from planner.planspace.partial.branching import Branching
from planner.planspace.partial.conditions import Need, Term, is_knowledge
from planner.planspace.partial.elements import Link, Open, Threat
from planner.planspace.partial.labels import ALWAYS, Label
from planner.planspace.partial.schemas import Schema
from planner.planspace.partial.space import Space

START = 0
GOAL = 1


class DeadEnd(Exception):
    """The refinement leaves an inconsistent plan. The message says why."""


class TooLarge(DeadEnd):
    """Where there is no plan, a chain of steps can grow for ever, and each one slows the next. This proves nothing."""


@dataclass(slots=True, eq=False)
class PartialPlan:
    space: Space
    steps: tuple[Schema, ...]
    after: tuple[int, ...]
    """The order, closed transitively: for each step, the bit set of itself and the steps that must follow it."""
    goals: int
    """The bit set of the goal copies. They follow every other step."""
    suppliers: dict[int, int]
    """For each literal, the bit set of the steps, other than the start, that have it as an effect."""
    clobberers: dict[int, int]
    """The same for the steps that are sure to clobber it."""
    consumed: dict[int, tuple[tuple[int, int], ...]]
    """The ends of its links into such steps. A producer can have only one of those in a contingency."""
    links: tuple[Link, ...]
    opens: tuple[Open, ...]
    waiting: tuple[Open, ...]
    """The open conditions of the branches that have not been begun."""
    threats: tuple[Threat, ...]
    """Every unsafe link is among these. Some may have become safe since."""
    disabled: tuple[Threat, ...]
    bindings: Bindings
    branching: Branching | None

    @classmethod
    def empty(cls, space: Space) -> "PartialPlan":
        opens = tuple(Open(need, GOAL) for need in space.goal.preconditions)
        steps = (space.start, space.goal)
        return cls(space, steps, (-1, 1 << GOAL), 1 << GOAL, {}, {}, {}, (), opens, (), (), (), Bindings(), None)

    def copy(self) -> "PartialPlan":
        return PartialPlan(
            self.space,
            self.steps,
            self.after,
            self.goals,
            self.suppliers,
            self.clobberers,
            self.consumed,
            self.links,
            self.opens,
            self.waiting,
            self.threats,
            self.disabled,
            self.bindings,
            self.branching and self.branching.copy(),
        )

    def precedes(self, first: int, second: int) -> bool:
        """Also true of a step and itself."""
        return self.after[first] >> second & 1 == 1

    def performed(self, step: int) -> Label:
        return self.branching.yes[step] if self.branching else ALWAYS

    def scope(self, need: Open) -> Label:
        return self.branching.scopes.get(need, ALWAYS) if self.branching else ALWAYS

    def label(self, need: Open) -> Label:
        """An open condition, or its link, inherits the positive labels of what it is required for (5.1.4)."""
        branching = self.branching
        if branching is None:
            return ALWAYS
        yes, scopes, label = branching.yes, branching.scopes, ALWAYS
        while need.serves:
            label &= yes[need.step] & scopes.get(need, ALWAYS)
            need = need.serves.need
        last = yes[need.step] & scopes.get(need, ALWAYS)
        # To know is to be right in every state that looks the same, whichever fail-safe branch it belongs to.
        return label & (branching.regardless(last) if is_knowledge(need.condition) else last)

    def add_step(self, schema: Schema, before: int, label: Label) -> int:
        """Adds a step ahead of the steps in the bit set `before`, which is closed, and of every goal copy."""
        step = len(self.steps)
        self.steps += (schema,)
        self.after += (before | self.goals | 1 << step,)
        self.suppliers = suppliers = self.suppliers.copy()
        for literal in schema.establishes:
            suppliers[literal] = suppliers.get(literal, 0) | 1 << step
        self.clobberers = clobberers = self.clobberers.copy()
        for literal in schema.destroys:
            clobberers[literal] = clobberers.get(literal, 0) | 1 << step
        if len(schema.actions) > 1:
            self._rebind(self.bindings.restricted(step, (1 << len(schema.actions)) - 1))
        if self.branching:
            self.branching.yes += (label,)
        return step

    def add_opens(self, needs: Iterable[Need], step: int, serves: Link | None = None) -> None:
        self.opens += tuple([Open(need, step, serves) for need in needs])

    def close(self, need: Open) -> None:
        """Takes a condition off the agenda. The first one of a branch begins that branch."""
        if self.waiting and need in self.waiting:
            begun = [
                other for other in self.waiting if other.step == need.step and self.scope(other) is self.scope(need)
            ]
            self.opens += tuple(begun)
            self.waiting = tuple(other for other in self.waiting if other not in begun)
        place = self.opens.index(need)
        self.opens = self.opens[:place] + self.opens[place + 1 :]

    def order(self, first: int, second: int) -> None:
        after = self.after
        if after[second] >> first & 1:
            raise DeadEnd("the ordering would have a cycle")
        gained = after[second] & ~after[first]
        if gained:
            bit, later = 1 << first, after[second]
            self.after = tuple([row | later if row & bit else row for row in after])
            if self.branching and any(gained >> step & 1 for step in self.branching.decisions):
                self.branching.stale = True

    def bind(self, left_step: int, left: Term, right_step: int, right: Term, same: bool = True) -> None:
        if not (same and left is right and left_step == right_step):
            self._rebind(self.bindings.constrained(Constraint(left_step, left, right_step, right, same)))

    def instantiate(self, step: int, instance: int) -> None:
        self._rebind(self.bindings.restricted(step, 1 << instance))

    def _rebind(self, bindings: Bindings | None) -> None:
        if bindings is None:
            raise DeadEnd("the bindings would be inconsistent")
        earlier, self.bindings = self.bindings.instances, bindings
        for step, instances in bindings.instances.items():
            if earlier.get(step, instances) != instances:
                self._reindex(step)

    def _reindex(self, step: int) -> None:
        """With fewer instances left, a step can supply less, and is sure to clobber more."""
        schema, bit = self.steps[step], 1 << step
        left = {literal for effect in schema.effects for literal in self.bindings.values(step, effect.literal)}
        self.suppliers, self.clobberers = self.suppliers.copy(), self.clobberers.copy()
        for literal in schema.establishes.keys() - left:
            self.suppliers[literal] &= ~bit
        for effect in schema.clobberings:
            literal, *others = self.bindings.values(step, effect.literal)
            if not others and not effect.conditions:
                self.clobberers[literal] = self.clobberers.get(literal, 0) | bit
