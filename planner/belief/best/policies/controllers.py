"""A plan as a graph of nodes, which may have cycles: made from choices, or read from a Plan."""

from collections.abc import Hashable

from planner.belief.best.effort import Pausing
from planner.belief.best.model.process import Process
from planner.belief.best.model.rules import short_rules
from planner.belief.best.policies.graph import Vertex, reached
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Choice, Node
from planner.plan.machine import machine_of
from planner.plan.plan import Plan


def children(node: Node) -> list[Node]:
    return [child for _, child in node.choices]


def controller(root: Vertex, process: Process) -> Pausing[Node]:
    """The plan that follows the choices. Vertices with the same future become one node, by partition refinement."""
    world, effort = process.world, process.effort
    failure = Node(world.failure, (), 0)
    branches: dict[Vertex, list[tuple[int, Vertex]]] = {}
    kinds: dict[Vertex, Hashable] = {}
    for vertex in reached(root, lambda vertex: map(_acting, vertex.following())):
        if vertex.choice and vertex.choice.operation:
            kinds[vertex] = vertex.choice.operation
            pairs = zip(
                process.prospect(vertex.situation, vertex.choice.operation).branches, vertex.following(), strict=True
            )
            branches[vertex] = [(situation.known, _acting(after)) for (_, situation), after in pairs]
        else:
            kinds[vertex] = vertex.exit or failure
        if effort.tires(6):
            yield
    blocks, rules = yield from _refined(kinds, branches, process)
    nodes: dict[int, Node] = {}
    for vertex, kind in kinds.items():
        if isinstance(kind, Operation):
            nodes.setdefault(blocks[vertex], Node(kind, (), vertex.situation.known)).need &= vertex.situation.known
        elif isinstance(kind, Node):
            nodes[blocks[vertex]] = kind
    for vertex in branches:
        nodes[blocks[vertex]].choices = tuple(Choice(test, nodes[block]) for test, block in rules[vertex])
    return nodes[blocks[root]]


def _acting(vertex: Vertex) -> Vertex:
    while vertex.choice and not vertex.choice.operation:
        vertex = vertex.following()[0]
    return vertex


def _refined(
    kinds: dict[Vertex, Hashable], branches: dict[Vertex, list[tuple[int, Vertex]]], process: Process
) -> Pausing[tuple[dict[Vertex, int], dict[Vertex, list[tuple[int, int]]]]]:
    """A block for each vertex, such that all of a block have the same kind, and the same rules into blocks."""
    numbers: dict[Hashable, int] = {}
    blocks = {vertex: numbers.setdefault(kind, len(numbers)) for vertex, kind in kinds.items()}
    members: list[list[Vertex]] = [[] for _ in numbers]
    parents: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in kinds}
    for vertex in branches:
        members[blocks[vertex]].append(vertex)
        for _, after in branches[vertex]:
            parents[after].append(vertex)
    rules: dict[Vertex, list[tuple[int, int]]] = {}
    stale = dict.fromkeys(branches)
    while stale:
        for vertex in stale:
            assert vertex.choice and vertex.choice.operation
            observed = process.footprint(vertex.choice.operation).observes
            rules[vertex] = short_rules([(known, blocks[after]) for known, after in branches[vertex]], observed)
            if process.effort.tires(4 * len(branches[vertex]) ** 2):
                yield
        touched, stale = dict.fromkeys(blocks[vertex] for vertex in stale), {}
        for block in touched:
            groups: dict[Hashable, list[Vertex]] = {}
            for vertex in members[block]:
                groups.setdefault(frozenset(rules[vertex]), []).append(vertex)
            members[block], *others = sorted(groups.values(), key=len, reverse=True)
            for group in others:
                blocks.update(dict.fromkeys(group, len(members)))
                members.append(group)
                stale.update((parent, None) for vertex in group for parent in parents[vertex])
            if process.effort.tires(2 + len(members[block])):
                yield
    return blocks, rules


def controller_of(plan: Plan, process: Process) -> Node | None:
    """A decision becomes a node that waits. None if the plan names something that the task lacks."""
    world, task = process.world, process.world.task
    operations = {operation.action: operation for operation in process.operations}
    literals = {task.text(literal): literal for literal in range(2 * len(task.atoms))}
    ends = {"start": world.start, "goal": world.goal, "failure": world.failure}
    states = machine_of(plan)
    nodes = [Node(ends.get(state.step.kind, world.wait), (), 0) for state in states]
    for node, state in zip(nodes, states, strict=True):
        if state.step.kind == "action":
            if (action := task.action(state.step.action)) is None:
                return None
            node.operation = operations.setdefault(action, Operation(action))
        texts = [rule.tests for rule in state.step.rules] if state.tests else [()] * len(state.exits)
        if not all(text in literals for rule in texts for text in rule):
            return None
        tests = (sum({1 << literals[text] for text in rule}) for rule in texts)
        node.choices = tuple(Choice(test, nodes[number]) for test, number in zip(tests, state.exits, strict=True))
    return nodes[0]
