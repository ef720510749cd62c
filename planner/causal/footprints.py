"""What each step of a plan reads and writes, given the literals that hold whenever control reaches it."""

from planner.causal.flow import Place
from planner.language.model import EffectKind
from planner.task.conditions import FALSE, TRUE, Condition, Outcome, atoms_in, leaves
from planner.task.dependencies import given, made_by, needed_by, read_by_effects, stated_literals
from planner.task.masks import either_way, mask_of
from planner.task.task import Action, Task


class Footprint:
    def __init__(self, action: Action, known: int) -> None:
        self.makes: dict[int, list[Condition]] = {}
        """Each literal that it can make, with the conditions of the effects that can."""
        self.sees: dict[int, bool] = {}
        """Each atom that it can observe, with whether it does in every state."""
        self.asks = list(dict.fromkeys(leaves(action.precondition)))
        self.needs = set(needed_by(action.precondition))
        """The literals that must be kept from harm, for it to do the same in every order."""

        sure: dict[int, None] = {}
        chances: dict[tuple[int, int], set[Outcome]] = {}
        left: dict[Condition, Condition] = {TRUE: TRUE}
        for effect in action.effects:
            if (condition := left.get(effect.condition)) is None:
                condition = left[effect.condition] = given(effect.condition, known) if known else effect.condition
                read = (2 * atom + sign for atom in atoms_in(effect.condition) for sign in (0, 1))
                self.needs.update(literal for literal in read if not known >> (literal ^ 1) & 1)
            if condition is FALSE:
                continue
            if effect.kind is EffectKind.OBSERVE:
                self.sees[effect.atom] = self.sees.get(effect.atom, False) or condition is TRUE
                self.needs.update((2 * effect.atom, 2 * effect.atom + 1))
            else:
                self.makes.setdefault(made_by(effect), []).append(effect.condition)
                if isinstance(condition, Outcome):
                    (outcomes := chances.setdefault((made_by(effect), condition.source), set())).add(condition)
                    condition = TRUE if len(outcomes) == len(action.sources[condition.source].outcomes) else condition
                if condition is TRUE:
                    sure[made_by(effect)] = None
        for literal in sure:
            if not literal & 1:
                self.makes.pop(literal ^ 1, None)  # The add wins.
        self.surely = [literal for literal in sure if not (literal & 1 and literal ^ 1 in self.makes)]
        self.lost = mask_of(literal ^ 1 for literal in self.makes)
        self.gained = mask_of(self.surely)


def trace(places: list[Place], task: Task) -> list[Footprint]:
    """The footprint of each place. On the way, each place learns more of the literals that hold there.

    A way back can take some of them away again, so the passes go on until none does.
    """
    reads = {action: read_by_effects(action) for action in {place.action for place in places}}
    made: dict[tuple[Action, int], Footprint] = {}
    given = [place.known for place in places]
    arriving = [stated_literals(task) & ~either_way(task.constrained)] + [-1] * (len(places) - 1)
    while True:
        footprints, settled_down = [], True
        for place in places:
            known = place.known = given[place.number] | arriving[place.number]
            key = (place.action, known & reads[place.action])
            if key not in made:
                made[key] = Footprint(*key)
            footprints.append(footprint := made[key])
            after = known & ~footprint.lost | footprint.gained
            for test, target in place.onward:
                settled_down &= not (place.back_to and arriving[target.number] & ~after)
                arriving[target.number] &= after | test
        if settled_down:
            return footprints
