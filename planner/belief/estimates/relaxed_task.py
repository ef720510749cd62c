"""The task with nothing ever undone, as rules that derive facts from facts.

A fact is a literal that the agent knows, a literal that may hold, or a step on the way to one of those.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from planner.belief.worlds.operations import Operation, mark_of
from planner.belief.worlds.world import World
from planner.language.model import EffectKind
from planner.task.conditions import FALSE, TRUE, AllOf, AnyOf, Condition, Know, Outcome, atoms_in, conjuncts, leaves
from planner.task.dependencies import made_by, needed_by, settled
from planner.task.masks import mask_of
from planner.task.variable_order import related_groups

LOOK = 1000
"""The cost of an observation, whose other result needs a branch of its own."""
INFERENCE = 3
LUCK = 20_000
"""The cost of coming to know a literal in a way that no rule foresees. With it, no way is missed."""
_FEWEST_SHARED = 8


class Derivation(NamedTuple):
    needs: tuple[int, ...]
    makes: tuple[int, ...]
    cost: int
    operation: Operation | None


class RelaxedTask:
    def __init__(self, world: World, hopeful: bool) -> None:
        """Unless `hopeful`, each source always has its least useful outcome, which a plan must survive too."""
        self._hopeful = hopeful
        self._world = world
        task = world.task
        self.may = 4 * len(task.atoms)
        """Added to a literal, the fact that it may hold."""
        self.size = self.may + 2 * len(task.atoms)
        self.rules: list[Derivation] = []
        self._named: dict[Hashable, int] = {}
        made = world.made.union(map(made_by, task.start.effects))
        self._lasting = {
            literal
            for atom in range(len(task.atoms))
            if (literal := 2 * atom + (atom not in task.facts)) ^ 1 not in made and atom not in world.hidden
        }
        self._asked = set(needed_by(task.goal))
        self._wanted = set(self._asked)
        self._secondary: set[int] = set()
        """The atoms in the conditions of effects."""
        self._lookers: dict[int, list[tuple[list[int], Operation]]] = {}
        self.goal = tuple(self._facts(task.goal, sure=True))
        self._common = _common_needs(world.operations) if hopeful else {}
        for operation in world.operations:
            self._add_operation(operation)
        self._add_learning()
        self.used = {fact for rule in self.rules for fact in rule.needs}.union(self.goal)
        self.used.update(mark_of(task, atom) for atom in self._lookers if Know(atom) in self._named)
        if hopeful and not world.hidden:
            # What keeps an effect from happening may turn out to be what makes its step safe.
            self.used.update(2 * atom + sign for atom in self._secondary for sign in (0, 1))
        self.used_mask = mask_of(self.used)

    def _add(self, needs: Iterable[int], makes: Iterable[int], cost: int = 0, by: Operation | None = None) -> None:
        self.rules.append(Derivation(tuple(dict.fromkeys(needs)), tuple(makes), cost, by))

    def _fact(self, name: Hashable, ways: Callable[[], Iterable[list[int]]] = tuple) -> int:
        fact = self._named.get(name)
        if fact is None:
            fact = self._named[name] = self.size
            self.size += 1
            for needs in ways():
                self._add(needs, [fact])
        return fact

    def _facts(self, condition: Condition, sure: bool) -> list[int]:
        facts, hidden = [], self._world.hidden
        for part in conjuncts(condition):
            if isinstance(part, int):
                if part not in self._lasting:
                    facts.append(part if sure or part >> 1 not in hidden else self.may + part)
            elif isinstance(part, Know):
                if part.atom in hidden:
                    facts.append(self._fact(part, lambda: ([2 * part.atom], [2 * part.atom + 1])))  # noqa: B023
            elif isinstance(part, AnyOf | AllOf):
                facts.append(self._fact((part, sure), lambda: [self._facts(p, sure) for p in part.parts]))  # noqa: B023
        return facts

    def _add_operation(self, operation: Operation) -> None:
        action, hidden = operation.action, self._world.hidden
        needs = self._facts(action.precondition, sure=True)
        if common := self._common.get(action.operator.name):
            shared = self._fact(common, lambda: [[fact for fact in needs if fact in common]])
            needs = [shared, *(fact for fact in needs if fact not in common)]
        if hidden:
            self._asked.update(needed_by(action.precondition))
        by_condition: dict[Condition, list[int]] = {}
        for effect in action.effects:
            if effect.kind is not EffectKind.OBSERVE:
                by_condition.setdefault(effect.condition, []).append(made_by(effect))
            elif effect.atom in hidden:
                looking = needs + self._facts(effect.condition, sure=False)
                self._lookers.setdefault(effect.atom, []).append((looking, operation))
        worst = self._worst_outcomes(operation) if action.sources and not self._hopeful else None
        if self._hopeful and (self._world.task.fully_observable or not hidden):
            self._add_hopes(operation, needs, by_condition)
            return
        for condition, literals in by_condition.items():
            chancy = bool(action.sources) and any(isinstance(leaf, Outcome) for leaf in leaves(condition))
            if chancy and worst and (condition := settled(condition, worst)) is FALSE:
                continue
            possible = [self.may + literal for literal in literals if literal >> 1 in hidden]
            if condition is TRUE and not chancy:
                self._add(needs, literals + possible, 1, operation)
            elif not possible or self._world.task.fully_observable:
                self._add(needs + self._facts(condition, sure=False), literals + possible, 1, operation)
            else:
                self._add(needs + self._facts(condition, sure=False), possible, 1, operation)
                if not chancy:
                    self._add(needs + self._facts(condition, sure=True), literals, 1, operation)

    def _add_hopes(self, operation: Operation, needs: list[int], by_condition: dict[Condition, list[int]]) -> None:
        """Where every outcome is seen, one rule serves all those that have the same conditions."""
        hidden, by_needs = self._world.hidden, dict[tuple[int, ...], list[int]]()
        for condition, literals in by_condition.items():
            plain = condition is TRUE or isinstance(condition, Outcome)
            by_needs.setdefault(() if plain else tuple(self._facts(condition, sure=False)), []).extend(literals)
            if not plain:
                self._secondary.update(atoms_in(condition))
        for more, literals in by_needs.items():
            possible = [self.may + literal for literal in literals if literal >> 1 in hidden] if hidden else []
            self._add([*needs, *more], dict.fromkeys(literals + possible), 1, operation)

    def _worst_outcomes(self, operation: Operation) -> Callable[[Condition], bool | None]:
        gains = [[[0, 0, 0] for _ in source.outcomes] for source in operation.action.sources]
        for effect in operation.action.effects:
            literal = made_by(effect)
            for leaf in leaves(effect.condition):
                if isinstance(leaf, Outcome) and literal not in operation.literals:
                    gain = gains[leaf.source][leaf.outcome]
                    gain[0] += literal in self._wanted
                    gain[1] += literal in self._world.needed and not self._world.stated >> literal & 1
                    gain[2] -= literal ^ 1 in self._world.needed
        worst = [outcomes.index(min(outcomes)) for outcomes in gains]
        return lambda leaf: worst[leaf.source] == leaf.outcome if isinstance(leaf, Outcome) else None

    def _add_learning(self) -> None:
        task, hidden = self._world.task, self._world.hidden
        asked = sorted(literal for literal in self._asked if literal >> 1 in hidden)
        for literal in asked:
            self._add([self.may + literal], [literal], LUCK)
            for needs, operation in self._lookers.get(literal >> 1, ()):
                marks = [mark_of(task, literal >> 1)] if Know(literal >> 1) in self._named else []
                self._add([*needs, self.may + literal], [literal, *marks], LOOK, operation)
        if self._lookers and (unseen := [literal for literal in asked if literal >> 1 not in self._lookers]):
            self._add_inference(unseen)

    def _add_inference(self, unseen: list[int]) -> None:
        """What cannot be observed may follow from observing something related, and the nearer the likelier."""
        groups_of = related_groups(self._world.task)
        for literal in unseen:
            self._add([self._fact(("clue", literal >> 1)), self.may + literal], [literal])
        atoms = dict.fromkeys(literal >> 1 for literal in unseen)
        todo = list(atoms)
        for atom in todo:
            clue, both = self._fact(("clue", atom)), [self.may + 2 * atom, self.may + 2 * atom + 1]
            for needs, operation in self._lookers.get(atom, ()):
                self._add(needs + both, [clue], LOOK, operation)
            for group in groups_of[atom]:
                if ("clues", group) not in self._named:
                    clues = [self._fact(("clue", other)) for other in group]
                    self._add([self._fact(("clues", group))], clues, INFERENCE * (len(group) - 1).bit_length())
                    todo += (other for other in group if other not in atoms)
                    atoms.update(dict.fromkeys(group))
            if groups_of[atom]:
                self._add([clue, *both], [self._fact(("clues", group)) for group in groups_of[atom]])


def _common_needs(operations: list[Operation]) -> dict[str, frozenset[int]]:
    """What all the actions of an operator need, where that is enough to be worth one fact of its own."""
    common: dict[str, frozenset[int]] = {}
    for operation in operations:
        name = operation.action.operator.name
        if name not in common:
            common[name] = frozenset(operation.literals)
        elif common[name]:
            common[name] = common[name].intersection(operation.literals)
    return {name: literals for name, literals in common.items() if len(literals) >= _FEWEST_SHARED}
