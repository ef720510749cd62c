"""The list of completions that opens under the cursor."""

from PySide6.QtCore import QModelIndex, QRect, QSize
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QCompleter, QListView, QWidget

from cassandra_gui.kinds import kind_icon
from planner.authoring.completion import Completion


class Completer(QCompleter):
    def __init__(self, editor: QWidget) -> None:
        super().__init__(editor)
        self.offered: list[Completion] = []
        self._rows = QStandardItemModel(self)
        self.list = QListView()
        self.list.setUniformItemSizes(True)
        self.list.setIconSize(QSize(16, 16))
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.setAccessibleName("Completions")
        self.setModel(self._rows)
        self.setWidget(editor)
        self.setPopup(self.list)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setMaxVisibleItems(10)

    @property
    def showing(self) -> bool:
        return self.list.isVisible()

    def offer(self, completions: list[Completion], cursor: QRect) -> None:
        if not completions:
            self.close()
            return
        self.offered = completions
        self._rows.clear()
        texts = [found.detail if found.kind == "predicate" and found.detail else found.label for found in completions]
        kinds = [found.kind for found in completions]
        self._rows.appendColumn([QStandardItem(kind_icon(k), text) for k, text in zip(kinds, texts, strict=True)])
        cursor.setWidth(min(500, 60 + self.list.fontMetrics().horizontalAdvance(max(texts, key=len))))
        self.complete(cursor)
        self.list.setCurrentIndex(self.completionModel().index(0, 0))

    def choice(self, index: QModelIndex | None = None) -> Completion:
        return self.offered[max(0, (index or self.list.currentIndex()).row())]

    def close(self) -> None:
        self.list.hide()
