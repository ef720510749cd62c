"""What the agent knows on the branch that is drawn: as lists here, and as a picture in the World view."""

from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning.browsing.browser import Look
from cassandra_gui.search.summary import heading
from cassandra_gui.widgets import tip
from cassandra_gui.world.theatre import Theatre
from planner.authoring.world.situation import Situation

_MOST_FACTS = 300
"""Under one heading. More would hold up the window at every step."""


class KnownView(QTreeWidget):
    def __init__(self, worker: Worker, theatre: Theatre) -> None:
        super().__init__()
        self._worker, self._theatre = worker, theatre
        self._situation: Situation | None = None
        self.setAccessibleName("What is known on the branch")
        self.setIndentation(10)
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.show_look(None)

    def show_look(self, look: Look | None, chosen: bool = False) -> None:
        """A branch that the user has `chosen` brings the World view into sight."""
        self.clear()
        before, self._situation = self._situation, look.situation if look else None
        if look is None or look.situation is None:
            self._theatre.withdraw(before)
            QTreeWidgetItem(self, ["Choose a branch to see what is known there."]).setDisabled(True)
            return
        self._theatre.show(self._worker.assignment, look.situation, reveal=chosen)
        for title, facts in look.facts.items():
            group = heading(self, f"{title} ({len(facts):,})")
            for fact in facts[:_MOST_FACTS]:
                QTreeWidgetItem(group, [fact]).setToolTip(0, tip(fact))
            if len(facts) > _MOST_FACTS:
                QTreeWidgetItem(group, [f"… and {len(facts) - _MOST_FACTS:,} more"]).setDisabled(True)
        self.expandAll()
