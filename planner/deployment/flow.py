"""The states of a finished plan at which an agent has something to do: act, test or end."""

from planner.plan.machine import State, machine_of
from planner.plan.plan import Plan


def flow_of(plan: Plan) -> list[State]:
    """The plan's machine without the states that only pass control on. The agent starts at the first.

    An exit that does not lead further down the list is a way back. Raises ValueError if the plan is not finished.
    """
    if plan.status == "incomplete":
        raise ValueError("the plan is not finished, so it cannot be executed")
    states = machine_of(plan)

    def onward(number: int) -> int:
        for _ in states:
            state = states[number]
            if state.tests or state.step.kind in ("action", "goal", "failure"):
                return number
            (number,) = state.exits
        raise ValueError(f"the plan goes round through step {states[number].step.id} without doing anything")

    kept = [number for number in range(len(states)) if onward(number) == number]
    place = {number: count for count, number in enumerate(kept)}
    return [State(states[n].step, tuple(place[onward(target)] for target in states[n].exits)) for n in kept]
