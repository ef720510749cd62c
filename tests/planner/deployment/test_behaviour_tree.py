import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from planner import load_task, parse_task, solve
from planner.deployment.behaviour_tree import to_behaviour_tree
from planner.execution.simulator import Simulator
from tests.helpers import EXAMPLES
from tests.planner.belief import families
from tests.planner.diagram.plans import AWKWARD, COIN


class Ticker:
    """The nodes that the export uses, as BehaviorTree.CPP defines them, over the frames of one simulated run."""

    def __init__(self, plan, frames):
        actions = {step.id: step.title for step in plan.steps if step.action}
        self.now, self.next = frames[0], None
        self.ahead = [(f"({actions[frame.step]})", frame) for frame in frames if frame.step in actions]

    def holds(self, code):
        _, relation, number = code.split()
        return (self.next == int(number)) == (relation == "==")

    def tick(self, node):
        if "_skipIf" in node.attrib and self.holds(node.get("_skipIf")):
            return True
        match node.tag:
            case "Sequence":
                return all(map(self.tick, node))
            case "IfThenElse":
                return self.tick(node[1] if self.tick(node[0]) else node[2])
            case "Inverter" | "ForceSuccess":
                return not self.tick(node[0]) or node.tag == "ForceSuccess"
            case "KeepRunningUntilFailure":
                while self.tick(node[0]):
                    pass
            case "Script":
                self.next = int(re.fullmatch(r"next := (\d+)", node.get("code"))[1])
            case "ScriptCondition":
                return self.holds(node.get("code"))
            case "Holds":
                return any(fact.true for fact in self.now.facts if fact.atom == node.get("fact"))
            case "Perform":
                action, self.now = self.ahead.pop(0)
                assert node.get("action") == action
        return node.tag in ("Script", "Perform")


@pytest.mark.parametrize("name", ["grasp.pddl", "omelette.cas", "service-robot.cas", "ski.cas"])
def test_the_tree_does_what_the_simulator_does(name):
    task = load_task(EXAMPLES / name)
    plan = solve(task, engine="belief", loops=True, allow_failure=True).plan
    (main,) = ElementTree.fromstring(to_behaviour_tree(plan)).find("BehaviorTree")
    for seed in range(15):
        frames = Simulator(plan, task, seed=seed).finish()
        ticker = Ticker(plan, frames)
        assert (ticker.tick(main), ticker.ahead) == (frames[-1].ending == "goal", [])


def test_branches_that_rejoin_are_written_once():
    plan = solve(parse_task(families.bridges(8)), engine="belief").plan
    assert to_behaviour_tree(plan).count("<Perform") == plan.count("action")


@pytest.mark.parametrize("name", AWKWARD)
def test_names_stay_text(name):
    steps = tuple(replace(step, action=(name,)) if step.action else step for step in COIN.steps)
    tree = ElementTree.fromstring(to_behaviour_tree(replace(COIN, steps=steps)))
    assert {node.get("action") for node in tree.iter("Perform")} == {f"({name})"}
