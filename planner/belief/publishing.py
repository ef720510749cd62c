"""Turns solved nodes into a control flow, and that into a Plan."""

from collections.abc import Hashable

from planner.belief.worlds.world import Node, World
from planner.causal.conversion import plan_of
from planner.causal.flow import NOTHING, Place
from planner.causal.minimising import minimise
from planner.plan.plan import Plan, StepKind
from planner.task.task import Action


def to_plan(root: Node, world: World) -> Plan:
    """The nodes may form cycles. Parts of the plan that are alike become one."""
    return plan_of(_flow(root, world), world.task, world.related)


def _flow(root: Node, world: World) -> Place:
    kinds: dict[object, StepKind] = {world.start: "start", world.goal: "goal", world.failure: "failure"}
    alike: dict[Hashable, Place] = {}
    made: dict[Node, Place] = {}
    entered: set[Node] = set()
    # A node that is met again below itself has no place yet. A decision with one rule stands in for it.
    stand_ins: dict[Node, Place] = {}

    def shared(kind: StepKind, action: Action, known: int, exits: list[tuple[int, Place]]) -> Place:
        place = alike.setdefault((kind, action, frozenset(exits)), Place(kind, action, known, exits))
        place.known &= known
        return place

    def place_of(node: Node) -> Place:
        return made.get(node) or stand_ins.setdefault(node, Place("decision", planned=False))

    todo = [root]
    while todo:
        node = todo[-1]
        if node not in entered:
            entered.add(node)
            todo += [child for _, child in node.choices if child not in entered]
            continue
        if todo.pop() in made:
            continue
        exits = [(test, place_of(child)) for test, child in node.choices]
        if len({target for _, target in exits}) > 1:
            exits = [(0, shared("decision", NOTHING, 0, exits))]
        exits = [(0, target) for _, target in exits[:1]]
        if node.operation is not world.wait:
            made[node] = shared(kinds.get(node.operation, "action"), node.operation.action, node.need, exits)
        else:
            made[node] = exits[0][1] if exits else Place("goal", world.goal.action, planned=False)
    for node, stand_in in stand_ins.items():
        stand_in.exits = [(0, made[node])]
    if stand_ins:
        minimise(made[root])
    return made[root]
