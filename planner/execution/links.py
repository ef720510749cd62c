"""Checks that a plan's causal links are what the plan format asks for."""

from functools import cache

from planner.execution.control import Node, parts_of
from planner.execution.program import Malformed, Program
from planner.language.model import EffectKind
from planner.task.conditions import conjuncts
from planner.task.dependencies import made_by
from planner.task.literals import read_literal
from planner.task.task import Action


def check_links(program: Program, nodes: list[Node]) -> None:
    """Raises Malformed at the first fault."""
    order, task = program.order, program.task
    literals = {text: read_literal(text, task) for text in {link.condition for link in program.plan.links}}
    linked = set()

    @cache
    def made(action: Action | None) -> set[int]:
        return {
            made_by(effect) for effect in (action.effects if action else ()) if effect.kind is not EffectKind.OBSERVE
        }

    later = _later_steps(nodes) if any(link.carried for link in program.plan.links) else {}
    for link in program.plan.links:
        producer, literal = order.index[link.producer], literals[link.condition]
        step = program.steps[producer]
        linked.add((order.index[link.consumer], literal))
        if step.kind == "start":
            continue
        if link.carried:
            if not _leads_to(program, later.get(producer, 0), order.index[link.consumer]):
                message = f"supplies {link.condition} to step {link.consumer} round a loop, but none leads there"
                raise Malformed(step, message, link.condition)
        elif not order.before(link.producer, link.consumer):
            message = f"supplies {link.condition} to step {link.consumer} but is not ordered before it"
            raise Malformed(step, message, link.condition)
        can_be_performed = step.kind != "action" or producer in program.actions
        if isinstance(literal, int) and can_be_performed and literal not in made(program.actions.get(producer)):
            message = f"supplies {link.condition} to step {link.consumer} but has no such effect"
            raise Malformed(step, message, link.condition)
    for number, action in program.actions.items():
        for part in conjuncts(action.precondition):
            if isinstance(part, int) and not part & 1 and (number, part) not in linked:
                raise Malformed(program.steps[number], f"has no causal link for {task.text(part)}", task.text(part))


def _later_steps(nodes: list[Node]) -> dict[int, int]:
    """For each step, those that can be performed after it."""
    onward: dict[Node, int] = {}
    later: dict[int, int] = {}
    for part in parts_of(nodes):
        steps = 0
        for node in part:
            for target in node.targets:
                steps |= onward.get(target, 0) | sum(1 << number for number in target.moves)
        for node in part:
            onward[node] = steps
            for number in node.moves:
                later[number] = later.get(number, 0) | steps
    return later


def _leads_to(program: Program, later: int, consumer: int) -> bool:
    """A goal step is not performed, so it counts as reached with any step that is ordered before it."""
    is_goal = program.steps[consumer].kind == "goal"
    return bool(later & (program.order.ancestors[consumer] if is_goal else 1 << consumer))
