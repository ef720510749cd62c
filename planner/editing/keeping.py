"""A task whose plans keep the steps of a given plan, so that any engine can finish or repair it.

The plan is compiled into the task. Each of its places becomes an atom, and each step an action that needs its place and
moves on to the next. The task's own actions need the atom `free`, which holds only at the ends and where a step fails.
So where the plan works the engine has no choice but to follow it, and elsewhere it adds what is missing.
"""

from collections.abc import Collection
from dataclasses import replace

from planner.causal.flow import Place, reachable
from planner.causal.minimising import minimise
from planner.editing.editor import Editor
from planner.editing.flows import Flow
from planner.language.model import Atom, EffectKind, Operator
from planner.plan.plan import Plan
from planner.task.conditions import TRUE, Condition, all_of, literal_of
from planner.task.masks import literals_in
from planner.task.task import Action, GroundEffect


class Keeping:
    def __init__(self, editor: Editor, plan: Plan, faults: Collection[str], whole: bool = False, back: int = 0) -> None:
        """With `whole`, a faulty step is made to work and the plan goes on.

        Otherwise the plan may be left there, or up to `back` steps before.
        """
        self._editor = editor
        task = editor.task
        flow = editor.flow_of(plan)
        places = reachable(flow.start)[1:]
        self._at = {place: len(task.atoms) + number for number, place in enumerate(places)}
        self._free, self._ended = len(task.atoms) + len(places), len(task.atoms) + len(places) + 1
        ends = {place for place in places if not place.exits}
        faulty = {place for step in faults for place in flow.places.get(step, ())}
        for _ in range(back):
            faulty.update([place for place in places if not faulty.isdisjoint(place.targets)])
        self._freeing = ends | faulty
        self._ending = ends if whole else self._freeing
        self._kept: dict[str, Action | None] = {}
        """By the name of a compiled action: the task's action that it stands for, if any."""
        steps = [self._step(place, test, target) for place in places for test, target in place.exits]
        own = (replace(a, precondition=all_of([literal_of(self._free), a.precondition])) for a in task.actions)
        entered = (effect.atom for effect in self._entering(flow.start.targets[0]) if effect.kind is EffectKind.ADD)
        # No name in a domain has a space.
        marks = [
            *(Atom("at step", (str(number),)) for number in range(len(places))),
            Atom("is free"),
            Atom("has ended"),
        ]
        self.task = replace(
            task,
            atoms=(*task.atoms, *marks),
            actions=(*steps, *own),
            facts=task.facts.union(entered),
            goal=all_of([task.goal, literal_of(self._ended)]),
            changing=task.changing.union(mark.predicate for mark in marks),
        )

    def decompiled(self, plan: Plan) -> Plan:
        """A plan for the compiled task, as one for the real task."""
        flow, real = Flow(plan, self.task), self._editor.flow_of(plan)
        unfinished = {flaw.step for flaw in plan.open_conditions}
        for place in reachable(flow.start):
            place.planned, place.id, place.again_id = place.id not in unfinished, "", ""
            if place.kind == "goal":
                place.action = real.end().action
            elif place.kind == "action" and (action := self._real(place.action)):
                place.action = action
            elif place.kind == "action":
                place.kind = "decision"  # With its one exit, minimising drops it.
        minimise(flow.start)
        return self._editor.converted(flow.start).plan()

    def _real(self, action: Action) -> Action | None:
        return self._kept.get(action.operator.name) or self._editor.task.action(action.call)

    def _entering(self, place: Place) -> list[GroundEffect]:
        values = {self._at[place]: True, self._free: place in self._freeing, self._ended: place in self._ending}
        return [GroundEffect(EffectKind.ADD if on else EffectKind.DELETE, atom, TRUE) for atom, on in values.items()]

    def _step(self, place: Place, test: int, target: Place) -> Action:
        """A rule, and a step that can never be performed, only move on."""
        name = f"kept step {len(self._kept)}"
        real = self._kept[name] = self._editor.task.action(place.action.call) if place.kind == "action" else None
        needs: list[Condition] = [literal_of(self._at[place]), *literals_in(test)]
        moving = (GroundEffect(EffectKind.DELETE, self._at[place], TRUE), *self._entering(target))
        if real is None:
            return Action(Operator(name), (), all_of(needs), moving, (), cost=0)
        operator = replace(real.operator, name=name)
        return replace(
            real, operator=operator, precondition=all_of([*needs, real.precondition]), effects=real.effects + moving
        )
