"""Performs a plan one step at a time, in one world, and tracks what the agent knows."""

from collections.abc import Mapping
from dataclasses import replace
from random import Random

from planner.execution.control import check_one_order, machine_graph
from planner.execution.frame import Fact, Frame
from planner.execution.program import Program
from planner.execution.verdict import Move, Trace
from planner.execution.witness import branches_taken, complain, endless, goal_reached
from planner.execution.worlds import World, Worlds
from planner.language.model import EffectKind, Source
from planner.plan.order import members
from planner.plan.plan import Labels, Plan
from planner.plan.progress import Control, Progress
from planner.records import record
from planner.task.conditions import FALSE, Condition, literal_of
from planner.task.task import Action, Task

# `finish` pauses after so many ways back, since a loop may be very long or, in a broken plan, endless.
_MOST_LAPS = 200


@record
class _Moment:
    frame: Frame
    progress: Progress
    world: World
    moves: tuple[Move, ...] = ()
    """Those of this pass: going back to a step drops the moves from that step on."""
    seen: dict[str, bool] | None = None
    """What an action has shown, until that is recorded."""


class Simulator:
    """Raises Malformed if the plan does not fit the task."""

    def __init__(self, plan: Plan, task: Task, seed: int | None = None) -> None:
        self._program = Program(plan, task)
        if plan.loops:
            check_one_order(self._program, machine_graph(self._program))
        self._control = Control(self._program.steps, self._program.order)
        self._worlds = Worlds(task)
        self._task = task
        self._random = Random(seed)
        nothing = Frame(None, "Nothing has happened yet.", (), {}, {})
        self._history = [_Moment(nothing, self._control.start, self._worlds.before_start())]

    @property
    def frame(self) -> Frame:
        return self._history[-1].frame

    @property
    def position(self) -> int:
        return len(self._history) - 1

    def choices(self) -> Labels:
        """The sources that the next step settles, with their outcomes."""
        found = {name: source.outcomes for name, source in self._sources().items()}
        free = () if self.position else self._task.constrained
        return found | {str(self._task.atoms[atom]): ("true", "false") for atom in free}

    def chances(self) -> dict[str, tuple[float, ...]]:
        """For those of `choices` whose chances the text gives: the chance of each outcome."""
        return {name: source.weights for name, source in self._sources().items() if source.chances}

    def _sources(self) -> dict[str, Source]:
        number = self._next()
        if self.frame.ending or (self.position and number not in self._program.actions):
            return {}
        action = self._task.start if number is None else self._program.actions[number]
        return dict(zip(self._program.source_names(number), action.sources, strict=True))

    def forward(self, outcomes: Mapping[str, str] | None = None) -> Frame:
        """Performs the next step. An outcome that is not given, or that the constraints rule out, is drawn."""
        wanted = outcomes or {}
        picks = tuple(
            source.outcomes.index(wanted[name])
            if wanted.get(name) in source.outcomes
            else self._random.choices(range(len(source.outcomes)), source.weights)[0]
            for name, source in self._sources().items()
        )
        if not self.position:
            self._start(self._worlds.model(wanted, self._random), picks)
        elif not self.frame.ending:
            self._perform(self._next(), picks, None)
        return self.frame

    def finish(self, outcomes: Mapping[str, str] | None = None) -> list[Frame]:
        """Performs steps up to an end, or until it has gone back very often. Returns their frames.

        An outcome that is given holds the first time that its source arises; for ever, it could keep a loop going.
        """
        wanted, frames, laps = dict(outcomes or {}), [], 0
        while not self.frame.ending and laps < _MOST_LAPS:
            laps += (number := self._next()) is not None and self._program.steps[number].kind == "again"
            settled_now = self.choices()
            frames.append(self.forward(wanted))
            wanted = {name: outcome for name, outcome in wanted.items() if name not in settled_now}
        return frames

    def back(self) -> Frame:
        if self.position:
            self._history.pop()
        return self.frame

    def restart(self) -> Frame:
        del self._history[1:]
        return self.frame

    def replay(self, trace: Trace) -> list[Frame]:
        """Runs a counterexample's execution up to its fault. Returns each frame from the start step on."""
        self.restart()
        self._start(trace.constrained, trace.outcomes)
        for move in trace.moves:
            if not self.frame.ending:
                self._perform(self._program.order.index[move.step], move.outcomes, move.rule)
        if trace.endless and not self.frame.ending:
            note = f"Fault: {endless(trace.endless)}"
            self._record(self._history[-1], trace.moves[-1].step, note, ending="fault")
        elif self._next() is None:
            self.forward()
        return [moment.frame for moment in self._history[1:]]

    def _next(self) -> int | None:
        return self._first(self._history[-1].progress) if self.position else None

    def _first(self, progress: Progress) -> int | None:
        """The step that the plan's state machine takes, so that a run here is one that the executor would make."""
        due = progress.due
        seed = next(members(due & ~self._control.start.due or due), None)
        return None if seed is None else self._control.first(seed, due)

    def _start(self, constrained: frozenset[int], outcomes: tuple[int, ...]) -> None:
        start = next((step.id for step in self._program.steps if step.kind == "start"), None)
        frame = replace(self.frame, contingency={str(self._task.atoms[atom]): "true" for atom in sorted(constrained)})
        before = replace(self._history[0], frame=frame, world=self._worlds.before_start(constrained))
        after = self._act(before, None, self._task.start, outcomes)
        self._record(after, start, "The initial conditions hold.")

    def _perform(self, number: int | None, outcomes: tuple[int, ...], rule: int | None) -> None:
        now, program = self._history[-1], self._program
        if number is None:
            self._finish(now)
        elif number in program.rules:
            self._decide(now, number, rule)
        elif (step := program.steps[number]).kind == "again":
            progress, moves = self._entry(step.back_to)
            self._record(
                replace(now, progress=progress, moves=moves), step.id, f"Tries again from step {step.back_to}."
            )
        elif program.steps[number].kind != "action":
            fails = program.steps[number].kind == "failure"
            self._advance(now, number, "The plan gives up in this contingency." if fails else "Takes every branch.")
        elif (action := program.actions.get(number)) is None:
            self._fail(program.steps[number].id, number, FALSE)
        elif (unmet := self._worlds.unmet(now.world, action.precondition)) is not None:
            self._fail(program.steps[number].id, number, unmet)
        else:
            now = self._act(now, number, action, outcomes)
            observed = {effect.atom for effect in action.effects if effect.kind is EffectKind.OBSERVE}
            seen = [self._task.text(literal_of(a, a in now.world.true)) for a in now.world.seen if a in observed]
            self._advance(now, number, f"Performs {action}{' and sees ' if seen else ''}{', '.join(seen)}.", outcomes)

    def _entry(self, name: str) -> tuple[Progress, tuple[Move, ...]]:
        """How things stood on reaching a step: when this run last did, or else on some way there."""
        control, target = self._control, self._program.order.index[name]
        todo = [(control.start, tuple[Move, ...]()), *((m.progress, m.moves) for m in self._history[1:])]
        if earlier := [entry for entry in todo if self._first(entry[0]) == target]:
            return earlier[-1]
        todo, seen = todo[:1], set()
        while (number := self._first((entry := todo.pop())[0])) != target:
            if number is None or number > target or entry[0] in seen:
                continue
            seen.add(entry[0])
            step = self._program.steps[number]
            for rule in range(len(step.rules)) if number in self._program.rules else [None]:
                branches = [found.branch for place, found in enumerate(step.rules) if rule in (None, place)]
                if step.kind not in ("again", "failure"):
                    todo.append((control.after(entry[0], number, branches), (*entry[1], Move(step.id, (), rule))))
        return entry

    def _decide(self, now: _Moment, number: int, wanted: int | None) -> None:
        step, tests = self._program.steps[number], self._program.rules[number]
        unsure = next((test for test in tests if not self._worlds.knows(now.world, test)), None)
        matching = [place for place, test in enumerate(tests) if self._worlds.unmet(now.world, test) is None]
        if unsure is not None or not matching:
            self._fail(step.id, number, unsure)
        else:
            rule = wanted if wanted in matching else matching[0]
            fired = step.rules[rule]
            note = f"Rule fired: if {' and '.join(fired.tests) or 'T'} then {fired.branch}."
            self._advance(now, number, note, rule=rule)

    def _advance(
        self, now: _Moment, number: int, note: str, outcomes: tuple[int, ...] = (), rule: int | None = None
    ) -> None:
        step = self._program.steps[number]
        branches = [found.branch for place, found in enumerate(step.rules) if rule in (None, place)]
        progress = self._control.after(now.progress, number, branches)
        now = replace(now, progress=progress, moves=(*now.moves, Move(step.id, outcomes, rule)))
        self._record(now, step.id, note, rule, "gave-up" if progress.gave_up and not progress.due else "")

    def _finish(self, now: _Moment) -> None:
        goal = goal_reached(self._program, now.moves)
        unmet = self._worlds.unmet(now.world, self._task.goal)
        if unmet is None:
            self._record(now, goal.id if goal else None, "The goal holds.", ending="goal")
        else:
            self._fail(goal.id if goal else None, None, unmet)

    def _fail(self, step: str | None, number: int | None, condition: Condition | None) -> None:
        _, complaint = complain(self._program, number, condition, of_knowledge=True)
        self._record(self._history[-1], step, f"Fault: {complaint}", ending="fault")

    def _act(self, now: _Moment, number: int | None, action: Action, outcomes: tuple[int, ...]) -> _Moment:
        names = zip(self._program.source_names(number), action.sources, outcomes, strict=True)
        contingency = now.frame.contingency | {name: source.outcomes[outcome] for name, source, outcome in names}
        world = self._worlds.after(now.world, action, outcomes)
        seen = {str(self._task.atoms[atom]): atom in world.true for atom in world.seen}
        return replace(now, frame=replace(now.frame, contingency=contingency), world=world, seen=seen)

    def _record(self, now: _Moment, step: str | None, note: str, rule: int | None = None, ending: str = "") -> None:
        last = self._history[-1]
        world, before = now.world, last.world
        changed = (world.true ^ before.true) | (world.unknown ^ before.unknown) if self.position else frozenset()
        facts = tuple(
            Fact(str(self._task.atoms[atom]), atom in world.true, atom not in world.unknown, atom in changed)
            for atom in sorted(world.true | world.unknown | changed)
        )
        marks = self._skipped(now) | {name: "done" for name, mark in last.frame.marks.items() if mark != "skipped"}
        if step is not None:
            marks[step] = "failed" if ending == "fault" else "current"
        frame = Frame(step, note, facts, marks, now.frame.contingency, rule, ending, world.cost, now.seen or {})
        self._history.append(replace(now, frame=frame, seen=None))

    def _skipped(self, now: _Moment) -> dict[str, str]:
        """The steps that the decisions made so far have ruled out."""
        program, taken = self._program, branches_taken(self._program, now.moves)
        pending = {program.steps[number].id for number in members(self._control.possible(now.progress.due))}
        return {
            step.id: "skipped"
            for step in program.steps
            if not any(all(entry in taken or entry[0] in pending for entry in case.items()) for case in step.when)
        }
