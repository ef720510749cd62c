"""The record of a search."""

import pickle
from itertools import pairwise

import pytest

from planner.engine import Options
from planner.planspace.editing.workbench import Workbench
from planner.planspace.search.engine import PlanSpaceEngine
from tests.helpers import example
from tests.planner.planspace.driving import actions, found_by


@pytest.fixture(scope="module", params=[{}, {"classic": True}], ids=["ground", "lifted"])
def search(request):
    task, options = example("package-two-cars"), Options(**request.param)
    engine = PlanSpaceEngine(task, options, record=True)
    (plan,) = found_by(engine)
    return task, options, engine, plan


def test_it_has_every_plan_generated(search):
    engine = search[2]
    nodes = [engine.tree.node(number) for number in range(len(engine.tree))]
    assert pickle.loads(pickle.dumps(nodes)) == nodes
    assert len(nodes) == engine.figures()["generated"]
    assert sum(node.visited for node in nodes) == engine.figures()["expanded"]
    assert sum(bool(node.dead_end) for node in nodes) == engine.figures()["dead_ends"] > 0
    for node in nodes[1:]:
        assert node.id in nodes[node.parent].children
        assert node.depth == nodes[node.parent].depth + 1
        assert node.flaw
        assert node.dead_end or node.added_step == node.refinement.startswith("New ")


def test_the_solution_path_keeps_its_step_ids(search):
    _, _, engine, plan = search
    tree = engine.tree
    path = tree.path(*tree.solutions)
    assert [tree.children(node, "solution") for node in path[:-1]] == [(node,) for node in path[1:]]
    ids = [{step.id for step in tree.plan(node).steps} for node in path]
    assert all(before <= after for before, after in pairwise(ids))
    assert actions(tree.plan(path[-1])) == actions(plan)


def test_a_route_rebuilds_any_node_afresh(search):
    task, options, engine, _ = search
    for node in range(0, len(engine.tree), 5):
        assert Workbench(task, options, engine.tree.route(node)).plan() == engine.tree.plan(node)


def test_filters_and_summary(search):
    tree = search[2].tree
    assert all(tree.node(node).added_step for node in tree.children(0, "new-steps"))
    assert set(tree.children(0, "visited")) == {node for node in tree.children(0) if tree.node(node).visited}
    summary = tree.summary(most=50)
    assert sum(flaw.plans for flaw in summary.flaws) == len(tree) - 1
    assert summary.operators[0].name == "drive"
