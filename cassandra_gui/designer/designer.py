"""The Design view: a chooser of sheets, the sheet itself, and the palette."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.chooser import Chooser, Remark
from cassandra_gui.designer.operator_sheet import OperatorSheet
from cassandra_gui.designer.palette import Palette, replace_content
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet import Sheet as SheetWidget
from cassandra_gui.designer.sheet_parts import creations
from cassandra_gui.designer.table import Table
from cassandra_gui.designer.table_sheets import domain_sheet, problem_sheet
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
            self.wait(reason, "New Domain…", creations(session, None)["domain"].run)
            return
        self.setCurrentWidget(self.body)
        self.setFocusProxy(self.chooser)
        self._show(self._successor(session, before), keep_place=True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if isinstance(content := self.area.widget(), SheetWidget):
            self._fit(content)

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
            self._show(self.sheet, keep_place=True)

    def _show(self, sheet: Sheet, *, keep_place: bool = False) -> None:
        session, stops = self.session, self._stops()
        assert session is not None
        focused = self.focusWidget()
        self.sheet, domain = sheet, sheet if isinstance(sheet, DomainDesign) else sheet.domain
        content: SheetWidget
        if isinstance(sheet, OperatorDesign):
            content = OperatorSheet(session, sheet)
        else:
            content = domain_sheet(session, sheet) if isinstance(sheet, DomainDesign) else problem_sheet(session, sheet)
        if focused in stops:
            self.chooser.setFocus()
        self._fit(content)
        replace_content(self.area, content)
        self.chooser.fill(session, sheet, domain)
        self.palette_strip.setVisible(domain is not None and domain is not sheet)
        if domain is not None:
            self.palette_strip.fill(session, domain, sheet)
        self._show_faults()
        news, last = self._stops(), self.chooser.last_stop
        for stop in news:
            self.setTabOrder(last, stop)
            last = stop
        if keep_place:
            _carry_over(stops, news, focused)
        else:
            self.area.verticalScrollBar().setValue(0)

    def _stops(self) -> list[QWidget]:
        """The widgets that Tab goes to."""
        contents = [area.widget() for area in (self.area, self.palette_strip) if not area.isHidden()]
        children = (child for content in contents if content for child in content.findChildren(QWidget))
        return [child for child in children if isinstance(child, Chip | Table)]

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


def _carry_over(olds: list[QWidget], news: list[QWidget], focused: QWidget | None) -> None:
    """Give the new widgets the focus and the current rows that the old ones had."""
    named = {_identity(new): new for new in news}
    for old in olds:
        new = named.get(_identity(old))
        if isinstance(old, Table) and isinstance(new, Table):
            new.continue_from(old)
    if focused in olds and news and focused is not None:
        # After a deletion the focus goes back, so that it stays in its lane.
        place = news[max(0, min(olds.index(focused) - (len(news) < len(olds)), len(news) - 1))]
        unique = sum(_identity(old) == _identity(focused) for old in olds) == 1
        (named.get(_identity(focused), place) if unique else place).setFocus()


def _identity(stop: QWidget) -> tuple[str, bool]:
    return stop.accessibleName(), isinstance(stop, Chip) and stop.part.look == "predicate"
