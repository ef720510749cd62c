"""Counts the contingencies of a valid plan without listing them.

Where several rules match, the count follows the first; where several orders are kept, the first.
"""

from collections.abc import Callable
from itertools import product
from math import prod
from typing import TypeAlias

from oxidd.bdd import BDDFunction

from planner.execution.control import Node
from planner.execution.program import Program
from planner.execution.states import States
from planner.execution.sweep import Sweep
from planner.execution.transitions import Transition

_Tally: TypeAlias = dict[int, BDDFunction]
"""For each number, the states from which the rest of the plan has that many contingencies."""


def count_contingencies(states: States, program: Program, sweep: Sweep, tick: Callable[[], None]) -> int:
    def within(tally: _Tally, node: Node) -> _Tally:
        if len(tally) > 1:
            reached = sweep.reached(node)
            tally = {count: part for count, some in tally.items() if (part := some & reached).satisfiable()}
        return tally if len(tally) > 1 else dict.fromkeys(tally, states.true)

    tallies: dict[Node, _Tally] = {}
    forks = any(action.sources for action in program.actions.values())
    for node in reversed(sweep.nodes) if forks else ():
        if node not in sweep.visits:
            continue
        tick()
        tally: _Tally = {1: states.true}
        for number, targets in list(node.moves.items())[:1]:
            if number in program.actions:
                tally = _before(states, sweep.transition(program.actions[number], targets[0]), tallies[targets[0]])
            elif number in program.rules:
                tally, rest = {}, states.true
                for rule, target in zip(map(states.holds, program.rules[number]), targets, strict=True):
                    for count, some in tallies.get(target, {}).items():
                        tally[count] = tally.get(count, states.false) | some & rule & rest
                    rest &= ~rule
            else:
                tally = tallies[targets[0]]
        tallies[node] = within(tally, node)
    root, origin = sweep.nodes[0], sweep.origin
    first = _before(states, sweep.transition(program.task.start, root), tallies.get(root, {1: states.true}))
    return sum(count * states.count(some & origin.states, origin.bits) for count, some in first.items())


def _before(states: States, transition: Transition, tally: _Tally) -> _Tally:
    """Sums over the outcomes, one group of sources at a time, so that independent sources are never multiplied out."""
    sources, updates = transition.action.sources, transition.updates
    summed: set[int] = set()
    if len(tally) > 1:
        uncertain = {bit for group in transition.groups if group.sources for bit in group.bits}
        renaming = BDDFunction.make_substitution(
            (states.variable(bit), states.bit(bit, after=True) if bit in uncertain else update.function)
            for bit, update in updates.items()
        )
        tally = {count: some.substitute(renaming) for count, some in tally.items()}
        for group in (group for group in transition.groups if group.sources):
            summed |= group.sources
            total: _Tally = {0: states.true}
            for outcomes in product(*([(n, o) for o in range(len(sources[n].outcomes))] for n in group.sources)):
                chosen = states.every(states.outcome(sources, *outcome) for outcome in outcomes)
                results = BDDFunction.make_substitution(
                    (
                        states.variable(bit, after=True),
                        (updates[bit].function & chosen).exists(states.outcome_variables),
                    )
                    for bit in group.bits
                )
                total = _sum(total, {count: some.substitute(results) for count, some in tally.items()})
            tally = total
    factor = prod(len(source.outcomes) for number, source in enumerate(sources) if number not in summed)
    return {count * factor: some for count, some in tally.items()}


def _sum(first: _Tally, second: _Tally) -> _Tally:
    total: _Tally = {}
    for (one, here), (other, there) in product(first.items(), second.items()):
        if (both := here & there).satisfiable():
            total[one + other] = total[one + other] | both if one + other in total else both
    return total
