"""The plan as a tree of steps and branches, for the keyboard and for screen readers."""

from collections import deque

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QStackedLayout, QTreeWidget, QTreeWidgetItem, QWidget

from cassandra_gui import theme
from cassandra_gui.graph.pane import GraphPane
from cassandra_gui.widgets import Placeholder
from planner.diagram.branches import Branches
from planner.diagram.captions import step_words
from planner.diagram.drawing import Branch
from planner.diagram.parts import Part, step_part
from planner.diagram.questions import answer_with_share

_ICONS = {
    "start": ("circle-outline", "muted"),
    "action": ("square-rounded-outline", "blue"),
    "sensing": ("eye-outline", "blue"),
    "decision": ("hexagon-outline", "orange"),
    "branch": ("arrow-right-thick", "orange"),
    "again": ("restore", "purple"),
    "goal": ("check-circle-outline", "green"),
    "failure": ("close-box", "red"),
    "flaw": ("alert-outline", "red"),
}
_ROWS_AT_FIRST = 50


class _Row(QTreeWidgetItem):
    def __init__(self, part: Part, words: str, look: str, has_rows: bool = False) -> None:
        super().__init__([words])
        self.part = part
        self.setIcon(0, theme.icon(*_ICONS[look]))
        if has_rows:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)


class _Tree(QTreeWidget):
    def resizeEvent(self, event: QResizeEvent) -> None:
        """Rows fill the pane, and scroll sideways if they are longer."""
        super().resizeEvent(event)
        self.header().setMinimumSectionSize(self.viewport().width())


class Outline(QWidget):
    """A branch gets its rows when it is opened. A step where branches rejoin stands under each of them."""

    def __init__(self, graph: GraphPane) -> None:
        super().__init__()
        self._graph = graph
        self._branches: Branches | None = None
        self._following = False
        self.tree = _Tree()
        self.tree.setHeaderHidden(True)
        self.tree.setUniformRowHeights(True)
        self.tree.setIndentation(14)
        self.tree.setAccessibleName("Plan outline")
        self.tree.setFrameShape(QFrame.Shape.NoFrame)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.tree.header().setStretchLastSection(False)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(Placeholder("The plan's steps and branches are listed here.", "file-tree-outline"))
        self._stack.addWidget(self.tree)
        self.setFocusProxy(self.tree)
        self.tree.itemExpanded.connect(self._fill)
        self.tree.currentItemChanged.connect(self._moved)
        self.tree.itemClicked.connect(self._moved)
        self.tree.itemActivated.connect(lambda row: graph.activate(row.part))
        graph.plan_changed.connect(self._refresh)
        graph.selected.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        plan = self._graph.plan
        self._following = True
        if self._branches is not None and self._branches.plan is not plan:
            self._branches = None
            self.tree.clear()
        if plan is not None and self.isVisible():
            if self._branches is None:
                self._branches = Branches(plan)
                self._add(self.tree.invisibleRootItem(), self._branches.trunk)
                self._open_nearest()
            self._follow(self._graph.selection)
        self._stack.setCurrentIndex(plan is not None)
        self._following = False

    def _add(self, parent: QTreeWidgetItem, names: list[str]) -> None:
        """Branches stand beside their decision, which keeps a deep plan narrow."""
        assert self._branches is not None
        plan, rows = self._branches.plan, []
        for step in (self._branches.steps[name] for name in names):
            look = "sensing" if step.kind == "action" and step.senses else step.kind
            rows.append(_Row(step_part(step.id), step_words(step), look))
            for number, flaw in enumerate(plan.open_conditions):
                if flaw.step == step.id:
                    rows[-1].addChild(_Row(Part("open", index=number), f"open: {flaw.condition}", "flaw"))
            for number, unsafe in enumerate(plan.unsafe_links):
                if (link := plan.links[unsafe.link]).consumer == step.id:
                    rows[-1].addChild(_Row(Part("unsafe", index=number), f"unsafe: {link.condition}", "flaw"))
            for branch in self._branches.of.get(step.id, ()):
                words = answer_with_share(step, branch[1])
                rows.append(_Row(Part("branch", *branch), words, "branch", bool(self._own(branch))))
        parent.addChildren(rows)
        for row in rows:
            row.setExpanded(row.childCount() > 0)

    def _open_nearest(self) -> None:
        waiting, count = deque([self.tree.invisibleRootItem()]), 0
        while waiting and count < _ROWS_AT_FIRST:
            row = waiting.popleft()
            row.setExpanded(True)
            count += row.childCount()
            waiting += filter(None, map(row.child, range(row.childCount())))

    def _own(self, branch: Branch) -> list[str]:
        """The steps that wait for this branch last."""
        assert self._branches is not None
        return [name for name in self._branches.inside[branch] if branch in self._branches.under(name)]

    def _fill(self, row: _Row) -> None:
        if row.part.kind == "branch" and not row.childCount():
            self._add(row, self._own((row.part.step, row.part.other)))

    def _moved(self, row: _Row | None) -> None:
        if row is not None and not self._following:
            self._graph.select(row.part)

    def _follow(self, part: Part | None) -> None:
        current, branches = self.tree.currentItem(), self._branches
        if isinstance(current, _Row) and current.part == part:
            current.setSelected(True)
            return
        self.tree.clearSelection()
        if part is None or branches is None or part.kind not in ("step", "branch"):
            return
        path = [part]
        while above := branches.under(path[-1].step):
            path.append(Part("branch", *above[0]))
        row = self.tree.invisibleRootItem()
        for wanted in reversed(path):
            row.setExpanded(True)
            children = (row.child(number) for number in range(row.childCount()))
            found = next((child for child in children if isinstance(child, _Row) and child.part == wanted), None)
            if found is None:
                return
            row = found
        self.tree.setCurrentItem(row)
