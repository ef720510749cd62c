"""Why a step is in a plan, and how the agent comes to know a fact that nobody told it."""

from collections import defaultdict, deque
from functools import cached_property

from planner.diagram.parts import Part, step_part
from planner.diagram.questions import atom_of
from planner.plan.order import Order
from planner.plan.plan import Case, Link, Plan, Step

Observation = tuple[str, str]
"""A decision, and a literal that it found to hold."""


def objects_of(step: Step) -> list[str]:
    asked = (word for rule in step.rules for test in rule.tests for word in atom_of(test)[1:-1].split()[1:])
    return list(dict.fromkeys([*step.action[1:], *asked]))


class Reasons:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.steps = {step.id: step for step in plan.steps}
        self.into: dict[str, list[int]] = defaultdict(list)
        """Links by their consumer."""
        self.out_of: dict[str, list[int]] = defaultdict(list)
        for number, link in enumerate(plan.links):
            self.into[link.consumer].append(number)
            self.out_of[link.producer].append(number)

    def chains(self, name: str) -> list[list[int]]:
        """A shortest chain of links from the step to each condition of a goal that it serves.

        A step that serves none is there for decisions, so its chains end at those.
        """
        links = self._plan.links
        came_by: dict[str, int] = {name: -1}
        ends: dict[str, dict[tuple[str, str], int]] = {"goal": {}, "decision": {}}
        waiting = deque([name])
        while waiting:
            for number in self.out_of[waiting.popleft()]:
                link = links[number]
                if (kind := self.steps[link.consumer].kind) in ends:
                    ends[kind].setdefault((link.consumer, link.condition), number)
                elif link.consumer not in came_by:
                    came_by[link.consumer] = number
                    waiting.append(link.consumer)
        chains = [[last] for last in (ends["goal"] or ends["decision"]).values()]
        for chain in chains:
            while (earlier := came_by[links[chain[-1]].producer]) >= 0:
                chain.append(earlier)
        return [chain[::-1] for chain in chains]

    def chain_parts(self, name: str) -> frozenset[Part]:
        """The step with all that its chains pass. A decision has its branches instead."""
        numbers = {number for chain in self.chains(name) for number in chain}
        names = {name, *(self._plan.links[number].consumer for number in numbers)}
        names.update(step.id for step in self._plan.steps if any(name in case for case in step.when))
        branches = (Part("branch", name, rule.branch) for rule in self.steps[name].rules)
        return frozenset((*map(step_part, names), *(Part("link", index=number) for number in numbers), *branches))

    def naming(self, thing: str) -> frozenset[Part]:
        """The steps that have an object as an argument, or that ask about it."""
        return frozenset(step_part(step.id) for step in self._plan.steps if thing in objects_of(step))

    def grounds(self, link: Link) -> list[list[Observation]]:
        """For a fact that was so from the start, but not known then: what has been seen on each way to its consumer.

        Empty for any other link. A plan does not hold the task's constraints, so it cannot say which of these
        observations could be spared.
        """
        if self.steps[link.producer].kind != "start" or not self._is_hidden(link):
            return []
        ways = [self._seen_in(case) for case in self.steps[link.consumer].when]
        if not all(ways):
            return []
        direct = [[seen for seen in way if seen[1] == link.condition] or way for way in ways]
        return [list(way) for way in dict.fromkeys(map(tuple, direct))]

    def _is_hidden(self, link: Link) -> bool:
        effects, atom = self.steps[link.producer].effects, atom_of(link.condition)
        if any(link.condition in effect.postconditions for effect in effects if not effect.conditions):
            return False
        if link.condition.startswith("(know-if ") or link.condition in self.steps[link.consumer].derived:
            return False
        # What the start does not list is false, unless it is uncertain.
        listed = any(atom in effect.postconditions for effect in effects)
        return listed or atom in self._tested or (atom == link.condition and bool(effects))

    @cached_property
    def _tested(self) -> set[str]:
        return {atom_of(test) for step in self._plan.steps for rule in step.rules for test in rule.tests}

    @cached_property
    def _seen_before(self) -> dict[str, list[Observation]]:
        """By decision: what has been seen on every way to it."""
        seen: dict[str, list[Observation]] = {}
        for name in Order(self._plan).sequence:
            if self.steps[name].kind == "decision":
                ways = [self._seen_in(case, seen) for case in self.steps[name].when] or [[]]
                common = set(ways[0]).intersection(*ways[1:])
                seen[name] = [each for each in ways[0] if each in common]
        return seen

    def _seen_in(self, case: Case, before: dict[str, list[Observation]] | None = None) -> list[Observation]:
        before = self._seen_before if before is None else before
        seen: list[Observation] = []
        for name, branch in case.items():
            rules = [rule for rule in self.steps[name].rules if rule.branch == branch]
            sure = [test for rule in rules[:1] for test in rule.tests if all(test in other.tests for other in rules)]
            seen += [*before.get(name, ()), *((name, test) for test in sure)]
        return list(dict.fromkeys(seen))
