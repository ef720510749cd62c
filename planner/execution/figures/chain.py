"""A valid plan's runs as a Markov chain, for an agent that follows the first matching rule.

The plan is valid, so the agent knows what its rules test, and the world alone says where a run goes. A situation is a
node of the plan with the atoms that a later rule or cost depends on; some of them may not have been drawn yet.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from planner.execution.control import Node
from planner.execution.explicit import Budget, ExplicitPlan, bits_of
from planner.execution.figures.unknowns import Beginning, Draw, Unknowns
from planner.execution.program import Program
from planner.task.conditions import atoms_in

if TYPE_CHECKING:
    from planner.execution.states import States


class Situation(NamedTuple):
    node: Node
    true: int
    pending: int
    """The atoms that still have their initial values, which have not been drawn."""
    narrowed: frozenset[Unknowns]
    """What earlier draws have left of the unknowns that they touched."""


class Chain:
    """Situation 0 is before the start step, and 1 is after every end. Raises OverBudget."""

    END = 1

    def __init__(self, program: Program, nodes: list[Node], states: "Callable[[], States]", budget: Budget) -> None:
        self._program = program
        self._budget = budget
        self._plan = ExplicitPlan(program, nodes, proving=False, budget=budget)
        self._reads = {node: self._plan.reads(node) for node in nodes}
        self._numbers: dict[Situation, int] = {}
        self._situations: list[Situation] = []
        self.rows: list[dict[int, float]] = [{}, {}]
        """For each situation, the chance of each that can follow."""
        self.costs = [0.0, 0.0]
        """The mean cost of each situation's own step."""
        self.dearest: dict[int, dict[int, float]] = {}
        """Where a step's cost varies: the most that it costs on the way to each situation."""
        self.performed: dict[str, list[int]] = {}
        """By step id, the situations in which the step is performed."""
        self.fired: dict[int, int] = {}
        """For each situation at a decision, the rule that fires."""
        self._begin(nodes[0], states)
        for number, situation in enumerate(self._situations, len(self.rows)):
            self.rows.append({})
            self.costs.append(0.0)
            self._expand(number, situation)
            budget.spend(len(self.rows[number]))

    def _begin(self, root: Node, states: "Callable[[], States]") -> None:
        task = self._program.task
        self._beginning = beginning = Beginning(task, self._budget)
        first = Situation(root, beginning.true, beginning.pending, frozenset())
        if task.constrained:
            from planner.execution.figures.models import Constraints

            whole = Constraints(states(), self._budget).whole
            first = Situation(root, beginning.true, beginning.pending | whole.atoms, frozenset([whole]))
            used = (atom for effect in task.start.effects for atom in (effect.atom, *atoms_in(effect.condition)))
            if not set(task.constrained).isdisjoint(used):
                # The start step's sources are not independent of the constraints, so it is performed like an action.
                start = self._plan.performance(task.start, self._plan.live[root])
                asked = (start.reads | start.touches) & whole.atoms
                for draw in whole.draws(asked, whole.atoms) if asked else [Draw(1.0, 0, whole)]:
                    self._budget.spend(len(start.results))
                    for result in start.results:
                        true, _ = result.after(bits_of(task.facts) | draw.true)
                        after = Situation(root, true, draw.rest.atoms, frozenset([draw.rest]))
                        self._lead(0, draw.chance * result.chance, *after)
                return
        self._lead(0, 1.0, *first)

    def _lead(
        self, origin: int, chance: float, node: Node, true: int, pending: int, narrowed: frozenset[Unknowns]
    ) -> int:
        live = self._plan.live[node]
        pending &= live
        for unknowns in narrowed:
            if not unknowns.atoms & pending:
                narrowed -= {unknowns}
        situation = Situation(node, true & live, pending, narrowed)
        if (number := self._numbers.get(situation)) is None:
            number = self._numbers[situation] = len(self._situations) + 2
            self._situations.append(situation)
        row = self.rows[origin]
        row[number] = row.get(number, 0.0) + chance
        return number

    def _expand(self, number: int, situation: Situation) -> None:
        node, true, pending, narrowed = situation
        if asked := pending & self._reads[node]:
            self._draw(number, situation, asked)
            return
        self.performed.setdefault(node.step, []).append(number)
        if not node.moves:
            self.rows[number][self.END] = 1.0
            return
        ((step, targets),) = node.moves.items()
        if action := self._program.actions.get(step):
            performance = self._plan.performance(action, self._plan.live[targets[0]])
            pending &= ~performance.overwrites
            dearest: dict[int, float] = {}
            for result in performance.results:
                after, cost = result.after(true)
                target = self._lead(number, result.chance, targets[0], after, pending, narrowed)
                self.costs[number] += result.chance * cost
                dearest[target] = max(cost, dearest.get(target, cost))
            if action.extra_costs:
                self.dearest[number] = dearest
            else:
                self.costs[number] = action.cost
            return
        rule = 0
        if step in self._plan.rules:
            rule = self.fired[number] = next(n for n, r in enumerate(self._plan.rules[step]) if r.passes(true, {}))
        self._lead(number, 1.0, targets[rule], true, pending, narrowed)

    def _draw(self, number: int, situation: Situation, asked: int) -> None:
        node, true, pending, narrowed = situation
        atom = asked.bit_length() - 1
        unknowns = next((some for some in narrowed if some.atoms >> atom & 1), None)
        unknowns = unknowns or self._beginning.unknowns_of(atom)
        others = narrowed - {unknowns}
        for chance, drawn, rest in unknowns.draws(asked & unknowns.atoms, pending):
            settled = pending & unknowns.atoms & ~rest.atoms
            self._lead(number, chance, node, true | drawn & settled, pending & ~settled, others | {rest})
