"""Finds groups of atoms of which at most one holds, such as the places of one vehicle.

A candidate is a predicate with all arguments but one fixed. It is a group if at most one of its atoms holds at the
start, and every effect that adds one deletes another that the action needs (after Helmert 2009).
"""

from collections import Counter, defaultdict

from planner.belief.worlds.world import World
from planner.language.model import EffectKind
from planner.task.conditions import TRUE
from planner.task.masks import literals_in, mask_of

_Candidate = tuple[str, int, tuple[str, ...]]


def exclusions(world: World) -> dict[int, int]:
    """For a positive literal, the mask of the others that never hold together with it."""
    task = world.task
    members: dict[_Candidate, list[int]] = defaultdict(list)
    candidates_of: list[list[_Candidate]] = []
    for number, atom in enumerate(task.atoms):
        words = atom.arguments
        candidates_of.append([(atom.predicate, free, words[:free] + words[free + 1 :]) for free in range(len(words))])
        for candidate in candidates_of[-1]:
            members[candidate].append(number)
    at_start = {*task.facts, *task.constrained, *(effect.atom for effect in task.start.effects)}
    held = Counter(candidate for atom in at_start for candidate in candidates_of[atom])
    refuted = {candidate for candidate, count in held.items() if count > 1}
    for operation in world.operations:
        effects = operation.action.effects
        added: dict[_Candidate, int] = {}
        used_up = [e for e in effects if e.kind is EffectKind.DELETE and 2 * e.atom in operation.literals]
        for effect in (effect for effect in effects if effect.kind is EffectKind.ADD):
            freed = {c for e in used_up if e.condition in (TRUE, effect.condition) for c in candidates_of[e.atom]}
            for candidate in candidates_of[effect.atom]:
                if candidate not in freed or added.setdefault(candidate, effect.atom) != effect.atom:
                    refuted.add(candidate)
    found: dict[int, int] = defaultdict(int)
    for candidate, atoms in members.items():
        if candidate not in refuted and atoms[1:]:
            group = mask_of(2 * atom for atom in atoms)
            for literal in literals_in(group):
                found[literal] |= group ^ 1 << literal
    return dict(found)
