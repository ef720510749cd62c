"""A finished plan as a behaviour tree for BehaviorTree.CPP 4 and Groot.

A tree cannot share a branch: the library copies a subtree for each use, and refuses one that uses itself. So the plan
is cut into blocks where branches rejoin or loops come back. The blocks stand in one sequence, each guarded by the
blackboard entry `next`, which the block before sets. Inside a block, decisions nest as usual.
"""

import re
from collections import Counter
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from planner.deployment.flow import flow_of
from planner.plan.machine import State
from planner.plan.plan import Plan
from planner.task.literals import parse_literal

# Decisions nested in one block. Deeper blocks read more like a tree, but XML parsers refuse from 100 levels on.
_DEEPEST = 20
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_DONE = 0

_Block = tuple[int, int]
"""The state at which it begins, and for a decision the first rule that is left to try."""


def to_behaviour_tree(plan: Plan) -> str:
    """Raises ValueError if the plan is not finished."""
    states = flow_of(plan)
    root = Element("root", BTCPP_format="4", main_tree_to_execute="Plan")
    main = SubElement(SubElement(root, "BehaviorTree", ID="Plan"), "Sequence", name=_text(plan.problem or "plan"))
    blocks = _Blocks(states).elements()
    loops = any(target <= number for number, state in enumerate(states) for target in state.exits)
    SubElement(main, "Script", code="next := 1")
    if loops:
        # A failed action ends the repetition too, so `next` tells afterwards whether the goal was reached.
        repeated = SubElement(SubElement(SubElement(main, "ForceSuccess"), "KeepRunningUntilFailure"), "Sequence")
        repeated.extend([*blocks, Element("ScriptCondition", name="go round again", code=f"next != {_DONE}")])
        SubElement(main, "ScriptCondition", name="goal reached", code=f"next == {_DONE}")
    else:
        main.extend(blocks)
    model = SubElement(root, "TreeNodesModel")
    for kind, name, port, meaning in (
        ("Action", "Perform", "action", "The operator and its arguments, in brackets"),
        ("Condition", "Holds", "fact", "The predicate and its arguments, in brackets"),
    ):
        SubElement(SubElement(model, kind, ID=name), "input_port", name=port, type="std::string").text = meaning
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


class _Blocks:
    def __init__(self, states: list[State]) -> None:
        self._states = states
        self._entries = Counter([0, *(target for state in states for target in state.exits)])
        self._begun: list[_Block] = [(0, 0)]
        self._numbers = {(0, 0): 1}

    def elements(self) -> list[Element]:
        """In the order of the states, so that only a way back has to wait for the next round."""
        made = {}
        for block in self._begun:
            made[block] = element = self._sequence(*block, depth=0)
            element.set("name", _text(f"from step {self._states[block[0]].step.id}"))
            element.set("_skipIf", f"next != {self._numbers[block]}")
        return [made[block] for block in sorted(made)]

    def _jump(self, block: _Block) -> Element:
        if block not in self._numbers:
            self._numbers[block] = len(self._numbers) + 1
            self._begun.append(block)
        name = _text(f"go to step {self._states[block[0]].step.id}")
        return Element("Script", name=name, code=f"next := {self._numbers[block]}")

    def _is_shared(self, number: int) -> bool:
        return self._entries[number] > 1 and bool(self._states[number].exits)

    def _sequence(self, number: int, rule: int, depth: int) -> Element:
        sequence = Element("Sequence")
        while (step := self._states[number].step).kind == "action":
            SubElement(sequence, "Perform", name=_text(f"step {step.id}"), action=_text(f"({' '.join(step.action)})"))
            (number,) = self._states[number].exits
            if self._is_shared(number):
                sequence.append(self._jump((number, 0)))
                return sequence
        if step.kind == "decision":
            sequence.append(self._decision(number, rule, depth))
        elif step.kind == "goal":
            SubElement(sequence, "Script", name="goal", code=f"next := {_DONE}")
        else:
            SubElement(sequence, "AlwaysFailure", name="give up")
        return sequence

    def _decision(self, number: int, rule: int, depth: int) -> Element:
        """IfThenElse, unlike Fallback, does not try the next rule when an action of this one fails."""
        state = self._states[number]
        if rule == len(state.exits):
            return Element("AlwaysFailure", name="no rule matches")
        if depth == _DEEPEST:
            return self._jump((number, rule))
        target, tests = state.exits[rule], [_test(literal) for literal in state.step.rules[rule].tests]
        branch = self._jump((target, 0)) if self._is_shared(target) else self._sequence(target, 0, depth + 1)
        if not tests:
            return _unwrapped(branch)
        condition = Element("Sequence")
        condition.extend(tests)
        choice = Element("IfThenElse", name=_text(f"step {state.step.id}"))
        choice.extend([_unwrapped(condition), _unwrapped(branch), self._decision(number, rule + 1, depth + 1)])
        return choice


def _test(literal: str) -> Element:
    atom, true = parse_literal(literal)
    holds = Element("Holds", fact=_text(atom))
    if true:
        return holds
    inverter = Element("Inverter")
    inverter.append(holds)
    return inverter


def _unwrapped(element: Element) -> Element:
    return element[0] if element.tag == "Sequence" and len(element) == 1 else element


def _text(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text)
