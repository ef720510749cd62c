"""What one outcome of an action does, as far as it bears on falling into a trap."""

from itertools import product
from typing import NamedTuple

from planner.language.model import EffectKind
from planner.task.conditions import FALSE, TRUE, Condition, Outcome, conjuncts
from planner.task.dependencies import made_by, settled
from planner.task.masks import mask_of, opposite
from planner.task.task import Action


class Result(NamedTuple):
    made: int
    at_risk: int
    """The literals that it undoes, in every state or as `lost_unless` says."""
    made_if: tuple[tuple[int, int], ...]
    """Literals that it may make, each with one that must hold before."""
    lost_unless: tuple[tuple[int, int], ...]
    """Literals that it undoes, each with those of which one must hold before to spare it."""

    def excuses(self, trap: int) -> int | None:
        """Literals of which one must hold before, if one of the trap's is to hold after. None if none need."""
        if self.made & trap:
            return None
        excuses = trap & ~self.at_risk
        for literal, others in (*self.made_if, *self.lost_unless):
            if literal & trap:
                excuses |= others
        return excuses


def results_of(action: Action) -> set[Result]:
    by_condition: dict[Condition, int] = {}
    for effect in action.effects:
        if effect.kind is not EffectKind.OBSERVE:
            by_condition[effect.condition] = by_condition.get(effect.condition, 0) | 1 << made_by(effect)
    return {_result(by_condition, each) for each in product(*(range(len(s.outcomes)) for s in action.sources))}


def _result(by_condition: dict[Condition, int], outcomes: tuple[int, ...]) -> Result:
    def answer(leaf: object) -> bool | None:
        return outcomes[leaf.source] == leaf.outcome if isinstance(leaf, Outcome) else None

    made = lost = at_risk = 0
    made_if, lost_unless = [], []
    for condition, literals in by_condition.items():
        if (condition := settled(condition, answer)) is TRUE:
            made |= literals
            lost |= opposite(literals)
        elif condition is not FALSE:
            plain = [part for part in conjuncts(condition) if isinstance(part, int)]
            if plain:
                made_if.append((literals, 1 << plain[0]))
            else:
                made |= literals
            if len(plain) == len(conjuncts(condition)):
                lost_unless.append((opposite(literals), opposite(mask_of(plain))))
                at_risk |= opposite(literals)
    return Result(made, lost | at_risk, tuple(made_if), tuple((some & ~lost, unless) for some, unless in lost_unless))
