"""The plan as it stood at a moment of a recorded search, rebuilt from the rows."""

from planner.belief.publishing import to_plan
from planner.belief.recording.history import Row, Stand
from planner.belief.worlds.world import Belief, Choice, Node, World
from planner.plan.machine import State, machine_of
from planner.plan.plan import Plan
from planner.task.masks import literals_in


def draft(root: Row, moment: int, world: World) -> Plan:
    """A branch that was open, or a dead end, ends in a goal with open conditions."""
    start = Node(world.start, (), 0)
    made: dict[Belief, Node] = {}
    ways_on: list[tuple[Node, int, Belief]] = []
    # Each row hangs from a node, by its test.
    todo = [(start, root)]
    while todo:
        last, row = todo.pop()
        stand, test = row.at(moment), row.test
        if stand.whole is not None and stand.whole.operation is world.start:
            return to_plan(stand.whole, world)
        own = stand.whole is None and stand.fate != "dead end"
        for belief, operation in zip(stand.beliefs, stand.operations if own else (), strict=False):
            if operation is not world.start:
                node = made[belief] = Node(operation, (), 0)
                last.choices += (Choice(test, node),)
                last, test = node, 0
        if own and stand.children:
            todo += ((last, child) for child in reversed(stand.children))
        elif own and isinstance(stand.target, Belief):
            ways_on.append((last, test, stand.target))
        else:
            last.choices += (Choice(test, _end(stand) or Node(world.wait, (), 0)),)
    for last, test, belief in ways_on:
        last.choices += (Choice(test, made.get(belief) or Node(world.wait, (), 0)),)
    return to_plan(start, world)


def _end(stand: Stand) -> Node | None:
    return stand.whole or (stand.target if isinstance(stand.target, Node) else None)


def steps_of(row: Row, moment: int, plan: Plan, world: World) -> list[str]:
    """The ids, in that moment's draft, of the row's own steps and then of the one that it goes on to."""
    states = machine_of(plan)
    state, ids = states[states[0].exits[0]], list[str]()
    for each in row.lineage():
        seen = {world.task.text(literal) for literal in literals_in(each.test)}
        stand, ids = each.at(moment), []
        for operation in stand.operations if stand.fate != "dead end" else ():
            if operation is not world.start and operation is not world.wait:
                state = _past_decisions(states, state, seen)
                if state.step.action != operation.action.call:
                    return ids
                ids.append(state.step.id)
                state = states[state.exits[0]]
        if not stand.children or stand.fate == "dead end":
            state = _past_decisions(states, state, seen)
    return [*ids, state.step.id]


def _past_decisions(states: list[State], state: State, seen: set[str]) -> State:
    for _ in states:
        if state.step.kind not in ("decision", "again"):
            break
        matching = (place for place, rule in enumerate(state.step.rules) if seen.issuperset(rule.tests))
        state = states[state.exits[next(matching, 0)]]
    return state
