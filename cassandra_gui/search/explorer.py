"""The tree with its filter and its replay slider. Picking a row puts the plan as it stood there on the stage."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Literal, NamedTuple, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSlider, QVBoxLayout, QWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import exploring
from cassandra_gui.planning.browsing.browser import Excerpt, Look
from cassandra_gui.search.tree import TreeView
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import PlainLabel

_Answer = TypeVar("_Answer")


class _Wish(NamedTuple):
    view: int | None
    """None is what the search did last."""
    by: Literal["row", "replay", "step"]


class Explorer(QWidget):
    looked = Signal(object, bool)
    """With the Look that is drawn, or None; and whether the user chose its row."""

    def __init__(self, worker: Worker, stage: Stage, back: QAction) -> None:
        super().__init__()
        self._worker, self._stage, self._back = worker, stage, back
        self.look: Look | None = None
        self._searched = 0
        """The stage of the search."""
        self._replay: Sequence[int] = ()
        self._wanted: _Wish | None = None
        self._asked = False
        self._era = 0
        """An answer to a question of an earlier era is about another tree."""
        self.tree = TreeView()
        self.filter = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.filter.setAccessibleName("Filter")
        self.filter.setToolTip("Which rows the tree shows")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Replay")
        self.slider.setPageStep(1)
        self.slider.setToolTip("Replay how the plan grew")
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

        self.filter.currentIndexChanged.connect(lambda: self._load(self.look.row if self.look else None))
        self.slider.valueChanged.connect(self._slide)
        self.tree.opened.connect(self._open)
        self.tree.picked.connect(self.pick)
        self.tree.climbed.connect(self._climb)
        stage.changed.connect(self._follow_stage)

    def show_stage(self, searched: int) -> None:
        """Its tree, opened at where the search is or ended."""
        self.clear()
        self._searched = searched
        self._load(None)

    def show_step(self, searched: int) -> None:
        """Draws what the search did last."""
        if searched != self._searched:
            self.clear()
            self._searched = searched
        self._wish(_Wish(None, "step"))

    def pick(self, row: int) -> None:
        self._wish(_Wish(row, "row"))

    def clear(self) -> None:
        self._era += 1
        self._wanted, self._asked, self._replay = None, False, ()
        self._forget_look()
        self._show_excerpt(None)

    def _if_current(self, then: Callable[[_Answer], object]) -> Callable[[_Answer], object]:
        era = self._era
        return lambda answer: then(answer) if era == self._era else None

    def _load(self, focus: int | None) -> None:
        then = self._if_current(self._show_excerpt)
        self._worker.ask(then, exploring.excerpt, self._searched, self.filter.currentText(), focus)

    def _show_excerpt(self, excerpt: Excerpt | None) -> None:
        self.tree.show_excerpt(excerpt)
        for control in (self.filter, self.slider):
            control.setEnabled(excerpt is not None or self.look is not None)
        if excerpt is None:
            return
        with QSignalBlocker(self.filter):
            if tuple(map(self.filter.itemText, range(self.filter.count()))) != excerpt.filters:
                self.filter.clear()
                self.filter.addItems(excerpt.filters)
            self.filter.setCurrentText(excerpt.only)
        self.tree.point_at(self.look.row if self.look else excerpt.focus, drawn=self.look is not None)
        if self.look is None:
            self._set_slider(excerpt.replay, len(excerpt.replay) - 1)

    def _set_slider(self, replay: Sequence[int], place: int) -> None:
        self._replay = replay
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(replay) - 1)
            self.slider.setValue(place)
        self._depth.setText(f"{place:,} of {len(replay) - 1:,}")

    def _open(self, row: int) -> None:
        then = self._if_current(partial(self.tree.show_children, row))
        self._worker.ask(then, exploring.children, self._searched, self.filter.currentText(), row)

    def _climb(self, row: int) -> None:
        self.pick(row)
        self._load(row)

    def _slide(self, place: int) -> None:
        self._set_slider(self._replay, place)
        self._wish(_Wish(self._replay[place], "replay"))

    def _wish(self, wish: _Wish) -> None:
        """One question at a time, so that a dragged slider leaves no queue behind."""
        self._wanted = wish
        if not self._asked:
            self._asked = True
            then = self._if_current(partial(self._show_look, wish))
            self._worker.ask(then, exploring.look, self._searched, wish.view)

    def _show_look(self, wish: _Wish, look: Look | None) -> None:
        self._asked = False
        if self._wanted is None or self._worker.state == "running":
            return
        if wish is not self._wanted and (wish != self._wanted or wish.by == "step"):
            self._wish(self._wanted)
        elif look is not None:
            self._present(wish, look)

    def _present(self, wish: _Wish, look: Look) -> None:
        self.look = look
        notice = Notice("info", look.caption, (self._back,) if self._worker.state == "idle" else (), look.lines)
        origin: Literal["node", "branch"] = "branch" if look.node is None else "node"
        self._stage.present(look.plan, origin, notice, parent=look.parent, node=look.node)
        if wish.by != "step" and look.view in self._replay:
            self._set_slider(self._replay, self._replay.index(look.view))
        else:
            self._set_slider(look.replay, look.place)
        if wish.by == "step" or look.row not in self.tree.rows:
            self._load(look.row)
        elif not self.tree.rows[look.row].isSelected():
            self.tree.point_at(look.row)
        self.looked.emit(look, wish.by == "row")

    def _follow_stage(self) -> None:
        if self.look is not None and self._stage.plan is not self.look.plan:
            self._wanted = None
            self._forget_look()

    def _forget_look(self) -> None:
        self.look = None
        self.tree.clearSelection()
        self.looked.emit(None, False)
