"""A plan read against its task: its steps by number, with ground actions and ground rules."""

from planner.language.model import fold
from planner.plan.order import Order
from planner.plan.plan import Plan, Step
from planner.task.conditions import Condition, all_of
from planner.task.literals import read_literal
from planner.task.task import Action, Task


class Malformed(Exception):
    """The plan cannot even be run on this task."""

    def __init__(self, step: Step, message: str, condition: str = "") -> None:
        super().__init__(f"{named(step)} {message}")
        self.step = step.id
        self.condition = condition


def named(step: Step) -> str:
    return f"step {step.id} ({step.title})"


class Program:
    def __init__(self, plan: Plan, task: Task) -> None:
        self.plan = plan
        self.task = task
        self.order = Order(plan)
        by_id = {step.id: step for step in plan.steps}
        self.steps = [by_id[name] for name in self.order.sequence]
        self.actions: dict[int, Action] = {}
        """Without the action steps whose precondition can never hold."""
        self.rules: dict[int, list[Condition]] = {}
        arity = {fold(operator.name): len(operator.parameters) for operator in task.problem.domain.operators}
        for number, step in enumerate(self.steps):
            for name in (name for case in step.when for name in case):
                if not self.order.before(name, step.id):
                    raise Malformed(step, f"depends on decision {name} but is not ordered after it")
            if step.kind == "action":
                if (action := task.action(step.action)) is not None:
                    self.actions[number] = action
                elif arity.get(fold(step.action[0])) != len(step.action) - 1:
                    raise Malformed(step, f"matches no operator of domain {task.problem.domain.name}")
            elif step.kind == "decision" and not step.take_all:
                self.rules[number] = [all_of(self._test(step, text) for text in rule.tests) for rule in step.rules]

    def _test(self, step: Step, text: str) -> Condition:
        test = read_literal(text, self.task)
        if test is None:
            raise Malformed(step, f"tests {text}, which is not a literal", text)
        return test

    def source_names(self, number: int | None) -> list[str]:
        """The plan's names for the sources that arise at a step, or at the start."""
        if number is None:
            return [source.name for source in self.task.start.sources]
        step, sources = self.steps[number], self.actions[number].sources
        if len(step.sources) == len(sources):
            return list(step.sources)
        return [f"{source.name}@{step.id}" for source in sources]
