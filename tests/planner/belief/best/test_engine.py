from contextlib import suppress
from math import inf

import pytest

from planner import parse_task, solve
from tests.planner.belief.best.running import improved
from tests.planner.belief.best.value_iteration import TooLarge, best_value, least_sure_cost, value_of
from tests.random_tasks import random_task

KINDS = ["classical", "visible", "contingent", "cassandra"]


def small_tasks(kind, seeds, oracle):
    for seed in seeds:
        shape = {"retrying": seed % 2 == 0, "branching": seed % 3 == 0, "chances": seed % 4 < 2, "costs": seed % 5 > 0}
        task = parse_task(random_task(seed, kind=kind, **shape))
        with suppress(TooLarge):
            yield seed, task, oracle(task)


def check_with_loops_and_failure(kind, seeds):
    proofs = 0
    for seed, task, (chance, cost) in small_tasks(kind, seeds, best_value):
        engine, plans = improved(task, most_steps=300, loops=True, allow_failure=True)
        found = value_of(plans[-1], task) if plans else (0, 0)
        assert found[0] <= chance + 1e-6, seed
        if engine.proved:
            assert found == pytest.approx((chance, cost), abs=1e-4, rel=1e-4), seed
            proofs += 1
    return proofs


def check_sure_plans(kind, seeds):
    proofs = 0
    for seed, task, cost in small_tasks(kind, seeds, least_sure_cost):
        engine, plans = improved(task, most_steps=300)
        assert not any(plan.loops for plan in plans), seed
        if engine.proved:
            assert (value_of(plans[-1], task)[1] if plans else inf) == pytest.approx(cost, rel=1e-4), seed
            proofs += 1
    return proofs


@pytest.mark.parametrize("kind", KINDS)
def test_a_proved_plan_has_the_value_that_value_iteration_finds(kind):
    assert check_with_loops_and_failure(kind, range(40)) >= 12


@pytest.mark.parametrize("kind", KINDS)
def test_without_loops_and_failure_the_proved_plan_is_the_cheapest_sure_one(kind):
    assert check_sure_plans(kind, range(20)) >= 8


@pytest.mark.parametrize("kind", KINDS)
def test_the_figures_of_an_improved_plan_are_those_of_its_runs(kind):
    compared = 0
    for seed, task, best in small_tasks(kind, range(100, 130), best_value):
        result = solve(task, best=True, loops=True, allow_failure=True, time_limit=5)
        if result.plan:
            figures = result.plan.figures["chance"], result.plan.figures["mean_cost"]
            assert figures == pytest.approx(value_of(result.plan, task), abs=1e-5), seed
            assert not result.proved_best or figures == pytest.approx(best, abs=1e-4, rel=1e-4), seed
            compared += 1
    assert compared >= 4
