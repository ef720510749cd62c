"""`Search` raises if the verifier rejects a plan, so every run here also tests an engine's soundness."""

import pytest

from planner import parse_task
from planner.engine import Options
from planner.solving.search import Search
from tests.random_tasks import random_task

KINDS = ["classical", "contingent", "contingent", "visible"]


def status(task, steps, **options):
    """None if the search has not ended after so many steps."""
    search = Search(task, Options(**options))
    return next((result.status for _ in range(steps) if (result := search.step())), None)


@pytest.mark.parametrize("first", [0, 40, 230])
def test_the_engines_never_contradict_each_other(first):
    solved = 0
    for seed in range(first, first + 30):
        task = parse_task(random_task(seed, kind=KINDS[seed % len(KINDS)], lifted=True))
        truth = status(task, 300, engine="belief")
        others = {status(task, 600, allow_failure=True), status(task, 100, classic=True), status(task, 100, plans=2)}
        assert truth != "no-plan" or "solved" not in others, seed
        assert truth != "solved" or "partial" not in others, seed
        solved += truth == "solved"
    assert solved > 3
