"""The export dialog. A child process does the work, since a large plan takes a while to lay out."""

import os
import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QImage, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from cassandra_gui import theme
from cassandra_gui.graph import serving
from cassandra_gui.jobs.child import Child
from cassandra_gui.widgets import PlainLabel, button_box
from planner.diagram.drawing import Drawing, View
from planner.diagram.formats import FORMATS
from planner.plan.plan import Plan

_PICTURES = (".svg", ".png", ".pdf", ".html")


class ExportDialog(QDialog):
    said = Signal(str)

    def __init__(self, parent: QWidget, plan: Plan, view: View, drawing: Drawing, folder: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export the Plan")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(500)
        self._plan, self._view, self._folder = plan, view, folder
        self._child: Child | None = None
        self._job: serving.Export | None = None
        self._may_replace: Path | None = None

        self.format = QComboBox()
        for suffix, words in FORMATS.items():
            self.format.addItem(words, suffix)
        self.content = QComboBox()
        self.content.addItem("The whole plan", "whole")
        if view.contingency:
            self.content.addItem("Only the chosen contingency", "contingency")
        if view.contingency or drawing.hidden:
            self.content.addItem("As in the window", "shown")
            self.content.setCurrentIndex(self.content.count() - 1)
        self.scale = QDoubleSpinBox(minimum=0.05, maximum=16, singleStep=0.5, value=2, suffix=" ×")
        self.legend = QCheckBox("Add a &legend")
        self.legend.setChecked(view.legend)
        stem = re.sub(r"\W+", "-", f"{plan.problem[:80]} plan").strip("-")
        self.file = QLineEdit(str(folder / f"{stem}.svg"))
        self.file.setAccessibleName("File")
        self.note = PlainLabel(wrap=True)
        self.buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.copy_button = self.buttons.addButton("Co&py to Clipboard", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button = self.buttons.addButton("&Export", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()

        self.format.currentIndexChanged.connect(self._format_chosen)
        self.file.textEdited.connect(self._file_named)
        self.buttons.rejected.connect(self.reject)
        self.buttons.accepted.connect(self._save)
        self.copy_button.clicked.connect(lambda: self._start(None))
        self._refresh()

    def done(self, result: int) -> None:
        if self._child is not None:
            self._child.kill()
        super().done(result)

    def _lay_out(self) -> None:
        browse = QPushButton("&Browse…", autoDefault=False)
        browse.clicked.connect(self._browse)
        place, label = QHBoxLayout(), QLabel("F&ile:")
        place.addWidget(self.file)
        place.addWidget(browse)
        label.setBuddy(self.file)
        form = QFormLayout(self)
        form.addRow("&Format:", self.format)
        form.addRow("&Content:", self.content)
        form.addRow("&Scale:", self.scale)
        form.addRow("", self.legend)
        form.addRow(label, place)
        form.addRow(self.note)
        form.addRow(self.buttons)
        form.setSizeConstraint(QFormLayout.SizeConstraint.SetMinimumSize)
        self.file.setMinimumWidth(320)
        self.setTabOrder(self.file, browse)
        self.save_button.setDefault(True)

    def _refresh(self, note: str = "", trouble: bool = False) -> None:
        suffix, idle = self.format.currentData(), self._job is None
        self.scale.setEnabled(suffix == ".png")
        self.legend.setEnabled(suffix in _PICTURES)
        self.copy_button.setEnabled(idle and suffix != ".pdf")
        self.save_button.setEnabled(idle)
        self.save_button.setText("&Replace" if self._may_replace else "&Export")
        palette = self.note.palette()
        palette.setColor(QPalette.ColorRole.WindowText, theme.colour("red" if trouble else "muted"))
        self.note.setPalette(palette)
        self.note.setText(note)

    def _format_chosen(self) -> None:
        name, suffix = self.file.text(), self.format.currentData()
        old = Path(name).suffix
        if old.lower() in FORMATS and old.lower() != suffix:
            self.file.setText(name.removesuffix(old) + suffix)
        self._may_replace = None
        self._refresh()

    def _file_named(self, name: str) -> None:
        if (index := self.format.findData(Path(name).suffix.lower())) >= 0:
            self.format.setCurrentIndex(index)
        self._may_replace = None
        self._refresh()

    def _browse(self) -> None:
        kinds = f"{self.format.currentText()} (*{self.format.currentData()})"
        name, _ = QFileDialog.getSaveFileName(self, "Export to", self.file.text(), kinds)
        if name:
            self.file.setText(name)
            self._file_named(name)
            self._may_replace = Path(name) if os.path.exists(name) else None
            self._refresh()

    def _save(self) -> None:
        name, suffix = os.path.expanduser(self.file.text().strip()), self.format.currentData()
        path = self._folder / (name if name.lower().endswith(suffix) else name + suffix)
        if not name or os.path.isdir(self._folder / name):
            self._refresh("Give the file a name.", trouble=True)
        elif os.path.exists(path) and path != self._may_replace:
            self._may_replace = path
            self._refresh(f"{path.name} exists already.", trouble=True)
        else:
            self._start(path)

    def _start(self, path: Path | None) -> None:
        content = self.content.currentData()
        view = replace(self._view, legend=self.legend.isChecked())
        if content != "shown":
            view = replace(view, opened="all", contingency=view.contingency if content == "contingency" else {})
        suffix = self.format.currentData()
        self._job = serving.Export(self._plan, view, suffix, self.scale.value(), content == "contingency", path)
        self._child = Child(serving.export, parent=self)
        self._child.message.connect(self._answered)
        self._child.died.connect(self._answered)
        self._child.start()
        self._child.send(self._job)
        self._refresh("Working…")

    def _answered(self, answer: bytes | str) -> None:
        job, self._job = self._job, None
        if isinstance(answer, str):
            self._refresh(f"Not exported: {answer.splitlines()[0]}", trouble=True)
        elif job is not None:
            if job.path is None:
                _copy(answer, job.suffix)
            self.said.emit(f"Exported to {job.path}" if job.path else "Copied the plan.")
            self.accept()


def _copy(data: bytes, suffix: str) -> None:
    clipboard = QApplication.clipboard()
    if suffix == ".png":
        clipboard.setImage(QImage.fromData(data))
    else:
        clipboard.setText(data.decode())
