"""A line of plain text for each part of a plan: for tool tips, screen readers and the outline."""

from planner.diagram.parts import Part
from planner.diagram.questions import answer, question
from planner.plan.plan import Plan, Rule, Step


def step_name(step: Step) -> str:
    return step.title if step.kind == "start" else f"{step.id} {step.title}"


def step_words(step: Step) -> str:
    """As the pictures have it, where a decision is its question."""
    return f"{step.id} {question(step)}" if step.kind == "decision" else step_name(step)


def rule_tests(rule: Rule) -> str:
    return " and ".join(rule.tests) or "T (always)"


def branch_tests(decision: Step, branch: str) -> str:
    if decision.take_all:
        return "always taken"
    return "if " + ", or ".join(rule_tests(rule) for rule in decision.rules if rule.branch == branch)


def caption(part: Part, plan: Plan) -> str:
    def step(name: str) -> Step:
        return next(step for step in plan.steps if step.id == name)

    def name(name: str) -> str:
        return step_words(step(name))

    if part.kind == "step":
        return name(part.step)
    if part.kind == "signpost":
        return f"The arrow goes on to {name(part.step)}.\nClick to go there."
    if part.kind == "order":
        return f"{name(part.step)} comes before {name(part.other)}"
    if part.kind == "next":
        return f"After {name(part.step)} comes {name(part.other)}"
    if part.kind in ("branch", "fold"):
        hint = "\nClick to unfold it." if part.kind == "fold" else ""
        decision = step(part.step)
        return f"{question(decision)} {answer(decision, part.other)}: {branch_tests(decision, part.other)}{hint}"
    if part.kind == "open":
        flaw = plan.open_conditions[part.index]
        return f"Open condition {flaw.condition} of {name(flaw.step)}"
    if part.kind == "unsafe":
        unsafe = plan.unsafe_links[part.index]
        return f"{name(unsafe.threat)} threatens {caption(Part('link', index=unsafe.link), plan)}"
    link = plan.links[part.index]
    return f"{link.condition} from {name(link.producer)} to {name(link.consumer)}"
