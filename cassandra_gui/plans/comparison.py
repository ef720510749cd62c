"""Compare: the plan on the stage against the one shown before it, in a strip above the graph."""

import html

from PySide6.QtCore import QUrl
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QTextBrowser

from cassandra_gui import theme
from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.jobs.child import Child
from cassandra_gui.planning.comparing import serve
from cassandra_gui.plans.figures import sound_measures, standing
from cassandra_gui.plans.plans import Plans
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from planner.diagram.parts import Part
from planner.editing.comparing import Differences
from planner.plan.plan import Plan, Step
from planner.plurals import counted

_MOST_STEPS = 4
"""The graph marks them all."""
_MOST_LINES = 9


class Comparison(QTextBrowser):
    def __init__(self, plans: Plans, stage: Stage) -> None:
        super().__init__(openLinks=False)
        self._plans, self._stage = plans, stage
        self._pair: list[PlanDocument] = []
        self._compared: list[Plan] = []
        self._apart: Differences | None = None
        self._pending = ""
        self._child: Child | None = None
        self._number = 0
        self._sought: Part | None = None
        self.switch = make_action(
            self, "Co&mpare", lambda _: self._refresh(), icon="compare-horizontal", shortcut="Ctrl+D", checkable=True
        )
        self.setAccessibleName("Comparison")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)
        self.anchorClicked.connect(self._follow)
        for signal in (plans.shelf.changed, stage.changed):
            signal.connect(self._refresh)
        stage.graph.drawn.connect(self._mark)
        theme.watch(self._draw)
        self._refresh()

    def shut_down(self) -> None:
        if self._child is not None:
            self._child.shut_down()
            self._child = None

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _refresh(self) -> None:
        current, rival = self._plans.current, self._plans.rival
        possible = current is not None and rival is not None
        self.switch.setEnabled(possible)
        if not possible:
            self.switch.setChecked(False)
        self.switch.setToolTip(
            "Compare this plan with the one shown before it (Ctrl+D)" if possible else "Compare needs two plans"
        )
        self._pair = [each for each in self._plans.listed if each in (current, rival) and self.switch.isChecked()]
        plans = [document.plan for document in self._pair]
        if list(map(id, plans)) != list(map(id, self._compared)):
            self._compare(plans)
        if self.hasFocus() and not plans:
            self._stage.setFocus()
        self.setVisible(bool(plans))
        self._draw()

    def _compare(self, plans: list[Plan]) -> None:
        self._compared, self._apart, self._pending = plans, None, "Comparing…"
        self._number += 1
        self._mark()
        if not plans:
            self.shut_down()
            return
        if self._child is None:
            self._child = Child(serve, parent=self)
            self._child.message.connect(self._receive)
            self._child.died.connect(self._mourn)
            self._child.start()
        self._child.send((self._number, *plans))

    def _receive(self, answer: tuple[int, Differences]) -> None:
        if answer[0] == self._number:
            self._apart = answer[1]
            self._draw()
            self._mark()

    def _mourn(self, report: str) -> None:
        self._child, self._pending = None, f"They could not be compared. {report.splitlines()[0]}"
        self._draw()

    def _mark(self) -> None:
        graph = self._stage.graph
        rows = zip(self._compared, self._apart or (), strict=False)
        graph.mark_different({step.id for plan, steps in rows if plan is graph.plan for step in steps})
        if self._sought is not None and self._stage.settled:
            sought, self._sought = self._sought, None
            graph.select(sought)

    def _draw(self) -> None:
        if not self._pair:
            return
        figures = [_figures(document) for document in self._pair]
        names = list(dict.fromkeys(name for row in figures for name in row))
        heads = "".join(_cell(name, "muted", "right") for name in names)
        rows = [f"<tr><td></td><td></td>{heads}{_cell('only in this plan', 'muted')}</tr>"]
        for row, document in enumerate(self._pair):
            shown = document is self._plans.current
            name = html.escape(document.name[:40])
            cells = [
                _cell(f"<b>{name}</b>" if shown else _link(f"{row}", name)),
                _cell(*standing(document)),
                *(_cell(figures[row].get(name, "–"), align="right") for name in names),
                f"<td>{_steps(row, self._apart[row]) if self._apart else html.escape(self._pending)}</td>",
            ]
            ground = f' bgcolor="{theme.css("paper")}"' if shown else ""
            rows.append(f"<tr{ground}>{''.join(cells)}</tr>")
        self.setHtml(f'<table cellspacing="0" cellpadding="4">{"".join(rows)}</table>')
        self._fit()

    def _fit(self) -> None:
        most = _MOST_LINES * (self.fontMetrics().lineSpacing() + 2)
        self.setFixedHeight(min(int(self.document().size().height()) + 2, most))

    def _follow(self, url: QUrl) -> None:
        row, _, place = url.path().partition("/")
        document = self._pair[int(row)]
        self._sought = Part("step", step=self._apart[int(row)][int(place)].id) if place and self._apart else None
        if document is self._plans.current:
            self._mark()
        else:
            self._plans.show(document)


def _figures(document: PlanDocument) -> dict[str, str]:
    plan = document.plan
    return {"actions": f"{plan.count('action'):,}", "decisions": f"{plan.count('decision'):,}"} | sound_measures(
        document
    )


def _steps(row: int, steps: tuple[Step, ...]) -> str:
    links = [
        _link(f"{row}/{place}", html.escape(f"{step.id} {step.title}"))
        for place, step in enumerate(steps[:_MOST_STEPS])
    ]
    more = f" and {len(steps) - _MOST_STEPS:,} more" if len(steps) > _MOST_STEPS else ""
    return f"{counted(len(steps), 'step')}: {', '.join(links)}{more}" if steps else "no step"


def _cell(content: str, colour: str = "ink", align: str = "left") -> str:
    return f'<td align="{align}" style="white-space: pre; color: {theme.css(colour)}">{content}</td>'


def _link(target: str, text: str) -> str:
    return f'<a href="plan:{target}" style="color: {theme.css("accent")}; text-decoration: none">{text}</a>'
