"""Building and editing by hand, which also shows each refinement of Figures 14 and 15 on its own."""

import pickle
from copy import copy

import pytest

from planner import verify
from planner.engine import Options
from planner.errors import Refused
from planner.planspace.editing.workbench import Workbench
from planner.planspace.search.engine import PlanSpaceEngine
from tests.helpers import example
from tests.planner.planspace.driving import actions, route_to_a_plan, rules, searched, sizes, small_task, step


def offered(bench, about):
    flaw = next(flaw for flaw in bench.flaws() if about in flaw.text)
    return flaw, [choice.text for choice in bench.choices(flaw)]


def make(bench, *moves):
    for about, how in moves:
        flaw, texts = offered(bench, about)
        bench.apply(flaw, next(n for n, text in enumerate(texts) if how in text))
    return bench


def opened(name, **options):
    task = example(name)
    engine = PlanSpaceEngine(task, Options(**options), record=True)
    return task, Workbench.from_search(engine, route_to_a_plan(engine))


def test_the_bomb_plan_by_hand():
    task = example("bomb")
    bench = Workbench(task, Options(classic=True))
    make(bench, ("(disarmed bomb)", "New step"))
    assert step(bench.plan(), "dunk ?p").bindings == {"?p": "package-1 or package-2"}
    for n in (1, 2):
        make(bench, *[("(disarmed bomb)", "New step")][: n - 1])
        make(
            bench,
            ("(contains ?p bomb)", f"package-{n}"),
            ("(unknown", "decision"),
            ("(know-if", "x-ray"),
            (f"(at package-{n} toilet)", "New step"),
            (f"(at package-{n} rug)", "the start"),
        )
    assert {flaw.kind for flaw in bench.flaws()} == {"other"}
    make(bench, ("Only some", "after"), ("Only some", "after"))
    assert sizes(bench.plan()) == (6, 1, 2)
    assert verify(bench.plan(), task).valid


def test_separation_demotion_promotion_and_preservation():
    task = small_task(
        "(:operator light :effect (lit a)) (:operator read :precondition (lit a) :effect (wise))"
        "(:operator soak :effect (wet))"
        "(:operator dim :parameters ((lamp ?l)) :effect (:and (saved) (:when (wet) :effect (:not (lit ?l)))))",
        "(lamp a) (lamp b) (lit b)",
        "(:and (wise) (saved))",
    )
    bench = make(Workbench(task, Options(classic=True)), ("(wise)", "read"), ("(lit a)", "light"), ("(saved)", "dim"))
    flaw, texts = offered(bench, "Unsafe link")
    assert bench.plan().links[bench.plan().unsafe_links[flaw.index].link].condition == "(lit a)"
    assert [text.split(":")[0] for text in texts] == ["Separation", "Demotion", "Promotion", "Disable"]
    assert actions(make(copy(bench), ("Unsafe link", "Separation")).plan()) == ["dim b", "light", "read"]
    make(bench, ("Unsafe link", "Disable"), ("(not (wet))", "the start"))
    assert actions(bench.plan()) == ["dim a", "light", "read"]
    assert verify(bench.plan(), task).valid


def test_ruling_out_the_supported_step_strengthens_its_rule():
    bench = make(
        Workbench(example("door-stiff"), Options(classic=True)),
        ("(open)", "New"),
        ("(not (locked))", "pick"),
        ("(loosened)", "kick"),
        ("(lock-intact)", "the start"),
        ("Unsafe link", "rule out step 3 (pick)"),
        ("(unknown kick f)", "New decision"),
    )
    assert rules(step(bench.plan(), "decide kick")) == {"l": set(), "f": {"(lock-intact)"}}
    assert step(bench.plan(), "pick").no == {"kick": ("l",)}


def test_ruling_out_the_clobbering_step():
    bench = make(
        Workbench(example("evanston"), Options(classic=True)),
        ("(at evanston)", "take-western"),
        ("(on western)", "New"),
        ("(not (traffic-bad))", "the start"),
        ("(unknown", "New decision"),
        ("(at evanston)", "take-ashland"),
        ("(on ashland)", "take-belmont"),
    )
    assert step(bench.plan(), "take-belmont").no == {}
    make(bench, ("Unsafe link", "rule out step 7 (take-belmont)"))
    assert step(bench.plan(), "take-belmont").no == {"traffic": ("good",)}


@pytest.mark.parametrize("classic", [False, True])
@pytest.mark.parametrize("name", ["bomb", "coin-heads", "package-two-cars", "safe", "soda"])
def test_any_step_or_link_can_be_deleted_and_the_plan_finished(name, classic):
    task, first = opened(name, classic=classic)
    whole = first.plan()
    edits = [(Workbench.delete_step, step.id) for step in whole.steps if step.kind in ("action", "decision")]
    for delete, what in edits + [(Workbench.delete_link, index) for index in range(0, len(whole.links), 3)]:
        delete(bench := copy(first), what)
        assert bench.plan().open_conditions
        assert searched(task, engine=bench.finish(), classic=classic).status == "solved"
        assert first.plan() == whole


def test_a_rule_loses_the_test_that_nothing_relies_on():
    _, bench = opened("bomb", classic=True)
    bench.delete_step(step(bench.plan(), "dunk package-2").id)
    assert rules(step(bench.plan(), "decide bomb-place")) == {"o1": {"(contains package-1 bomb)"}, "o2": set()}
    assert [(need.condition, need.yes) for need in bench.plan().open_conditions] == [
        ("(disarmed bomb)", {"bomb-place": ("o2",)})
    ]


def test_an_ordering_outlives_a_deletion():
    _, bench = opened("bomb")
    first, second = (step(bench.plan(), f"x-ray package-{n}").id for n in (1, 2))
    bench.add_ordering(first, second)
    bench.delete_step(step(bench.plan(), "move rug toilet package-1").id)
    assert (first, second) in bench.plan().order


def test_impossible_edits_are_refused_with_their_reasons():
    _, bench = opened("bomb")
    plan = bench.plan()
    look, dunk = step(plan, "x-ray package-1").id, step(plan, "dunk package-1").id
    for edit, reason in [
        (lambda: bench.add_ordering(dunk, look), "cycle"),
        (lambda: bench.add_ordering(look, look), "itself"),
        (lambda: bench.add_ordering(look, "0"), "before the start"),
        (lambda: bench.delete_step("0"), "needs its start"),
        (lambda: bench.delete_step("99"), "no step 99"),
        (lambda: bench.delete_link(99), "no such link"),
    ]:
        with pytest.raises(Refused, match=reason):
            edit()
    assert bench.plan() == plan


def test_a_flaw_that_is_mended_cannot_be_mended_again():
    bench = Workbench(example("bomb"), Options())
    (flaw,) = pickle.loads(pickle.dumps(bench.flaws()))
    bench.apply(flaw, 0)
    with pytest.raises(Refused, match="no longer"):
        bench.apply(flaw, 0)
