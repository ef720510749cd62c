import pytest

from planner import parse_task, verify
from planner.execution.simulator import Simulator
from tests.planner.execution.drafts import random_plan, valid_by_definition
from tests.random_tasks import random_task


def judge(seed):
    task = parse_task(random_task(seed, kind="cassandra" if seed % 7 else "visible"))
    plan, task = random_plan(task, seed)
    if len(plan.steps) > 12:
        return None
    verdict = verify(plan, task)
    assert verdict.valid == valid_by_definition(plan, task), (seed, verdict.message)
    simulator = Simulator(plan, task, seed)
    if verdict.valid:
        while not simulator.forward().ending:
            pass
        assert simulator.frame.ending == "goal" or (simulator.frame.ending == "gave-up" and verdict.gives_up), seed
    else:
        frames = simulator.replay(verdict.counterexample.trace)
        assert [frame.ending for frame in frames] == [""] * (len(frames) - 1) + ["fault"], seed
    return verdict.valid


@pytest.mark.parametrize("first", [0, 300])
def test_verifier_and_simulator_agree_with_the_definition_on_random_plans(first):
    verdicts = [judge(seed) for seed in range(first, first + 300)]
    assert verdicts.count(True) > 40
    assert verdicts.count(False) > 40
