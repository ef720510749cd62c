import random
from copy import deepcopy

import pytest

from planner import parse_task, solve, verify
from planner.editing.editor import EMPTY, Editor
from planner.errors import Refused
from planner.plan.storage import from_json, to_json
from tests.planner.editing.random_edits import is_valid, random_edit
from tests.random_tasks import random_task

KINDS = ["cassandra", "contingent", "visible", "classical"]


def edit_at_random(seed):
    """The verdict after each edit."""
    rng, verdicts = random.Random(seed), []
    task = parse_task(random_task(seed, kind=KINDS[seed % 4], branching=seed % 5 > 0, retrying=seed % 3 == 0))
    first, editor = solve(task, engine="belief" if seed % 7 else "auto", loops=True), Editor(task)
    plan = first.plan or EMPTY
    for _ in range(5 * bool(task.actions)):
        before = deepcopy(plan)
        try:
            checked = editor.edited(plan, random_edit(plan, task, rng))
        except Refused:
            continue
        assert plan == before, "undo goes back to this very plan"
        plan = checked.plan
        assert from_json(to_json(plan)) == plan
        assert checked.verdict.valid == is_valid(plan, task) == verify(plan, task).valid, checked.verdict.message
        assert checked.verdict.valid != bool(checked.broken or checked.unfinished)
        verdicts.append(checked.verdict.valid)
    finished = solve(task, engine="belief", loops=True, start_from=plan)
    assert finished.status == first.status, finished.message
    assert is_valid(finished.plan, task) if finished.plan else finished.reasons
    return verdicts


@pytest.mark.parametrize("first", [0, 40])
def test_the_verdict_on_an_edit_is_the_definition_s_and_finishing_works(first):
    verdicts = [verdict for seed in range(first, first + 40) for verdict in edit_at_random(seed)]
    assert verdicts.count(True) > 10
    assert verdicts.count(False) > 10
