"""Looks after the user's plans: opens and saves them, asks before dropping them, and has them recovered."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.documents.questions import may_replace, saved_or_given_up, say_not_saved, where_to_save
from cassandra_gui.documents.recovery import PlanDraft
from cassandra_gui.editor.picker import ProblemPicker
from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.jobs.child import Child
from cassandra_gui.planning.opening import needs_task, read_plans
from cassandra_gui.plans.plans import Plans
from cassandra_gui.widgets import show_message
from planner.authoring.analysis import ProblemChoice
from planner.plan.listing import size
from planner.plan.plan import Plan
from planner.plan.storage import from_json


class PlanKeeper(QObject):
    said = Signal(str)
    file_used = Signal(object)
    opened = Signal(object)
    """With the PlanDocument, which the user will want to see."""

    def __init__(self, plans: Plans, workspace: Workspace, picker: ProblemPicker, window: QWidget) -> None:
        super().__init__(window)
        self._plans, self._shelf = plans, plans.shelf
        self._workspace, self._picker, self._window = workspace, picker, window
        self._readers: list[Child] = []
        workspace.keeper.unsaved_plans = self._drafts
        workspace.keeper.plans_recovered.connect(self._restore)
        self._shelf.changed.connect(workspace.keeper.write_recovery_soon)

    def paths(self) -> list[Path]:
        """The files that the next session can open by themselves."""
        return [each.path for each in self._shelf.documents if each.path and not needs_task(each.path)]

    def open(self, paths: list[Path]) -> None:
        self._workspace.refresh()
        reader = Child(read_plans, paths, self._picker.assignment(), parent=self)
        reader.message.connect(partial(self._receive, paths, self._picker.problem))
        reader.died.connect(lambda why: self._receive(paths, None, [why] * len(paths)))
        self._readers = [*(other for other in self._readers if other.isRunning()), reader]
        reader.start()
        self.said.emit(f"Opening {paths[-1].name}…")

    def save(self, document: PlanDocument) -> bool:
        # A plain list of actions could not hold what the user has made of it.
        if document.path is None or needs_task(document.path):
            return self.save_as(document)
        if document.changed_on_disk and not may_replace(self._window, document.path.name):
            return False
        return self._write(document, document.path)

    def save_all(self) -> bool:
        return all(self.save(document) for document in self._shelf.documents if document.modified)

    def save_as(self, document: PlanDocument) -> bool:
        stem = re.sub(r"[^\w.-]+", "-", f"{document.plan.problem} {document.name}".strip())
        start = document.path.with_suffix(".json") if document.path else self._workspace.keeper.folder / f"{stem}.json"
        path = where_to_save(self._window, start, "Plans (*.json)")
        if path is None:
            return False
        if needs_task(path):
            show_message(self._window, "Not saved", "A plan is saved as .json. File > Export writes the other formats.")
            return False
        if self._at(path) not in (None, document):
            show_message(self._window, "Not saved", f"{path.name} is open as another plan. Close that plan first.")
            return False
        return self._write(document, path)

    def may_drop(self, document: PlanDocument) -> bool:
        if not document.modified:
            return True
        return saved_or_given_up(self._window, _draft(document).title, partial(self.save, document))

    def close(self, document: PlanDocument) -> None:
        if self.may_drop(document):
            self._plans.drop([document])
            self._workspace.keeper.write_recovery()

    def may_close(self) -> bool:
        return all(self.may_drop(document) for document in self._shelf.documents)

    def shut_down(self) -> None:
        for reader in self._readers:
            reader.shut_down()

    def _at(self, path: Path) -> PlanDocument | None:
        return next(
            (each for each in self._shelf.documents if each.path and each.path.resolve() == path.resolve()), None
        )

    def _write(self, document: PlanDocument, path: Path) -> bool:
        try:
            document.save(path)
        except OSError as error:
            say_not_saved(self._window, path, error, "plan")
            return False
        self._workspace.keeper.folder = path.parent
        self._workspace.keeper.write_recovery()
        self.said.emit(f"Saved {path.name}.")
        self.file_used.emit(path)
        return True

    def _receive(self, paths: list[Path], chosen: ProblemChoice | None, read: list[Plan | str]) -> None:
        failures = []
        for path, plan in zip(paths, read, strict=True):
            if isinstance(plan, str):
                failures.append(f"{path.name} could not be opened.\n\n{plan}")
                self.said.emit(f"{path.name} could not be opened.")
                continue
            document = self._take(path, plan, chosen)
            self.opened.emit(document)
            self.file_used.emit(path)
            self.said.emit(f"Opened {path.name}: {size(document.plan)}.")
        if failures:
            show_message(self._window, "Not opened", "\n\n".join(failures[:5]))

    def _take(self, path: Path, plan: Plan, chosen: ProblemChoice | None) -> PlanDocument:
        """A plan that is open already is read again, unless it has changes of its own."""
        if (already := self._at(path)) is not None:
            if already.modified or not (already.changed_on_disk or needs_task(path)):
                return already
            self._plans.drop([already])
        document = PlanDocument(plan, "saved", path.name, self._shelf.problem_named(plan.problem, chosen))
        document.bind(path)
        self._plans.keep(document)
        return document

    def _drafts(self) -> list[PlanDraft]:
        return [_draft(document) for document in self._shelf.documents if document.modified]

    def _restore(self, drafts: list[PlanDraft]) -> None:
        for draft in drafts:
            files = [self._reopen(file, text) for file, text in draft.texts.items()]
            self._workspace.refresh()
            home = ProblemChoice(draft.problem, files[-1]) if files else self._shelf.problem_named(draft.problem)
            document = PlanDocument(from_json(draft.plan), "edited", draft.name, home)
            # It is not bound, since the file may have changed meanwhile. Saving then asks.
            document.path = Path(draft.path) if draft.path and self._at(Path(draft.path)) is None else None
            document.history.resetClean()
            self._plans.keep(document)
            self.opened.emit(document)

    def _reopen(self, file: str, text: str) -> str:
        """The name of an open text that a recovered plan was made for."""
        workspace, path = self._workspace, Path(file)
        if workspace.project.named(file) is None and path.is_absolute() and path.is_file():
            workspace.open_paths([path])
        return (workspace.project.named(file) or workspace.open_text(path.name, text)).file


def _draft(document: PlanDocument) -> PlanDraft:
    home, sources = document.home, document.assignment.sources if document.assignment else ()
    texts = {source.file: source.text for source in sources[:-1]}
    if home and sources:
        texts[home.file] = sources[-1].text
    problem = home.name if home else document.plan.problem
    return PlanDraft(document.name, str(document.path or ""), document.json, problem, texts)
