"""The ways through a plan, one for each choice of branches, so that a step's `when` becomes a bit set."""

from collections.abc import Iterable, Sequence
from functools import reduce

from planner.plan.order import Order, members
from planner.plan.plan import Case, Labels, Plan, Step
from planner.plan.simplify.labels import both, either

# Each proposal lists the runs anew. Only plans whose branches rejoin have more than these, and those are small already.
_MOST_RUNS = 300


class TooManyRuns(Exception):
    pass


def branches_of(decision: Step) -> list[str]:
    return list(dict.fromkeys(rule.branch for rule in decision.rules))


class Runs:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.order = Order(plan)
        by_id = {step.id: step for step in plan.steps}
        self.steps = {name: by_id[name] for name in self.order.sequence}
        self.decisions = [step for step in self.steps.values() if step.kind == "decision" and not step.take_all]
        self._runs: list[frozenset[tuple[str, str]]] = [frozenset()]
        for step in self.steps.values():
            if step.kind == "decision":
                self._runs = [longer for run in self._runs for longer in _continued(run, step)]
                if len(self._runs) > _MOST_RUNS:
                    raise TooManyRuns
        self.all = (1 << len(self._runs)) - 1
        self._taking: dict[tuple[str, str], int] = {}
        for number, run in enumerate(self._runs):
            for taken in run:
                self._taking[taken] = self._taking.get(taken, 0) | 1 << number
        self.of = {step.id: self.where(step.when) for step in plan.steps}
        """The runs in which each step is performed."""

    def where(self, cases: Iterable[Case]) -> int:
        found = 0
        for case in cases:
            found |= self._taking_all(case.items())
        return found

    def _taking_all(self, entries: Iterable[tuple[str, str]]) -> int:
        runs = self.all
        for entry in entries:
            runs &= self._taking.get(entry, 0)
        return runs

    def outcomes(self, case: Case) -> Labels:
        """The outcomes that the branches of a case are meant for."""
        found: Labels = {}
        for name, branch in case.items():
            meant = [rule.outcomes for rule in self.steps[name].rules if rule.branch == branch]
            found = both(found, reduce(lambda one, other: either(one, other, {}), meant))
        return found

    def around(self, name: str, *, later: bool) -> list[Step]:
        """The steps after or before a step that some run performs with it."""
        closure = (self.order.descendants if later else self.order.ancestors)[self.order.index[name]]
        names = (self.order.sequence[number] for number in members(closure))
        return [self.steps[other] for other in names if self.of[other] & self.of[name]]

    def shortest_when(self, step: Step) -> tuple[Case, ...]:
        """Few and short cases that mean the same as the step's own. Those of a fail-safe branch stay as they are."""
        if any(self.steps[name].take_all for case in step.when for name in case):
            return step.when
        wanted = left = self.of[step.id]
        earlier = [decision.id for decision in self.decisions if self.order.before(decision.id, step.id)]
        cases: list[Case] = []
        while left:
            run = dict(self._runs[next(members(left))])
            entries = [(name, run[name]) for name in earlier if name in run]
            options = (self._pruned(entries, tried, wanted) for tried in (entries, entries[::-1]))
            cases.append(max(options, key=lambda case: (self.where([case]).bit_count(), -len(case))))
            left &= ~self.where(cases[-1:])
        for case in list(cases):
            if self.where(other for other in cases if other is not case) == wanted:
                cases.remove(case)
        return tuple(cases) if cases and self.where(cases) == wanted else step.when

    def _pruned(self, entries: Sequence[tuple[str, str]], tried: Sequence[tuple[str, str]], wanted: int) -> Case:
        kept = dict(entries)
        for name, _ in tried:
            if not self._taking_all(entry for entry in kept.items() if entry[0] != name) & ~wanted:
                del kept[name]
        return kept


def _continued(run: frozenset[tuple[str, str]], decision: Step) -> list[frozenset[tuple[str, str]]]:
    if not any(run.issuperset(case.items()) for case in decision.when):
        return [run]
    entries = [(decision.id, branch) for branch in branches_of(decision)]
    return [run.union(entries)] if decision.take_all else [run | {entry} for entry in entries]
