"""What it proves when every partial plan comes to a dead end (6.2)."""

from planner.engine import Reason
from planner.planspace.partial.plan import PartialPlan


def explain_exhaustion(root: PartialPlan) -> tuple[Reason, ...]:
    if root.links:
        return (Reason("No refinements complete the plan as it was edited. Deleting more of it may help."),)
    if not root.space.uncertain:
        return (Reason("Every partial plan came to a dead end. With nothing uncertain, that proves there is no plan."),)
    blindly = "" if root.space.options.classic else ", or by taking every branch"
    return (
        Reason(
            "Every partial plan came to a dead end. So no plan can meet each uncertainty by testing the very facts "
            f"that its branches rely on{blindly} (6.2)."
        ),
        Reason("A plan that infers one fact from another may still exist. The belief engine can settle that."),
    )
