"""The button with which outcomes are chosen."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QToolButton

from cassandra_gui import theme
from cassandra_gui.widgets import menu_text, tip
from planner.plan.plan import Labels

_WIDEST = 170
_FLAT = 14
"""So many outcomes fit in one menu. More get a menu for each source."""


class ContingencyChooser(QToolButton):
    chosen = Signal(object)
    """Outcomes by source."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Contingency")
        self.setIcon(theme.icon("source-branch"))
        self.setAutoRaise(True)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.setMenu(QMenu(self))
        self.menu().aboutToShow.connect(self._fill_menu)
        self.offer({}, {})

    def offer(self, choices: Labels, outcomes: dict[str, str]) -> None:
        self._choices, self._outcomes = choices, outcomes
        words = ", ".join(f"{source}: {outcome}" for source, outcome in outcomes.items())
        shown = self.fontMetrics().elidedText(words or "All contingencies", Qt.TextElideMode.ElideRight, _WIDEST)
        self.setText(menu_text(shown))
        self.setToolTip(tip(words or "Choose outcomes, and see which steps must, must not and need not be performed"))
        self.setEnabled(bool(choices))

    def _fill_menu(self) -> None:
        menu = self.menu()
        menu.clear()
        for old in [*menu.findChildren(QMenu), *menu.findChildren(QActionGroup)]:
            old.deleteLater()
        everything = menu.addAction("All contingencies")
        everything.setEnabled(bool(self._outcomes))
        everything.triggered.connect(lambda: self.chosen.emit({}))
        menu.addSeparator()
        flat = sum(map(len, self._choices.values())) <= _FLAT
        for source, outcomes in self._choices.items():
            now = self._outcomes.get(source)
            holder = menu if flat else menu.addMenu(menu_text(source if now is None else f"{source}: {now}"))
            group = QActionGroup(menu)
            group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
            for outcome in outcomes:
                action = group.addAction(holder.addAction(menu_text(f"{source}: {outcome}" if flat else outcome)))
                action.setCheckable(True)
                action.setChecked(outcome == now)
                action.triggered.connect(partial(self._toggle, source, outcome))
            if flat:
                menu.addSeparator()

    def _toggle(self, source: str, outcome: str, _checked: bool = False) -> None:
        outcomes = self._outcomes | {source: outcome}
        if self._outcomes.get(source) == outcome:
            del outcomes[source]
        self.chosen.emit(outcomes)
