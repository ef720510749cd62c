from planner.engine import Options
from planner.planspace.editing.workbench import Workbench
from planner.planspace.search.engine import PlanSpaceEngine
from tests.helpers import example
from tests.planner.planspace.driving import route_to_a_plan


def test_taking_the_first_refinement_that_is_not_doomed_builds_bomb():
    bench, doomed = Workbench(example("bomb"), Options()), {}
    while flaws := bench.flaws():
        choices = bench.choices(flaws[0])
        doomed |= {choice.text: choice.doomed for choice in choices if choice.doomed}
        bench.apply(flaws[0], next(n for n, choice in enumerate(choices) if not choice.dead_end + choice.doomed))
    assert bench.plan().status == "solved"
    assert "(contains package-1 bomb)" in doomed["New step 7 (dunk package-1)"]
    assert any(text.startswith("Reuse step 2 (dunk package-1)") for text in doomed)


def test_no_refinement_on_the_way_to_a_plan_is_called_doomed():
    for name in ("bomb", "coin-heads", "package-two-cars", "two-lights"):
        engine = PlanSpaceEngine(example(name), Options(), record=True)
        bench = Workbench.from_search(engine)
        for place, choice in route_to_a_plan(engine):
            flaw = bench.flaws()[place]
            assert not bench.choices(flaw)[choice].doomed
            bench.apply(flaw, choice)
