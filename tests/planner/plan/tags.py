"""Checks the must and must-not tags against the simulator, in every whole contingency."""

from itertools import islice, product

from planner.execution.simulator import Simulator
from planner.plan.contingency import Contingency, sources


def wrong_tags(plan, task, most=16):
    """(outcomes, step, tag) for each disagreement, with all the outcomes given and with each one alone."""
    simulator, found = Simulator(plan, task, seed=0), []
    real = {name: sources(plan).get(name) for step in plan.steps for name in step.sources}
    real = {name: outcomes for name, outcomes in real.items() if outcomes}
    for picks in islice(product(*real.values()), most):
        outcomes = dict(zip(real, picks, strict=True))
        simulator.restart()
        performed = {frame.step for frame in simulator.finish(outcomes)}
        for chosen in (outcomes, *({name: outcome} for name, outcome in outcomes.items())):
            needs = Contingency(plan, chosen).needs
            for step in plan.steps:
                if step.kind != "goal" and needs[step.id] == ("must-not" if step.id in performed else "must"):
                    found.append((chosen, step.id, needs[step.id]))
    return found
