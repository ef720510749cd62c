"""Checks that a plan's causal links are what the plan format asks for."""

from planner.execution.program import Malformed, Program, read_literal
from planner.language.model import EffectKind
from planner.task.conditions import conjuncts


def check_links(program: Program) -> None:
    """Raises Malformed at the first fault."""
    order, task = program.order, program.task
    literals = {text: read_literal(text, task) for text in {link.condition for link in program.plan.links}}
    linked = set()
    for link in program.plan.links:
        producer, literal = order.index[link.producer], literals[link.condition]
        step = program.steps[producer]
        linked.add((order.index[link.consumer], literal))
        if step.kind == "start":
            continue
        if not order.before(link.producer, link.consumer):
            message = f"supplies {link.condition} to step {link.consumer} but is not ordered before it"
            raise Malformed(step, message, link.condition)
        if isinstance(literal, int) and (step.kind != "action" or producer in program.actions):
            kind = EffectKind.DELETE if literal & 1 else EffectKind.ADD
            effects = program.actions[producer].effects if step.kind == "action" else ()
            if not any(effect.atom == literal >> 1 and effect.kind is kind for effect in effects):
                message = f"supplies {link.condition} to step {link.consumer} but has no such effect"
                raise Malformed(step, message, link.condition)
    for number, action in program.actions.items():
        for part in conjuncts(action.precondition):
            if isinstance(part, int) and not part & 1 and (number, part) not in linked:
                raise Malformed(program.steps[number], f"has no causal link for {task.text(part)}", task.text(part))
