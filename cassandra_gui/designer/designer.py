"""The Design view: a chooser of sheets, the sheet itself, and the palette."""

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.chooser import Chooser, Remark
from cassandra_gui.designer.flow import retire
from cassandra_gui.designer.operator_sheet import OperatorSheet
from cassandra_gui.designer.palette import Palette
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet import Sheet as SheetWidget
from cassandra_gui.designer.sheet_parts import creations
from cassandra_gui.designer.table import Table
from cassandra_gui.designer.table_sheets import TableSheet
from cassandra_gui.designer.waiting import DrawnView
from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from planner.authoring.design.model import DomainDesign, OperatorDesign, Sheet
from planner.authoring.design.reading import Unreadable
from planner.authoring.edits import difference


class Designer(DrawnView):
    fix_chosen = Signal(object)

    def __init__(self, document: Document, project: Project) -> None:
        super().__init__(document, project, "shape-rectangle-plus")
        self.session: Session | None = None
        self.sheet: Sheet | None = None
        self.chooser, self.remark, self.palette_strip = Chooser(), Remark(), Palette()
        self.area = QScrollArea(widgetResizable=True)
        self.area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.area.setBackgroundRole(QPalette.ColorRole.Base)
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self.chooser, self.area, self.remark, self.palette_strip):
            layout.addWidget(widget, int(widget is self.area))
        self.chooser.chosen.connect(self._show)
        self.remark.fix_chosen.connect(self.fix_chosen)
        project.analysed.connect(self._show_faults)
        theme.watch(self._redraw)

    def show_offset(self, offset: int) -> None:
        """Show the sheet that holds a place in the text."""
        self.bring_up_to_date()
        if sheet := self._sheet_at(offset):
            self._show(sheet)

    def draw(self) -> None:
        before = self.session
        try:
            session = Session(self.document, self.project, self)
        except Unreadable as error:
            self.wait_for_mend(f"The designer waits until this syntax error is mended.\n{error}", error.position)
            return
        self.session = session
        session.refused.connect(self.remark.show_refusal)
        session.text_wanted.connect(self.text_wanted)
        session.design_wanted.connect(self.design_wanted)
        session.sheet_wanted.connect(self._show_named)
        if not session.design.sheets():
            self.sheet = None
            reason = "Start with a domain: it says what the agent can do.\nThen add a problem, and press Run."
            self.wait(reason, "New Domain…", lambda: self._begin(session))
            return
        self.setCurrentWidget(self.body)
        self.setFocusProxy(self.chooser)
        self._show(self._successor(session, before), keep_place=True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if isinstance(content := self.area.widget(), SheetWidget):
            self._fit(content)

    def _begin(self, session: Session) -> None:
        session.place = QRect(self.button.mapToGlobal(QPoint()), self.button.size())
        creations(session, None)["domain"].run()

    def _fit(self, content: SheetWidget) -> None:
        content.fit(self.width() - self.area.verticalScrollBar().sizeHint().width())

    def _sheet_at(self, offset: int) -> Sheet | None:
        sheets = self.session.design.sheets() if self.session else []
        return next((sheet for sheet in reversed(sheets) if sheet.form.start <= offset < sheet.form.end), None)

    def _successor(self, session: Session, before: Session | None) -> Sheet:
        """The sheet that was in view, unless an undo changed another. After a rename it is the one in its place."""
        sheets, old = session.design.sheets(), self.sheet
        if old is None or before is None:
            return next((sheet for sheet in sheets if isinstance(sheet, OperatorDesign)), sheets[0])
        place = sheets[min(before.design.sheets().index(old), len(sheets) - 1)]
        same = [sheet for sheet in sheets if type(sheet) is type(old) and sheet.name == old.name]
        if not same:
            return place
        sheet = place if place in same else same[0]
        untouched = session.text[sheet.form.start : sheet.form.end] == before.text[old.form.start : old.form.end]
        if untouched and not before.applied and session.text != before.text:
            changed = self._sheet_at(difference(before.text, session.text).start)
            return changed if changed and not isinstance(changed, DomainDesign) else sheet
        return sheet

    def _show_named(self, kind: type, name: str) -> None:
        sheets = self.session.design.sheets() if self.session else []
        self._show([sheet for sheet in sheets if isinstance(sheet, kind) and sheet.name == name][-1])
        self.setFocus()

    def _redraw(self) -> None:
        if self.sheet is not None:
            self._show(self.sheet)

    def _show(self, sheet: Sheet, *, keep_place: bool = False) -> None:
        session, stops = self.session, self._stops()
        assert session is not None
        focused = self.focusWidget()
        place = stops.index(focused) if focused in stops else None
        name = _identity(focused) if focused is not None else None
        self.sheet, domain = sheet, sheet if isinstance(sheet, DomainDesign) else sheet.domain
        content = self.area.widget()
        if not (keep_place and isinstance(content, SheetWidget) and content.follow(session, sheet)):
            if place is not None:
                self.chooser.setFocus()
            if old := self.area.takeWidget():
                old.setParent(self)
                retire(old)
            content = OperatorSheet(session, sheet) if isinstance(sheet, OperatorDesign) else TableSheet(session, sheet)
            self._fit(content)
            self.area.setWidget(content)
            content.show()
        self._fit(content)
        self.chooser.fill(session, sheet, domain)
        self.palette_strip.setVisible(domain is not None and domain is not sheet)
        if domain is not None:
            self.palette_strip.fill(session, domain, sheet)
        self._show_faults()
        news, last = self._stops(), self.chooser.last_stop
        for stop in news:
            self.setTabOrder(last, stop)
            last = stop
        if keep_place and place is not None and news and focused not in news:
            # After a deletion the focus goes back, so that it stays in its lane.
            near = news[max(0, min(place - (len(news) < len(stops)), len(news) - 1))]
            twins = [new for new in news if _identity(new) == name and new not in stops]
            (twins[0] if len(twins) == 1 else near).setFocus()

    def _stops(self) -> list[QWidget]:
        """The widgets that Tab goes to."""
        content, palette = self.area.widget(), self.palette_strip
        own = content.stops() if isinstance(content, SheetWidget) else []
        return own if palette.isHidden() else [*own, *palette.chips.chips]

    def _show_faults(self) -> None:
        if self.sheet is None or self.session is None or self.session.text != self.document.text:
            return
        form = self.sheet.form
        faults = [
            found
            for found in self.project.current_diagnostics(self.document)
            if form.start <= found.position.start < form.end and found.severity != "note"
        ]
        self.remark.show_faults(faults)
        for stop in self._stops():
            if isinstance(stop, Chip | Table):
                stop.show_faults(faults)


def _identity(stop: QWidget) -> tuple[str, bool]:
    return stop.accessibleName(), isinstance(stop, Chip) and stop.part.look == "predicate"
