"""Turns a control flow into a Cassandra plan."""

from itertools import islice, product

from planner.causal.flow import Place, lay_out
from planner.causal.labels import Labelling, source_names
from planner.causal.links import Causes, Related
from planner.causal.loop_labels import LoopLabelling
from planner.causal.loop_links import LoopCauses
from planner.language.model import EffectKind, Source
from planner.plan.plan import Link, OpenCondition, Plan, PlanStatus, Rule, Step, StepEffect
from planner.task.conditions import Condition, Know, conjuncts
from planner.task.dependencies import made_by
from planner.task.masks import literals_in
from planner.task.task import Action, Task

_MOST_NAMED = 3


def plan_of(start: Place, task: Task, related: Related) -> Plan:
    return Conversion(start, task, related).plan()


class Conversion:
    def __init__(self, start: Place, task: Task, related: Related) -> None:
        self._task = task
        self._places = lay_out(start)
        loops = any(place.back_to for place in self._places)
        self._causes = (LoopCauses if loops else Causes)(self._places, task, related)
        self._labels = (LoopLabelling if loops else Labelling)(self._places, self._causes.links, task)
        self._branches = {place: self._branch_names(place) for place in self._labels.of_rule}
        self._effects: dict[Action, tuple[StepEffect, ...]] = {}
        self._texts: dict[Condition, str] = {}

    def plan(self) -> Plan:
        steps = [self._step(place) for place in self._places]
        links = self._links()
        unplanned = [steps[place.number] for place in self._places if not place.planned]
        gives_up = any(step.kind == "failure" for step in steps)
        status: PlanStatus = "incomplete" if unplanned else "partial" if gives_up else "solved"
        return Plan(
            status,
            tuple(steps),
            tuple((steps[before].id, steps[after].id) for before, after in self._causes.order()),
            tuple(links),
            tuple(OpenCondition(step.id, text, step.yes) for step in unplanned for text in step.preconditions),
            sources=self._labels.sources,
        )

    def unsupplied(self) -> list[tuple[str, str]]:
        """Steps with a precondition that nothing supplies. They fail if reached, and are linked to the start."""
        return [(self._places[number].id, self._text(literal)) for number, literal in sorted(self._causes.unsupplied)]

    def _links(self) -> list[Link]:
        """Without those that are in force in no contingency, unless their condition would be left with none."""
        labelled = [(cause, self._labels.of_link(cause)) for cause in self._causes.links]
        served = {cause[1:3] for cause, outcomes in labelled if all(outcomes.values())}
        links = []
        for cause, outcomes in labelled:
            if not all(outcomes.values()):
                if cause[1:3] in served:
                    continue
                outcomes = self._labels.of_step[cause.consumer]
            yes, no = self._labels.named(outcomes), self._labels.named(outcomes, excluded=True)
            producer, consumer = self._places[cause.producer], self._places[cause.consumer]
            carried = not consumer.above >> cause.producer & 1
            links.append(Link(producer.id, consumer.id, self._text(cause.condition), yes, no, carried))
        return links

    def _text(self, condition: Condition) -> str:
        if condition not in self._texts:
            self._texts[condition] = self._task.text(condition)
        return self._texts[condition]

    def _step(self, place: Place) -> Step:
        action, labels, outcomes = place.action, self._labels, self._labels.of_step[place.number]
        rules: tuple[Rule, ...] = ()
        asked = conjuncts(action.precondition)
        if place.kind == "decision":
            rules = tuple(
                Rule(tuple(map(self._text, literals_in(test))), self._branches[place][target], labels.named(selected))
                for (test, target), selected in zip(place.exits, labels.of_rule[place], strict=True)
            )
            asked = tuple({Know(literal >> 1): None for test, _ in place.exits for literal in literals_in(test)})
        names = (parameter.name for parameter in action.operator.parameters)
        return Step(
            place.id,
            place.kind,
            action.call if place.kind == "action" else (),
            tuple({decision.id: self._branches[decision][target]} for decision, target in place.cases) or ({},),
            rules,
            source=", ".join(dict.fromkeys(source for rule in rules for source in rule.outcomes)),
            sources=source_names(place),
            yes=labels.named(outcomes),
            no=labels.named(outcomes, excluded=True),
            preconditions=tuple(map(self._text, asked)),
            effects=self._start_effects(place) if place.kind == "start" else self._effects_of(place),
            bindings=dict(zip(names, action.arguments, strict=True)),
            back_to=place.back_to.id if place.back_to else "",
        )

    def _start_effects(self, place: Place) -> tuple[StepEffect, ...]:
        facts = tuple(self._text(2 * atom) for atom in sorted(self._task.facts))
        return (*([StepEffect(facts)] if facts else []), *self._effects_of(place))

    def _effects_of(self, place: Place) -> tuple[StepEffect, ...]:
        action = place.action
        if action.sources or action not in self._effects:
            sources = [Source(name, s.outcomes) for s, name in zip(action.sources, source_names(place), strict=True)]
            made: dict[Condition, list[str]] = {}
            for effect in action.effects:
                result = Know(effect.atom) if effect.kind is EffectKind.OBSERVE else made_by(effect)
                made.setdefault(effect.condition, []).append(self._text(result))
            self._effects[action] = tuple(
                StepEffect(tuple(results), tuple(self._task.text(part, sources) for part in conjuncts(condition)))
                for condition, results in made.items()
            )
        return self._effects[action]

    def _branch_names(self, place: Place) -> dict[Place, str]:
        """Each branch is named after its outcomes where they are few, or else after its rule."""
        names: dict[Place, str] = {}
        rules = list(zip(place.exits, self._labels.of_rule[place], strict=True))
        for (test, target), _ in rules:
            if target not in names:
                labels = [self._labels.named(selected) for (_, other), selected in rules if other is target]
                outcomes = dict.fromkeys(
                    "+".join(parts) for label in labels for parts in islice(product(*label.values()), _MOST_NAMED + 1)
                )
                name = "/".join(outcomes)
                if not name or len(outcomes) > _MOST_NAMED or name in names.values():
                    name = self._wording(test)
                while name in names.values():
                    name += "'"
                names[target] = name
        return names

    def _wording(self, test: int) -> str:
        atoms = ((literal & 1, self._task.atoms[literal >> 1]) for literal in literals_in(test))
        return "+".join("-".join(["not"] * negative + [a.predicate, *a.arguments]) for negative, a in atoms) or "any"
