"""Random gestures of the designer, on texts with comments in every kind of place."""

import re
from typing import NamedTuple

from planner.authoring.design import declaring, definitions, groups, items, typed_lists, vocabulary
from planner.authoring.design.lanes import group_kinds, modes
from planner.authoring.design.model import Gap, Group, Literal, OperatorDesign
from planner.authoring.design.reading import read_design
from planner.language.decoding import SourceText
from planner.language.syntax import Form
from tests.helpers import EXAMPLES, ROOT

TEXTS = [
    path.read_text(encoding="utf-8")
    for path in (
        *(EXAMPLES / f"{name}.cas" for name in ("bomb", "coin-heads", "package", "soda-faulty")),
        *sorted((ROOT / "resources" / "templates").iterdir()),
    )
]


class Gesture(NamedTuple):
    edits: list
    concerns: list
    """The nodes, and the gaps for missing parts, that it may touch."""
    removes: list = ()
    """The nodes that go, and may take the comments inside them along."""


def design_of(text):
    return read_design(SourceText("text", text))


def untidy(random):
    lines = [line for line in random.choice(TEXTS).splitlines() if not line.lstrip().startswith(";")]

    def gap(found):
        note = f" ; (note {found.start()} é\U0001f600\n"
        return random.choice([found[0]] * 12 + [note, f"{note}\t", "\n\n   ", f"\n{note} ", f" #| {found.start()} |# "])

    return re.sub(r"\s+|(?=\))", gap, "\n".join(lines))


def gesture(random, design):
    """Raises Refused, or IndexError if the text has nothing for the gesture that was drawn."""
    text, domain, pick = design.text, design.domains[0], random.choice
    owner = pick(domain.users())
    lane = pick(list(owner.lanes()))
    listed = owner.parameters if isinstance(owner, OperatorDesign) else owner.objects
    name, kind = f"n{random.randrange(1000)}", pick([*vocabulary.type_names(domain), "object"])
    declarations = [listed.place, domain.declarations]

    def statement(where):
        guessed = vocabulary.guess(where, pick(list(domain.predicates.values())).name)
        if "" in guessed.arguments:
            raise IndexError
        return guessed._replace(mode=pick(modes(where)))

    def add():
        return Gesture(items.add_literal(text, lane, statement(lane)), [lane.slot.value, *declarations])

    def negate():
        literal = pick(list(owner.literals()))
        return Gesture(items.negate(text, literal), [literal.spot.node])

    def change():
        literal = pick(list(owner.literals()))
        edits = items.change_literal(text, literal, statement(literal.lane))
        return Gesture(edits, [literal.spot.node, *declarations], [literal.spot.node])

    def move():
        literal = pick(list(owner.literals()))
        concerns = [*_with_key(literal), lane.slot.value, *declarations]
        return Gesture(items.move(text, literal, lane), concerns, _with_key(literal))

    def delete():
        item = pick(lane.items)
        nodes = _with_key(item) + [each.spot.node for each in getattr(item, "lanes", ()) if each.spot]
        return Gesture(items.delete(text, item, owner.pddl), nodes, nodes)

    def group():
        chosen = pick(group_kinds(lane))
        if chosen == "fork":
            return Gesture(groups.add_fork(text, lane, name, ["a", "b", "c"]), [lane.slot.value])
        variable = (name, kind) if chosen in ("forall", "exists") else None
        return Gesture(groups.add_group(text, lane, chosen, variable), [lane.slot.value])

    def outcome():
        fork = pick(
            [item for each in owner.lanes() for item in each.items if isinstance(item, Group) and item.kind == "fork"]
        )
        doomed = pick(fork.lanes)
        if random.random() < 0.5:
            return Gesture(groups.add_outcome(text, fork, name), [fork.lane.slot.value])
        return Gesture(groups.delete_outcome(text, fork, doomed), [doomed.spot.node], [doomed.spot.node])

    def term():
        if isinstance(owner, OperatorDesign):
            return Gesture(declaring.add_parameters(text, owner, [(name, kind)]), [listed.place])
        return Gesture(declaring.add_objects(text, owner, [(name, kind)]), [listed.place, owner.roots[0].slot.value])

    def retype():
        entry = pick(listed.entries)
        return Gesture(
            typed_lists.retype(listed, entry, kind, owner.pddl), [listed.place], [entry.typed_form or entry.word]
        )

    def delete_term():
        edits = declaring.delete_term(text, [owner], listed, pick(listed.entries).name)
        return Gesture(edits, [owner.form], [listed.place, *(n for each in owner.literals() for n in _with_key(each))])

    def declare():
        if random.random() < 0.5:
            return Gesture(
                declaring.add_types(text, domain, [(name, "object")]), [domain.types.place, domain.declarations]
            )
        return Gesture(declaring.add_predicate(text, domain, name, [("a", kind)]), [domain.declarations])

    def delete_predicate():
        doomed = pick(list(domain.predicates.values())).name
        uses = [each for user in domain.users() for each in user.literals() if each.statement.predicate == doomed]
        nodes = [n for each in uses for n in _with_key(each)] + [domain.declarations]
        nodes += [operator.parameters.place for operator in domain.operators]
        return Gesture(declaring.delete_predicate(text, domain, doomed), nodes, nodes)

    def sheet():
        return pick(
            [
                Gesture(definitions.add_operator(text, domain, name), [Gap(domain.form, domain.form.items[-1], "")]),
                Gesture(definitions.duplicate(design, owner)[1], [Gap(owner.form, owner.form, "")]),
                Gesture(definitions.delete(text, owner), [owner.form], [owner.form]),
            ]
        )

    in_lanes = [add, negate, change, move, delete, group, outcome]
    return pick([*in_lanes, *in_lanes, term, retype, delete_term, declare, delete_predicate, sheet])()


def _with_key(item):
    """The last observation takes `:observe` with it."""
    if isinstance(item, Literal) and (key := item.lane.slot.key) and len(item.lane.items) == 1:
        return [Form([], key.start, item.lane.slot.value.end, key.source)]
    return [item.spot.node]
