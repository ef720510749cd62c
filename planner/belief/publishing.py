"""Turns solved nodes into a control flow, and that into a Plan."""

from collections.abc import Hashable

from planner.belief.worlds.world import Node, World
from planner.causal.conversion import plan_of
from planner.causal.flow import Place
from planner.plan.plan import Plan, StepKind
from planner.task.task import Action


def to_plan(root: Node, world: World) -> Plan:
    """Parts of the plan that are alike become one."""
    return plan_of(_merged(root, world), world.task, world.related)


def _merged(root: Node, world: World) -> Place:
    kinds: dict[object, StepKind] = {world.start: "start", world.goal: "goal", world.failure: "failure"}
    alike: dict[Hashable, Place] = {}
    made: dict[Node, Place] = {}

    def shared(kind: StepKind, action: Action, known: int, exits: list[tuple[int, Place]]) -> Place:
        place = alike.setdefault((kind, action, frozenset(exits)), Place(kind, action, known, exits))
        place.known &= known
        return place

    todo = [root]
    while todo:
        node = todo[-1]
        if waiting := [child for _, child in node.choices if child not in made]:
            todo += waiting
            continue
        exits = [(test, made[child]) for test, child in todo.pop().choices]
        if len({target for _, target in exits}) > 1:
            exits = [(0, shared("decision", world.wait.action, 0, exits))]
        exits = [(0, target) for _, target in exits[:1]]
        if node.operation is not world.wait:
            made[node] = shared(kinds.get(node.operation, "action"), node.operation.action, node.need, exits)
        else:
            made[node] = exits[0][1] if exits else Place("goal", world.goal.action, 0, planned=False)
    return made[root]
