"""A finished plan as the JSON state machine that `docs/running.md` describes."""

import json
from collections.abc import Sequence
from itertools import count

from planner.deployment.flow import flow_of
from planner.plan.machine import State
from planner.plan.plan import Plan


def to_fsm(plan: Plan) -> str:
    """One state a line. Raises ValueError if the plan is not finished."""
    states = flow_of(plan)
    names = _names(states)
    lines = ",\n".join(
        f"  {_json(name)}: {_json(_fields(state, names))}" for name, state in zip(names, states, strict=True)
    )
    return f'{{"format": "cassandra-machine", "version": 1, "start": {_json(names[0])},\n "states": {{\n{lines}}}}}\n'


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _names(states: Sequence[State]) -> list[str]:
    """A state has the id of its step. Further states of step 5 are 5.2, 5.3 and so on."""
    ids = {state.step.id for state in states}
    suffixes = {name: count(2) for name in ids}
    names: dict[str, None] = {}
    for state in states:
        name = own = state.step.id
        while name in names or (name != own and name in ids):
            name = f"{own}.{next(suffixes[own])}"
        names[name] = None
    return list(names)


def _fields(state: State, names: Sequence[str]) -> dict[str, object]:
    step = state.step
    if step.kind == "action":
        return {"do": step.action, "next": names[state.exits[0]]}
    if state.tests:
        rules = zip(step.rules, state.exits, strict=True)
        return {"rules": [{"if": rule.tests, "next": names[target]} for rule, target in rules]}
    return {"end": step.kind}
