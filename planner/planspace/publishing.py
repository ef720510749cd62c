"""Turns a partial plan into the Plan that the rest of the program reads."""

from collections.abc import Iterable, Iterator

from planner.plan import plan as public
from planner.planspace.partial.conditions import is_knowledge
from planner.planspace.partial.elements import Link
from planner.planspace.partial.labels import ALWAYS, Label, union
from planner.planspace.partial.plan import START, PartialPlan
from planner.planspace.partial.propagation import negative_labels, positive_labels
from planner.planspace.partial.threats import all_threats, shares_contingency
from planner.planspace.refinements.failure import given_up
from planner.planspace.refinements.refining import flaws
from planner.planspace.wording import Names, Wording
from planner.task.conditions import literal_of


def published(plan: PartialPlan, names: Names | None = str) -> public.Plan:
    """Without `names`, a step's id is its place in an order of execution, as in Appendix A."""
    return _Publisher(plan, names).plan()


def finished_ids(plan: PartialPlan) -> dict[int, str]:
    """Those that `published` gives the steps when it has no names."""
    return _Publisher(plan, None).ids


def shown_links(plan: PartialPlan) -> list[Link]:
    """The links of the published plan, in its order."""
    return [link for link in plan.links if plan.label(link.need)]


def _in_fail_safe_branches(plan: PartialPlan) -> tuple[PartialPlan, list[Label]]:
    """Puts each step in the branches that need it, and says which those are. It is performed regardless."""
    needed = [plan.performed(step) for step in range(len(plan.steps))]
    blind = [(s, d.source) for s, d in plan.branching.decisions.items() if d.fail_safe] if plan.branching else []
    if not plan.branching or not blind or flaws(plan):
        return plan, needed
    sighted, placed = plan.copy(), plan.copy()
    assert sighted.branching
    sighted.branching.decisions = {s: d._replace(fail_safe=False) for s, d in plan.branching.decisions.items()}
    positive_labels(sighted, sighted.branching)
    for step, label in enumerate(sighted.branching.yes):
        if plan.steps[step].kind == "action" and plan.branching.regardless(label) is needed[step]:
            needed[step] = label
            for decision, source in blind:
                if source in label.sources and not placed.precedes(step, decision):
                    placed.order(decision, step)
    return placed, needed


def _forbidden(plan: PartialPlan) -> Iterable[tuple[int, Link]]:
    """Step 5b of Figure 14. Only the 1996 algorithm makes it a refinement; otherwise it goes without saying."""
    if plan.branching is None or plan.space.options.classic:
        return plan.branching.forbidden if plan.branching else ()
    direct = (threat for threat in all_threats(plan) if threat.effect in plan.steps[threat.step].clobberings)
    return [(threat.step, threat.link) for threat in direct if not shares_contingency(plan, threat)]


class _Publisher:
    def __init__(self, plan: PartialPlan, names: Names | None) -> None:
        plan, self._needed = _in_fail_safe_branches(plan)
        self._plan = plan
        self._say = Wording(plan)
        self._decisions = plan.branching.decisions if plan.branching else {}
        self._steps = self._sequence([s for s, schema in enumerate(plan.steps) if schema.kind and plan.performed(s)])
        self.ids = {step: names(step) if names else str(place) for place, step in enumerate(self._steps)}
        self._links = shown_links(plan)
        self._supplied: dict[int, list[Link]] = {}
        for link in self._links:
            self._supplied.setdefault(link.producer, []).append(link)
        self._no, self._link_no = negative_labels(plan, _forbidden(plan))

    def plan(self) -> public.Plan:
        plan, say, ids = self._plan, self._say, self.ids
        places = {link: place for place, link in enumerate(self._links)}
        return public.Plan(
            status="incomplete" if flaws(plan) else "partial" if given_up(plan) else "solved",
            steps=tuple(map(self._step, self._steps)),
            order=tuple(self._order()),
            links=tuple(
                public.Link(
                    ids[link.producer],
                    ids[link.consumer],
                    say.condition(link.literal, link.consumer),
                    say.yes(plan.label(link.need)),
                    say.no(self._link_no[link]),
                )
                for link in self._links
            ),
            open_conditions=tuple(
                public.OpenCondition(ids[n.step], say.condition(n.condition, n.step), say.yes(plan.label(n)))
                for n in plan.opens + plan.waiting
            ),
            unsafe_links=tuple(public.UnsafeLink(places[link], ids[step]) for link, step, _ in plan.threats),
            sources={say.source(d.source): say.outcomes(d.source) for d in self._decisions.values()},
            domain=plan.space.task.problem.domain.name,
            problem=plan.space.task.problem.name,
            engine="plan-space",
        )

    def _sequence(self, steps: list[int]) -> list[int]:
        """An order of execution that keeps each branch together."""
        plan = self._plan

        def preference(step: int) -> tuple[bool, list[tuple[int, int, int]], int]:
            first = self._needed[step].first()
            return bool(plan.goals >> step & 1), [(s.step, s.index, n) for s, n in first.items()], -step

        sequence = [START]
        left = sorted(steps[1:], key=preference)
        while left:
            blocked = 0
            for step in left:
                blocked |= plan.after[step] ^ 1 << step
            sequence.append(next(step for step in left if not blocked >> step & 1))
            left.remove(sequence[-1])
        return sequence

    def _order(self) -> Iterator[tuple[str, str]]:
        """The fewest pairs. A goal copy follows only the steps of its own contingency."""
        plan = self._plan
        later: dict[int, int] = {}
        for place, step in reversed(list(enumerate(self._steps))):
            later[step] = 0
            for other in self._steps[place + 1 :]:
                related = not plan.goals >> other & 1 or plan.performed(step) & plan.performed(other)
                if related and plan.precedes(step, other) and not later[step] >> other & 1:
                    later[step] |= later[other] | 1 << other
                    yield self.ids[step], self.ids[other]

    def _step(self, step: int) -> public.Step:
        plan, say, schema = self._plan, self._say, self._plan.steps[step]
        decision = self._decisions.get(step)
        assert schema.kind
        return public.Step(
            id=self.ids[step],
            kind=schema.kind,
            action=say.call(step) if schema.kind == "action" else (),
            when=tuple(self._cases(step, self._needed[step], ALWAYS)),
            rules=tuple(self._rules(step)) if decision else (),
            take_all=bool(decision and decision.fail_safe),
            source=say.source(decision.source) if decision else "",
            sources=say.sources[step],
            yes=say.yes(self._needed[step]),
            no={} if plan.goals >> step & 1 else say.no(self._no[step]),
            preconditions=self._preconditions(step),
            effects=tuple(self._effects(step)),
            bindings={name: " or ".join(values) for name, values in say.values(step).items()},
            added=None
            if step == START or plan.goals >> step & 1
            else step - (plan.goals & (1 << step) - 1).bit_count(),
        )

    def _cases(self, step: int, label: Label, context: Label) -> list[public.Case]:
        """The label, within the context, in terms of the decisions that the agent has made by then.

        They settle it in a complete plan. Until then, the cases say only as much as they settle.
        """
        plan = self._plan
        if not label & context:
            return []
        if context <= label:
            return [{}]
        earlier = {s: d.source for s, d in self._decisions.items() if s != step and plan.precedes(s, step)}
        # Before the agent can go by a source, it may need the decisions that lead to the one about it.
        telling = list((label & context).sources)
        for source in telling:
            ways = (plan.performed(other) & context for other in earlier if earlier[other] is source)
            telling += dict.fromkeys(above for way in ways for above in way.sources if above not in telling)
        made = (
            (other, source)
            for source in telling
            for other in earlier
            if earlier[other] is source and context <= plan.performed(other) and source not in context.sources
        )
        if not (found := next(made, None)):
            return [{}]
        other, source = found
        branches = [self._cases(step, label, context & source.among(1 << n)) for n in range(source.size)]
        if branches.count(branches[0]) == len(branches):
            return branches[0]
        named = zip(self._say.outcomes(source), branches, strict=True)
        return [{self.ids[other]: name} | case for name, cases in named for case in cases]

    def _rules(self, step: int) -> Iterator[public.Rule]:
        source, _, tests = self._decisions[step]
        for number, name in enumerate(self._say.outcomes(source)):
            tested = (self._say.condition(test, step) for test, outcomes in tests.items() if outcomes >> number & 1)
            yield public.Rule(tuple(tested), name, {self._say.source(source): (name,)})

    def _preconditions(self, step: int) -> tuple[str, ...]:
        needs = list(self._plan.steps[step].preconditions)
        if step in self._decisions:
            asked = [*(link.need for link in self._links), *self._plan.opens]
            needs = [need.condition for need in asked if need.step == step and is_knowledge(need.condition)]
        return tuple(dict.fromkeys(self._say.condition(need, step) for need in needs))

    def _effects(self, step: int) -> Iterator[public.StepEffect]:
        """Postconditions with the same secondary preconditions are one effect."""
        plan, say, task = self._plan, self._say, self._plan.space.task
        groups: dict[tuple[str, ...], list[str]] = {}
        if step == START and task.facts:
            groups[()] = [task.text(literal_of(atom)) for atom in sorted(task.facts)]
        for conditions, postcondition in say.effects(step) if plan.steps[step].actions else ():
            groups.setdefault(conditions, []).append(postcondition)
        used = self._supplied.get(step, [])
        for conditions, made in groups.items():
            links = [link for link in used if say.condition(link.literal, link.consumer) in made]
            no = self._no[step] | self._unmet(step, conditions)
            yes = union(plan.label(link.need) for link in links) - no
            links = [link for link in links if link.effect.conditions and plan.label(link.need) - no]
            if links and conditions:
                no |= ~union(~self._link_no[link] for link in links) - yes
            yield public.StepEffect(tuple(made), conditions, say.yes(yes), say.no(no))

    def _unmet(self, step: int, conditions: tuple[str, ...]) -> Label:
        """Where an unknown precondition among these is false."""
        own = (decision.source for decision in self._decisions.values() if decision.source.step == step)
        return union(
            ~source.among(1 << outcome)
            for source in own
            for outcome, name in enumerate(self._say.outcomes(source))
            if f"(unknown {self._say.source(source)} {name})" in conditions
        )
