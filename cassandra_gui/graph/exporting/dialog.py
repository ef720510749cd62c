"""The dialog that exports any drawing. A child process does the work, since a large one takes a while to lay out."""

import os
import re
from collections.abc import Collection
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QImage, QImageReader
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QFormLayout,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QWidget,
)

from cassandra_gui.graph.exporting.errand import Errand
from cassandra_gui.graph.exporting.jobs import Done, Job, OfDrawing, OfPlan
from cassandra_gui.graph.exporting.preview import Preview
from cassandra_gui.widgets import PlainLabel, button_box
from planner.diagram.drawing import Drawing
from planner.diagram.formats import FORMATS, PICTURES
from planner.diagram.pages import PAGES, Sheets


def export_drawing(parent: QWidget, drawing: Drawing, title: str, stem: str, folder: Path) -> "ExportDialog":
    dialog = ExportDialog(parent, OfDrawing(drawing, title), PICTURES, stem, folder)
    dialog.open()
    return dialog


class ExportDialog(QDialog):
    said = Signal(str)

    def __init__(
        self, parent: QWidget, subject: OfPlan | OfDrawing, suffixes: Collection[str], stem: str, folder: Path
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._subject, self._suffixes, self._folder = subject, suffixes, folder
        self._may_replace: Path | None = None
        self._errand = Errand(self)
        self._changed = QTimer(self, singleShot=True, interval=60)

        self.format, self.page = QComboBox(), QComboBox()
        for suffix in suffixes:
            self.format.addItem(FORMATS[suffix], suffix)
        self.page.addItem("As drawn", None)
        for name, page in PAGES.items():
            self.page.addItem(page.title, name)
        self.scale = QDoubleSpinBox(minimum=0.05, maximum=16, singleStep=0.5, value=2, suffix=" ×")
        self.file = QLineEdit(str(folder / (re.sub(r"\W+", "-", stem[-80:]).strip("-") + ".svg")))
        self.file.setAccessibleName("File")
        self.preview, self.note = Preview(), PlainLabel(wrap=True)
        self.buttons = button_box(QDialogButtonBox.StandardButton.Cancel)
        self.copy_button = self.buttons.addButton("Cop&y to Clipboard", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button = self.buttons.addButton("&Export", QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out()

        self._errand.answered.connect(self._answered)
        self._changed.timeout.connect(lambda: self._start(preview=True))
        self.format.currentIndexChanged.connect(self._format_chosen)
        self.page.currentIndexChanged.connect(self._choices_changed)
        self.file.textEdited.connect(self._file_named)
        self.buttons.rejected.connect(self.reject)
        self.buttons.accepted.connect(self._save)
        self.copy_button.clicked.connect(lambda: self._start())
        self._changed.start()

    @property
    def busy(self) -> bool:
        return self._errand.job is not None or self._changed.isActive()

    def done(self, result: int) -> None:
        self._changed.stop()
        self._errand.stop()
        super().done(result)

    def _chosen(self) -> OfPlan | OfDrawing:
        return self._subject

    def _enable_choices(self, suffix: str) -> None:
        self._allow(self.page, suffix in PICTURES, "Only a picture is put on pages")
        self._allow(self.scale, suffix == ".png", "Only a PNG has pixels")

    def _allow(self, control: QWidget, allowed: bool, why_not: str) -> None:
        control.setEnabled(allowed)
        control.setToolTip("" if allowed else why_not)

    def _lay_out(self) -> None:
        self._choices = QWidget()
        self._form = QFormLayout(self._choices)
        self._form.setContentsMargins(0, 0, 6, 0)
        self._form.addRow("&Format:", self.format)
        self._form.addRow("&Page:", self.page)
        self._form.addRow("&Scale:", self.scale)
        self._browse_button = browse = QPushButton("&Browse…", autoDefault=False)
        browse.clicked.connect(self._browse)
        place, label = QHBoxLayout(), QLabel("F&ile:")
        label.setBuddy(self.file)
        for widget in (label, self.file, browse):
            place.addWidget(widget)
        grid = QGridLayout(self)
        grid.addWidget(self._choices, 0, 0)
        grid.addWidget(self.preview, 0, 1)
        grid.addLayout(place, 1, 0, 1, 2)
        grid.addWidget(self.note, 2, 0, 1, 2)
        grid.addWidget(self.buttons, 3, 0, 1, 2)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 1)
        self.resize(960, 580)
        self.save_button.setDefault(True)

    def _refresh(self, note: str = "", trouble: bool = False) -> None:
        suffix, idle = self.format.currentData(), self._errand.job is None or self._errand.job.preview
        self._enable_choices(suffix)
        for control in (self._choices, self.file, self._browse_button, self.save_button):
            control.setEnabled(idle)
        self._allow(self.copy_button, idle and suffix != ".pdf", "The clipboard takes no PDF" * idle)
        self.save_button.setText("&Replace" if self._may_replace else "&Export")
        self.note.set_colour("red" if trouble else "muted")
        self.note.setText(note)

    def _choices_changed(self) -> None:
        self._may_replace = None
        self._refresh()
        self._changed.start()

    def _format_chosen(self) -> None:
        name, suffix = self.file.text(), self.format.currentData()
        old = Path(name).suffix
        if old.lower() in self._suffixes and old.lower() != suffix:
            self.file.setText(name.removesuffix(old) + suffix)
        self._choices_changed()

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
            self._start(path=path)

    def _start(self, preview: bool = False, path: Path | None = None) -> None:
        self._changed.stop()
        suffix = self.format.currentData()
        page = self.page.currentData() if suffix in PICTURES else None
        self._errand.ask(Job(self._chosen(), suffix, page, self.scale.value(), preview, path))
        if preview:
            self._enable_choices(suffix)
            self.preview.facts.setText("Drawing…")
        else:
            self._refresh("Working…")

    def _answered(self, job: Job, answer: Sheets | Done | str) -> None:
        if isinstance(answer, Sheets):
            self.preview.show_sheets(answer)
        elif isinstance(answer, str):
            if job.preview:
                self.preview.show_nothing()
            self._refresh(f"{'Cannot export' if job.preview else 'Not exported'}: {answer.splitlines()[0]}", True)
        elif job.preview:
            self.preview.show_text(answer.data.decode(errors="ignore"))
            if answer.warning:
                self._refresh(answer.warning, trouble=True)
        elif job.path is None and not _copy(answer.data, job.suffix):
            self._refresh("Not copied: there is no memory for so large a picture. Choose a smaller scale.", True)
        else:
            self.said.emit(f"{f'Exported to {job.path}' if job.path else 'Copied.'} {answer.warning}".rstrip())
            self.accept()


def _copy(data: bytes, suffix: str) -> bool:
    """If it fails, the clipboard keeps what it had."""
    if suffix != ".png":
        QApplication.clipboard().setText(data.decode())
        return True
    # Qt's limit, 67 megapixels, guards against other people's files. This picture is our own, and has its own limit.
    limit = QImageReader.allocationLimit()
    QImageReader.setAllocationLimit(0)
    image = QImage.fromData(data)
    QImageReader.setAllocationLimit(limit)
    if not image.isNull():
        QApplication.clipboard().setImage(image)
    return not image.isNull()
