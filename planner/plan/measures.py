"""Where a plan holds its chance and costs, and how people read them."""

from dataclasses import replace

from planner.plan.plan import Plan, Step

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


def unmeasured(step: Step) -> Step:
    """Without its chance, its cost to come and the shares of its rules."""
    if step.chance is None and step.cost_to_come is None and all(rule.share is None for rule in step.rules):
        return step
    return replace(step, chance=None, cost_to_come=None, rules=tuple(replace(r, share=None) for r in step.rules))
