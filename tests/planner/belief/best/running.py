from planner import parse_task, verify
from planner.belief.best.engine import BestEngine
from planner.engine import Options, Status


def improved(task, first=None, most_steps=100_000, **options):
    """The engine after its search, and the plans that it found. Each is verified."""
    task = parse_task(task) if isinstance(task, str) else task
    engine, plans = BestEngine(task, Options(**{"best": True} | options), first), []
    for _ in range(most_steps):
        if (status := engine.step()) is Status.EXHAUSTED:
            break
        if status is Status.FOUND:
            plans.append(engine.plan())
            verdict = verify(plans[-1], task)
            assert verdict.valid, verdict.message
    return engine, plans
