"""A partial plan's elements, flaws and refinements in words."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from planner.language.model import EffectKind
from planner.plan.order import members
from planner.plan.plan import Labels
from planner.planspace.conditions import Junction, Need, Unknown, atom_of
from planner.planspace.labels import Label, Source
from planner.planspace.partial import PartialPlan
from planner.task.conditions import Know, conjuncts, literal_of
from planner.task.task import Action, GroundEffect


def signed(literal: int, atom: str) -> str:
    return f"(know-if {atom})" if literal < 0 else f"(not {atom})" if literal & 1 else atom


class Wording:
    def __init__(self, plan: PartialPlan) -> None:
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
            return f"step {step} ({' '.join(self.call(step))})"
        if self._plan.branching and kind == "decision":
            source = self._plan.branching.decisions[step].source
            return f"step {step} (decide {self.source(source)})"
        return "the start" if kind == "start" else f"{kind} {step}"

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
