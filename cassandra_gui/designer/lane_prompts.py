"""What can be typed into a lane: a fact, a cost, or the name of a group."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from cassandra_gui.designer import name_prompts
from cassandra_gui.designer.prompt import Offer
from cassandra_gui.designer.session import Session
from planner.authoring.design import amounts, groups, items, typed_facts, vocabulary
from planner.authoring.design.lanes import TITLES, group_kinds, modes, path
from planner.authoring.design.model import Group, GroupKind, Lane, Literal, OperatorDesign, Statement
from planner.authoring.design.typed_names import parameters_in
from planner.authoring.edits import Edit, Refused
from planner.authoring.names import checked
from planner.language.model import fold, number_text
from planner.language.syntax import Node

_FACTS_AT_FIRST = 4
"""Before anything is typed, so that the groups are in sight too."""
_COST_HINT = "A number, or a function such as length ?from ?to. Once one operator has a cost, those without are free."


def fact_offers(lane: Lane, typed: str, run: Callable[[Statement], object]) -> list[Offer]:
    return [
        Offer(
            typed_facts.spelt(each.statement, lane),
            None if each.missing else partial(run, each.statement),
            each.news,
            " ".join(f"‹{name}›" for name in each.missing),
            fault=each.fault,
        )
        for each in typed_facts.meanings(lane, typed)
    ]


def ask_item(session: Session, lane: Lane, text: str = "") -> None:
    def add(statement: Statement) -> None:
        session.apply(items.add_literal(session.text, lane, statement))

    def offers(typed: str) -> list[Offer]:
        others = _other_offers(session, lane, typed)
        try:
            facts = fact_offers(lane, typed, add) if modes(lane) else []
        except Refused:
            if not others:
                raise
            facts = []
        if not typed.strip():
            return [*facts[:_FACTS_AT_FIRST], *others, *facts[_FACTS_AT_FIRST:]]
        # The start of a group's name may well be a new predicate, as `at` is, but the whole name is meant.
        meant = [other for other in others if len(other.text.rstrip("…")) <= len(typed.strip())]
        exact = [fact for fact in facts if not fact.news and fold(fact.text) == fold(typed.strip())]
        return list(dict.fromkeys([*exact, *meant, *facts, *others]))

    session.ask(f"Add to {path(lane)}", _hint(lane), offers, text)


def ask_change(session: Session, literal: Literal) -> None:
    def change(statement: Statement) -> None:
        session.apply(items.change_literal(session.text, literal, statement))

    lane, shown = literal.lane, typed_facts.spelt(literal.statement, literal.lane)
    session.ask(f"Fact in {path(lane)}", _hint(lane), lambda typed: fact_offers(lane, typed, change), shown)


def ask_cost(session: Session, old: Node) -> None:
    def offers(typed: str) -> list[Offer]:
        amount = amounts.typed_cost(typed)
        return [Offer(amount, partial(session.apply, [Edit(old.start, old.end, amount)]))]

    session.ask("Cost", _COST_HINT, offers, session.text[old.start : old.end])


def ask_chances(session: Session, fork: Group, outcome: Lane | None = None) -> None:
    """Of all the outcomes, or of one."""
    olds = amounts.shares_of(fork)

    def shown(chances: dict[str, Fraction]) -> str:
        return " ".join(map(number_text, [chances[fold(outcome.title)]] if outcome else chances.values()))

    def offers(typed: str) -> list[Offer]:
        chances = amounts.typed_chances(typed, 1 if outcome else len(olds))
        chances = amounts.with_chance(fork, outcome, chances[0]) if outcome else chances
        news = dict(zip(olds, chances, strict=True))
        note = ", ".join(f"{name}: {number_text(new)}" for name, new in news.items())
        return [Offer(shown(news), partial(session.apply, amounts.set_chances(fork, chances)), note=note)]

    hint = "Such as 0.25, 1/4 or 25%. The others share the rest."
    session.ask("Chance" if outcome else "Chances", hint, offers, shown(olds))


def _hint(lane: Lane) -> str:
    if not modes(lane):
        return "Name a source of uncertainty, then put facts in its outcomes."
    example = "at ?place" if isinstance(lane.owner, OperatorDesign) else "at hall"
    return f"A fact, such as {example}{f' or not {example}' * ('false' in modes(lane))}. Tab completes."


def _other_offers(session: Session, lane: Lane, typed: str) -> list[Offer]:
    found, begun = [], fold(typed.strip())
    for kind in group_kinds(lane):
        asks = kind in ("forall", "exists") or (kind == "fork" and not lane.owner.pddl)
        if fold(TITLES[kind]).startswith(begun) or begun == {"fork": "oneof"}.get(kind, kind) != "not":
            found.append(Offer(TITLES[kind] + "…" * asks, partial(_add_group, session, lane, kind), detail="group"))
    word, _, rest = typed.strip().partition(" ")
    if lane.role == "effect" and rest and fold(word) == "cost":
        amount = amounts.typed_cost(rest)
        adding = partial(amounts.add_cost, session.text, lane, amount)
        found.append(Offer(f"cost {rest}", lambda: session.apply(adding()), note=_COST_HINT))
    elif lane.role == "effect" and "cost".startswith(begun):
        found.append(Offer("Cost…", None, detail="‹number›", note=_COST_HINT))
    return found


def _add_group(session: Session, lane: Lane, kind: GroupKind) -> None:
    def add_fork(source: str, outcomes: list[str]) -> None:
        session.apply(groups.add_fork(session.text, lane, source, outcomes))

    def forks(typed: str) -> list[Offer]:
        source, colon, rest = typed.partition(":")
        if not colon:
            source, _, rest = typed.strip().partition(" ")
        outcomes = [checked(name) for name in (rest.split(",") if "," in rest else rest.split()) if name.strip()]
        news = [f"source {checked(source)}", *(f"outcome {name}" for name in outcomes)]
        run = partial(add_fork, source, outcomes) if outcomes[1:] else None
        return [Offer(f"{checked(source)}: {' '.join(outcomes)}".strip(), run, news if run else (), "‹outcomes›")]

    def variables(typed: str) -> list[Offer]:
        kinds = vocabulary.type_names(lane.owner.domain)
        found = [names for names in parameters_in(typed, kinds) if not names.new_types(kinds)]
        if typed.strip() and not (found and len(found[0].entries) == 1):
            raise Refused("Name one variable, of a type that exists.")
        return name_prompts.offers_of(
            found,
            kinds,
            "variable",
            lambda new: session.apply(groups.add_group(session.text, lane, kind, new.entries[0])),
        )

    if kind == "fork" and lane.owner.pddl:
        add_fork("", ["", ""])
    elif kind == "fork":
        session.ask("Source and outcomes", "What is uncertain, and how it can turn out: toss: heads tails.", forks)
    elif kind in ("forall", "exists"):
        session.ask(TITLES[kind], "A variable and its type, such as ?r - room.", variables)
    else:
        session.apply(groups.add_group(session.text, lane, kind))
