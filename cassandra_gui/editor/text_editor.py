"""Typing: indenting, closing brackets, completion and snippets."""

from PySide6.QtCore import QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QTextCursor, QWheelEvent
from PySide6.QtWidgets import QMenu, QToolTip

from cassandra_gui.documents.document import Document
from cassandra_gui.editor.completer import Completer
from cassandra_gui.editor.text_view import TextView
from cassandra_gui.widgets import tip
from planner.authoring import lines
from planner.authoring.completion import completions, expand, prefix_at
from planner.authoring.edits import Edit, column, line_end, line_start
from planner.authoring.hover import describe

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_ENTER = (_Key.Key_Return, _Key.Key_Enter)


class TextEditor(TextView):
    definition_wanted = Signal()
    zoomed = Signal(int)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.completer = Completer(self)
        self.completer.list.clicked.connect(self._accept_completion)
        self._fields: list[QTextCursor] = []
        self._snippet = self.textCursor()
        """Where the snippet that has those fields starts."""
        self._closers: list[QTextCursor] = []
        """The closing brackets that the editor added. Typing one goes over it."""

    def complete(self) -> None:
        offset = self.span[1]
        found = completions(self.source.text, offset, self.report.names, pddl=self.source.prefers_pddl)
        self.completer.offer(found, self.cursorRect().translated(self.viewportMargins().left(), 0))

    def toggle_comment(self) -> None:
        self.source.apply(lines.toggle_comment(self.source.text, *self.span))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, typed = event.key(), event.text()
        completing = self.completer.showing
        if completing and key in (*_ENTER, _Key.Key_Tab, _Key.Key_Escape):
            offered = self.completer.choice()
            self.completer.close()
            if key == _Key.Key_Escape:
                return
            # Enter after a finished word starts a new line.
            if key == _Key.Key_Tab or offered.label.lower() != prefix_at(self.source.text, self.offset).lower():
                self._insert_snippet(offered.snippet)
                return
        if not self._handle(event):
            super().keyPressEvent(event)
        in_word = typed.isprintable() and bool(typed) and typed not in " ();"
        if (in_word or (completing and key == _Key.Key_Backspace)) and prefix_at(self.source.text, self.offset):
            self.complete()
        elif key not in (_Key.Key_Shift, _Key.Key_AltGr):
            self.completer.close()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self._fields.clear()
        if event.button() == Qt.MouseButton.LeftButton and event.modifiers() & _Modifier.ControlModifier:
            self.definition_wanted.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & _Modifier.ControlModifier and event.angleDelta().y():
            self.zoomed.emit(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse and not self.textCursor().hasSelection():
            self.setTextCursor(self.cursorForPosition(event.pos()))
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        cursor = self.cursorForPosition(event.pos())
        notes = []
        if abs(self.cursorRect(cursor).x() - event.pos().x()) < 20:
            notes = [found.message + ("  (Ctrl+. fixes it)" if found.fixes else "") for found in self.faults_at(cursor)]
            notes.append(describe(self.source.text, self.source.offset(cursor.position()), self.report.names))
        said = "\n".join(filter(None, notes))
        # Qt would wrap even a short declaration, into a narrow box.
        QToolTip.showText(
            event.globalPos(), tip(said).replace("pre-wrap", "pre" if len(said) < 120 else "pre-wrap", 1), self
        )
        return True

    def _handle(self, event: QKeyEvent) -> bool:
        key, text, (start, end) = event.key(), self.source.text, self.span
        if key == _Key.Key_Tab:
            here = self.textCursor().position()
            self._fields = [field for field in self._fields if self._snippet.position() <= here < field.position()]
        if key in _ENTER:
            self._break_line(start, end)
        elif key == _Key.Key_Escape and self._fields:
            self._fields.clear()
        elif key == _Key.Key_Tab and self._fields:
            self.setTextCursor(self._fields.pop(0))
        elif key == _Key.Key_Backtab or (key == _Key.Key_Tab and "\n" in text[start:end]):
            self.source.apply(lines.shift(text, start, end, outwards=key == _Key.Key_Backtab))
        elif key == _Key.Key_Tab and not event.modifiers():
            self._indent(start)
        elif key == _Key.Key_Home and event.modifiers() in (_Modifier.NoModifier, _Modifier.ShiftModifier):
            self._go_home(extend=bool(event.modifiers()))
        elif event.text() == "(" and text[end : end + 1] in ") \n" and not lines.in_comment(text, start):
            self.insertPlainText(f"({text[start:end]})")
            self._closers = [*self._closers[-30:], self.source.cursor(end + 1, end + 2)]
            self.setTextCursor(self.source.cursor(end + 1))
        elif event.text() == ")" and start == end and self._take_closer():
            self.setTextCursor(self.source.cursor(end + 1))
        elif key == _Key.Key_Backspace and start == end and text[start - 1 : start] == "(" and self._take_closer():
            self.source.apply([Edit(start - 1, start + 1)])
        else:
            return False
        return True

    def _take_closer(self) -> bool:
        after = self.textCursor().position() + 1
        for closer in self._closers:
            if closer.selectionEnd() == after and closer.selectedText().endswith(")"):
                self._closers = [other for other in self._closers if other is not closer]
                return True
        return False

    def _break_line(self, start: int, end: int) -> None:
        text = self.source.text
        before, after = text[line_start(text, start) : start], text[end : line_end(text, end)]
        start, end = start - len(before) + len(before.rstrip()), end + len(after) - len(after.lstrip())
        self._replace(start, end, "\n" + " " * lines.indent_at(text, start))

    def _indent(self, offset: int) -> None:
        """In the margin, go to the line's proper indentation first."""
        text = self.source.text
        start, here = line_start(text, offset), column(text, offset)
        wanted = 0 if text[start:offset].strip() else lines.indent_at(text, start)
        self.insertPlainText(" " * (wanted - here if wanted > here else lines.INDENT))

    def _go_home(self, *, extend: bool) -> None:
        cursor = self.textCursor()
        line = cursor.block().text()
        margin = len(line) - len(line.lstrip())
        mode = QTextCursor.MoveMode.KeepAnchor if extend else QTextCursor.MoveMode.MoveAnchor
        cursor.setPosition(cursor.block().position() + (0 if cursor.positionInBlock() == margin else margin), mode)
        self.setTextCursor(cursor)

    def _replace(self, start: int, end: int, text: str) -> None:
        self.source.apply([Edit(start, end, text)])
        self.setTextCursor(self.source.cursor(start + len(text)))

    def _accept_completion(self, index: QModelIndex) -> None:
        self._insert_snippet(self.completer.choice(index).snippet)

    def _insert_snippet(self, snippet: str) -> None:
        text, end = self.source.text, self.span[1]
        start = end - len(prefix_at(text, end))
        margin = column(text, start) - (text[start - 1 : start] == "(")
        inserted, fields = expand(snippet.replace("\n", "\n" + " " * margin))
        self._replace(start, end, inserted)
        self._closers += [self.source.cursor(start + at, start + at + 1) for at, c in enumerate(inserted) if c == ")"]
        if fields:
            places = [self.source.cursor(start + first, start + last) for first, last in fields]
            if not self._fields:
                self._snippet = self.source.cursor(start)
            self._fields = [*places[1:], self.textCursor(), *self._fields]
            self.setTextCursor(places[0])
