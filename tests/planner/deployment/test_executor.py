from dataclasses import replace
from random import Random

import pytest

from planner import parse_task, read_plan, solve, verify
from planner.deployment.executor import Executor
from planner.deployment.replanning import problem_now
from planner.deployment.tracking import Tracker
from planner.execution.simulator import Simulator
from planner.plan.plan import Step, StepEffect
from planner.plan.storage import from_json, to_json
from planner.task.grounding import ground
from tests.helpers import DATA, example
from tests.planner.execution.drafts import act, decide, draft
from tests.random_tasks import random_task
from tests.worlds import initial_beliefs, known_to_hold, successors

ROOMS = """(define (domain rooms) (:predicates (at ?r) (door ?a ?b) (cup-in ?r) (holding))
  (:action go :parameters (?a ?b) :precondition (and (at ?a) (door ?a ?b)) :effect (and (not (at ?a)) (at ?b)))
  (:action look :parameters (?r) :precondition (at ?r) :observe (cup-in ?r))
  (:action take :parameters (?r) :precondition (and (at ?r) (cup-in ?r)) :effect (and (holding) (not (cup-in ?r)))))
(define (problem fetch) (:domain rooms) (:objects hall den yard shed)
  (:init (at hall) (door hall den) (door den yard) (door yard den) (door shed yard) (oneof (cup-in den) (cup-in yard)))
  (:goal (holding)))"""


@pytest.fixture(scope="module")
def rooms():
    task = parse_task(ROOMS)
    return solve(task).plan, task


def actions_of(agent, world):
    """It answers each look from `world`."""
    performed = []
    while action := agent.next_action():
        performed.append(" ".join(action))
        if action[0] == "look":
            agent.tell({f"(cup-in {action[1]})": action[1] == world})
    return performed


def test_a_saved_plan_is_enough_and_a_loop_asks_anew_each_time():
    agent = Executor(read_plan(DATA / "plans" / "version-2.json"))
    for holding in (False, False, True):
        assert (agent.next_action(), agent.next_action(), agent.step) == (("grasp",), ("look",), "2")
        assert agent.questions == ("(holding)",)
        with pytest.raises(LookupError, match=r"step 3 needs to be told \(holding\)"):
            agent.next_action()
        assert agent.tell({"( Holding )": holding})
    assert (agent.next_action(), agent.ending) == (("serve",), "")
    assert (agent.next_action(), agent.next_action(), agent.ending) == (None, None, "goal")


@pytest.mark.parametrize(
    ("effects", "questions"),
    [
        ((), ("(p a)",)),
        ((StepEffect(("(q)",)),), ()),
        ((StepEffect(("(not (p ?x))",)),), ("(p a)",)),
        ((StepEffect(("(not (p a))",), ("(unknown luck bad)",)),), ("(p a)",)),
        ((StepEffect(("(not (p a))",), ("(not (p a))",)),), ()),
    ],
)
def test_a_fact_is_forgotten_just_when_a_step_may_have_changed_it(effects, questions):
    steps = [replace(act("1", "stir"), effects=effects), decide("2", [(["(p a)"], "y"), (["(not (p a))"], "n")])]
    agent = Executor(draft(example("evanston"), steps))
    agent.tell({"(p a)": True})
    agent.next_action()
    assert agent.questions == questions


def test_answers_that_lead_nowhere_are_errors():
    circle = [decide("1", [(["(p)"], "y"), (["(q)"], "n")]), Step("2", "again", when=({"1": "y"},), back_to="1")]
    for facts in ({"(p)": False, "(q)": False}, {"(p)": True}):
        agent = Executor(draft(example("evanston"), circle))
        agent.tell(facts)
        with pytest.raises(ValueError, match="no rule of step 1"):
            agent.next_action()


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"holding": True}, "not a literal"),
        ({"(holding)": "no"}, "should be True or False"),
        ({"(hodling)": True}, "matches no predicate"),
        ({"(at)": True}, "matches no predicate"),
        ({"(door hall den)": False, "(at moon)": True}, "names moon"),
    ],
)
def test_a_bad_fact_is_refused_and_changes_nothing(rooms, facts, message):
    agent = Executor(*rooms)
    with pytest.raises(ValueError, match=message):
        agent.tell(facts)
    assert agent.tell({"(door hall den)": True})


def test_a_plan_for_another_task_is_refused(rooms):
    with pytest.raises(ValueError, match="not valid for this task"):
        Executor(rooms[0], example("evanston"))


def test_after_a_surprise_it_plans_again_and_keeps_what_is_still_in_doubt(rooms):
    agent = Executor(*rooms)
    assert agent.next_action() == ("go", "hall", "den")
    assert not agent.tell({"(at den)": False})
    agent.tell({"(at shed)": True})
    performed = actions_of(agent, "den")
    assert (performed[0], performed[-1], agent.ending) == ("go shed yard", "take den", "goal")
    assert sum(action.startswith("look") for action in performed) == 1


def test_a_fixed_fact_can_surprise_and_a_later_one_can_mend_it(rooms):
    agent = Executor(*rooms)
    assert not agent.tell({"(door hall den)": False})
    assert (agent.next_action(), agent.ending) == (None, "no-plan")
    assert "out of reach" in agent.message
    agent.tell({"(door hall shed)": True})
    assert actions_of(agent, "yard")[:2] == ["go hall shed", "go shed yard"]
    assert agent.ending == "goal"


def test_a_surprise_after_the_last_action_reopens_the_plan(rooms):
    agent = Executor(*rooms)
    actions_of(agent, "den")
    agent.tell({"(holding)": False, "(cup-in den)": True})
    assert (actions_of(agent, "den"), agent.ending) == (["take den"], "goal")


def task_of(seed):
    kind = ("cassandra", "contingent", "visible")[seed % 3]
    return parse_task(random_task(seed, kind=kind, branching=True, retrying=seed % 2, lifted=seed % 5 == 0))


def restated(seed):
    """Walks at random, and checks that the problem made from the belief has just its states."""
    task, random = task_of(seed), Random(seed)
    if task.fully_observable:
        return 0
    tracker, belief = Tracker(task), frozenset().union(*initial_beliefs(task))
    for _ in range(3):
        if usable := [action for action in task.actions if known_to_hold(action.precondition, belief)]:
            action = random.choice(usable)
            tracker.perform(Step("", "action", action.call))
            belief = frozenset().union(*successors(task, action, belief))
    now = ground(problem_now(tracker, lambda: None))

    def worded(own, states):
        fixed = {fact for fact in own.problem.facts if fact not in own.atoms}
        return {frozenset(fixed | {own.atoms[atom] for atom in state}) for state in states}

    assert worded(now, frozenset().union(*initial_beliefs(now))) == worded(task, belief), seed
    return len(belief)


def test_the_problem_that_it_plans_again_has_just_the_states_of_its_belief():
    assert sum(restated(seed) > 3 for seed in range(60)) > 10


def drive(plan, task, seed, modelled):
    """With the model it is told only what was seen. Without, it may also ask for what the agent knows."""
    agent, simulator = Executor(plan, task if modelled else None), Simulator(plan, task, seed)
    steps, asked = {step.id: step for step in plan.steps}, 0
    while not (frame := simulator.forward()).ending and steps[frame.step].kind != "failure":
        if steps[frame.step].kind == "action":
            assert agent.next_action() == steps[frame.step].action, seed
        if steps[frame.step].kind in ("start", "action"):
            assert agent.tell(frame.seen), seed
            facts = {fact.atom: fact for fact in frame.facts}
            while not modelled and (questions := agent.questions):
                known = [atom for atom in questions if atom not in facts or facts[atom].known]
                asked += 1
                assert known, seed
                agent.tell({atom: atom in facts and facts[atom].true for atom in known})
    assert agent.next_action() is None, seed
    assert agent.ending == {"goal": "goal", "gave-up": "failure", "": "failure"}[frame.ending], seed
    return agent.ending, asked


def endings(seed):
    task = task_of(seed)
    if (plan := solve(task, loops=True, allow_failure=True, engine="auto" if seed % 4 == 0 else "belief").plan) is None:
        return set()
    plan = from_json(to_json(plan))
    found = {drive(plan, task, seed + run, modelled=run % 2)[0] for run in range(4)}
    assert "failure" not in found or verify(plan, task).gives_up, seed
    return found | ({"loops"} if plan.loops else set())


def test_driven_by_the_simulator_it_ends_as_the_verifier_said():
    assert set().union(*map(endings, range(24))) == {"goal", "failure", "loops"}
