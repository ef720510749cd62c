"""What gestures on the picture do to a problem's facts and objects, in either dialect."""

from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction

from planner.authoring.design import declaring, items, spans, typed_lists
from planner.authoring.design.model import Group, Item, Lane, Literal, Statement, words
from planner.authoring.edits import Edit, Refused
from planner.authoring.formatter import WIDTH
from planner.authoring.names import fresh
from planner.authoring.world.draft import Draft
from planner.authoring.world.model import Fact, World, to_text
from planner.language.model import fold, number_text
from planner.language.syntax import Form, Node

_ROW = WIDTH - 20
"""The length of a line of new facts, without its margin."""


def make_false(draft: Draft, facts: Collection[Fact]) -> None:
    """Takes them out of the initial state, whether they are stated or uncertain."""
    doomed, problem = set(map(_folded, facts)), draft.problem
    for literal in (literal for root in problem.roots[:2] for literal in _literals(root)):
        if _fact(literal) in doomed and not _stands_alone(literal):
            raise Refused(f"A formula ties {to_text(_fact(literal))} to other facts. Change it in the Design view.")
    _drop(draft, problem.roots[:2], lambda item: isinstance(item, Literal) and _fact(item) in doomed)


def make_true(draft: Draft, facts: Collection[Fact]) -> None:
    stated = {_fact(item) for item in _plain(draft.problem.roots[0]) if item.statement.mode == "true"}
    news = [fact for fact in facts if _folded(fact) not in stated]
    make_false(draft, news)
    state(draft, news)


def state(draft: Draft, facts: Sequence[Fact]) -> None:
    """Adds facts that the problem does not speak of yet."""
    _add(draft, 0, [_in_rows([to_text(fact) for fact in facts])] if facts else [])


def state_typed(draft: Draft, statement: Statement) -> None:
    """Names that are new are declared too."""
    draft.change(declaring.declare_names(draft.text, draft.problem.roots[0], statement))
    (make_true if statement.mode == "true" else make_false)(draft, [(statement.predicate, *statement.arguments)])


def make_unknown(draft: Draft, facts: Collection[Fact]) -> None:
    """Each is true or false, whatever the others are."""
    make_false(draft, facts)
    for fact in facts:
        if draft.problem.pddl:
            _add(draft, 0, [f"(unknown {to_text(fact)})"])
        else:
            _add_source(draft, "-".join(fact), [("true", to_text(fact), ""), ("false", "(:and)", "")])


def make_one_of(draft: Draft, facts: Sequence[Fact], chances: Sequence[Fraction] = ()) -> None:
    if len(facts) < 2:
        raise Refused("Select at least two things.")
    if chances and sum(chances) != 1:
        raise Refused("Exactly one of them holds, so the chances must add to 1.")
    make_false(draft, facts)
    atoms, amounts = [to_text(fact) for fact in facts], [number_text(chance) for chance in chances]
    if not draft.problem.pddl:
        shared = [word for word in facts[0] if all(word in fact for fact in facts)]
        names = ["-".join(word for word in fact if word not in shared) or "-".join(fact) for fact in facts]
        _add_source(
            draft, "-".join(shared) or "which", list(zip(names, atoms, amounts or [""] * len(facts), strict=True))
        )
    else:
        members = [f"{amount} {atom}" for amount, atom in zip(amounts, atoms, strict=False)] or atoms
        opening = "(probabilistic " if chances else "(oneof "
        _add(draft, 0, [f"{opening}{spans.hung(_in_rows(members), len(opening))})"])


def erase(draft: Draft, world: World, facts: Sequence[Fact]) -> None:
    """A line goes both ways if it holds both ways. A fact that is only a goal goes from the goal."""
    started = {*world.true, *world.unknown}
    backs = [(fact[0], fact[2], fact[1]) for fact in facts if len(fact) == 3 and world.ways.get(fact[0]) == "edge"]
    make_false(draft, [*facts, *backs])
    set_goals(draft, [fact for fact in facts if fact not in started], False)


def set_goals(draft: Draft, facts: Collection[Fact], wanted: bool) -> None:
    doomed, goal = set(map(_folded, facts)), draft.problem.roots[2]
    draft.change(spans.remove_literal(draft.text, item) for item in _plain(goal) if _fact(item) in doomed)
    _add(draft, 2, [to_text(fact) for fact in facts] if wanted else [])


def replace_fact(draft: Draft, old: Fact, new: Fact, *, in_goal: bool = False) -> None:
    """The new fact takes the old one's place in the text, so it is as sure, or as much in doubt."""
    roots = draft.problem.roots[2:] if in_goal else draft.problem.roots[:2]
    if any(_fact(literal) == _folded(new) for root in roots for literal in _literals(root)):
        if in_goal:
            set_goals(draft, [new], False)
        else:
            make_false(draft, [new])
        roots = draft.problem.roots[2:] if in_goal else draft.problem.roots[:2]
    olds = [literal for root in roots for literal in _literals(root) if _fact(literal) == _folded(old)]
    if not olds:
        raise Refused(f"{to_text(old)} follows from a formula. Change it in the Design view.")
    statements = ((literal, Statement(new[0], new[1:], literal.statement.mode)) for literal in olds)
    draft.change(edit for pair in statements for edit in items.change_literal(draft.text, *pair))


def add_things(draft: Draft, news: Sequence[tuple[str, str]], at: complex | None = None) -> None:
    """In a row that starts `at` a point, if one is given."""
    draft.change(declaring.add_objects(draft.text, draft.problem, news))
    if at is not None:
        draft.note({name: at + 90 * place for place, (name, _) in enumerate(news)})


def delete_things(draft: Draft, names: Collection[str]) -> None:
    """With every fact that names them."""
    doomed, domain = set(map(fold, names)), draft.problem.domain
    if domain is not None:
        named = [entry.name for entry in domain.constants.entries]
        named += [term for op in domain.operators for literal in op.literals() for term in literal.statement.arguments]
        for name in (name for name in named if fold(name) in doomed):
            raise Refused(f"{name} belongs to the domain, so a problem cannot do without it.")
    _drop(draft, draft.problem.roots, lambda item: not isinstance(item, Group) and _names_any(item.spot.node, doomed))
    for name in doomed:
        listed = draft.problem.objects
        for entry in [entry for entry in listed.entries if fold(entry.name) == name][:1]:
            draft.change(typed_lists.remove(draft.text, listed, entry))
    draft.note(dict.fromkeys(names))


def _add(draft: Draft, root: int, news: Sequence[str]) -> None:
    if news:
        draft.change(spans.add(draft.text, draft.problem.roots[root].slot, news, draft.problem.pddl))


def _add_source(draft: Draft, stem: str, outcomes: Sequence[tuple[str, str, str]]) -> None:
    """Each outcome has a name, an effect and perhaps a chance."""
    source = fresh(stem, (lane.names[0].text for lane in draft.problem.lanes() if lane.names))
    unknowns = ((f"{source} {name} {chance}".rstrip(), effect) for name, effect, chance in outcomes)
    _add(draft, 0, [f"(:when (:unknown {unknown}) :effect {effect})" for unknown, effect in unknowns])


def _drop(draft: Draft, lanes: Sequence[Lane], doomed: Callable[[Item], bool]) -> None:
    """A group goes with the last of its members."""

    def goes(item: Item) -> bool:
        members = [inner for lane in item.lanes for inner in lane.items] if isinstance(item, Group) else []
        return all(map(goes, members)) if members else doomed(item)

    def edits(lane: Lane) -> Iterator[Edit]:
        for item in lane.items:
            if goes(item):
                yield from items.delete(draft.text, item, lane.owner.pddl)
            elif isinstance(item, Group):
                yield from (edit for inner in item.lanes for edit in edits(inner))

    draft.change([edit for lane in lanes for edit in edits(lane)])


def _stands_alone(literal: Literal) -> bool:
    """It is stated, or is one of some alternatives, so that the rest keeps its sense without it."""
    group = literal.lane.group
    return group is None or (
        group.kind in ("oneof", "fork")
        and group.lane.group is None
        and (literal.statement.mode == "true" or group.kind == "fork")
    )


def _names_any(node: Node, names: Collection[str]) -> bool:
    inner = node.items if isinstance(node, Form) else []
    return any(
        _names_any(item, names) if isinstance(item, Form) else place and item.key in names
        for place, item in enumerate(inner)
    )


def _plain(lane: Lane) -> Iterator[Literal]:
    return (item for item in lane.items if isinstance(item, Literal))


def _literals(root: Lane) -> Iterator[Literal]:
    return (literal for lane in root.lanes() for literal in _plain(lane))


def _fact(literal: Literal) -> Fact:
    return tuple(word.key for word in words(literal.atom))


def _folded(fact: Fact) -> Fact:
    return tuple(map(fold, fact))


def _in_rows(atoms: Sequence[str]) -> str:
    rows = [atoms[0]]
    for atom in atoms[1:]:
        rows[-1:] = [rows[-1], atom] if len(rows[-1]) + len(atom) > _ROW else [f"{rows[-1]} {atom}"]
    return "\n".join(rows)
