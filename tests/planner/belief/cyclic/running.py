from planner import parse_task, verify
from planner.belief.cyclic.engine import CyclicEngine
from planner.engine import Options, Status


def finished(task, record=False):
    engine = CyclicEngine(parse_task(task) if isinstance(task, str) else task, Options(loops=True), record)
    while engine.step() is Status.SEARCHING:
        pass
    return engine


def planned(text):
    """The engine and its plan, which is verified."""
    engine = finished(task := parse_task(text))
    verdict = verify(plan := engine.plan(), task)
    assert verdict.valid, verdict.message
    return engine, plan


def explanation(text):
    engine = finished(text)
    assert engine.root is None
    return [reason.text for reason in engine.explain()]
