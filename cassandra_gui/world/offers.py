"""What a drop, or the words typed on the picture, may mean for the problem."""

from collections.abc import Callable, Sequence
from functools import partial

from cassandra_gui.designer.lane_prompts import fact_offers
from cassandra_gui.designer.name_prompts import offers_of
from cassandra_gui.designer.prompt import Offer, Offers
from cassandra_gui.world.canvas import Drop
from cassandra_gui.world.subject import Subject
from planner.authoring.design import amounts, vocabulary
from planner.authoring.design.model import Statement
from planner.authoring.design.typed_names import Names, names_in
from planner.authoring.names import checked, fresh
from planner.authoring.world import editing, patterns
from planner.authoring.world.choices import Relation
from planner.authoring.world.draft import Draft
from planner.authoring.world.model import Fact
from planner.diagram.shapes import Point
from planner.language.model import OBJECT, fold, number_text


def for_new_things(subject: Subject, at: Point | None) -> Offers:
    """Names, or a line, a ring or a grid of places."""
    world, problem = subject.world, subject.draft().problem
    kinds, usual = vocabulary.type_names(problem.domain), vocabulary.likely_types(problem)
    joiners = subject.choices.joiners()
    joiners = joiners or [(fresh("next-to", world.arities), kind) for kind in usual[:4] or [OBJECT]]

    def add(names: Names) -> None:
        subject.edit(lambda draft: editing.add_things(draft, names.entries, at))

    def shaped(typed: str) -> list[Offer]:
        pattern = patterns.pattern_in(typed, world.things)
        return [
            Offer(
                typed.strip(),
                partial(subject.edit, partial(patterns.add_pattern, pattern=pattern, kind=kind, predicate=name)),
                [f"predicate {name}"] * (name not in world.arities),
                name if kind == OBJECT else f"{kind}, {name}",
                f"{len(pattern.places)} places, {pattern.places[0]} to {pattern.places[-1]}, "
                f"joined both ways by {name}.",
            )
            for name, kind in joiners
            if pattern is not None
        ]

    def offers(typed: str) -> list[Offer]:
        begun = (f"{shape} {size}" for shape, size in patterns.SHAPES.items() if shape.startswith(fold(typed.strip())))
        return shaped(typed) or [
            *offers_of(names_in(typed, kinds, usual=usual), kinds, "object", add),
            *(offer for example in begun for offer in shaped(example)[:1]),
        ]

    return offers


def for_a_fact(subject: Subject, things: Sequence[str] = ()) -> Offers:
    """A fact of the initial state. A name alone is tried on the things first."""
    lane = subject.draft().problem.roots[0]

    def state(statement: Statement) -> None:
        subject.edit(lambda draft: editing.state_typed(draft, statement))

    def offers(typed: str) -> list[Offer]:
        found = fact_offers(lane, typed, state)
        if things and len(typed.split()) == 1:
            known = (name for name, arity in subject.world.arities.items() if arity == len(things))
            names = [*(name for name in known if fold(name).startswith(fold(typed.strip()))), checked(typed)]
            found = [
                *(offer for name in names for offer in fact_offers(lane, " ".join((name, *things)), state)[:1]),
                *found,
            ]
        return list({offer.text: offer for offer in found}.values())

    return offers


def for_chances(subject: Subject, facts: Sequence[Fact]) -> Offers:
    def offers(typed: str) -> list[Offer]:
        chances = amounts.typed_chances(typed, len(facts))
        note = ", ".join(f"{' '.join(fact)}: {number_text(p)}" for fact, p in zip(facts, chances, strict=True))
        run = partial(subject.edit, lambda draft: editing.make_one_of(draft, facts, chances))
        return [Offer(" ".join(map(number_text, chances)), run, note=note)]

    return offers


def for_a_drop(subject: Subject, drop: Drop) -> tuple[str, list[Offer]]:
    """The thing that it is dropped on, and what that may mean. One that takes no such drop hands it to its carrier."""
    for target in drop.targets if len(drop.things) < 2 else ():
        if drop.things:
            relations = subject.choices.relations(drop.things[0], target, as_goal=drop.as_goal)
            found = [_relating(subject, drop, relation) for relation in relations]
        else:
            found = _moving_fact(subject, drop, target)
        if found or target in drop.piece.things:
            return target, found
    return next(iter(drop.targets), "") if len(drop.things) == 1 else "", []


def _relating(subject: Subject, drop: Drop, relation: Relation) -> Offer:
    def relate(draft: Draft) -> None:
        if drop.as_goal:
            editing.set_goals(draft, relation.facts, True)
            return
        editing.make_false(draft, [relation.replaces] if relation.replaces else [])
        editing.make_true(draft, relation.facts)

    detail = "as a goal" if drop.as_goal else "both ways" if relation.facts[1:] else ""
    return Offer(" ".join(relation.facts[0]), partial(subject.edit, relate), detail=detail)


def _moving_fact(subject: Subject, drop: Drop, target: str) -> list[Offer]:
    old, in_goal = drop.piece.fact, drop.piece.role == "goal"
    seat = 2 if subject.world.ways[old[0]] in ("at", "on") else 1
    new = (*old[:seat], target, *old[seat + 1 :])
    move: Callable[[Draft], None] = partial(editing.replace_fact, old=old, new=new, in_goal=in_goal)
    fits = new != old and subject.choices.fits(new)
    return [Offer(" ".join(new), partial(subject.edit, move), detail="as a goal" * in_goal)] if fits else []
