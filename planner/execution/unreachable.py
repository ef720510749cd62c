"""Says why a goal or a step is out of reach."""

from planner.task.unreachable import unmet_precondition, why_unreachable

__all__ = ["unmet_precondition", "why_unreachable"]
