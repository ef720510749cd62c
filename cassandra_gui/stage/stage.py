"""The middle of the window: the graph, and what the plan in it is."""

from typing import Literal, TypeAlias

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.graph.pane import GraphPane
from cassandra_gui.stage.notice import Notice, NoticeBar
from planner.plan.plan import Plan

Origin: TypeAlias = Literal["none", "live", "found", "best", "node", "branch", "edited", "saved"]
"""Where a plan comes from: a search in progress, its result, its nearest miss, the tree of either engine, the user's
hand, or a file."""

_GROWING = ("live", "node", "branch", "edited")
_EMPTY = "Press Run (F5), and the plan appears here."


class Stage(QFrame):
    filling = Signal()
    """A plan is about to be drawn where there was none."""
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.plan: Plan | None = None
        """The graph draws it a moment later."""
        self.origin: Origin = "none"
        self.document: PlanDocument | None = None
        """Whose plan it is. A partial plan from a search has none."""
        self.node: int | None = None
        """The plan's place in the tree of partial plans."""
        self.outdated = NoticeBar()
        self.banner = NoticeBar()
        self.graph = GraphPane()
        self._column = layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.outdated)
        layout.addWidget(self.banner)
        layout.addWidget(self.graph, 1)
        self.setFocusProxy(self.graph)
        self.clear()

    @property
    def settled(self) -> bool:
        """The graph shows `plan`, so the parts that it reports index into it."""
        return self.plan is not None and self.graph.plan is self.plan

    def add_heading(self, heading: QWidget) -> None:
        self._column.insertWidget(0, heading)

    def present(
        self,
        plan: Plan | None,
        origin: Origin,
        notice: Notice | None = None,
        *,
        parent: Plan | None = None,
        node: int | None = None,
        document: PlanDocument | None = None,
    ) -> None:
        if plan is not None and self.plan is None:
            self.filling.emit()
        if document is None:
            growing = origin in _GROWING and self.origin == origin
        else:
            growing = document is self.document and (origin in _GROWING or self.origin in (origin, "edited"))
        self.document = document
        self.plan, self.origin, self.node = plan, origin if plan else "none", node
        self.graph.show_plan(plan, parent=parent, growing=growing or origin == "live")
        self.banner.tell(notice)
        self.changed.emit()

    def clear(self, placeholder: str = _EMPTY, notice: Notice | None = None) -> None:
        self.graph.set_placeholder(placeholder)
        self.present(None, "none", notice)
