import pytest

from planner import parse_task
from planner.execution.simulator import Simulator
from tests.helpers import example
from tests.planner.execution.drafts import act, draft
from tests.planner.execution.test_verifier import evanston


def run(simulator, outcomes):
    frames = [simulator.forward(outcomes)]
    while not frames[-1].ending:
        frames.append(simulator.forward(outcomes))
    return frames


@pytest.fixture
def simulator():
    task = example("evanston")
    return Simulator(draft(task, evanston()), task, seed=1)


@pytest.mark.parametrize(
    ("traffic", "rule", "steps", "skipped"), [("good", 0, "01236", "4"), ("bad", 1, "012345", "6")]
)
def test_the_chosen_outcome_picks_the_branch(simulator, traffic, rule, steps, skipped):
    assert simulator.choices() == {"traffic": ("good", "bad")}
    frames = run(simulator, {"traffic": traffic})
    assert "".join(frame.step for frame in frames[:-1]) == steps
    assert frames[3].rule == rule
    assert (frames[-1].ending, frames[-1].marks[skipped]) == ("goal", "skipped")


def test_the_world_is_shown_beside_what_the_agent_knows(simulator):
    frames = run(simulator, {"traffic": "bad"})
    traffic = [next(fact for fact in frame.facts if fact.atom == "(traffic-bad)") for frame in frames[1:3]]
    assert [(fact.true, fact.known, fact.changed) for fact in traffic] == [(True, False, False), (True, True, True)]


def test_back_returns_to_the_frame_before_and_lets_another_outcome_be_chosen(simulator):
    frames = run(simulator, {"traffic": "bad"})
    assert simulator.back() == frames[-2]
    simulator.restart()
    assert simulator.back().step is None
    assert run(simulator, {"traffic": "good"})[-1].contingency == {"traffic": "good"}


def test_random_worlds_meet_overlapping_constraints():
    cells = range(12)
    clauses = " ".join(f"(or (wet c{n}) (wet c{n + 1}))" for n in cells[:-1])
    task = parse_task(
        "(define (domain d) (:predicates (wet ?x) (done)) (:action end :effect (done)))",
        f"(define (problem p) (:domain d) (:objects {' '.join(f'c{n}' for n in cells)})"
        f"(:init {clauses}) (:goal (done)))",
    )
    assert task.constrained
    for seed in range(10):
        frame = Simulator(draft(task, [act("1", "end")]), task, seed).forward({"(wet c3)": "false"})
        true = {fact.atom for fact in frame.facts if fact.true}
        assert "(wet c3)" not in true
        assert all({f"(wet c{n})", f"(wet c{n + 1})"} & true for n in cells[:-1])
