"""A partial plan's elements, flaws and refinements in words."""

from functools import cached_property

from planner.plan.order import members
from planner.plan.plan import Labels
from planner.planspace.conditions import Junction, Need, Pattern, Term, Unknown, atom_of
from planner.planspace.labels import Label, Source
from planner.planspace.partial import PartialPlan
from planner.task.task import Action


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
        literals = self._plan.bindings.values(step, need)
        atoms = [self._task.atoms[atom_of(literal)] for literal in literals]
        words = [atoms[0].predicate]
        for place in range(len(atoms[0].arguments)):
            objects = {atom.arguments[place] for atom in atoms}
            words.append(objects.pop() if len(objects) == 1 else self._variable(step, need, place))
        return signed(literals[0], f"({' '.join(words)})")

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

    def _variable(self, step: int, term: Term, place: int) -> str:
        """The parameter that stands at this place of the pattern."""
        actions = self._plan.steps[step].actions
        literals = term.literals if isinstance(term, Pattern) else ()
        column = [self._task.atoms[atom_of(literal)].arguments[place] for literal in literals]
        for number, parameter in enumerate(actions[0].operator.parameters):
            if all(action.arguments[number] == name for action, name in zip(actions, column, strict=True)):
                return parameter.name
        return "?any"
