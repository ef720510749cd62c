"""Sends the simulation, and what is known at the selected step, to the World view."""

from PySide6.QtCore import QObject

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import rehearsal
from cassandra_gui.planning.rehearsal import Scene
from cassandra_gui.stage.stage import Stage
from cassandra_gui.world.theatre import Theatre
from planner.authoring.world.situation import Situation


def may_simulate(stage: Stage, worker: Worker) -> bool:
    return stage.origin in ("found", "edited", "saved") and worker.assignment is not None


class Showing(QObject):
    def __init__(self, worker: Worker, stage: Stage, theatre: Theatre) -> None:
        super().__init__(theatre)
        self._worker, self._stage, self._theatre = worker, stage, theatre
        self._played: Situation | None = None
        self._at_step: Situation | None = None
        self._asked = 0
        stage.graph.selected.connect(self._follow_selection)
        theatre.opened.connect(self._follow_selection)

    def show_scene(self, scene: Scene, *, reveal: bool) -> None:
        facts = scene.frame.facts
        last = scene.notes[-1] if scene.notes else "Click what is unknown to pick the truth, or just play."
        self._asked += 1
        self._played = Situation(
            scene.remark or last,
            frozenset(fact.atom for fact in facts if fact.true and fact.known),
            frozenset(fact.atom for fact in facts if not fact.known),
            frozenset(fact.atom for fact in facts if fact.true and not fact.known),
            at_start=not scene.notes,
        )
        self._theatre.show(self._worker.assignment, self._played, reveal=reveal)

    def withdraw(self) -> None:
        self._asked += 1
        self._theatre.withdraw(self._played)
        self._theatre.withdraw(self._at_step)

    def _follow_selection(self, *selected: object) -> None:
        """A World view that opens on the simulation stays with it."""
        stage, part = self._stage, self._stage.graph.selection
        if not selected and self._theatre.situation is not None:
            return
        self._asked += 1
        asked = self._asked
        ready = self._theatre.in_sight and stage.settled and may_simulate(stage, self._worker)
        if ready and stage.plan is not None and part is not None and part.kind == "step":
            self._worker.ask(lambda found: self._show_step(asked, found), rehearsal.known_before, stage.plan, part.step)
        else:
            self._theatre.withdraw(self._at_step)

    def _show_step(self, asked: int, situation: Situation | None) -> None:
        if asked == self._asked and situation is None:
            self._theatre.withdraw(self._at_step)
        elif asked == self._asked and situation is not None:
            self._at_step = situation
            self._theatre.show(self._worker.assignment, situation)
