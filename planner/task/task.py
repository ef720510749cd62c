"""A problem made ground: what both engines and the verifier work on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from planner.errors import Diagnostic
from planner.language.model import Atom, EffectKind, Observability, Operator, Problem, Source, fold
from planner.records import record
from planner.task.conditions import AllOf, Condition, Know, Outcome, leaves

_ASSUMED_FULL = (
    "nothing is sensed, so the agent is assumed to see every outcome; "
    "if it sees none, plan with --observability partial"
)


@record
class GroundEffect:
    """Conditions are read before the step. An add wins over a delete; an observation sees the result."""

    kind: EffectKind
    atom: int
    condition: Condition


class Derived(NamedTuple):
    """A derived fact, or its negation, with the condition on other facts that stands in its place."""

    atom: Atom
    value: bool
    meaning: Condition


@dataclass(frozen=True, slots=True, eq=False)
class Action:
    operator: Operator
    arguments: tuple[str, ...]
    precondition: Condition
    effects: tuple[GroundEffect, ...]
    sources: tuple[Source, ...]
    cost: float = 1.0
    """What it always costs."""
    extra_costs: tuple[tuple[Condition, float], ...] = ()
    """What it also costs where a condition holds. That is read before the step, and may name outcomes."""
    duration: float | None = None
    """Of a durative action. Its start and its end are already made one."""
    derived: tuple[Derived, ...] = ()
    """Those in its precondition."""

    @property
    def call(self) -> tuple[str, ...]:
        return (self.operator.name, *self.arguments)

    def __str__(self) -> str:
        return f"({' '.join(self.call)})"


@record
class GroundConstraint:
    literals: tuple[int, ...]
    exactly_one: bool


@dataclass(frozen=True, eq=False)
class Task:
    """The initial states are: `facts`, plus any values of `constrained` that meet `constraints`, then `start`.

    Atoms of a predicate that nothing changes and that is never uncertain are evaluated away, as is equality.
    A literal that can never hold is `FALSE`. Every other literal stays, because it needs a causal link.
    """

    problem: Problem
    atoms: tuple[Atom, ...]
    actions: tuple[Action, ...]
    """Those that are reachable when deletes are ignored."""
    facts: frozenset[int]
    start: Action
    """The uncertain effects of the start step (2.1.2). Initial constraints are its sources where they can be."""
    constrained: tuple[int, ...]
    """Atoms whose constraints overlap in too many ways to list as outcomes, as in wumpus. Mostly there are none."""
    constraints: tuple[GroundConstraint, ...]
    goal: Condition
    objects: dict[str, tuple[str, ...]]
    """The objects of each type, with those of its subtypes."""
    changing: frozenset[str]
    """The predicates that some effect changes or that are uncertain at the start."""
    diagnostics: tuple[Diagnostic, ...] = ()
    """The warnings and notes from reading."""
    derived: tuple[Derived, ...] = ()
    """Those in the goal."""
    derivable: tuple[Atom, ...] = ()
    """The derived facts that may hold at some time."""

    @property
    def durative(self) -> bool:
        """If so, the lack of a plan says nothing of plans in which actions overlap."""
        return self.problem.domain.durative

    def rests_on(self, action: Action | None) -> dict[str, tuple[str, ...]]:
        """Each derived fact that the action needs, or else the goal, with the literals that the fact rests on."""
        return {
            str(atom) if value else f"(not {atom})": tuple(map(self.text, dict.fromkeys(leaves(meaning))))
            for atom, value, meaning in (action.derived if action else self.derived)
        }

    @property
    def fully_observable(self) -> bool:
        return self.problem.fully_observable

    @property
    def observability(self) -> Observability:
        return "full" if self.fully_observable else "partial"

    def assuming(self, observability: Observability | None) -> "Task":
        """The same task with this observability, and no note that one was assumed. None changes nothing."""
        if observability is None:
            return self
        if observability not in ("full", "partial"):
            raise ValueError(f"observability must be 'full' or 'partial', not {observability!r}")
        return replace(
            self,
            problem=replace(self.problem, fully_observable=observability == "full"),
            diagnostics=tuple(each for each in self.diagnostics if each.message != _ASSUMED_FULL),
        )

    @cached_property
    def assumes_equal_chances(self) -> bool:
        """Whether a plan's figures may rest on chances that the text does not give."""
        sources = (source for action in (self.start, *self.actions) for source in action.sources)
        return bool(self.constrained) or any(len(source.outcomes) > 1 and not source.chances for source in sources)

    @cached_property
    def uncertain(self) -> frozenset[int]:
        """The atoms whose value can depend on an outcome. The agent always knows the others."""
        found = set(self.constrained)
        depends: dict[int, list[int]] = {}
        effects = list(chain.from_iterable(action.effects for action in (self.start, *self.actions)))
        for effect in dict(zip(map(id, effects), effects, strict=True)).values():
            if effect.kind is not EffectKind.OBSERVE:
                for leaf in leaves(effect.condition):
                    if isinstance(leaf, int):
                        depends.setdefault(leaf >> 1, []).append(effect.atom)
                    else:
                        found.add(effect.atom)
        todo = list(found)
        while todo:
            fresh = set(depends.pop(todo.pop(), ())) - found
            found |= fresh
            todo += fresh
        return frozenset(found)

    @cached_property
    def _numbers(self) -> dict[tuple[str, ...], int]:
        return {_key((atom.predicate, *atom.arguments)): number for number, atom in enumerate(self.atoms)}

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return {fold(name): name for name in self.problem.objects}

    @cached_property
    def _actions(self) -> dict[tuple[str, tuple[str, ...]], Action]:
        return {(fold(action.operator.name), action.arguments): action for action in self.actions}

    def atom_number(self, words: Sequence[str]) -> int | None:
        """The atom with this predicate and these arguments, in any spelling, unless it was evaluated away."""
        return self._numbers.get(_key(words))

    def action(self, call: Sequence[str]) -> Action | None:
        arguments = tuple(self._spellings.get(fold(word), word) for word in call[1:])
        return self._actions.get((fold(call[0]), arguments)) if call else None

    def text(self, condition: Condition, sources: Sequence[Source] = ()) -> str:
        """The condition as a plan writes it. `sources` are those of the action that it belongs to."""
        if isinstance(condition, int):
            atom = self.atoms[condition >> 1]
            return f"(not {atom})" if condition & 1 else str(atom)
        if isinstance(condition, Know):
            return f"(know-if {self.atoms[condition.atom]})"
        if isinstance(condition, Outcome):
            source = sources[condition.source]
            return f"(unknown {source.name} {source.outcomes[condition.outcome]})"
        head = "and" if isinstance(condition, AllOf) else "or"
        return f"({' '.join([head, *(self.text(part, sources) for part in condition.parts)])})"


def observability_note(problem: Problem) -> tuple[Diagnostic, ...]:
    """The note that a task gets if its text alone makes it fully observable."""
    position = next((each.position for each in problem.domain.operators if each.sources), problem.position)
    return (Diagnostic("note", _ASSUMED_FULL, position),) if problem.fully_observable else ()


def _key(words: Sequence[str]) -> tuple[str, ...]:
    return tuple(map(fold, words))
