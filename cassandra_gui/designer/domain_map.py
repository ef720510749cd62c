"""The Map view: a grid of which operators provide, need, undo and observe each predicate."""

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from cassandra_gui import theme
from cassandra_gui.designer.flow import Flow
from cassandra_gui.designer.waiting import DrawnView
from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.kinds import kind_icon
from cassandra_gui.widgets import PlainLabel, named, tip
from planner.authoring.domain_map import USES, DomainMap, domain_map
from planner.language.reading import DomainEntry, ProblemEntry

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_MARK = 14
_LONGEST = 130


class MapModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.map = DomainMap()

    def show(self, shown: DomainMap) -> None:
        self.beginResetModel()
        self.map = shown
        self.endResetModel()

    def rowCount(self, parent: _Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.map.rows)

    def columnCount(self, parent: _Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.map.columns)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> object:
        if not index.isValid() or role not in (_Role.ToolTipRole, _Role.AccessibleTextRole):
            return None
        row = self.map.rows[index.row()]
        uses = ", ".join(row.uses.get(index.column(), ()))
        text = f"{self.map.columns[index.column()].name} {uses}: {row.name}" if uses else ""
        return tip(text) if role == _Role.ToolTipRole else text

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> object:
        across = orientation == Qt.Orientation.Horizontal
        if not 0 <= section < len(self.map.columns if across else self.map.rows):
            return None
        name = self.map.columns[section].name if across else self.map.rows[section].name
        gap = "" if across else self.map.rows[section].gap
        if role == _Role.DecorationRole and gap:
            return kind_icon(gap)
        if role == _Role.ToolTipRole:
            return tip(f"{name}: {gap}" if gap else name)
        return name if role == _Role.DisplayRole else None


class _Marks(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        super().paint(painter, option, index)
        model, area = index.model(), option.rect
        assert isinstance(model, MapModel)
        uses = model.map.rows[index.row()].uses.get(index.column(), {})
        left = area.center().x() + 1 - len(uses) * _MARK // 2
        for number, use in enumerate(uses):
            kind_icon(use).paint(painter, QRect(left + number * _MARK, area.top(), _MARK, area.height()))


class _Upright(QHeaderView):
    """Writes the operators' names upwards, so that a column need be no wider than its marks."""

    def sectionSizeFromContents(self, section: int) -> QSize:
        return QSize(_MARK, min(_LONGEST, self.fontMetrics().horizontalAdvance(self._name(section))) + 12)

    def paintSection(self, painter: QPainter, area: QRect, section: int) -> None:
        painter.save()
        painter.fillRect(area, theme.colour("panel"))
        painter.setPen(theme.colour("faint"))
        painter.drawLine(area.topRight(), area.bottomRight())
        painter.drawLine(area.bottomLeft(), area.bottomRight())
        painter.setPen(theme.colour("ink"))
        painter.translate(area.bottomLeft())
        painter.rotate(-90)
        name = self.fontMetrics().elidedText(self._name(section), Qt.TextElideMode.ElideMiddle, _LONGEST + 2)
        painter.drawText(QRect(5, 0, area.height(), area.width()), Qt.AlignmentFlag.AlignVCenter, name)
        painter.restore()

    def _name(self, section: int) -> str:
        return str(self.model().headerData(section, self.orientation()))


class MapView(DrawnView):
    def __init__(self, document: Document, project: Project) -> None:
        super().__init__(document, project, "table-large")
        self.model, self.grid = MapModel(self), named(QTableView(), "Domain map")
        self.choices = named(QComboBox(), "Problem or domain to map")
        self.gaps = PlainLabel(wrap=True)
        self.grid.setHorizontalHeader(_Upright(Qt.Orientation.Horizontal, self.grid))
        self.grid.setTabKeyNavigation(False)
        self.grid.setModel(self.model)
        self.grid.setItemDelegate(_Marks(self.grid))
        self.grid.setFrameShape(QFrame.Shape.NoFrame)
        self.grid.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.grid.setCornerButtonEnabled(False)
        columns, rows = self.grid.horizontalHeader(), self.grid.verticalHeader()
        rows.setMaximumWidth(190)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        columns.setSectionsClickable(True)
        for header in (columns, rows):
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        columns.sectionClicked.connect(lambda index: self.design_wanted.emit(self.model.map.columns[index].position))
        rows.sectionClicked.connect(lambda index: self.text_wanted.emit(self.model.map.rows[index].position))
        self.grid.clicked.connect(self._choose)
        self.grid.activated.connect(self._choose)
        self.choices.activated.connect(self.draw)
        footer, layout = QVBoxLayout(), QVBoxLayout(self.body)
        footer.setContentsMargins(6, 0, 6, 4)
        footer.addWidget(self.gaps)
        footer.addWidget(self._make_legend())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.choices)
        layout.addWidget(self.grid, 1)
        layout.addLayout(footer)
        self._recolour()
        theme.watch(self._recolour)

    def _recolour(self) -> None:
        self.grid.setStyleSheet(f"QTableView {{ gridline-color: {theme.css('faint')} }}")

    def draw(self) -> None:
        reading = self.project.reading_with_problems(self.document)
        for found in (found for tree in reading.trees for found in tree.diagnostics if found.severity == "error"):
            reason = f"The map waits until this syntax error is mended.\nLine {found.position.line}: {found.message}"
            self.wait_for_mend(reason, found.position)
            return
        pairs: list[tuple[DomainEntry, ProblemEntry | None]] = [
            (entry.home, entry) for entry in reading.problems if entry.home
        ]
        pairs += [(entry, None) for entry in reading.domains if all(home is not entry for home, _ in pairs)]
        if not pairs:
            self.wait("Once there is a domain, this shows which operators use each predicate.")
            return
        chosen = self.choices.currentText()
        self.choices.clear()
        self.choices.addItems([f"Problem {p.name}" if p else f"Domain {home.name}" for home, p in pairs])
        self.choices.setCurrentText(chosen)
        self.choices.setVisible(len(pairs) > 1)
        self._show(domain_map(*pairs[self.choices.currentIndex()]))

    def _show(self, shown: DomainMap) -> None:
        self.model.show(shown)
        for column in range(len(shown.columns)):
            most = max((len(row.uses.get(column, ())) for row in shown.rows), default=0)
            self.grid.setColumnWidth(column, max(2, most) * _MARK + 6)
        self.gaps.setText("\n".join(shown.summary()))
        self.gaps.setVisible(bool(self.gaps.text()))
        self.setCurrentWidget(self.body)
        self.setFocusProxy(self.grid)

    def _make_legend(self) -> Flow:
        entries = []
        for use in USES:
            entry = QToolButton(autoRaise=True)
            entry.setText(use)
            entry.setIcon(kind_icon(use))
            entry.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            entry.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            entry.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            entries.append(entry)
        return Flow(entries)

    def _choose(self, index: QModelIndex) -> None:
        if uses := self.model.map.rows[index.row()].uses.get(index.column()):
            self.design_wanted.emit(next(iter(uses.values())))
