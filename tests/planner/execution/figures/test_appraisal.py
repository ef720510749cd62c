from dataclasses import replace

import pytest

from planner import load_task, parse_task, read_plan
from planner.execution.figures import appraisal
from planner.execution.verifier import Verifier
from planner.plan.plan import Step
from tests.helpers import DATA
from tests.planner.execution.drafts import act, decide, draft
from tests.planner.execution.loops import Reading, random_case
from tests.worlds import states_before_start


def retrying():
    return read_plan(DATA / "plans" / "version-2.json"), Verifier(load_task(DATA / "plans" / "version-2.pddl"))


def test_a_loop_has_a_mean_cost_and_no_worst():
    plan, verifier = retrying()
    plan = verifier.appraised(replace(plan, figures={"seconds": 1, "worst_cost": 3}))
    assert plan.figures == {"seconds": 1, "chance": 1, "mean_cost": 5}
    assert [(step.chance, step.cost_to_come) for step in plan.steps[1:6]] == [(1, 5), (1, 4), (1, 3), (0.5, 5), (1, 1)]
    assert [rule.share for rule in plan.steps[3].rules] == [0.5, 0.5]


def test_past_the_budget_old_figures_are_dropped(monkeypatch):
    monkeypatch.setattr(appraisal, "_UNITS", 3)
    monkeypatch.setattr(appraisal, "_UNITS_PER_NODE", 0)
    plan, verifier = retrying()
    plan = verifier.appraised(plan)
    assert plan.figures == {"chance": 1}
    assert {step.chance for step in plan.steps} == {rule.share for rule in plan.steps[3].rules} == {None}


def test_a_cost_counts_only_where_its_condition_holds():
    task = parse_task("""(define (domain d) (:predicates (wet) (home)) (:functions (total-cost))
      (:action walk :effect (and (home) (increase (total-cost) 1) (when (wet) (increase (total-cost) 10))
                                 (probabilistic 0.1 (increase (total-cost) 100)))))
      (define (problem p) (:domain d) (:init (probabilistic 0.25 (wet))) (:goal (home)))""")
    plan = Verifier(task).appraised(draft(task, [act("1", "walk")]))
    assert plan.figures == {"chance": 1, "mean_cost": 13.5, "worst_cost": 111}


def lamps(count, init):
    return parse_task(f"""(define (domain d) (:predicates (lit ?x))
      (:action look :parameters (?x) :observe (lit ?x))
      (:action light :parameters (?x) :precondition (not (lit ?x)) :effect (lit ?x)))
    (define (problem p) (:domain d) (:objects {" ".join(f"l{n}" for n in range(count))})
      (:init {" ".join(init)}) (:goal (and)))""")


def lighting(numbers):
    for n in numbers:
        yield act(f"look{n}", f"look l{n}")
        yield decide(f"if{n}", [([f"(lit l{n})"], "on"), ([f"(not (lit l{n}))"], "off")])
        yield act(f"light{n}", f"light l{n}", {f"if{n}": "off"})


def test_independent_unknowns_are_not_multiplied_out():
    task = lamps(60, (f"(unknown (lit l{n}))" for n in range(60)))
    plan = Verifier(task).appraised(draft(task, list(lighting(range(60)))))
    assert plan.figures == {"chance": 1, "mean_cost": 90, "worst_cost": 120}


@pytest.mark.parametrize("numbers", [range(12), (9, 2, 5, 3), (11, 10, 4)])
def test_the_models_of_overlapping_constraints_are_equally_likely(numbers):
    task = lamps(12, (f"(or (lit l{n}) (lit l{n + 1}))" for n in range(11)))
    assert task.constrained
    worlds = states_before_start(task)
    dark = [sum(task.atom_number(["lit", f"l{n}"]) not in world for n in numbers) for world in worlds]
    figures = Verifier(task).appraised(draft(task, list(lighting(numbers)))).figures
    assert figures["mean_cost"] == pytest.approx(len(numbers) + sum(dark) / len(dark))
    assert figures["worst_cost"] == len(numbers) + max(dark)


def test_a_mean_cost_too_large_for_a_float_is_left_out():
    task = parse_task("""(define (domain d) (:predicates (up))
      (:action step :effect (probabilistic 1/1000000000 (up) 999999999/1000000000 (not (up)))))
      (define (problem p) (:domain d) (:init) (:goal (up)))""")
    steps = []
    for n in range(40):
        case = {f"d{n - 1}": "up"} if n else {}
        steps += [act(f"a{n}", "step", case), decide(f"d{n}", [(["(up)"], "up"), (["(not (up))"], "down")], case)]
        steps.append(Step(f"b{n}", "again", when=({f"d{n}": "down"},), back_to="a0"))
    assert Verifier(task).appraised(draft(task, steps)).figures == {"chance": 1}


def agrees(seed):
    plan, task = random_case(seed)
    reading = Reading(plan, task)
    if reading.stuck():
        return None
    plan = Verifier(task).appraised(plan)
    expected = {"chance": reading.mean(lambda step, _: step.kind == "goal"), "mean_cost": reading.mean(lambda _, c: c)}
    assert plan.figures == pytest.approx(expected | ({} if plan.loops else {"worst_cost": reading.worst()})), seed
    for step in plan.steps[1:8]:
        chance = reading.mean(lambda other, _, step=step: other.id == step.id, stop=step.id)
        assert step.chance == pytest.approx(chance, abs=1e-7), (seed, step.id)
    return plan.loops


def test_the_figures_agree_with_brute_force_on_random_plans():
    loops = [agrees(seed) for seed in range(120)]
    assert min(loops.count(True), loops.count(False)) > 10
