"""EstablishUnk (Figure 15): decision-steps, their rules (4.2.3, 4.2.4) and the goal copies of their branches (4.1)."""

from itertools import product

from planner.plan.order import members
from planner.planspace.partial.branching import Branching, Decision, Reliance
from planner.planspace.partial.conditions import Unknown, is_knowledge, know_if
from planner.planspace.partial.elements import Link, Open
from planner.planspace.partial.labels import ALWAYS, NEVER, Label, Source, union
from planner.planspace.partial.plan import DeadEnd, PartialPlan, TooLarge
from planner.planspace.partial.propagation import propagate
from planner.planspace.partial.schemas import Schema
from planner.planspace.refinements.rejoining import rejoining_links, restrict
from planner.records import record

MOST_NESTED = 20


@record
class Decide:
    """A decision, new if `step` is None, sees to it that `literal` is relied on only where it holds."""

    need: Open
    source: Source
    outcomes: int
    literal: int
    step: int | None
    fail_safe: bool
    rejoin: tuple[Link, ...] = ()
    """The links at which the branches meet again. With none, each has its own goal copy."""

    def apply(self, plan: PartialPlan) -> None:
        need, link = self.need, self.need.serves
        assert link
        label = plan.label(need)
        if len(label.sources) >= MOST_NESTED:
            raise TooLarge(f"a partial plan reached the limit of {MOST_NESTED} decisions inside one another")
        branching = plan.branching = plan.branching or Branching((ALWAYS,) * len(plan.steps))
        plan.close(need)
        plan.bind(link.consumer, link.literal, link.consumer, self.literal)
        step = self.step
        if step is None:
            step = plan.add_step(Schema("decision"), 0, NEVER)
            branching.decisions = branching.decisions | {step: Decision(self.source, self.fail_safe, {})}
            plan.order(self.source.step, step)
        if step != link.consumer:
            plan.order(step, link.consumer)
        present = label.outcomes(self.source)
        kept = present & self.outcomes
        if kept != present and plan.space.options.classic:
            kept &= -kept
        dropped = label - self.source.among(kept)
        others = {n: dropped & self.source.among(1 << n) for n in members(dropped.outcomes(self.source))}
        branching.passed_over += tuple((self.source, own) for n, own in others.items() if 1 << n < kept & -kept)
        for cut in self.rejoin:
            restrict(plan, cut.need, dropped, list(others.values()))
            branching.follows += ((step, cut.consumer),)
        if not self.rejoin:
            _copy_goals(plan, branching, step, label, list(others.values()))
        if not self.fail_safe:
            add_test(plan, step, self.literal, kept)
        branching.reliances += (Reliance(need, step, self.source.among(kept)),)
        propagate(plan)
        if need in plan.opens:
            raise DeadEnd("a step would be needed in a contingency that it is ruled out of")


def establish_unk(plan: PartialPlan, need: Open, unknown: Unknown) -> list[Decide]:
    link, source, label = need.serves, plan.space.source(need.step, unknown), plan.label(need)
    assert link
    if is_knowledge(link.literal) or not label & source.among(unknown.outcomes):
        return []
    decisions = plan.branching.decisions if plan.branching else {}
    existing: list[tuple[int | None, bool]] = [(s, d.fail_safe) for s, d in decisions.items() if d.source is source]
    made = [(step, safe) for step, safe in existing if safe or (step and plan.performed(step) & label)]
    ways = made[:1] or [*existing, (None, False)]
    if not existing and not plan.space.options.classic:
        ways.append((None, True))
    literals = plan.bindings.values(link.consumer, link.literal)
    dropped = label - source.among(unknown.outcomes)
    endings: list[tuple[Link, ...]] = [()]
    if dropped and not plan.space.options.classic and (cuts := rejoining_links(plan, link, source, dropped)):
        endings.append(tuple(cuts))
    return [
        Decide(need, source, unknown.outcomes, literal, step, fail_safe, rejoin)
        for literal, (step, fail_safe), rejoin in product(literals, ways, endings)
    ]


def add_test(plan: PartialPlan, step: int, literal: int, outcomes: int) -> None:
    """Conjoins the literal to the rules for these outcomes. The agent must then know whether it holds."""
    branching = plan.branching
    assert branching
    decision = branching.decisions[step]
    if literal >> 1 in plan.space.hidden and not {literal, literal ^ 1} & decision.tests.keys():
        plan.add_opens((know_if(literal >> 1),), step)
    tests = decision.tests | {literal: decision.tests.get(literal, 0) | outcomes}
    branching.decisions = branching.decisions | {step: decision._replace(tests=tests)}
    branching.stale = True


def _copy_goals(plan: PartialPlan, branching: Branching, decision: int, label: Label, others: list[Label]) -> None:
    """What is planned so far is withdrawn from the other outcomes of `label`, and each of them gets a goal copy."""
    dropped = union(others)
    copies = [goal for goal in members(plan.goals) if branching.yes[goal] & label]
    yes = list(branching.yes)
    for goal in copies:
        yes[goal] -= dropped
        if not yes[goal]:
            raise DeadEnd("a goal copy would rely on an outcome other than its own")
    branching.yes = tuple(yes)
    above = dict.fromkeys(step for step, follower in branching.follows if follower in copies)
    follows = [(decision, goal) for goal in copies]
    waiting: list[Open] = []
    for own in others:
        goal = _add_goal_copy(plan, own)
        waiting += [Open(need, goal) for need in plan.space.goal.preconditions]
        follows += [(step, goal) for step in (*above, decision) if branching.decisions[step].source in own.sources]
    plan.waiting = (*waiting, *plan.waiting)
    branching.follows = tuple(dict.fromkeys((*branching.follows, *follows)))


def _add_goal_copy(plan: PartialPlan, label: Label) -> int:
    goal = plan.add_step(plan.space.goal, 0, label)
    rows = (row if plan.goals >> step & 1 else row | 1 << goal for step, row in enumerate(plan.after[:-1]))
    plan.after = (*rows, 1 << goal)
    plan.goals |= 1 << goal
    return goal
