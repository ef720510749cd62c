"""Marks the broken steps of the plan on the stage, each with a contingency in which it fails."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import plan_editing
from cassandra_gui.plans.plans import Plans
from cassandra_gui.stage.stage import Stage
from planner.execution.verdict import Verdict

if TYPE_CHECKING:
    from collections.abc import Callable

    from planner.editing.editor import Checked

_MOST_SOURCES = 2


class Marks(QObject):
    def __init__(self, worker: Worker, stage: Stage, plans: Plans, is_partial: Callable[[], bool]) -> None:
        """A partial plan that is being refined shows its flaws instead."""
        super().__init__(stage)
        self.shown: dict[str, str] = {}
        self._worker, self._stage, self._is_partial = worker, stage, is_partial
        self._about: Verdict | None = None
        for signal in (stage.changed, plans.shelf.changed):
            signal.connect(self._follow)

    def expect(self, checked: Checked) -> None:
        """An edit has found them already."""
        self._about = checked.verdict
        self._take(checked.verdict, checked)

    def _follow(self) -> None:
        document = self._stage.document
        verdict = document.verdict if document else None
        if verdict is not self._about:
            self._about = verdict
            self._show({})
            if document and verdict and not verdict.valid and not self._is_partial():
                self._worker.ask(partial(self._take, verdict), plan_editing.examined, document.plan)

    def _take(self, verdict: Verdict, checked: Checked | str) -> None:
        if verdict is self._about and not isinstance(checked, str):
            self._show({step: _words(fault) for step, fault in checked.broken.items()})

    def _show(self, marks: dict[str, str]) -> None:
        if marks != self.shown:
            self.shown = marks
            self._stage.graph.mark_broken(marks)


def _words(fault: Verdict) -> str:
    example = fault.counterexample
    outcomes = [f"{source}: {outcome}" for source, outcome in example.contingency.items()] if example else []
    named = ", ".join(outcomes[:_MOST_SOURCES]) + (", …" if len(outcomes) > _MOST_SOURCES else "")
    return ("never ends" if example and example.loop else "fails") + (f" if {named}" if named else "")
