"""What the planning process says of a search. No window is needed."""

import pickle
import re

import pytest

from cassandra_gui.planning.messages import Ending, Progress
from cassandra_gui.planning.reporting import Run
from planner import parse_task
from planner.engine import Options
from planner.solving.search import Search
from tests.gui.user import ENDLESS
from tests.helpers import example
from tests.planner.belief import families
from tests.random_tasks import random_task


def begun(task, paused=False, **options):
    sent = []
    return Run(Search(task, Options(**options), record=True), sent.append, paused), sent


def ended(task, **options):
    run, sent = begun(task, **options)
    while run.result is None:
        run.step()
    return run, sent


def all_rows(browser):
    rows = list(browser.excerpt("", 0, False).top.rows)
    for row in rows:
        rows += browser.children(browser.filters[0], row.id).rows
    return rows


@pytest.mark.parametrize(
    "options",
    [{"engine": "belief"}, {"engine": "belief", "allow_failure": True}, {"loops": True, "best": True}],
    ids=str,
)
@pytest.mark.parametrize("kind", ["contingent", "visible", "cassandra"])
def test_every_row_and_moment_of_a_random_search_can_be_drawn(kind, options):
    looks = 0
    for seed in range(3):
        run, _ = ended(parse_task(random_task(seed, kind=kind, branching=True, retrying=seed % 2 == 1)), **options)
        for browser in filter(None, map(run.browser, range(len(run.search.stages)))):
            for view in [*(row.id for row in all_rows(browser)[:8]), *browser.replay(0)[:8]]:
                look = pickle.loads(pickle.dumps(browser.look(view)))
                assert look.plan.steps[0].kind == "start"
                assert 0 <= look.place < len(look.replay)
                looks += 1
            assert all(0 <= each.share <= 1.001 for group in browser.summary().values() for each in group)
            assert all(browser.excerpt(only, None, False).only == only for only in browser.filters)
    assert looks > 5


def test_rows_give_observations_worlds_and_fates():
    run, _ = ended(parse_task(families.bridges(2)), engine="belief")
    rows = [row.texts[:3] for row in all_rows(run.browser(0))]
    assert rows[0] == ("From the start", "4", "solved")
    assert {row[:2] for row in rows[1:3]} == {("(stands e0a)", "2"), ("(not (stands e0a))", "2")}
    assert [row[2] for row in rows[1:]] == ["solved", "rejoins look v1 v2 e1a", "solved", "solved"]


def test_each_step_of_a_belief_search_does_one_thing():
    run, _ = begun(parse_task(families.walls(5)), paused=True, engine="belief")
    moments = [len(run.search.engine.recorder.moments)]
    while run.result is None:
        run.step()
        moments.append(len(run.search.engine.recorder.moments))
    assert sorted(set(moments)) == list(range(1, moments[-1] + 1))


def test_a_branch_that_goes_round_again_says_so():
    task = parse_task("""(define (domain d) (:action toss :effect (oneof (heads) (not (heads)))))
        (define (problem p) (:domain d) (:init) (:goal (heads)))""")
    run, _ = ended(task, loops=True)
    assert "goes round again from toss" in [row.texts[2] for row in all_rows(run.browser(0))]


def test_simplifying_ends_the_solution_path_and_steps_keep_their_names():
    run, _ = ended(example("bomb"))
    browser, found = run.browser(0), run.result.plan
    rows = browser.excerpt("Solution path", None, False).top.rows
    assert rows[-1].mark == "simplified"
    assert rows[-1].texts[0].startswith("Drop")
    titles = {step.id: step.title for step in found.steps}
    assert {step.id: step.title for step in browser.look(rows[-1].id).plan.steps} == titles
    for row in rows:
        assert all(titles.get(step.id, step.title) == step.title for step in browser.look(row.id).plan.steps)


def test_the_figures_of_plan_space_search_add_up():
    run, sent = begun(parse_task(families.walls(3)), paused=True, engine="plan-space", ranking="branch-by-branch")
    run.report()
    assert (sent[0].figures["generated"], sent[0].figures["frontier"]) == (1, 1)
    while run.result is None and len(sent) < 200:
        run.step()
    for figures in (report.figures for report in sent if isinstance(report, Progress)):
        assert figures["frontier"] <= figures["generated"]
        assert figures["rank"] >= 0


@pytest.mark.parametrize("engine", ["plan-space", "belief"])
def test_a_search_at_its_limit_says_which_goal_it_is_stuck_on(engine):
    run, sent = begun(parse_task(ENDLESS), engine=engine)
    for _ in range(40):
        run.step()
    run.search.elapsed = 1e6
    run.step()
    assert isinstance(sent[-1], Ending)
    assert run.result.status == "limit"
    reason = next(reason for reason in run.result.reasons if "(home " in reason.text)
    goal = re.search(r"goal (\(home .\))", reason.text)[1]
    assert ENDLESS.splitlines()[reason.position.line - 1][reason.position.column - 1 :].startswith(goal)
