"""Reads conditions, effects and initial states into lanes."""

from collections.abc import Iterator

from planner.authoring.design.model import (
    EQUALS,
    Entry,
    Gap,
    Group,
    GroupKind,
    Item,
    Lane,
    Literal,
    Mode,
    Raw,
    Role,
    Slot,
    Spot,
    Statement,
    head,
    words,
)
from planner.authoring.design.typed_lists import read_entries
from planner.authoring.names import RESERVED
from planner.language.model import fold
from planner.language.numbers import number
from planner.language.syntax import Form, Node, Word
from planner.language.vocabulary import ASSIGNMENTS

TITLES: dict[GroupKind, str] = {
    "when": "If … Then",
    "fork": "Uncertainty",
    "probabilistic": "By Chance",
    "forall": "For Every",
    "exists": "For Some",
    "imply": "Implication",
    "and": "All Of",
    "or": "At Least One Of",
    "not": "Not All Of",
    "oneof": "Exactly One Of",
}
DEEPEST = 8
"""A picture nested deeper than this is harder to read than its text."""
_WRAPPERS: dict[str, Mode] = {"not": "false", "know-if": "known", "unknown": "unknown"}


def modes(lane: Lane) -> tuple[Mode, ...]:
    """What a literal may say in a lane. The first is the usual one."""
    if lane.role == "observation":
        return ("known",)
    if lane.role == "uncertainty":
        return ("unknown",) if lane.owner.pddl else ()
    may_know = lane.role in ("condition", "effect") and not lane.owner.pddl
    return ("true", "false", "known") if may_know else ("true", "false")


def group_kinds(lane: Lane) -> tuple[GroupKind, ...]:
    if lane.role in ("condition", "guard"):
        return ("or", "and", "not", "imply", "forall", "exists")
    if lane.role == "uncertainty":
        return ("oneof", "or", "probabilistic") if lane.owner.pddl else ("fork",)
    if lane.role == "effect":
        return ("fork", "probabilistic", "when", "forall") if lane.owner.pddl else ("fork", "when", "forall")
    return ()


def path(lane: Lane) -> str:
    """A name that tells a lane from the others of its operator or problem."""
    if lane.group is None:
        return lane.title
    group = lane.group
    title = f"{group.title} {group.number}" if group.number else group.title
    outcome = next((other.title for other in group.lanes if other.guard is lane), "")
    return " › ".join(filter(None, (path(group.lane), title, outcome, lane.title)))


def fill(lane: Lane) -> Lane:
    forks: dict[str, Group] = {}
    for spot in _spots(lane.slot):
        outcome = _outcome(lane, spot)
        if outcome is None or outcome.names is None:
            lane.items.append(_literal(lane, spot) or _group(lane, spot) or Raw(spot))
            continue
        source = outcome.names[0].text.removeprefix("?")
        if fold(source) not in forks:
            forks[fold(source)] = Group(lane, spot, "fork", source)
            lane.items.append(forks[fold(source)])
        forks[fold(source)].lanes.append(outcome)
    twins: dict[str, list[Group]] = {}
    for group in (item for item in lane.items if isinstance(item, Group)):
        twins.setdefault(group.title, []).append(group)
        for inner in group.lanes:
            inner.group = (inner.guard or inner).group = group
    for several in (groups for groups in twins.values() if len(groups) > 1):
        for place, group in enumerate(several, 1):
            group.number = place
    return lane


def split_off(lane: Lane, title: str, role: Role, items: list[Item]) -> Lane:
    """A second lane, for some of the items that share this one's place in the text."""
    other = Lane(title, role, lane.slot, lane.owner, lane.variables, items)
    taken = set(items)
    lane.items = [item for item in lane.items if item not in taken]
    for item in items:
        if not isinstance(item, Raw):
            item.lane = other
    return other


def _spots(slot: Slot) -> Iterator[Spot]:
    value = slot.value
    if isinstance(value, Gap):
        return
    if not isinstance(value, Form) or not (slot.is_list or head(value) == "and" or not value.items):
        yield Spot(value, listed=False)
        return
    for item in value.items[bool(head(value)) :]:
        if isinstance(item, Form) and head(item) == "and" and head(value) not in ("or", "oneof"):
            yield from _spots(Slot(item))
        else:
            yield Spot(item)


def _literal(lane: Lane, spot: Spot) -> Literal | None:
    atom = spot.node
    mode: Mode = "known" if lane.role == "observation" else "true"
    if isinstance(atom, Form) and head(atom) in _WRAPPERS and len(atom.items) == 2:
        mode, atom = _WRAPPERS[head(atom)], atom.items[1]
    parts = words(atom)
    if not parts or not isinstance(atom, Form):
        return None
    arguments = tuple(word.text for word in parts[1:])
    if head(atom) in ("<", "<=", ">", ">=") or (
        head(atom) in ("=", *ASSIGNMENTS) and any(number(w) is not None for w in parts)
    ):
        return None
    if head(atom) in ("=", "eq", "neq") and len(arguments) == 2 and mode in ("true", "false"):
        same = (mode == "true") != (head(atom) == "neq")
        return Literal(lane, spot, atom, Statement(EQUALS, arguments, "true" if same else "false"))
    if parts[0].text[0] in ':?"=' or (head(atom) in RESERVED and (not arguments or head(atom) == "unknown")):
        return None
    return Literal(lane, spot, atom, Statement(parts[0].text, arguments, mode))


def _inner(lane: Lane, title: str, role: Role, slot: Slot, variables: tuple[Entry, ...] = ()) -> Lane:
    return fill(Lane(title, role, slot, lane.owner, (*lane.variables, *variables), depth=lane.depth + 1))


def _operands(node: Node) -> list[Node]:
    items = node.items[1:] if isinstance(node, Form) else []
    return [item for item in items if not (isinstance(item, Word) and item.text.lower() == ":effect")]


def _group(lane: Lane, spot: Spot) -> Group | None:
    word, parts, role = head(spot.node), _operands(spot.node), lane.role
    kind = next((kind for kind in TITLES if kind == word != "fork"), None)
    if kind == "probabilistic":
        return _by_chance(lane, spot, parts) if lane.depth < DEEPEST else None
    if kind is None or lane.depth >= DEEPEST or not all(isinstance(part, Form) for part in parts):
        return None
    group = Group(lane, spot, kind, TITLES[kind])
    if kind == "oneof" and role == "effect":
        group.kind, group.title = "fork", TITLES["fork"]
        for place, part in enumerate(parts, 1):
            group.lanes.append(_inner(lane, str(place), role, Slot(part)))
            group.lanes[-1].spot = Spot(part)
    elif kind in ("and", "or", "oneof"):
        group.lanes = [_inner(lane, "", "choice" if role == "fact" else role, Slot(spot.node, is_list=True))]
    elif kind == "not" and len(parts) == 1 and role in ("condition", "guard"):
        group.lanes = [_inner(lane, "", "guard", Slot(parts[0]))]
    elif kind in ("when", "imply") and len(parts) == 2:
        group.lanes = [_inner(lane, "If", "guard", Slot(parts[0])), _inner(lane, "Then", role, Slot(parts[1]))]
    elif kind in ("forall", "exists") and len(parts) == 2 and isinstance(parts[0], Form):
        single = head(parts[0]) and not head(parts[0]).startswith("?")
        variables = read_entries(parts[:1] if single else parts[0].items)
        group.title += " " + ", ".join(f"{v.types[0]} {v.name}" if v.kind else v.name for v in variables)
        group.lanes = [_inner(lane, "", role, Slot(parts[1]), tuple(variables))]
    else:
        return None
    return group


def _by_chance(lane: Lane, spot: Spot, parts: list[Node]) -> Group | None:
    """`(probabilistic CHANCE EFFECT ...)` is a fork whose outcomes have chances."""
    fork = Group(lane, spot, "fork", TITLES["probabilistic"])
    for chance, effect in zip(parts[::2], parts[1::2], strict=False):
        if not isinstance(chance, Word) or number(chance) is None or not isinstance(effect, Form):
            return None
        outcome = _inner(lane, str(len(fork.lanes) + 1), "choice" if lane.role == "fact" else lane.role, Slot(effect))
        outcome.spot, outcome.chance = Spot(Form([chance, effect], chance.start, effect.end, effect.source)), chance
        fork.lanes.append(outcome)
    return fork if 0 < len(parts) == 2 * len(fork.lanes) else None


def _outcome(lane: Lane, spot: Spot) -> Lane | None:
    """The lane of `(:when (:unknown SOURCE OUTCOME) EFFECT)`, whose condition may say more."""
    parts = _operands(spot.node) if head(spot.node) == "when" else []
    if len(parts) != 2 or lane.depth >= DEEPEST:
        return None
    for unknown in _spots(Slot(parts[0])):
        if head(unknown.node) == "unknown" and len(names := words(unknown.node)) in (3, 4):
            outcome = _inner(lane, names[2].text, "choice" if lane.role == "fact" else lane.role, Slot(parts[1]))
            outcome.spot, outcome.names = spot, (names[1], names[2])
            outcome.chance = names[3] if names[3:] else None
            outcome.guard = _inner(lane, "Only if", "guard", Slot(parts[0]))
            outcome.guard.items = [item for item in outcome.guard.items if item.spot.node is not unknown.node]
            return outcome
    return None
