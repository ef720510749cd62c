"""The steps of each branch, and which of them stay in sight when branches are folded."""

from collections import deque
from collections.abc import Iterable

from planner.diagram.drawing import Branch, View
from planner.plan.order import Order, members
from planner.plan.plan import Case, Plan

_SMALL = {"links": 70, "flowchart": 160}
"""A plan of this many steps opens whole."""
_AT_FIRST = 36
_AT_A_CLICK = 12


class Branches:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.order = Order(plan)
        self.steps = {step.id: step for step in plan.steps}
        self.trunk: list[str] = []
        """The steps that wait for no decision."""
        self.inside: dict[Branch, list[str]] = {
            (step.id, rule.branch): [] for step in plan.steps for rule in step.rules
        }
        """The steps whose `when` names the branch, in order."""
        self.cases: dict[str, list[Case]] = {}
        place = self.order.index
        for name in self.order.sequence:
            # A case that names a later decision could never bring its step into sight.
            cases = [case for case in self.steps[name].when if all(place[other] < place[name] for other in case)]
            self.cases[name] = cases = [{}] if not cases or {} in cases else cases
            if cases == [{}]:
                self.trunk.append(name)
            for branch in dict.fromkeys(branch for case in cases for branch in case.items()):
                self.inside.setdefault(branch, []).append(name)
        self.of: dict[str, list[Branch]] = {}
        """By decision."""
        for branch in self.inside:
            self.of.setdefault(branch[0], []).append(branch)

    def first_steps(self, branch: Branch) -> list[str]:
        """Where a branch's arrow points. An empty branch leads to whatever follows its decision in any case."""
        order, decision = self.order, self.steps[branch[0]]
        names = self.inside[branch]
        if not names:
            later = (order.sequence[number] for number in members(order.descendants[order.index[decision.id]]))
            names = [name for name in later if any(not c or c in decision.when for c in self.steps[name].when)]
        bits = sum(1 << order.index[name] for name in names)
        return [name for name in names if not order.ancestors[order.index[name]] & bits]

    def under(self, name: str) -> list[Branch]:
        """The branches that lead straight to a step: not those within which another of them lies."""
        found: list[Branch] = []
        for case in self.cases[name]:
            outer = {branch for decision in case for own in self.cases[decision] for branch in own.items()}
            found += (branch for branch in case.items() if branch not in outer)
        return found

    def visible(self, opened: Iterable[Branch]) -> set[str]:
        sight = _Sight(self)
        sight.open_all(opened)
        return sight.steps

    def beyond(self, branch: Branch, visible: set[str]) -> list[str]:
        """The hidden steps to which a branch leads."""
        found: dict[str, None] = {}
        waiting = [branch]
        while waiting:
            for name in self.inside[waiting.pop()]:
                if name not in visible and name not in found:
                    found[name] = None
                    waiting += self.of.get(name, ())
        return list(found)

    def path_to(self, name: str, visible: set[str]) -> set[Branch]:
        """Branches that bring a step into sight."""
        path: set[Branch] = set()
        waiting = [name]
        while waiting:
            if (step := waiting.pop()) not in visible:
                case = min(self.cases[step], key=lambda case: max(map(self.order.index.__getitem__, case), default=-1))
                waiting += [branch[0] for branch in case.items() if branch not in path]
                path.update(case.items())
        return path

    def opened(self, view: View, taken: Iterable[Branch] = ()) -> frozenset[Branch]:
        """The branches to draw open. `taken` are those of the chosen contingency."""
        small = len(self.steps) <= _SMALL[view.name or "links"]
        if view.opened == "all" or (view.opened == "some" and small):
            return frozenset(self.inside)
        sight = _Sight(self)
        if view.opened == "some":
            sight.open_all(taken)
            in_sight = sorted(sight.steps, key=self.order.index.__getitem__)
            sight.spread([branch for name in in_sight for branch in self.of.get(name, ())], _AT_FIRST)
        else:
            sight.open_all(view.opened)
        if view.unfold is not None and view.unfold in self.inside:
            most = len(sight.steps) + _AT_A_CLICK
            sight.spread(sight.open(view.unfold), most)
        for name in view.reveal:
            if name in self.steps:
                sight.open_all(self.path_to(name, sight.steps))
        return frozenset(sight.opened)


class _Sight:
    """The steps in sight, as branches are opened."""

    def __init__(self, branches: Branches) -> None:
        self._branches = branches
        self.opened: set[Branch] = set()
        self.steps = set(branches.trunk)

    def open(self, branch: Branch) -> list[Branch]:
        """Returns the folded branches that have come into sight."""
        self.opened.add(branch)
        folded: list[Branch] = []
        waiting = [branch]
        while waiting:
            for name in self._branches.inside.get(waiting.pop(), ()):
                if name not in self.steps and any(
                    all(part in self.opened and part[0] in self.steps for part in case.items())
                    for case in self._branches.cases[name]
                ):
                    self.steps.add(name)
                    for own in self._branches.of.get(name, ()):
                        (waiting if own in self.opened else folded).append(own)
        return folded

    def open_all(self, branches: Iterable[Branch]) -> None:
        for branch in branches:
            self.open(branch)

    def spread(self, branches: Iterable[Branch], most: int) -> None:
        """Opens the nearest branches until about `most` steps are in sight."""
        waiting = deque(branches)
        while waiting:
            branch = waiting.popleft()
            size = sum(name not in self.steps for name in self._branches.inside[branch])
            # Folding a single step would save no room.
            lone = size <= 1 and not any(name in self._branches.of for name in self._branches.inside[branch])
            if branch not in self.opened and (lone or len(self.steps) + size <= most):
                waiting += self.open(branch)
