"""One open plan, with its undo stack and its file."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Literal, TypeAlias

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from cassandra_gui.documents.disk import Stamp, stamp_of, write_file
from cassandra_gui.planning.messages import Assignment, Assumptions
from planner.authoring.analysis import ProblemChoice
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan
from planner.plan.storage import to_json

Maker: TypeAlias = Literal["found", "edited", "saved"]
"""A search, the user's hand, or a file."""


@dataclass(eq=False)
class _Edition:
    plan: Plan
    maker: Maker
    verdict: Verdict | None = None
    judged_on: Assignment | None = None
    proved_best: bool = False

    @cached_property
    def json(self) -> str:
        return to_json(self.plan)


class PlanDocument(QObject):
    edited = Signal()
    """An edit, Undo or Redo. `changed` follows."""
    changed = Signal()
    """It holds another plan, or the same with new figures."""
    state_changed = Signal()
    """Its file, its verdict or `modified` changed."""

    def __init__(
        self,
        plan: Plan,
        maker: Maker,
        label: str,
        home: ProblemChoice | None = None,
        assignment: Assignment | None = None,
        verdict: Verdict | None = None,
    ) -> None:
        super().__init__()
        self.label = label
        """What it is called while the plan has no name."""
        self.home = home
        """The problem that it belongs to. A plan from a file has none until its problem is open."""
        self.assignment = assignment
        """The text that it was last made or checked for."""
        self.assumptions = Assumptions()
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self._stamp: Stamp | None = None
        self._editions = [_Edition(plan, maker, verdict, assignment)]
        for signal in (self.edited, self.changed):
            self.history.indexChanged.connect(signal)
        self.history.cleanChanged.connect(self.state_changed)

    @property
    def plan(self) -> Plan:
        return self._edition.plan

    @property
    def maker(self) -> Maker:
        return self._edition.maker

    @property
    def name(self) -> str:
        return self.plan.name or (self.path.name if self.path else self.label)

    @property
    def json(self) -> str:
        return self._edition.json

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def touched(self) -> bool:
        """The user has made, changed, named or saved it, so no search may take its place."""
        return self.maker != "found" or self.path is not None or self.modified or self.history.count() > 0

    @property
    def verdict(self) -> Verdict | None:
        """None until this plan has been checked against `assignment`."""
        then, now = self._edition.judged_on, self.assignment
        return self._edition.verdict if then and now and then.has_task_of(now) else None

    @property
    def proved_best(self) -> bool:
        return self.verdict is not None and self._edition.proved_best

    @property
    def changed_on_disk(self) -> bool:
        return self.path is not None and stamp_of(self.path) not in (None, self._stamp)

    def edit(self, plan: Plan, caption: str, verdict: Verdict | None = None) -> None:
        """One step of the undo stack. The name and the arrangement carry over, so steps should keep their ids."""
        kept = replace(plan, name=self.plan.name, arrangement=self.plan.arrangement)
        self._push(_Edition(kept, "edited", verdict, self.assignment), caption)

    def finish(self, plan: Plan, verdict: Verdict | None) -> None:
        """Take what a search has made of it. The steps are numbered anew, so the arrangement goes."""
        named = replace(plan, name=self.plan.name, arrangement={})
        self._push(_Edition(named, "found", verdict, self.assignment), "Finish from Here")

    def rename(self, name: str) -> None:
        if name != self.name:
            self._push(replace(self._edition, plan=replace(self.plan, name=name)), "Rename")

    def arrange(self, arrangement: dict[str, dict[str, tuple[float, float]]]) -> None:
        if arrangement != self.plan.arrangement:
            self._push(replace(self._edition, plan=replace(self.plan, arrangement=arrangement)), "Arrange")

    def judge(self, verdict: Verdict, *, proved_best: bool = False) -> None:
        edition = self._edition
        edition.verdict, edition.judged_on, edition.proved_best = verdict, self.assignment, proved_best
        self.state_changed.emit()

    def appraise(self, plan: Plan) -> None:
        """The same plan with its figures for `assignment`. That is no edit."""
        self._editions[self.history.index()] = replace(self._edition, plan=plan)
        self.changed.emit()

    def bind(self, path: Path) -> None:
        """This file, as it is now, is the plan's."""
        self.path, self._stamp = path, stamp_of(path)

    def save(self, path: Path) -> None:
        """Raises OSError, and then nothing has changed."""
        write_file(path, self.json.encode())
        self.bind(path)
        self.history.setClean()
        self.state_changed.emit()

    @property
    def _edition(self) -> _Edition:
        return self._editions[self.history.index()]

    def _push(self, edition: _Edition, caption: str) -> None:
        # A command has nothing to do, since the stack's index says which edition is in force.
        self._editions[self.history.index() + 1 :] = [edition]
        self.history.push(QUndoCommand(caption))
