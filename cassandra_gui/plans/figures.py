"""A plan's figures, in the words of the bar, the list and the comparison."""

from planner.plan.listing import size
from planner.plan.plan import Plan


def chance_text(chance: float) -> str:
    """Only a certainty reads as 100%."""
    if 0.9995 <= chance < 1 - 1e-12:
        return "over 99.9%"
    return f"{100 * chance:.3g}%"


def cost_text(cost: float) -> str:
    return f"{cost:,.2f}".rstrip("0").rstrip(".") if cost >= 1 else f"{cost:.3g}"


def measures(plan: Plan) -> dict[str, str]:
    """Those that were computed, by name."""
    wordings = {"chance": chance_text, "mean_cost": cost_text, "worst_cost": cost_text}
    return {key.replace("_", " "): word(plan.figures[key]) for key, word in wordings.items() if key in plan.figures}


def summary(plan: Plan) -> str:
    return "  ·  ".join([size(plan), *(f"{name} {value}" for name, value in measures(plan).items())])
