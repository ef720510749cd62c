"""Every way through a plan, as a graph whose paths are the orders and branches to be checked.

Orders that cannot fail unless a kept one does are left out, by the stubborn-set method: a step may go first unless
some step that could precede it is its rival. Where no unordered steps interfere, one order is left.
A plan with loops has only one order, and only its graph has cycles.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from planner.execution.components import components
from planner.execution.program import Malformed, Program
from planner.execution.rivals import Rivals
from planner.plan.machine import AmbiguousLoop, machine_of
from planner.plan.order import members
from planner.plan.progress import Control, Progress


@dataclass(eq=False, slots=True)
class Node:
    at_goal: bool = False
    """The plan ends here without having given up, so the goal must hold."""
    moves: dict[int, list["Node"]] = field(default_factory=dict)
    """For each step that may come next, where it leads: one node for each rule of a decision that tests."""
    step: str = ""
    """In a machine's graph, the id of the one step that comes next. It may be a goal step."""

    @property
    def targets(self) -> list["Node"]:
        return [target for targets in self.moves.values() for target in targets]


def machine_graph(program: Program) -> list[Node]:
    """The one order of the plan's state machine. Each node comes before those that it leads to, ways back aside."""
    try:
        states = machine_of(program.plan)[1:]
    except AmbiguousLoop as fault:
        raise Malformed(fault.step, "goes back to a step that is not one place in the plan") from None
    unfinished = {condition.step for condition in program.plan.open_conditions}
    nodes = [Node(s.step.kind == "goal" and s.step.id not in unfinished, step=s.step.id) for s in states]
    given_up = Node()
    for node, state in zip(nodes, states, strict=True):
        if state.step.kind != "goal":
            targets = [given_up] if state.step.kind == "failure" else [nodes[target - 1] for target in state.exits]
            node.moves[program.order.index[state.step.id]] = targets
    return [*nodes, given_up]


def check_one_order(program: Program, nodes: list[Node]) -> None:
    """Raises Malformed if two steps of one pass through a plan with loops are not ordered."""
    for node in nodes:
        for number in (number for number in node.moves if program.steps[number].kind != "again"):
            for later in (later for target in node.moves[number] for later in target.moves):
                if not program.order.ancestors[later] >> number & 1:
                    message = f"is not ordered after step {program.steps[number].id}, as a plan with loops needs"
                    raise Malformed(program.steps[later], message)


def control_graph(program: Program, rivals: Rivals, tick: Callable[[], None]) -> list[Node]:
    """Each node comes before those that it leads to."""
    control, descendants = Control(program.steps, program.order), program.order.descendants

    def stubborn(seed: int, due: int, possible: int) -> list[int]:
        chosen, seen = [seed], 1 << seed
        for number in chosen:
            for rival in members(rivals.of(number, possible) & ~descendants[number] & ~seen):
                if (first := control.first(rival, due)) not in chosen:
                    chosen.append(first)
                seen |= 1 << rival
        return chosen

    def next_steps(due: int) -> list[int]:
        possible = control.possible(due)
        fewest: list[int] = []
        # An open branch goes first: if other decisions came before its end, their branches would multiply.
        for number in chain(members(due & ~control.start.due), members(due & control.start.due)):
            chosen = stubborn(control.first(number, due), due, possible)
            if len(chosen) == 1:
                return chosen
            fewest = min(fewest or chosen, chosen, key=len)
        return fewest

    def new_node(progress: Progress) -> Node:
        todo.append(progress)
        return Node(at_goal=not progress.due and not progress.gave_up)

    todo: list[Progress] = []
    root = new_node(control.start)
    nodes = {control.start: root}
    entering: dict[Node, int] = defaultdict(int)
    while todo:
        tick()
        node = nodes[before := todo.pop()]
        for number in next_steps(before.due):
            branches = [rule.branch for rule in program.steps[number].rules]
            node.moves[number] = []
            for taken in [[branch] for branch in branches] if number in program.rules else [branches]:
                progress = control.after(before, number, taken)
                if progress not in nodes:
                    nodes[progress] = new_node(progress)
                node.moves[number].append(nodes[progress])
                entering[nodes[progress]] += 1
    ordered = [root]
    for node in ordered:
        for target in node.targets:
            entering[target] -= 1
            if not entering[target]:
                ordered.append(target)
    return ordered


def in_rounds(order: Sequence[Node], waiting: set[Node]) -> Iterator[Node]:
    """Takes nodes out of `waiting` until it is empty, going through `order` round after round. More may be put in.

    Following each change at once instead would go round a loop once for every change.
    """
    while waiting:
        for node in order:
            if node in waiting:
                waiting.remove(node)
                yield node


def predecessors(nodes: Sequence[Node]) -> dict[Node, list[Node]]:
    earlier: dict[Node, list[Node]] = defaultdict(list)
    for node in nodes:
        for target in node.targets:
            earlier[target].append(node)
    return earlier


def leading_to(nodes: list[Node], ends: set[Node]) -> tuple[list[Node], dict[Node, Node]]:
    """A copy of the part of the graph from which one of the ends can be reached, and each node's copy."""
    earlier, todo = predecessors(nodes), [nodes[0], *ends]
    copies = {node: Node(node.at_goal, step=node.step) for node in todo}
    for node in todo:
        for before in earlier[node]:
            if before not in copies:
                copies[before] = Node(step=before.step)
                todo.append(before)
    beyond = Node()
    for node, copy in copies.items():
        copy.moves = {n: [copies.get(target, beyond) for target in targets] for n, targets in node.moves.items()}
    return [*(copies[node] for node in nodes if node in copies), beyond], copies


def live_sets(nodes: Sequence[Node], live_at: Callable[[Node, dict[Node, int]], int]) -> dict[Node, int]:
    """The least fixed point of `live_at`, which works out a node's bits from those of the nodes that it leads to."""
    live, earlier, waiting = dict.fromkeys(nodes, 0), predecessors(nodes), set(nodes)
    for node in in_rounds(nodes[::-1], waiting):
        if (bits := live[node] | live_at(node, live)) != live[node]:
            live[node] = bits
            waiting.update(earlier[node])
    return live


def parts_of(nodes: Sequence[Node]) -> list[list[Node]]:
    """The strongly connected components, each in order and after all those that it leads to."""
    place = {node: number for number, node in enumerate(nodes)}
    found = components([[place[target] for target in node.targets] for node in nodes])
    return [[nodes[number] for number in sorted(part)] for part in found]


def loops_in(nodes: Sequence[Node]) -> list[list[Node]]:
    """Loops that share a step count as one."""
    return [part for part in reversed(parts_of(nodes)) if len(part) > 1]
