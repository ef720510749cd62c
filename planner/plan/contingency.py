"""Which steps must, must not and need not be performed, given some outcomes (8.1)."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Literal, TypeAlias

from planner.plan.order import Order, members
from planner.plan.plan import Case, Labels, Plan, Rule, Step

Need: TypeAlias = Literal["must", "must-not", "need-not", "depends"]
"""`depends`: the outcomes given do not settle it, or it rests on which of two matching rules the agent follows."""

Outcomes: TypeAlias = Mapping[str, str]
_Case: TypeAlias = frozenset[tuple[str, str]]


def meant_for(decision: Step, rule: Rule) -> Labels:
    """The outcomes for which a rule is meant. Without labels, its branch stands for the outcome."""
    return rule.outcomes or {decision.source or decision.id: (rule.branch,)}


def sources(plan: Plan) -> Labels:
    """Everything whose outcome can be chosen."""
    found = {source: dict.fromkeys(outcomes) for source, outcomes in plan.sources.items()}
    for step in plan.steps:
        for rule in step.rules:
            for source, outcomes in meant_for(step, rule).items():
                found.setdefault(source, {}).update(dict.fromkeys(outcomes))
    return {source: tuple(outcomes) for source, outcomes in found.items()}


def check(plan: Plan, outcomes: Outcomes) -> None:
    """Raises ValueError for a source or an outcome that the plan does not have."""
    known = sources(plan) if outcomes else {}
    for source, outcome in outcomes.items():
        if source not in known:
            raise ValueError(f"the plan has no source {source}; it has {_some(list(known))}")
        if outcome not in known[source]:
            raise ValueError(f"{source} has no outcome {outcome}; it has {_some(list(known[source]))}")


def _some(names: list[str]) -> str:
    return ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "") or "none"


def _excludes(yes: Labels, outcomes: Outcomes) -> bool:
    return any(source in outcomes and outcomes[source] not in allowed for source, allowed in yes.items())


class Contingency:
    """A plan as it runs when some sources have the given outcomes. In a loop, they have them the first time."""

    def __init__(self, plan: Plan, outcomes: Outcomes, order: Order | None = None) -> None:
        self._plan = plan
        self._outcomes = outcomes
        self._order = order or Order(plan)
        self._steps = {step.id: step for step in plan.steps}
        self.branches: dict[str, set[str]] = {}
        """For each decision that may be made in the first pass, the branches that it may take."""
        self.needs: dict[str, Need] = {}
        self._certain: dict[frozenset[_Case], bool] = {}
        self._labelled = dict(outcomes)
        """Those that the labels of the steps can be held to."""
        for name in self._order.sequence:
            step = self._steps[name]
            self.needs[name] = self._need(step)
            if step.kind == "decision" and self.needs[name] != "must-not":
                self.branches[name] = self._branches(step)
        if outcomes:
            self._allow_for_later_passes()

    def _branches(self, decision: Step) -> set[str]:
        rules, outcomes = decision.rules, self._outcomes
        meant = {r.branch for r in rules if decision.take_all or not _excludes(meant_for(decision, r), outcomes)}
        strays = [r for r in rules if r.also and r.branch not in meant and not _excludes(r.also, outcomes)]
        for source in (source for rule in strays for source in rule.outcomes):
            self._labelled.pop(source, None)
        return meant | {rule.branch for rule in strays} or {rule.branch for rule in rules}

    def _allow_for_later_passes(self) -> None:
        """After a way back, sources arise anew, so only a label on a source that lasts still rules a step out."""
        order, repeated = self._order, set[str]()
        agains = [step for step in self._plan.steps if step.kind == "again"]
        while taken := [s for s in agains if self.needs[s.id] != "must-not" and s.back_to not in repeated]:
            for head in (order.index[step.back_to] for step in taken):
                repeated.update(order.sequence[number] for number in members(order.descendants[head] | 1 << head))
            anew = {source for name in repeated for source in self._steps[name].sources}
            lasting = {
                s: o for s, o in self._outcomes.items() if s not in anew and s.rpartition("@")[2] not in repeated
            }
            for name in repeated:
                barred = any(lasting.get(source) in names for source, names in self._steps[name].no.items())
                if self.needs[name] == "must-not" and not barred:
                    self.needs[name] = "depends"

    def open_sources(self) -> list[str]:
        """The sources that still matter and have no outcome yet, those met first coming first."""
        found: dict[str, None] = {}
        for name, branches in self.branches.items():
            step = self._steps[name]
            if len(branches) > 1:
                found.update((source, None) for rule in step.rules for source in meant_for(step, rule))
        for name in self._order.sequence:
            if self.needs[name] != "must-not":
                found.update(dict.fromkeys(self._steps[name].yes))
        return [source for source in found if source not in self._outcomes]

    def restricted(self) -> Plan:
        """The plan without the steps that must not be performed."""
        plan, order = self._plan, self._order
        kept = {name for name, need in self.needs.items() if need != "must-not"}
        bits = sum(1 << order.index[name] for name in kept)
        pairs = []
        for number in members(bits):
            later = order.descendants[number] & bits
            while later:
                following = next(members(later))
                pairs.append((order.sequence[number], order.sequence[following]))
                later &= ~(order.descendants[following] | 1 << following)
        links = [n for n, link in enumerate(plan.links) if link.producer in kept and link.consumer in kept]
        place = {old: new for new, old in enumerate(links)}
        return replace(
            plan,
            steps=tuple(
                replace(step, when=tuple(case for case in step.when if kept.issuperset(case)))
                for step in plan.steps
                if step.id in kept
            ),
            order=tuple(pairs),
            links=tuple(plan.links[number] for number in links),
            open_conditions=tuple(flaw for flaw in plan.open_conditions if flaw.step in kept),
            unsafe_links=tuple(
                replace(u, link=place[u.link]) for u in plan.unsafe_links if u.link in place and u.threat in kept
            ),
        )

    def _need(self, step: Step) -> Need:
        outcomes = self._labelled
        cases = self._possible(step.when)
        unneeded = _excludes(step.yes, outcomes)
        if any(outcomes.get(source) in barred for source, barred in step.no.items()):
            return "must-not"
        if not cases:
            # Only the labels can vouch that a step of another branch would do no harm.
            decided = all(name in self.branches for case in step.when for name in case)
            harmless = step.kind == "action" and unneeded and decided and all(source in outcomes for source in step.no)
            return "need-not" if harmless else "must-not"
        if unneeded and step.kind != "decision":
            return "need-not" if step.kind == "action" else "must-not"
        if cases not in self._certain:
            self._certain[cases] = self._covers(cases)
        settled = all(
            source in outcomes or set(allowed) >= set(self._plan.sources.get(source, allowed))
            for source, allowed in step.yes.items()
        )
        return "must" if self._certain[cases] and (settled or step.when != ({},)) else "depends"

    def _possible(self, cases: Iterable[Case]) -> frozenset[_Case]:
        return frozenset(
            frozenset(case.items())
            for case in cases
            if all(branch in self.branches.get(name, ()) for name, branch in case.items())
        )

    def _covers(self, start: frozenset[_Case]) -> bool:
        """Whether one of the cases is sure to hold. Branches that rejoin give way to their decision's own cases."""
        cases = set(start)
        while cases and frozenset() not in cases:
            if (known := self._certain.get(frozenset(cases))) is not None:
                return known
            last = self._steps[max((name for case in cases for name, _ in case), key=self._order.index.__getitem__)]
            taken: dict[_Case, set[str]] = {}
            for case in list(cases):
                if (branch := dict(case).get(last.id)) is not None:
                    cases.remove(case)
                    taken.setdefault(case - {(last.id, branch)}, set()).add(branch)
            for rest, branches in taken.items():
                if last.take_all or branches >= self.branches[last.id]:
                    joined = (rest | own for own in self._possible(last.when) if last.id not in dict(own))
                    cases.update(case for case in joined if len(dict(case)) == len(case))
        return bool(cases)
