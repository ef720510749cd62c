"""EstablishPre (Figure 15): every way to establish an open condition with an effect."""

from planner.plan.order import members
from planner.planspace.partial.conditions import Junction, Need, Pattern, Term, Unknown, conjuncts
from planner.planspace.partial.elements import Link, Open
from planner.planspace.partial.labels import ALWAYS, NEVER, Label
from planner.planspace.partial.plan import START, PartialPlan, TooLarge
from planner.planspace.partial.propagation import negative_labels, regardless_of_later_decisions
from planner.planspace.partial.schemas import Effect, Schema
from planner.planspace.partial.threats import threats_among, threats_by
from planner.planspace.refinements.rejoining import restrict
from planner.records import record

MOST_STEPS = 600


@record
class ReuseStep:
    """Step 2."""

    need: Open
    step: int
    effect: Effect
    unable: Label = NEVER
    """Where the step cannot be performed, if the condition is needed there too. Branches then rejoin here."""

    def apply(self, plan: PartialPlan) -> None:
        plan.order(self.step, self.need.step)
        plan.close(self.need)
        if self.unable:
            restrict(plan, self.need, self.unable, [self.unable])
        if plan.branching and not plan.label(self.need) <= plan.branching.yes[self.step]:
            plan.branching.stale = True
        _complete_link(plan, self.need, self.step, self.effect)


@record
class NewStep:
    """Step 3."""

    need: Open
    schema: Schema
    effect: Effect

    def apply(self, plan: PartialPlan) -> None:
        if len(plan.steps) >= MOST_STEPS:
            raise TooLarge(f"a partial plan reached the limit of {MOST_STEPS} steps")
        later, label = plan.after[self.need.step], ALWAYS
        if plan.branching:
            label = regardless_of_later_decisions(plan, plan.branching.yes, later, plan.label(self.need))
        if plan.space.mutexes:
            plan.space.mutexes.mark(self.schema)
        plan.close(self.need)
        step = plan.add_step(self.schema, later, label)
        plan.threats += threats_by(plan, step)
        plan.add_opens(self.schema.preconditions, step)
        _complete_link(plan, self.need, step, self.effect)


@record
class Choose:
    """One part of a disjunction, which is also how an existential goal is bound in each contingency."""

    need: Open
    part: Need

    def apply(self, plan: PartialPlan) -> None:
        need = self.need
        plan.close(need)
        parts = tuple(Open(part, need.step, need.serves, need) for part in conjuncts(self.part))
        plan.opens += parts
        if plan.branching and need in plan.branching.scopes:
            plan.branching.scopes = plan.branching.scopes | dict.fromkeys(parts, plan.scope(need))


def choose(need: Open, disjunction: Junction) -> list[Choose]:
    return [Choose(need, part) for part in disjunction.parts]


def establish_pre(plan: PartialPlan, need: Open, term: Term) -> list[ReuseStep | NewStep]:
    literals = plan.bindings.values(need.step, term)
    reused: dict[tuple[int, Effect], None] = {}
    new: dict[tuple[Schema, Effect], None] = {}
    for literal in literals:
        # A step that can precede the consumer. The start always can.
        for step in members((plan.suppliers.get(literal, 0) | 1 << START) & ~plan.after[need.step]):
            for effect in plan.steps[step].establishes.get(literal, ()):
                if isinstance(effect.literal, int) or literal in plan.bindings.values(step, effect.literal):
                    reused[step, effect] = None
        new.update(dict.fromkeys(plan.space.operators.get(literal, ())))
    new_steps = [NewStep(need, schema, effect) for schema, effect in new]
    if not plan.branching:
        return [*(ReuseStep(need, step, effect) for step, effect in reused), *new_steps]
    label, ruled_out = plan.label(need), negative_labels(plan)[0]
    reusable = []
    for step, effect in reused:
        unable = ruled_out[step] if label & ruled_out[step] else NEVER
        if _can_occur(plan, step, effect, label - unable) and not (unable and plan.space.options.classic):
            reusable.append(ReuseStep(need, step, effect, unable))
    return [*reusable, *new_steps]


def _can_occur(plan: PartialPlan, step: int, effect: Effect, label: Label) -> bool:
    unknowns = (need for need in effect.conditions if isinstance(need, Unknown))
    return bool(label) and all(label & plan.space.source(step, need).among(need.outcomes) for need in unknowns)


def _complete_link(plan: PartialPlan, need: Open, producer: int, effect: Effect) -> None:
    """Step 4."""
    literal = need.condition
    assert isinstance(literal, int | Pattern)
    if plan.space.lifted:
        plan.bind(need.step, literal, producer, effect.literal)
        values = plan.bindings.values(need.step, literal)
        literal = values[0] if len(values) == 1 else literal
    link = Link(producer, literal, need.step, need, effect)
    plan.links += (link,)
    if isinstance(link.literal, int) and plan.clobberers.get(link.literal, 0) >> need.step & 1:
        plan.consumed = plan.consumed | {link.literal: (*plan.consumed.get(link.literal, ()), (producer, need.step))}
    plan.threats += threats_among(plan, (link,), range(len(plan.steps)))
    if effect.conditions:
        plan.add_opens(effect.conditions, producer, link)
