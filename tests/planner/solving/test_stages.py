import json
import subprocess
import sys

import pytest

from planner import parse_task, solve, verify
from planner.engine import Options
from planner.errors import LimitReached
from planner.solving.search import Search
from tests.helpers import ROOT, example
from tests.planner.editing.test_edits import ARM

SHOP = """
(define (domain shop) (:requirements :probabilistic-effects :action-costs)
  (:predicates (asked) (have)) (:functions (total-cost))
  (:action ask :precondition (not (asked)) :effect (and (asked) (increase (total-cost) 1) (probabilistic 0.75 (have))))
  (:action buy :effect (and (have) (increase (total-cost) 20))))
(define (problem p) (:domain shop) (:init) (:goal (have)))
"""
BLIND = """
(define (domain d) (:predicates (thrown) (left) (done))
  (:action toss :precondition (not (thrown)) :effect (and (thrown) (oneof (left) (and))))
  (:action a :precondition (left) :effect (done)) (:action b :precondition (and (not (left)) (thrown)) :effect (done)))
(define (problem p) (:domain d) (:init) (:goal (done)))
"""


def test_a_refusal_that_loops_might_mend_says_so_first():
    assert "--loops" in solve(parse_task(ARM)).message
    assert "--loops" not in solve(example("ski")).message
    assert solve(parse_task(ARM), loops=True).plan.loops


@pytest.mark.parametrize("name", ["borrow", "coin-flat", "coin-heads", "door", "door-stiff", "bomb"])
def test_the_paper_s_examples_keep_their_plans_when_loops_are_allowed(name):
    assert solve(example(name), loops=True).plan.steps == solve(example(name)).plan.steps


def test_a_plan_records_the_observability_that_was_assumed():
    task = parse_task(BLIND)
    plan = solve(task).plan
    assert (plan.observability, plan.count("decision")) == ("full", 1)
    assert not verify(plan, task, observability="partial").valid
    assert solve(task, observability="partial").status == "no-plan"


def test_best_says_whether_it_is_proved_and_ranks_by_the_same_measure():
    result = solve(parse_task(SHOP), best=True, plans=3)
    assert [plan.figures["mean_cost"] for plan in result.plans][:2] == [6, 20]
    assert (result.proved_best, "It is proved best." in result.message) == (True, True)


def test_stopping_an_improvement_keeps_the_plan_in_hand():
    search = Search(parse_task(SHOP), Options(best=True))
    while search.in_hand is None:
        search.step()
    result = search.stop()
    assert (result.status, result.proved_best, result.plan.figures["mean_cost"]) == ("solved", False, 20)
    assert "not proved best: the search was stopped" in result.message


@pytest.mark.parametrize("error", [LimitReached("a limit"), MemoryError()], ids=["limit", "memory"])
def test_a_limit_never_costs_the_plan_in_hand(monkeypatch, error):
    def step(_):
        raise error

    monkeypatch.setattr("planner.belief.best.engine.BestEngine.step", step)
    assert solve(parse_task(SHOP), best=True).status == "solved"


@pytest.mark.parametrize("ending", ["time.sleep(60)", "signal.raise_signal(signal.SIGINT)"], ids=["stuck", "^C"])
def test_the_command_gives_the_plan_in_hand_however_the_search_ends(tmp_path, ending):
    (tmp_path / "shop.pddl").write_text(SHOP)
    program = f"""
import signal, time
from planner.belief.best.engine import BestEngine
from planner.cli import watchdog
from planner.cli.main import main
def step(_):
    watchdog.memory_excess = lambda *_: "memory ran out" * ({ending!r} == "time.sleep(60)")
    {ending}
signal.signal(signal.SIGINT, signal.default_int_handler)
BestEngine.step = step
main()
"""
    words = ["solve", tmp_path / "shop.pddl", "--best", "--format", "json"]
    done = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True, cwd=ROOT)
    assert (done.returncode, json.loads(done.stdout)["status"]) == (0, "solved")
    assert "not proved best" in done.stderr
