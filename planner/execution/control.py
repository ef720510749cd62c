"""Every way through a plan, as a graph without cycles whose paths are the orders and branches to be checked.

Orders that cannot fail unless a kept one does are left out, by the stubborn-set method: a step may go first unless
some step that could precede it is its rival. Where no unordered steps interfere, one order is left.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain

from planner.execution.program import Program
from planner.execution.rivals import Rivals
from planner.plan.order import members
from planner.plan.progress import Control, Progress


@dataclass(eq=False, slots=True)
class Node:
    progress: Progress
    moves: dict[int, list["Node"]] = field(default_factory=dict)
    """For each step that may come next, where it leads: one node for each rule of a decision that tests."""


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

    root = Node(control.start)
    nodes, todo = {root.progress: root}, [root]
    entering: dict[Node, int] = defaultdict(int)
    while todo:
        tick()
        node = todo.pop()
        for number in next_steps(node.progress.due):
            branches = [rule.branch for rule in program.steps[number].rules]
            node.moves[number] = []
            for taken in [[branch] for branch in branches] if number in program.rules else [branches]:
                progress = control.after(node.progress, number, taken)
                if progress not in nodes:
                    nodes[progress] = Node(progress)
                    todo.append(nodes[progress])
                node.moves[number].append(nodes[progress])
                entering[nodes[progress]] += 1
    ordered = [root]
    for node in ordered:
        for target in (target for targets in node.moves.values() for target in targets):
            entering[target] -= 1
            if not entering[target]:
                ordered.append(target)
    return ordered
