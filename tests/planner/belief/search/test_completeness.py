"""The engine against brute force: a plan exactly when one exists."""

import pytest

from planner import parse_task
from tests.planner.belief.brute_force import glimpses, has_plan, has_policy, most_saved, saved_states
from tests.planner.belief.running import finished, planned
from tests.random_tasks import random_task

SHAPES = [{}, *({"kind": kind, "branching": True} for kind in ("contingent", "visible", "cassandra"))]


@pytest.fixture(params=["small", "as-if-large"])
def size(request, monkeypatch):
    """With the thresholds lowered, small tasks take the paths that large ones do."""
    if request.param == "as-if-large":
        monkeypatch.setattr("planner.belief.search.routes._OPTIMISTIC_PATIENCE", 1)
        monkeypatch.setattr("planner.belief.search.routes._REJOINING_PATIENCE", 1)
        monkeypatch.setattr("planner.belief.search.salvage._MOST_BELIEFS", 0)
        monkeypatch.setattr("planner.belief.attempt._MOST_LISTED_OUTCOMES", 1)
        monkeypatch.setattr("planner.belief.worlds.world.World.most_branches", 2)
        monkeypatch.setattr("planner.belief.worlds.transitions._LARGEST_WHOLE_RELATION", 1)
        monkeypatch.setattr("planner.belief.worlds.state_sets._LARGE", 0)
    return request.param


@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_a_plan_exactly_when_one_exists(shape, size):
    found = 0
    for seed in range(100):
        task = parse_task(random_task(seed, **shape))
        engine, plan = finished(task)
        exists = has_policy(task) and (plan is not None or not glimpses(task) or has_plan(task))
        assert (plan is not None) == exists, seed
        assert bool(engine.explain()) != exists, seed
        found += exists
    assert 20 < found < 80


@pytest.mark.parametrize("shape", SHAPES[:3], ids=str)
def test_gives_up_only_when_it_must(shape, size):
    partial = 0
    for seed in range(100, 160):
        task = parse_task(random_task(seed, **shape))
        if glimpses(task):
            continue
        plan = planned(task, allow_failure=True)
        expected = "solved" if has_policy(task) else "partial" if has_policy(task, any) else None
        assert (plan and plan.status) == expected, seed
        if expected == "partial" and size == "small" and not any(action.sources for action in task.actions):
            assert len(saved_states(task, plan)) == most_saved(task), seed
        partial += expected == "partial"
    assert partial > 2
