"""Labels and links are held to what happens in runs of plans with loops."""

import pytest

from planner import parse_task, solve
from planner.execution.simulator import Simulator
from planner.task.literals import parse_literal
from tests.random_tasks import random_task


def admits(item, latest):
    """A source that has not arisen rules nothing out."""
    barred = any(latest.get(source) in names for source, names in item.no.items())
    return not barred and all(latest[source] in names for source, names in item.yes.items() if source in latest)


def check_run(plan, frames):
    steps, states = {step.id: step for step in plan.steps}, [{f.atom for f in each.facts if f.true} for each in frames]
    for now, frame in enumerate(frames):
        if now == 0 or frame.step is None:
            continue
        step, latest = steps[frame.step], frames[now - 1].contingency
        assert admits(step, latest), (step.id, latest)
        for text in step.preconditions if step.kind == "action" else ():
            if not text.startswith(("(or ", "(know-if ")):
                atom, value = parse_literal(text)
                broken = [then for then in range(now) if (atom in states[then]) != value]
                since = {each.step for each in frames[broken[-1] + 1 if broken else 0 : now]}
                links = [link for link in plan.links if (link.consumer, link.condition) == (step.id, text)]
                assert any(link.producer in since and admits(link, latest) for link in links), (step.id, text)


def check(kind, seeds):
    looping = 0
    for seed in seeds:
        task = parse_task(random_task(seed, kind=kind, retrying=True, branching=seed % 4 > 0))
        plan = solve(task, loops=True, engine="belief").plan
        for run in range(5) if plan and plan.loops else ():
            try:
                check_run(plan, Simulator(plan, task, seed=run).finish())
            except AssertionError as fault:
                raise AssertionError(f"seed {seed}, run {run}: {fault}") from None
            looping += run == 0
    return looping


@pytest.mark.parametrize("kind", ["visible", "contingent"])
def test_each_step_performed_fits_its_labels_and_has_a_link_in_force(kind):
    assert check(kind, range(80)) >= 10
