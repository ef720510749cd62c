"""The verifier accepts every plan that the search or the workbench completes, on seeded random tasks."""

import random
from collections import Counter
from contextlib import suppress

import pytest

from planner.engine import Options
from planner.execution.verifier import Verifier
from planner.planspace.editing.workbench import Refused, Workbench
from tests.helpers import parse_task
from tests.planner.planspace.driving import found_by, searched
from tests.random_tasks import random_task

MODES = {
    "classic": {"classic": True},
    "default": {},
    "failure": {"allow_failure": True},
    "lifted": {"lifted": True},
    "alternatives": {"plans": 4},
}


def features(plan):
    return Counter(
        plans=1,
        decisions=plan.count("decision") > 0,
        fail_safe=any(step.take_all for step in plan.steps),
        failure=plan.status == "partial",
    )


@pytest.fixture(scope="module")
def tasks():
    shapes = [{}, {"branching": True, "lifted": True}, {"kind": "contingent", "lifted": True}]
    return [parse_task(random_task(seed, **shape)) for shape in shapes for seed in range(45)]


@pytest.mark.parametrize("mode", MODES)
def test_no_plan_is_rejected(tasks, mode):
    seen = Counter()
    for task in tasks:
        for plan in searched(task, most=150, **MODES[mode]).plans:
            seen += features(plan)
    assert seen["plans"] >= 30
    assert seen["decisions"] >= 5
    assert (seen["fail_safe"] > 0) <= (mode != "classic")
    assert (seen["failure"] > 0) == (mode == "failure")


def wander(task, rng, moves=30):
    """Edits at random, and yields every plan that is complete by hand or that the search can finish."""
    bench = Workbench(task, Options(classic=rng.random() < 0.3, lifted=rng.random() < 0.2, allow_failure=True))
    for _ in range(moves):
        plan, flaws, luck = bench.plan(), bench.flaws(), rng.random()
        ids = [step.id for step in plan.steps]
        if not flaws:
            yield plan
        with suppress(Refused):
            if flaws and luck < 0.85:
                flaw = rng.choice(flaws)
                choices = bench.choices(flaw)
                weights = [0 if choice.dead_end else 1 if choice.adds_step else 3 for choice in choices]
                if any(weights):
                    bench.apply(flaw, rng.choices(range(len(choices)), weights)[0])
                else:
                    bench.delete_step(flaw.step)
            elif luck < 0.3 or luck > 0.95:
                bench.delete_step(rng.choice(ids))
            elif luck < 0.6 or luck > 0.9:
                bench.delete_link(rng.randrange(len(plan.links) or 1))
            else:
                bench.add_ordering(rng.choice(ids), rng.choice(ids))
    yield from found_by(bench.finish(), most=120)


def test_no_edited_plan_is_rejected(tasks):
    seen = Counter()
    for seed, task in enumerate(tasks):
        verifier = Verifier(task)
        for plan in wander(task, random.Random(seed)):
            verdict = verifier.verify(plan)
            assert verdict.valid, (seed, verdict.message)
            seen += features(plan)
    assert seen["decisions"] >= 5
