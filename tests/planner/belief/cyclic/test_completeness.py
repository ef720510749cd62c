import pytest

from planner import parse_task, verify
from tests.planner.belief.cyclic.brute_force import has_looping_plan, is_plan
from tests.planner.belief.cyclic.running import finished
from tests.random_tasks import random_task


@pytest.mark.parametrize("kind", ["visible", "contingent", "cassandra"])
def test_the_search_agrees_with_brute_force(kind):
    looping = refused = 0
    for seed in range(50):
        task = parse_task(random_task(seed, kind=kind, retrying=True, branching=seed % 2 == 0, depth=1 + seed % 3 // 2))
        engine = finished(task, record=seed % 5 == 0)
        if engine.root:
            assert is_plan(task, engine.root), seed
            assert verify(engine.plan(), task).valid, seed
            looping += engine.plan().loops
        else:
            assert engine.explain(), seed
            assert not (engine.proved and has_looping_plan(task)), seed
            refused += 1
    assert looping >= 3
    assert refused >= 3
