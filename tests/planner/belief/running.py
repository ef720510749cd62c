from planner import parse_task, verify
from planner.belief.engine import BeliefEngine
from planner.engine import Options, Status


def finished(task, **options):
    """The engine after its search, and its plan, if it found one. The plan is verified."""
    task = parse_task(task) if isinstance(task, str) else task
    engine = BeliefEngine(task, Options(**options))
    while (status := engine.step()) is Status.SEARCHING:
        pass
    if status is Status.EXHAUSTED:
        return engine, None
    plan = engine.plan()
    verdict = verify(plan, task)
    assert verdict.valid, verdict.message
    return engine, plan


def planned(task, **options):
    return finished(task, **options)[1]


def explanation(task):
    engine, plan = finished(task)
    assert plan is None
    return [reason.text for reason in engine.explain()]
