"""Operations made ready for sets of states, once the atoms that are not hidden have settled their effects."""

from collections.abc import Iterable

from oxidd.bdd import BDDFunction

from planner.belief.worlds.operations import Operation, mark_of
from planner.belief.worlds.state_sets import Sets
from planner.belief.worlds.transitions import Assignment, Relation, digits_for
from planner.belief.worlds.visible import change_by
from planner.language.model import EffectKind
from planner.records import record
from planner.task.conditions import FALSE, TRUE, Condition, Know, any_of, leaves
from planner.task.dependencies import settled
from planner.task.masks import either_way
from planner.task.task import GroundEffect, Task
from planner.task.variable_order import independent_parts


@record
class Move:
    written: int
    made: int
    """The literals of `written` that are known afterwards."""
    transition: Assignment | Relation | None
    observed: list[int]
    glimpsed: dict[int, int]
    """Atoms that are observed in some states only, each with the flag that says whether it was."""

    def image(self, states: BDDFunction) -> BDDFunction:
        return self.transition.image(states) if self.transition else states

    def leading_only_to(self, states: BDDFunction) -> BDDFunction:
        return self.transition.leading_only_to(states) if self.transition else states


class Moves:
    def __init__(self, task: Task, operations: list[Operation], megabytes: int) -> None:
        self._task = task
        self._unsure = either_way(task.uncertain)
        conditions = [task.goal, *(operation.rest for operation in operations if operation.rest is not TRUE)]
        self._to_know = {leaf.atom for condition in conditions for leaf in leaves(condition) if isinstance(leaf, Know)}
        flagged = {
            effect.atom
            for action in (task.start, *task.actions)
            for effect in action.effects
            if effect.kind is EffectKind.OBSERVE and effect.condition is not TRUE
        }
        self.parts = independent_parts(task)
        self.part_of = {atom: number for number, part in enumerate(self.parts) for atom in part}
        self._others: dict[tuple[int, ...], BDDFunction] = {}
        order = [self._flag(atom) for atom in sorted(flagged - task.uncertain)]
        for atom in self.part_of:
            order += [atom, self._flag(atom)] if atom in flagged else [atom]
        digits = max(sum(map(digits_for, action.sources)) for action in (task.start, *task.actions))
        self.sets = Sets(order, digits, megabytes)
        self._moves: dict[tuple[Operation, int], Move] = {}
        self._ranks: dict[BDDFunction, int] = {}

    def mark(self, atom: int) -> int:
        return mark_of(self._task, atom)

    def of(self, operation: Operation, known: int) -> Move:
        key = (operation, known & operation.reads & ~self._unsure)
        move = self._moves.get(key)
        if move is None:
            move = self._moves[key] = self._make(operation, known)
        return move

    def projected(self, states: BDDFunction, parts: tuple[int, ...]) -> BDDFunction:
        """What the states say about these parts alone."""
        if parts not in self._others:
            kept = self.sets.variables(atom for part in parts for atom in self.parts[part])
            self._others[parts] = self.sets.cube(self._unsure // 3).exists(kept)
        return states.exists(self._others[parts])

    def count(self, states: BDDFunction) -> int:
        return self.sets.count(states, len(self.part_of))

    def in_order(self, views: Iterable[BDDFunction]) -> tuple[BDDFunction, ...]:
        """The same order for the same views, in every run."""
        return tuple(sorted(views, key=lambda view: self._ranks.setdefault(view, len(self._ranks))))

    def _flag(self, atom: int) -> int:
        return 2 * len(self._task.atoms) + atom

    def _make(self, operation: Operation, known: int) -> Move:
        def answer(leaf: Condition) -> bool | None:
            return bool(known >> leaf & 1) if isinstance(leaf, int) and leaf >> 1 not in self.part_of else None

        plain, hidden, looks = [], [], dict[int, Condition]()
        for effect in operation.action.effects:
            condition = settled(effect.condition, answer)
            if condition is FALSE:
                continue
            if effect.kind is EffectKind.OBSERVE:
                looks[effect.atom] = any_of([looks.get(effect.atom, FALSE), condition])
            elif effect.atom in self.part_of:
                hidden.append(GroundEffect(effect.kind, effect.atom, condition))
            else:
                plain.append(effect)
        changed = list(dict.fromkeys(effect.atom for effect in hidden))
        if self._task.fully_observable:
            looks = dict.fromkeys(changed, TRUE)
        observed = [atom for atom, condition in looks.items() if condition is TRUE and atom in self.part_of]
        glimpsed = {atom: self._flag(atom) for atom, condition in looks.items() if condition is not TRUE}
        for atom, flag in glimpsed.items():
            hidden += (GroundEffect(EffectKind.DELETE, flag, TRUE), GroundEffect(EffectKind.ADD, flag, looks[atom]))

        written, made = change_by(plain)
        written |= either_way(changed)
        for atom in self._to_know.intersection(changed + observed):
            written |= 1 << self.mark(atom)
            made |= (atom in observed) << self.mark(atom)
        if all(effect.condition is TRUE for effect in hidden):
            assignment = Assignment(self.sets, hidden) if hidden else None
            return Move(written, made | (assignment.made if assignment else 0), assignment, observed, glimpsed)
        whole = operation.action is not self._task.start
        relation = Relation(self.sets, hidden, operation.action.sources, known, whole)
        return Move(written, made, relation, observed, glimpsed)
