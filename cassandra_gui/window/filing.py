"""Where the plans of a search go: into the document that it finished, or into new ones in their problem's list."""

from dataclasses import replace

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.planning.messages import Assignment
from cassandra_gui.plans.plans import Plans
from cassandra_gui.window.running import Errand
from planner.plan.plan import Plan
from planner.solving.result import Result

_IMPROVED = ", improved"


def file_plans(plans: Plans, result: Result, errand: Errand, assignment: Assignment) -> PlanDocument:
    """The document of the first plan."""
    # A plan that was saved from a killed process has no verdict, and is checked again.
    verdicts, shelf = result.verdicts or (None,), plans.shelf
    start = errand.document if errand.document in shelf.documents else None
    if start is not None and errand.kind == "finish":
        start.home, start.assignment = errand.home, assignment
        start.finish(result.plans[0], verdicts[0])
        first = start
    elif start is not None and _holds_its_own(start, result.plans[0], assignment):
        first = start
    else:
        plans.drop([each for each in shelf.of(errand.home) if each is not start and _is_replaced(each, assignment)])
        documents = []
        for plan, verdict in zip(result.plans, verdicts, strict=True):
            label = f"{start.name.removesuffix(_IMPROVED)}{_IMPROVED}" if start else ""
            if not label or any(each.name == label for each in shelf.of(errand.home)):
                label = shelf.new_label(errand.home)
            bare = replace(plan, name="", arrangement={})
            documents.append(PlanDocument(bare, "found", label, errand.home, assignment, verdict))
            plans.keep(documents[-1])
        first = documents[0]
    if result.proved_best and assignment.options.best and first.verdict is not None:
        first.judge(first.verdict, proved_best=True)
    return first


def _is_replaced(document: PlanDocument, assignment: Assignment) -> bool:
    """A search replaces the untouched plans that it has made before. Those of other options stay, to be compared."""
    if document.touched or document.assignment is None:
        return False
    limits = assignment.options
    before = replace(document.assignment.options, time_limit=limits.time_limit, memory_limit=limits.memory_limit)
    return before == assignment.options or not document.assignment.has_task_of(assignment)


def _holds_its_own(start: PlanDocument, found: Plan, assignment: Assignment) -> bool:
    """It is known to work for this very task, and Improve has found nothing better."""
    if not (start.verdict and start.verdict.valid and start.assignment and start.assignment.has_task_of(assignment)):
        return False
    if "mean_cost" not in found.figures:
        return [step.action for step in found.steps] == [step.action for step in start.plan.steps]
    return _worth(found) <= _worth(start.plan)


def _worth(plan: Plan) -> tuple[float, float]:
    return round(plan.figures.get("chance", 0), 9), -round(plan.figures.get("mean_cost", float("inf")), 9)
