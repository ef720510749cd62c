"""What is said of a plan in the bar, the list and the comparison."""

from cassandra_gui.documents.plan_document import PlanDocument
from planner.plan.listing import size
from planner.plan.measures import measures
from planner.plan.plan import Plan


def standing(document: PlanDocument) -> tuple[str, str]:
    """The verdict in a word, and its colour."""
    if document.verdict is None:
        return "Not verified", "muted"
    if document.verdict.valid:
        return "Proved best" if document.proved_best else "Verified", "green"
    return ("Unfinished", "orange") if document.plan.status == "incomplete" else ("Fails", "red")


def sound_measures(document: PlanDocument) -> dict[str, str]:
    """A plan that fails may still carry the figures that it had for another text."""
    return {} if document.verdict and not document.verdict.valid else measures(document.plan)


def summary(document: PlanDocument) -> str:
    figures = [f"{name} {value}" for name, value in sound_measures(document).items()]
    return "  ·  ".join([size(document.plan), *figures])


def gain(before: Plan, after: Plan) -> str:
    """Such as "chance 100%, mean cost 16.5 → 9.25"."""
    then = measures(before)
    changes = {
        name: now if then.get(name, now) == now else f"{then[name]} → {now}" for name, now in measures(after).items()
    }
    return ", ".join(f"{name} {change}" for name, change in changes.items())
