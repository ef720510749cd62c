"""A plan's chance and costs, as people read them."""

from planner.plan.plan import Plan

MEASURES = ("chance", "mean_cost", "worst_cost")


def chance_text(chance: float) -> str:
    """Only a certainty reads as 100%."""
    if 0.9995 <= chance < 1:
        return "over 99.9%"
    return f"{100 * chance:.3g}%"


def cost_text(cost: float) -> str:
    return f"{cost:,.2f}".rstrip("0").rstrip(".") if 1 <= cost < 1e12 else f"{cost:.3g}"


def measures(plan: Plan) -> dict[str, str]:
    """Those that were computed, by name."""
    wordings = zip(MEASURES, (chance_text, cost_text, cost_text), strict=True)
    return {key.replace("_", " "): word(plan.figures[key]) for key, word in wordings if key in plan.figures}


def measures_text(plan: Plan) -> str:
    text = ", ".join(f"{name} {value}" for name, value in measures(plan).items())
    return text and f"{text.replace('chance', 'chance of success').capitalize()}."
