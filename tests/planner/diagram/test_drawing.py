from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.diagram.artist import Artist
from planner.diagram.describing import Describer
from planner.diagram.drawing import View
from planner.diagram.highlighting import hidden_links, lit
from planner.diagram.lettering import measure, wrap
from planner.diagram.parts import Part, changes, counterpart, step_part
from planner.diagram.shapes import Text
from planner.plan.plan import Link, OpenCondition, Plan, Rule, Step, UnsafeLink
from tests.planner.diagram.plans import COIN, GROWN, SEED, awkward, tree


def words(figure):
    return [shape.text for shape in figure.shapes if isinstance(shape, Text)]


def nodes(drawing):
    return {figure.parts[0]: figure for figure in drawing.figures if figure.parts and not figure.arrow}


def shown(drawing):
    return {part.step for part in nodes(drawing) if part.kind == "step"}


def arrows(plan, kind, **view):
    graph = Artist(plan).graph(View(**view))
    return {(tail.step, head.step) for tail, head, arrow in graph.edges(data="arrow") if arrow.kind == kind}


def assert_tidy(drawing):
    for first, second in combinations([figure.box.grown(-0.1) for figure in nodes(drawing).values()], 2):
        assert min(first.right, second.right) < max(first.left, second.left) or min(first.bottom, second.bottom) < max(
            first.top, second.top
        )
    for figure in nodes(drawing).values():
        for box in (shape.box for shape in figure.shapes):
            assert figure.box.left - 1 <= box.left <= box.right <= figure.box.right + 1
            assert figure.box.top - 1 <= box.top <= box.bottom <= figure.box.bottom + 1


@pytest.mark.parametrize("plan", [COIN, GROWN, tree(2), awkward("a-long-name-" * 9), awkward("x" * 300), awkward("")])
@pytest.mark.parametrize("direction", ["across", "down"])
def test_nothing_overlaps_or_is_cut_off(plan, direction):
    assert_tidy(Artist(plan).draw(View("conditions", direction, legend=True)))


def test_each_branch_has_a_heavy_arrow_to_its_first_step():
    assert arrows(COIN, "branch") == {("2", "3"), ("2", "5"), ("2", "7"), ("4", "6"), ("4", "9")}


def test_an_empty_branch_points_to_where_the_branches_rejoin():
    steps = (
        Step("d", "decision", rules=(Rule((), "a"), Rule((), "b"))),
        Step("x", "action", ("x",), ({"d": "a"},)),
        Step("g", "goal"),
    )
    assert arrows(Plan("solved", steps, (("d", "x"), ("x", "g")), ()), "branch") == {("d", "x"), ("d", "g")}


def test_orderings_are_reduced_and_never_double_a_link_or_a_branch():
    assert arrows(COIN, "order") == set()
    assert arrows(replace(COIN, links=()), "order") == {("0", "1"), ("1", "2"), ("3", "4"), ("5", "8"), ("6", "10")}


def test_levels_of_detail():
    assert ("1", "5") not in arrows(COIN, "link", detail="order")
    assert ("1", "5") in arrows(COIN, "link", detail="links")
    assert words(nodes(Artist(COIN).draw(View("conditions")))[Part("link", index=2)]) == ["(know-if (on-edge))"]


def test_a_link_from_the_start_shows_only_while_its_step_is_selected():
    drawing = Artist(COIN).draw(View("conditions"))
    assert ("0", "6") not in arrows(COIN, "link", detail="conditions")
    assert [words(figure) for figure in hidden_links(COIN, drawing, step_part("6"))] == [[], ["(has-hands)"]]
    assert hidden_links(COIN, drawing, step_part("5")) == []


def test_a_selection_lights_its_neighbours():
    figures = list(Artist(COIN).draw(View()).figures)
    bright = {f.parts[0] for f, on in zip(figures, lit(figures, step_part("5")), strict=True) if on and not f.arrow}
    assert bright == {*map(step_part, "1258"), Part("branch", "2", "t")}


def test_flaws_are_drawn_at_every_level():
    found = nodes(Artist(GROWN).draw(View("order")))
    assert words(found[Part("open", index=1)]) == ["(package p1)"]
    assert words(found[Part("unsafe", index=0)]) == ["(not (clogged))"]
    assert arrows(GROWN, "threat", detail="order") == {("3", "")}


def test_what_is_new_is_told_from_what_was_only_bound_or_moved():
    new = {step_part("3"), Part("link", index=0), Part("unsafe", index=0)}
    assert changes(GROWN, SEED) == new | {Part("order", "0", "3"), Part("order", "3", "1")}
    assert counterpart(Part("open", index=2), SEED, GROWN) == Part("open", index=1)
    assert counterpart(Part("open", index=1), SEED, GROWN) is None


def test_a_contingency_is_marked_in_words():
    drawing = Artist(COIN).draw(View(contingency={"toss": "t"}))
    tags = {figure.ends[0]: words(figure)[0] for figure in drawing.figures if not figure.parts}
    assert tags == dict.fromkeys("125", "must") | dict.fromkeys("346", "must not")
    assert [nodes(drawing)[step_part(name)].faded for name in "56"] == [False, True]


def test_the_direction_is_chosen_to_fit():
    assert [Artist(COIN).draw(View(direction=None, room=r)).direction for r in ((900, 200), (400, 600))] == [
        "across",
        "down",
    ]


def test_a_large_plan_opens_folded_and_accounts_for_every_step():
    plan = tree(8)
    artist = Artist(plan)
    drawing = artist.draw(View(opened="some"))
    folds = {part: int(words(figure)[0].split()[0]) for part, figure in nodes(drawing).items() if part.kind == "fold"}
    assert len(shown(drawing)) < 50
    assert sum(folds.values()) == drawing.hidden == len(plan.steps) - len(shown(drawing))
    fold = next(iter(folds))
    assert shown(artist.draw(View(opened=drawing.opened, unfold=(fold.step, fold.other)))) > shown(drawing)
    assert "700" in shown(artist.draw(View(opened=drawing.opened, reveal=("700",)))) - shown(drawing)


def test_wrapping_loses_nothing():
    rows = wrap("go-to-western-at-belmont now", 70, 12)
    assert rows == ["go-to-", "western-at-", "belmont now"]
    assert max(measure(row, 12) for row in rows) <= 70


@st.composite
def odd_plans(draw):
    """Anything that a saved plan may hold, however senseless."""
    names = [str(n) for n in range(draw(st.integers(0, 6)))]
    if not names:
        return Plan("solved", (), (), ())
    name, branch = st.sampled_from(names), st.sampled_from("abc")
    kinds = {n: draw(st.sampled_from(["start", "action", "decision", "decision", "goal", "failure"])) for n in names}
    cases = st.dictionaries(name, branch, max_size=2).map(lambda c: {n: c[n] for n in c if kinds[n] == "decision"})
    rules = st.lists(branch.map(lambda b: Rule((), b)), max_size=3).map(tuple)
    steps = tuple(Step(n, kinds[n], ("act",), tuple(draw(st.lists(cases, max_size=2))), draw(rules)) for n in names)
    order = tuple((a, b) for a, b in draw(st.lists(st.tuples(name, name))) if a < b)
    links = tuple(draw(st.lists(st.builds(Link, name, name, st.just("(p)")), min_size=1, max_size=6)))
    opens = tuple(draw(st.lists(st.builds(OpenCondition, name, st.just("(q)")), max_size=2)))
    unsafe = tuple(draw(st.lists(st.builds(UnsafeLink, st.integers(0, len(links) - 1), name), max_size=3)))
    return Plan("incomplete", steps, order, links, opens, unsafe)


@settings(max_examples=80)
@given(odd_plans(), st.sampled_from(["order", "conditions"]), st.sampled_from(["all", frozenset()]))
def test_any_plan_that_can_be_read_can_be_drawn_and_described(plan, detail, opened):
    drawing = Artist(plan).draw(View(detail, None, (50, 50), opened=opened, legend=True))
    assert_tidy(drawing)
    assert len(shown(drawing)) + drawing.hidden == len(plan.steps)
    assert opened != "all" or not drawing.hidden
    for part in {part for figure in drawing.figures for part in figure.parts}:
        assert Describer(plan).describe(part)
        assert all(figure.parts for figure in hidden_links(plan, drawing, part))
    Artist(plan).draw(View(contingency={"0": "a"}))


def test_very_long_arrows_end_at_signposts():
    steps = tuple(Step(str(n), "action", ("act",)) for n in range(60))
    order = tuple((str(n), str(n + 1)) for n in range(59))
    plan = Plan("solved", steps, order, tuple(Link(str(n), "59", "(p)") for n in range(20)))

    def signposts(plan):
        return [words(f) for part, f in nodes(Artist(plan).draw(View("links"))).items() if part.kind == "signpost"]

    assert signposts(plan) == [["to 59"]] * 20
    assert signposts(replace(plan, links=plan.links[:2])) == []


def test_a_goal_has_no_tick_while_a_condition_of_it_is_open():
    goal = next(step_part(step.id) for step in SEED.steps if step.kind == "goal")
    closed = replace(SEED, open_conditions=())
    signs = [nodes(Artist(plan).draw(View()))[goal].shapes[-1] for plan in (SEED, closed)]
    assert [abs(sign.points[0] - sign.points[-1]) < 0.01 for sign in signs] == [True, False]


def test_the_halo_of_a_new_condition_hides_no_other():
    step = SEED.open_conditions[0].step
    plan = replace(SEED, open_conditions=tuple(replace(SEED.open_conditions[0], condition=c) for c in ("(a)", "(b)")))
    figures = Artist(plan).draw(View(), frozenset(Part("open", index=n) for n in range(2))).figures
    glowing = [place for place, figure in enumerate(figures) if figure.shapes[0][1] == "glow" and step in figure.ends]
    first = next(place for place, figure in enumerate(figures) if "(a)" in words(figure))
    assert len(glowing) >= 2
    assert max(glowing) < first
