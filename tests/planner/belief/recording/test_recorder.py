import pytest

from planner import parse_task
from planner.belief.cyclic.engine import CyclicEngine
from planner.belief.engine import BeliefEngine
from planner.belief.recording.drafts import draft
from planner.belief.recording.recorder import Recorder
from planner.engine import Options, Status
from planner.solving.search import Search
from tests.helpers import example
from tests.planner.belief import families
from tests.random_tasks import random_task


def outcome(engine):
    while (status := engine.step()) is Status.SEARCHING:
        pass
    return (engine.plan() if status is Status.FOUND else None), engine.figures()


@pytest.mark.parametrize("kind", ["contingent", "visible", "cassandra"])
@pytest.mark.parametrize("engine", [BeliefEngine, CyclicEngine])
def test_recording_changes_nothing_and_ends_with_the_plan(engine, kind):
    plans = 0
    for seed in range(12):
        task = parse_task(random_task(seed, kind=kind, branching=True, retrying=seed % 2 == 1))
        recorded = engine(task, Options(), record=True)
        plan, figures = outcome(recorded)
        assert (plan, figures) == outcome(engine(task, Options()))
        recorder = recorded.recorder
        if plan is not None:
            plans += 1
            assert draft(recorder.rows[0], len(recorder.moments), recorder.world) == plan
        else:
            assert any(row.now.fate == "dead end" for row in recorder.rows)
    assert plans


def test_a_full_record_grows_no_more_and_the_search_goes_on(monkeypatch):
    monkeypatch.setattr("planner.belief.engine.Recorder", lambda: Recorder(most_bytes=20_000))
    engine = BeliefEngine(parse_task(families.bridges(60)), Options(), record=True)
    assert outcome(engine)[0].count("action") == 180
    recorder = engine.recorder
    assert recorder.full
    assert len(recorder.moments) == 2
    assert draft(recorder.rows[0], len(recorder.moments), recorder.world).status == "incomplete"


def test_the_command_line_records_nothing():
    for engine in ("belief", "plan-space"):
        search = Search(example("bomb"), Options(engine=engine))
        search.run()
        assert (search.engine.recorder if engine == "belief" else search.engine.tree) is None
