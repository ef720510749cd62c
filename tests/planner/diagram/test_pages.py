import re
from functools import cache
from itertools import combinations

import pytest

from planner import export_plan, load_task, parse_task, solve
from planner.diagram.artist import Artist
from planner.diagram.drawing import View
from planner.diagram.export import plan_sheets
from planner.diagram.pages import PAGES
from planner.diagram.reasons import Reasons
from planner.diagram.shapes import Text
from tests.helpers import DATA, EXAMPLES, example
from tests.planner.belief import families
from tests.planner.diagram.plans import awkward, tree
from tests.planner.diagram.reading import pdf_pages, pdf_texts, svg_texts
from tests.random_tasks import random_task


@cache
def walls(size):
    return solve(parse_task(families.walls(size))).plan


def steps_on(drawing):
    return {f.parts[0].step for f in drawing.figures if f.parts and f.parts[0].kind == "step" and not f.arrow}


def assert_apart(drawing):
    solid = [figure for figure in drawing.figures if figure.node and not figure.arrow and not figure.joint]
    for one, other in combinations(solid, 2):
        a, b = one.box.grown(-0.5), other.box.grown(-0.5)
        overlap = min(a.right, b.right) > max(a.left, b.left) and min(a.bottom, b.bottom) > max(a.top, b.top)
        assert one.node == other.node or not overlap, (one.parts, other.parts)


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize(("size", "view"), [(5, "flowchart"), (9, "flowchart"), (5, "links")])
def test_every_action_is_on_some_page_at_a_readable_size(size, view, page):
    sheets = plan_sheets(walls(size), View(name=view, direction=None), True, page)
    assert {step.id for step in walls(size).steps if step.action} <= set().union(*map(steps_on, sheets.pages))
    assert sheets.text_size >= (7 if page == "column" else 8) - 1e-6


def test_a_middling_plan_fits_one_slide_and_a_large_one_goes_on_with_connectors(tmp_path):
    path = tmp_path / "plan.pdf"
    export_plan(walls(5), path, view="flowchart", page="slide")
    assert pdf_pages(path.read_bytes()) == [(960, 540)]
    export_plan(walls(9), path, view="flowchart", page="slide")
    assert len(pdf_pages(path.read_bytes())) > 1
    assert re.search(r"to\s[A-Z]+,\spage\s2", "".join(pdf_texts(path.read_bytes())))


def test_a_plan_that_just_fits_a_page_is_not_spread_over_two():
    page = PAGES["slide"]._replace(smallest=9.7)
    sheets = Artist(walls(5)).sheets(View(name="flowchart", direction=None), page)
    assert len(sheets.pages) == 1
    assert sheets.text_size >= page.smallest
    assert_apart(sheets.pages[0])


def test_nothing_overlaps_in_the_flowchart_of_a_random_plan():
    tasks = (parse_task(random_task(seed, kind="visible", retrying=True, branching=True)) for seed in range(25))
    plans = [walls(5), *filter(None, (solve(task, loops=True).plan for task in tasks))]
    assert sum(plan.loops for plan in plans) >= 5
    for plan in plans:
        drawing = Artist(plan).draw(View(name="flowchart", direction=None, room=(900, 300)))
        assert {step.id for step in plan.steps if step.action} <= steps_on(drawing)
        assert_apart(drawing)


@pytest.mark.parametrize("view", ["links", "flowchart"])
def test_a_decision_reads_as_its_question(view):
    drawing = Artist(solve(example("fault-diagnosis")).plan).draw(View(name=view))
    words = [shape.text for figure in drawing.figures for shape in figure.shapes if isinstance(shape, Text)]
    assert {"housing-hot?", "voltage-at-motor?", "yes", "no"} <= set(words)
    assert not any("decide" in word for word in words)


@pytest.mark.parametrize("suffix", [".svg", ".tex", ".html", ".dot", ".mmd", ".txt"])
@pytest.mark.parametrize("view", ["links", "flowchart"])
def test_every_picture_shows_the_way_back(tmp_path, view, suffix):
    export_plan(solve(load_task(EXAMPLES / "grasp.pddl"), loops=True).plan, path := tmp_path / f"p{suffix}", view=view)
    assert "again" in path.read_text(encoding="utf-8").lower()


def test_a_backslash_in_a_name_loses_no_step(tmp_path):
    plan = solve(load_task(DATA / "inputs" / "backslash-name.pddl")).plan
    for suffix, read in ((".pdf", pdf_texts), (".svg", svg_texts)):
        export_plan(plan, path := tmp_path / f"plan{suffix}")
        text = "".join(read(path.read_bytes()))
        assert all(word in text for word in ("look", "read", "make", "goal"))
        assert text.count("c:\\data\\key") == 4


def test_tikz_prints_names_as_typed(tmp_path):
    export_plan(awkward("\\input{x}%_$"), path := tmp_path / "plan.tex")
    assert r"\textbackslash{}input\{x\}\%\_\$" in path.read_text()
    assert "\\input{x}" not in path.read_text()


def test_mermaid_warns_of_more_arrows_than_it_draws(tmp_path):
    assert export_plan(tree(2), tmp_path / "small.mmd") == ""
    assert "500" in export_plan(walls(13), tmp_path / "large.mmd", detail="links")


def test_a_step_is_traced_to_the_goal_that_it_serves():
    plan = solve(example("bomb")).plan
    move = next(step for step in plan.steps if step.title.startswith("move"))
    (chain,) = Reasons(plan).chains(move.id)
    assert [plan.links[number].condition for number in chain] == [f"(at {move.action[-1]} toilet)", "(disarmed bomb)"]


def test_a_fact_that_was_worked_out_names_its_observations():
    plan = solve(parse_task(families.bridges(1)), engine="belief").plan
    unseen = [link for link in plan.links if link.producer == "0" and link.condition.startswith("(stands")]
    grounds = {seen for link in unseen for way in Reasons(plan).grounds(link) for _, seen in way}
    assert any(seen.startswith("(not (stands") for seen in grounds)
