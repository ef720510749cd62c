"""A partial plan's elements, flaws and refinements in words."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeAlias

from planner.language.model import EffectKind
from planner.plan.order import members
from planner.plan.plan import Labels
from planner.planspace.partial.conditions import Junction, Need, Unknown, atom_of
from planner.planspace.partial.elements import Open, Threat
from planner.planspace.partial.labels import Label, Source
from planner.planspace.partial.plan import PartialPlan
from planner.planspace.refinements.decisions import Decide
from planner.planspace.refinements.establish import Choose, NewStep, ReuseStep
from planner.planspace.refinements.failure import GiveUp
from planner.planspace.refinements.finishing import Instantiate, Place, Unbound, Unplaced
from planner.planspace.refinements.refining import Flaw, Refinement
from planner.planspace.refinements.resolve import Demote, ForbidClobberer, ForbidSupported, Preserve, Promote, Separate
from planner.task.conditions import Know, conjuncts, literal_of
from planner.task.task import Action, GroundEffect

Names: TypeAlias = Callable[[int], str]
"""What each step is called. Mostly that is its number."""


def signed(literal: int, atom: str) -> str:
    return f"(know-if {atom})" if literal < 0 else f"(not {atom})" if literal & 1 else atom


class Wording:
    def __init__(self, plan: PartialPlan, names: Names = str) -> None:
        self.name = names
        self._plan = plan
        self._task = plan.space.task

    def actions(self, step: int) -> list[Action]:
        """Those that the step can still be."""
        actions = self._plan.steps[step].actions
        instances = self._plan.bindings.instances.get(step)
        return list(actions) if instances is None else [actions[number] for number in members(instances)]

    def values(self, step: int) -> dict[str, list[str]]:
        """The objects that each of the step's parameters can still be."""
        actions = self.actions(step)
        names = [parameter.name for parameter in actions[0].operator.parameters] if actions else []
        return {name: list(dict.fromkeys(a.arguments[n] for a in actions)) for n, name in enumerate(names)}

    def call(self, step: int) -> tuple[str, ...]:
        arguments = (values[0] if len(values) == 1 else name for name, values in self.values(step).items())
        return (self._plan.steps[step].actions[0].operator.name, *arguments)

    def step(self, step: int) -> str:
        kind = self._plan.steps[step].kind
        if kind == "action":
            return f"step {self.name(step)} ({' '.join(self.call(step))})"
        if self._plan.branching and kind == "decision":
            source = self._plan.branching.decisions[step].source
            return f"step {self.name(step)} (decide {self.source(source)})"
        return "the start" if kind == "start" else f"{kind} {self.name(step)}"

    def condition(self, need: Need, step: int) -> str:
        if isinstance(need, Junction):
            parts = [self.condition(part, step) for part in need.parts]
            return f"({' '.join(['and' if need.all else 'or', *parts])})"
        if isinstance(need, Unknown):
            source = self._plan.space.source(step, need)
            parts = [f"(unknown {self.source(source)} {name})" for name in self.outcomes(source, need.outcomes)]
            return parts[0] if len(parts) == 1 else f"(or {' '.join(parts)})"
        if isinstance(need, int):
            return signed(need, str(self._task.atoms[atom_of(need)]))
        instances = members(self._plan.bindings.instances[step])
        return self._with_variables(step, [self.condition(need.literals[number], step) for number in instances])

    def effects(self, step: int) -> list[tuple[tuple[str, ...], str]]:
        """The step's secondary preconditions and postconditions, as its author wrote them."""
        actions = self.actions(step)
        each = [[self._effect(step, action, effect) for effect in action.effects] for action in actions]
        if len(each) == 1:
            return [(texts[:-1], texts[-1]) for texts in each[0]]
        columns = (
            [self._with_variables(step, same) for same in zip(*c, strict=False)] for c in zip(*each, strict=False)
        )
        return [(tuple(texts[:-1]), texts[-1]) for texts in columns]

    def source(self, source: Source) -> str:
        return self.sources[source.step][source.index]

    def outcomes(self, source: Source, outcomes: int = -1) -> tuple[str, ...]:
        names = self._plan.steps[source.step].actions[0].sources[source.index].outcomes
        return tuple(name for number, name in enumerate(names) if outcomes >> number & 1)

    def yes(self, label: Label) -> Labels:
        found = {source: label.outcomes(source) for source in label.sources}
        return self._labels({source: some for source, some in found.items() if some.bit_count() < source.size})

    def no(self, label: Label) -> Labels:
        """The outcomes that are wholly within the label."""
        return self._labels({s: (~label).outcomes(s) ^ (1 << s.size) - 1 for s in label.sources})

    @cached_property
    def sources(self) -> list[tuple[str, ...]]:
        """The names of each step's sources. One that an earlier step has already gets this step's number."""
        taken: set[str] = set()
        named = []
        for step, schema in enumerate(self._plan.steps):
            names = []
            for source in self.actions(step)[0].sources if schema.actions else ():
                name = source.name
                while name in taken:
                    name = f"{name}-{step}"
                taken.add(name)
                names.append(name)
            named.append(tuple(names))
        return named

    def _labels(self, outcomes: dict[Source, int]) -> Labels:
        return {self.source(source): self.outcomes(source, some) for source, some in outcomes.items() if some}

    def _effect(self, step: int, action: Action, effect: GroundEffect) -> tuple[str, ...]:
        sources = [replace(source, name=name) for source, name in zip(action.sources, self.sources[step], strict=True)]
        made = (
            Know(effect.atom)
            if effect.kind is EffectKind.OBSERVE
            else literal_of(effect.atom, effect.kind is EffectKind.ADD)
        )
        return tuple(self._task.text(part, sources) for part in (*conjuncts(effect.condition), made))

    def _with_variables(self, step: int, texts: Sequence[str]) -> str:
        """One text for those of the step's instances, with a parameter's name wherever they differ."""
        if len(set(texts)) == 1:
            return texts[0]
        actions = self.actions(step)
        columns = zip(*(action.arguments for action in actions), strict=True)
        names = {
            column: parameter.name for column, parameter in zip(columns, actions[0].operator.parameters, strict=True)
        }
        words = zip(*(re.split(r"([ ()])", text) for text in texts), strict=False)
        return "".join(column[0] if len(set(column)) == 1 else names.get(column, "?") for column in words)


def describe_flaw(plan: PartialPlan, flaw: Flaw, names: Names = str) -> str:
    say = Wording(plan, names)
    if isinstance(flaw, Open):
        return f"Open condition {say.condition(flaw.condition, flaw.step)} of {say.step(flaw.step)}"
    if isinstance(flaw, Threat):
        link = flaw.link
        condition = say.condition(link.literal, link.consumer)
        ends = f"{names(link.producer)} -> {names(link.consumer)}"
        text = f"Unsafe link {ends} {condition}, threatened by {say.step(flaw.step)}"
        direct = flaw.effect in plan.steps[flaw.step].clobberings
        return text if direct else f"{text}, which needs or makes what cannot hold with it"
    if isinstance(flaw, Unbound):
        return f"Unbound variables in {say.step(flaw.step)}"
    if isinstance(flaw, Unplaced):
        return f"Only some outcomes of {say.source(flaw.source)} need {say.step(flaw.step)}"
    assert plan.branching
    outcomes = say.outcomes(plan.branching.decisions[flaw.step].source)
    worse, better = outcomes[flaw.worse], outcomes[flaw.better]
    return f"In {say.step(flaw.step)}, the rule for {worse} could give up in outcome {better}"


def describe_refinement(
    plan: PartialPlan, refinement: Refinement, result: PartialPlan | None, names: Names = str
) -> str:
    """`result` is what the refinement makes of the plan, unless that is a dead end."""
    say = Wording(result or plan, names)
    match refinement:
        case NewStep(_, schema, _) if result is None:
            return f"New step of {schema.actions[0].operator.name}"
        case NewStep():
            return f"New {say.step(len(plan.steps))}"
        case ReuseStep(need, step, effect, unable):
            context = " and ".join(say.condition(part, step) for part in effect.conditions)
            supplied = f"Reuse {say.step(step)} for {say.condition(effect.literal, step)}"
            supplied += ", in the contingencies that allow it" if unable else ""
            return f"{supplied}, when {context}" if context else supplied
        case Choose(need, part):
            return f"Choose {say.condition(part, need.step)}"
        case Decide(need, source, _, literal, step, fail_safe, rejoin):
            kind = f"{'fail-safe ' if fail_safe else ''}decision"
            which = f"New {kind} about {say.source(source)}" if step is None else f"Reuse {kind} {names(step)}"
            which += "" if fail_safe else f", testing {say.condition(literal, need.step)}"
            return f"{which}; the branches rejoin at {say.step(rejoin[0].consumer)}" if rejoin else which
        case Separate((link, step, effect)):
            kept = say.condition(link.literal, link.consumer)
            return f"Separation: keep {kept} apart from what step {names(step)} changes"
        case Demote((link, step, _)):
            return f"Demotion: {say.step(step)} before {say.step(link.producer)}"
        case Promote((link, step, _)):
            return f"Promotion: {say.step(step)} after {say.step(link.consumer)}"
        case ForbidSupported((link, step, _), condition):
            return f"Disable: rule out {say.step(link.consumer)} unless {say.condition(condition, step)}"
        case Preserve((_, step, _), condition):
            return f"Disable: require {say.condition(condition, step)} at {say.step(step)}"
        case ForbidClobberer((_, step, _)):
            return f"Disable: rule out {say.step(step)} wherever the link is needed"
        case Instantiate(step, instance):
            return f"Bind step {names(step)} to {plan.steps[step].actions[instance]}"
        case Place(step, decision, after):
            place = f"Put {say.step(step)} {'after' if after else 'before'} {say.step(decision)}"
            return place if after else f"{place}, and perform it in every branch"
        case GiveUp(goal):
            return f"Give up goal {names(goal)}"
        case _:
            assert plan.branching
            outcome = say.outcomes(plan.branching.decisions[refinement.step].source)[refinement.outcome]
            return f"Test {say.condition(refinement.literal, refinement.step)} in the rule for {outcome}"


def flaw_topic(plan: PartialPlan, flaw: Flaw) -> str:
    """What flaws of one kind have in common, whatever their steps and objects."""
    if isinstance(flaw, Open):
        return f"Open condition {_predicate(plan, flaw.condition)}"
    if isinstance(flaw, Threat):
        operator = plan.steps[flaw.step].actions[0].operator.name
        return f"Unsafe link {_predicate(plan, flaw.link.literal)}, threatened by {operator}"
    if isinstance(flaw, Unbound):
        return "Unbound variables"
    return "Step not placed before or after a decision" if isinstance(flaw, Unplaced) else "Overlapping rules"


def _predicate(plan: PartialPlan, need: Need) -> str:
    if isinstance(need, Unknown | Junction):
        return "(unknown ...)" if isinstance(need, Unknown) else "(or ...)"
    literal = need if isinstance(need, int) else need.literals[0]
    atom = plan.space.task.atoms[atom_of(literal)]
    return signed(literal, f"({atom.predicate}{' ...' if atom.arguments else ''})")
