"""The side of refining a partial plan by hand that runs in the planning process.

A partial plan is named by its recipe, the changes that lead to it from the empty plan. So it can be made again in a
fresh process, and Undo only goes back to a shorter recipe.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from cassandra_gui.planning.session import Session
from planner.engine import Options, Unsupported
from planner.errors import Refused
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan

if TYPE_CHECKING:
    from planner.planspace.editing.workbench import Choice, Flaw, Workbench


class Refine(NamedTuple):
    flaw: Flaw
    choice: int


class DeleteStep(NamedTuple):
    step: str


class DeleteLink(NamedTuple):
    place: int


class AddOrdering(NamedTuple):
    before: str
    after: str


@dataclass(frozen=True)
class Follow:
    """Where a search that started from here went."""

    route: tuple[tuple[int, int], ...]


Change: TypeAlias = Refine | DeleteStep | DeleteLink | AddOrdering | Follow


@dataclass(frozen=True)
class Recipe:
    options: Options
    changes: tuple[Change, ...] = ()

    def then(self, change: Change) -> Recipe:
        return Recipe(self.options, (*self.changes, change))


@dataclass(frozen=True)
class Draft:
    plan: Plan
    flaws: tuple[Flaw, ...]
    verdict: Verdict
    recipe: Recipe


class _Shop:
    made: tuple[Recipe, Workbench] | None = None
    root: Recipe | None = None
    """Of the partial plan that the search was given."""


def draft(session: Session, recipe: Recipe) -> Draft | str:
    """Words are the reason why the last change cannot be made."""
    try:
        bench = _bench(session, recipe)
    except (Refused, Unsupported) as refusal:
        return str(refusal)
    plan = bench.plan()
    return Draft(plan, bench.flaws(), session.verifier.verify(plan), recipe)


def from_search(session: Session, node: int | None) -> Draft | str:
    """A node of the tree of partial plans, or else the one where the search is."""
    run = session.run
    if run is None or (engine := run.search.plan_space) is None or engine.tree is None:
        return "The search that made this partial plan is over. Run it again."
    root = session.kept(_Shop).root if engine is session.given_engine else None
    route = engine.tree.route((run.node or 0) if node is None else node)
    return draft(session, (root or Recipe(engine.root.space.options)).then(Follow(route)))


def choices(session: Session, recipe: Recipe, flaw: Flaw) -> tuple[Choice, ...]:
    return _bench(session, recipe).choices(flaw)


def hand_over(session: Session, recipe: Recipe) -> None:
    """The next search goes on from this partial plan."""
    session.given_engine = _bench(session, recipe).finish(record=True)
    session.kept(_Shop).root = recipe


def _bench(session: Session, recipe: Recipe) -> Workbench:
    from planner.planspace.editing.workbench import Workbench

    shop = session.kept(_Shop)
    if shop.made is None or shop.made[0] != Recipe(recipe.options, recipe.changes[: len(shop.made[0].changes)]):
        shop.made = Recipe(recipe.options), Workbench(session.task, recipe.options)
    done, bench = shop.made
    for change in recipe.changes[len(done.changes) :]:
        match change:
            case Refine(flaw, choice):
                bench.apply(flaw, choice)
            case DeleteStep(step):
                bench.delete_step(step)
            case DeleteLink(place):
                bench.delete_link(place)
            case AddOrdering(before, after):
                bench.add_ordering(before, after)
            case Follow(route):
                bench = Workbench.from_search(bench.finish(), route)
        shop.made = (done := done.then(change)), bench
    return bench
