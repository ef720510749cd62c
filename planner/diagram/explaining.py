"""The inspector's words on why a step is there, on what a fact rests, and on chances and costs. All are HTML."""

from planner.diagram.captions import step_name
from planner.diagram.markup import OBJECT, WHY, Lister, anchor, command, paragraph, plain
from planner.diagram.parts import Part, step_part
from planner.diagram.questions import percent
from planner.diagram.reasons import Observation, Reasons, objects_of
from planner.plan.plan import Link, Plan, Step

_FEW = 4


def step_link(step: Step) -> str:
    # A no-break space keeps the number with the call.
    return anchor(step_part(step.id), step_name(step).replace(" ", "\xa0", 1))


def cost(amount: float) -> str:
    return f"{amount:,.2f}".rstrip("0").rstrip(".") if amount >= 0.1 or not amount else f"{amount:.2g}"


def plan_figures(plan: Plan) -> list[tuple[str, str]]:
    figures = plan.figures
    rows = [("Chance of success", percent(figures["chance"]))] if "chance" in figures else []
    if "mean_cost" in figures:
        rows.append(("Mean cost", cost(figures["mean_cost"])))
    if "worst_cost" in figures:
        rows.append(("Worst cost", cost(figures["worst_cost"])))
    elif rows and plan.loops:
        rows.append(("Worst cost", "unbounded, since the plan loops"))
    return rows


def step_figures(step: Step) -> list[tuple[str, str]]:
    rows = []
    if step.chance is not None and step.kind != "start":
        verb = {"action": "performed", "decision": "made"}.get(step.kind, "reached")
        rows.append((f"Chance of being {verb}", percent(step.chance)))
    if step.cost_to_come is not None and step.kind not in ("goal", "failure"):
        rows.append(("Mean cost to come", cost(step.cost_to_come)))
    if step.duration is not None:
        rows.append(("Duration", cost(step.duration)))
    return rows


class Explainer:
    def __init__(self, plan: Plan, reasons: Reasons, lister: Lister) -> None:
        self._plan, self._reasons, self._lister = plan, reasons, lister
        self._steps = reasons.steps

    def why(self, step: Step) -> str:
        if step.kind == "again":
            return paragraph(f"The agent goes back to {step_link(self._steps[step.back_to])}, and tries again.")
        if step.kind == "decision" and not step.take_all:
            words = "Without it, the agent could not choose the branch that suits what it has seen."
        elif step.kind != "action":
            return ""
        elif not self._reasons.out_of[step.id]:
            return paragraph("No causal link leaves it: no step names it as the supplier of a condition.")
        else:
            words = f"Without it, {self._losses(step)}.{self._purposes(step)}"
        return paragraph(words) + paragraph(command(WHY, step.id, "Light the chain") if self._lister.linked else "")

    def objects(self, step: Step) -> str:
        things = objects_of(step) if self._lister.linked else []
        return paragraph(self._lister.joined(things, lambda thing: command(OBJECT, thing, thing), ", "))

    def supplier(self, link: Link) -> str:
        ways = self._reasons.grounds(link)
        if not ways:
            carried = ", carried round a loop" * link.carried
            return f"from {step_link(self._steps[link.producer])}{carried}"

        def way(seen: list[Observation]) -> str:
            if [literal for _, literal in seen] == [link.condition]:
                return f"seen at {step_link(self._steps[seen[0][0]])}"
            facts = self._lister.joined(seen[::-1], lambda each: anchor(step_part(each[0]), each[1]), " and ", 2 * _FEW)
            return f"worked out from {facts}"

        return self._lister.joined(ways, way, ",<br>or ", _FEW)

    def derived(self, step: Step) -> str:
        def cells(fact: str) -> tuple[str, str]:
            literals = step.derived[fact]
            return plain(fact), f"rests on {self._lister.joined(literals, plain, ', ')}" if literals else "always holds"

        return self._lister.table(list(step.derived), cells)

    def _losses(self, step: Step) -> str:
        wanting: dict[str, list[int]] = {}
        for number in self._reasons.out_of[step.id]:
            wanting.setdefault(self._plan.links[number].consumer, []).append(number)

        def loss(name: str) -> str:
            verb = "could not be made, lacking" if self._steps[name].kind == "decision" else "would lack"
            conditions = self._lister.joined(wanting[name], self._condition, " and ", _FEW)
            return f"{step_link(self._steps[name])} {verb} {conditions}"

        return self._lister.joined(list(wanting), loss, "; ", _FEW)

    def _purposes(self, step: Step) -> str:
        """Nothing, where the losses have said it all."""
        links = self._plan.links
        lasts = {links[chain[-1]].condition: chain[-1] for chain in self._reasons.chains(step.id) if len(chain) > 1}
        if not lasts:
            return ""
        served = self._lister.joined(list(lasts.values()), self._condition, ", ", _FEW)
        for_goal = self._steps[links[next(iter(lasts.values()))].consumer].kind == "goal"
        return f" In the end it serves {'the goal' if for_goal else 'the decisions that need'} {served}."

    def _condition(self, number: int) -> str:
        return anchor(Part("link", index=number), self._plan.links[number].condition)
