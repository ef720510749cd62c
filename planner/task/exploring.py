"""Finds the reachable ground actions. Joins propose bindings, and the rest of each condition is waited for."""

from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from planner.errors import InputError, Position
from planner.language.model import OBJECT, Operator
from planner.task.alternatives import Splitter
from planner.task.instantiation import Instantiator
from planner.task.joins import MOST_BINDINGS, Binding, Join, Picker, Ranges, TooManyBindings, Words, match
from planner.task.reach import Reach
from planner.task.task import Action
from planner.task.templates import Template


@contextmanager
def sized(what: str, position: Position) -> Iterator[None]:
    try:
        yield
    except TooManyBindings:
        raise _too_large(what, position) from None


def _too_large(what: str, position: Position) -> InputError:
    return InputError.at(
        position,
        f"{what} takes the task past the limit of {MOST_BINDINGS // 10**6} million ground operators; "
        "narrow its variables with types or preconditions",
    )


class _Proposer(NamedTuple):
    number: int
    """Of the operator."""
    join: Join
    arguments: Picker


class Explorer:
    def __init__(self, operators: Sequence[Operator], maker: Instantiator, reach: Reach) -> None:
        self._maker, self._reach = maker, reach
        self._templates = [Template(operator, maker) for operator in operators]
        self._proposed: list[dict[Words, Action | None]] = [{} for _ in operators]
        self._wave: deque[tuple[int, list[Words]]] = deque()
        self._triggers: dict[str, list[tuple[Words, Ranges, _Proposer]]] = {}
        self._count = self._current = 0

    def actions(self) -> list[list[Action]]:
        """Those of each operator, in the order in which the text gives the objects."""
        try:
            for number in range(len(self._templates)):
                self._prepare(number)
            self._explore()
        except TooManyBindings:
            operator = self._templates[self._current].operator
            raise _too_large(f"operator {operator.name}", operator.position) from None
        place = {name: number for number, name in enumerate(self._maker.objects[OBJECT])}.__getitem__
        usable = self._reach.usable
        found = ([action for action in proposed.values() if action and action in usable] for proposed in self._proposed)
        return [sorted(actions, key=lambda action: tuple(map(place, action.arguments))) for actions in found]

    def _prepare(self, number: int) -> None:
        maker, template = self._maker, self._templates[number]
        parameters = template.operator.parameters
        names = [parameter.name for parameter in parameters]
        for each in Splitter(names, maker.changing, reached=True).alternatives(template.precondition):
            ranges = maker.ranges([*parameters, *each.witnesses])
            changing = [pattern for pattern in each.present if pattern[0] in maker.changing]
            for pattern in changing or [()]:
                others = [other for other in each.present if other != pattern]
                join = Join(others, ranges, maker.relations, pattern, each.absent)
                proposer = _Proposer(number, join, join.picker(names))
                if pattern:
                    self._triggers.setdefault(pattern[0], []).append((pattern, ranges, proposer))
                else:
                    self._propose(proposer, {})

    def _explore(self) -> None:
        maker, reach = self._maker, self._reach
        while True:
            # A whole wave is proposed before any of it is built, so that a task too large is refused early.
            for literal in reach.spread():
                if not literal & 1:
                    maker.relations.add(atom := maker.atoms[literal >> 1])
                    for pattern, ranges, proposer in self._triggers.get(atom[0], ()):
                        if (binding := match(pattern, atom, {}, ranges)) is not None:
                            self._propose(proposer, binding)
            if not self._wave:
                return
            while self._wave:
                self._current, calls = self._wave.popleft()
                make, proposed = self._templates[self._current].action, self._proposed[self._current]
                for arguments in calls:
                    action = proposed[arguments] = make(arguments)
                    if action is not None:
                        reach.offer(action)

    def _propose(self, proposer: _Proposer, binding: Binding) -> None:
        self._current, proposed = proposer.number, self._proposed[proposer.number]
        if rows := proposer.join.rows(binding):
            fresh = {call: None for call in map(proposer.arguments, rows) if call not in proposed}
            proposed.update(fresh)
            self._wave.append((proposer.number, list(fresh)))
            self._count += len(fresh)
            if self._count > MOST_BINDINGS:
                raise TooManyBindings
