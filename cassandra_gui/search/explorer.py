"""The tree with its filter and its replay slider. Picking a partial plan puts it on the stage."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QVBoxLayout, QWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import browsing
from cassandra_gui.planning.browsing import Excerpt, Filter, Look
from cassandra_gui.search.tree import TreeView
from cassandra_gui.widgets import PlainLabel
from cassandra_gui.window.notice import Notice
from cassandra_gui.window.stage import Stage

_FILTERS: dict[Filter, str] = {
    "all": "All plans",
    "solution": "Solution path",
    "visited": "Visited",
    "new-steps": "New steps only",
}


class Explorer(QWidget):
    def __init__(self, worker: Worker, stage: Stage, back: QAction) -> None:
        super().__init__()
        self._worker, self._stage, self._back = worker, stage, back
        self._path: tuple[int, ...] = ()
        self._wanted: int | None = None
        self._asked = False
        self.tree = TreeView()
        self.filter = QComboBox()
        self.filter.setAccessibleName("Filter")
        self.filter.setToolTip("Which partial plans the tree shows")
        for name, title in _FILTERS.items():
            self.filter.addItem(title, name)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Replay")
        self.slider.setPageStep(1)
        self.slider.setToolTip("Replay the refinements that lead to the chosen partial plan")
        self._depth = PlainLabel(muted=True)
        self._depth.setMinimumWidth(self.fontMetrics().horizontalAdvance("000 of 000"))
        bar = QHBoxLayout()
        bar.addWidget(self.filter)
        bar.addSpacing(10)
        bar.addWidget(PlainLabel("Replay", muted=True))
        bar.addWidget(self.slider, 1)
        bar.addWidget(self._depth)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 2, 2, 2)
        layout.setSpacing(3)
        layout.addLayout(bar)
        layout.addWidget(self.tree, 1)
        self.setFocusProxy(self.tree)

        self.filter.currentIndexChanged.connect(lambda: self.load(self._stage.node))
        self.slider.valueChanged.connect(self._replay)
        self.tree.opened.connect(self._open)
        self.tree.picked.connect(self._pick)
        self.tree.climbed.connect(self._climb)
        worker.lost.connect(self.clear)

    def load(self, focus: int | None = None) -> None:
        self._worker.ask(self._show_excerpt, browsing.excerpt, self.filter.currentData(), focus)

    def clear(self) -> None:
        self._wanted, self._asked = None, False
        self._show_excerpt(None)

    def _show_excerpt(self, excerpt: Excerpt | None) -> None:
        self.tree.show_excerpt(excerpt)
        path = excerpt.path if excerpt else ()
        if path:
            shown = self._stage.node if self._stage.node in path else path[-1]
            self.tree.point_at(shown, drawn=self._stage.origin in ("live", "node", "best"))
            self._follow(path if self._stage.node not in self._path else self._path, shown)

    def _follow(self, path: tuple[int, ...], node: int) -> None:
        self._path = path
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(path) - 1)
            self.slider.setValue(path.index(node) if node in path else len(path) - 1)
        self._depth.setText(f"{self.slider.value()} of {len(path) - 1}")

    def _open(self, node: int) -> None:
        self._worker.ask(partial(self.tree.show_children, node), browsing.children, self.filter.currentData(), node)

    def _climb(self, node: int) -> None:
        self._pick(node)
        self.load(node)

    def _replay(self, depth: int) -> None:
        self._follow(self._path, self._path[depth])
        self._pick(self._path[depth])

    def _pick(self, node: int) -> None:
        """One question at a time, so that a dragged slider leaves no queue behind."""
        self._wanted = node
        if not self._asked:
            self._asked = True
            self._worker.ask(self._show_look, browsing.look, node)

    def _show_look(self, look: Look | None) -> None:
        self._asked = False
        if look is None or self._wanted is None or self._worker.state == "running":
            return
        node = look.node
        if node.id != self._wanted:
            self._pick(self._wanted)
            return
        text = f"Partial plan {node.id:,}: {node.refinement or 'the empty plan'}."
        text += f" Dead end: {node.dead_end}." if node.dead_end else ""
        notice = Notice("info", text, (self._back,) if self._worker.state == "idle" else ())
        self._stage.present(look.plan, "node", notice, parent=look.parent, node=node.id)
        self._follow(self._path if node.id in self._path else look.path, node.id)
        if node.id not in self.tree.rows:
            self.load(node.id)
        elif not self.tree.rows[node.id].isSelected():
            self.tree.point_at(node.id)
