"""An order of the uncertain atoms that keeps BDDs small: atoms that depend on each other stay close.

Only the task's structure counts, never a name. Ties go to the atom that the actions need first.
"""

from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from itertools import accumulate

from planner.task.conditions import TRUE, Outcome, atoms_in, conjuncts, leaves
from planner.task.task import Action, Task

Group = tuple[int, ...]

# A larger group pulls on its members once, when it is entered, so that the work stays linear.
SMALL_GROUP = 12
_ROUNDS = 3


def variable_order(task: Task) -> list[int]:
    """`task.uncertain`, from the top of a BDD to its bottom."""
    return [atom for part in independent_parts(task) for atom in part]


def independent_parts(task: Task) -> list[list[int]]:
    """`task.uncertain` in parts, each in order. News of one part says nothing about another."""
    if not task.uncertain:
        return []
    groups_of = related_groups(task)
    rank = {atom: number for number, atom in enumerate(groups_of)}
    parts: list[list[int]] = []
    placed: set[int] = set()
    for atom in groups_of:
        if atom not in placed:
            parts.append(_ordered(atom, groups_of, rank))
            placed.update(parts[-1])
    return parts


def related_groups(task: Task) -> dict[int, list[Group]]:
    """For each uncertain atom, the groups of atoms in which one constraint, effect or source ties it to others."""
    groups_of: dict[int, list[Group]] = {atom: [] for atom in _by_first_use(task)}
    for group in dict.fromkeys(tuple(sorted(task.uncertain.intersection(atoms))) for atoms in _related(task)):
        if len(group) > 1:
            for atom in group:
                groups_of[atom].append(group)
    return groups_of


def _by_first_use(task: Task) -> list[int]:
    parts = dict.fromkeys(part for action in task.actions for part in conjuncts(action.precondition))
    used = dict.fromkeys(atom for part in parts for atom in atoms_in(part))
    return [atom for atom in used if atom in task.uncertain] + sorted(task.uncertain.difference(used))


def _related(task: Task) -> Iterator[Iterable[int]]:
    """The sets of atoms whose values can be correlated."""
    for constraint in task.constraints:
        yield (literal >> 1 for literal in constraint.literals)
    for action in (task.start, *task.actions):
        yield from _related_by(action)


def _related_by(action: Action) -> Iterator[Iterable[int]]:
    by_cause: dict[Outcome | int, list[int]] = {}
    for effect in action.effects:
        if effect.condition is TRUE:
            continue
        yield (effect.atom, *atoms_in(effect.condition))
        for leaf in leaves(effect.condition):
            if isinstance(leaf, Outcome):
                by_cause.setdefault(leaf, []).append(effect.atom)
                by_cause.setdefault(leaf.source, []).append(effect.atom)
    yield from by_cause.values()


def _ordered(atom: int, groups_of: dict[int, list[Group]], rank: dict[int, int]) -> list[int]:
    """The part that `atom` is in. No one method suits every shape, so the narrowest of several orders is taken."""
    # Starting from the rim keeps one front open instead of two.
    rim = _outwards(_outwards(atom, groups_of, rank)[-1], groups_of, rank)[-1]
    layered = _outwards(rim, groups_of, rank)
    groups = list(dict.fromkeys(group for member in layered for group in groups_of[member]))
    if len(groups) < 2:
        return sorted(layered, key=rank.__getitem__)
    orders = [list(_grow(rim, groups_of, rank)), layered, sorted(layered)]
    for order in orders[:2]:
        for _ in range(_ROUNDS):
            orders.append(order := _pulled(order, groups))
    return min(orders, key=lambda order: _breadth(order, groups))


def _outwards(first: int, groups_of: dict[int, list[Group]], rank: dict[int, int]) -> list[int]:
    """Breadth first, as in the Cuthill-McKee order."""
    order, seen, entered = [first], {first}, set[int]()
    for atom in order:
        groups = [group for group in groups_of[atom] if id(group) not in entered]
        entered.update(map(id, groups))
        fresh = {member for group in groups for member in group} - seen
        order += sorted(fresh, key=lambda member: (-len(groups_of[member]), rank[member]))
        seen |= fresh
    return order


def _pulled(order: list[int], groups: list[Group]) -> list[int]:
    """Each atom moves to the mean of its groups' centres, as in FORCE. Small groups pull hardest."""
    place = {atom: number for number, atom in enumerate(order)}
    pull, weight = dict.fromkeys(order, 0.0), dict.fromkeys(order, 0.0)
    for group in groups:
        strength = 1 / len(group)
        centre = sum([place[atom] for atom in group]) * strength
        for atom in group:
            pull[atom] += centre * strength
            weight[atom] += strength
    return sorted(order, key=lambda atom: pull[atom] / weight[atom])


def _breadth(order: list[int], groups: list[Group]) -> int:
    """A guess at the size of a BDD. Each level must remember the groups that cross it, or the atoms at their ends."""
    place = {atom: number for number, atom in enumerate(order)}
    crossing, above, below = ([0] * len(order) for _ in range(3))
    earliest, latest = list(range(len(order))), list(range(len(order)))
    for group in groups:
        places = [place[atom] for atom in group]
        first, last = min(places), max(places)
        crossing[first] += 1
        crossing[last] -= 1
        for number in places if len(group) <= SMALL_GROUP else ():
            earliest[number], latest[number] = min(earliest[number], first), max(latest[number], last)
    for number in range(len(order)):
        above[number] += 1
        above[latest[number]] -= 1
        below[earliest[number]] += 1
        below[number] -= 1
    levels = zip(accumulate(crossing), accumulate(above), accumulate(below), strict=True)
    return sum(1 << min(level) for level in levels)


def _grow(first: int, groups_of: dict[int, list[Group]], rank: dict[int, int]) -> dict[int, None]:
    """The component of `first`. The next atom is always the one with the largest share of its ties already placed."""
    placed: dict[int, None] = {}
    pull: dict[int, float] = {}
    ties: dict[int, float] = {}
    entered: set[int] = set()
    queue = [(0.0, rank[first], first)]
    while queue:
        atom = heappop(queue)[2]
        if atom in placed:
            continue
        placed[atom] = None
        for group in groups_of[atom]:
            if id(group) in entered:
                continue
            strength = 1 / (len(group) - 1)
            if len(group) > SMALL_GROUP:
                entered.add(id(group))
            else:
                strength *= strength
            for other in group:
                if other not in placed:
                    if other not in ties:
                        ties[other] = sum(1 / (len(tie) - 1) for tie in groups_of[other])
                    pull[other] = pull.get(other, 0.0) + strength
                    heappush(queue, (-round(pull[other] / ties[other], 9), rank[other], other))
    return placed
