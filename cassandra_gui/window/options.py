"""The dialog that chooses how to plan."""

from typing import get_args

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from cassandra_gui.planning.messages import Assignment
from cassandra_gui.widgets import PlainLabel, button_box, tip
from cassandra_gui.window.settings import MEMORY_LIMITS, TIME_LIMITS, Settings
from planner.engine import EngineName, Options
from planner.language.decoding import SourceText
from planner.language.model import Observability
from planner.planspace.search.strategies import FLAW_ORDERS, RANKINGS
from planner.plurals import counted

_ENGINES = {
    "Automatic": "Tries plan-space search briefly, then belief search",
    "Plan-space": "Cassandra's search of partial plans, as in the paper",
    "Belief": "A search of belief states, for large problems",
}
_SEEING: dict[Observability | None, tuple[str, str]] = {
    None: ("As the text implies", "Every outcome if nothing in the domain senses, and otherwise what it observes"),
    "full": ("Everything", "Full observability: the initial state and every outcome"),
    "partial": ("Only what it observes", "Partial observability: nothing, if no action senses"),
}
_Button = QDialogButtonBox.StandardButton


class OptionsDialog(QDialog):
    """A change takes effect at the next run. Only the limits are remembered, so no option surprises a later session."""

    changed = Signal()

    def __init__(self, settings: Settings, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Planning Options")
        self.engine = _choice("Engine", dict(zip(get_args(EngineName), _ENGINES.values(), strict=True)))
        for place, title in enumerate(_ENGINES):
            self.engine.setItemText(place, title)
        self.observability = _choice("The agent sees", {value: line for value, (_, line) in _SEEING.items()})
        for place, (title, _) in enumerate(_SEEING.values()):
            self.observability.setItemText(place, title)
        self.loops = QCheckBox("Allow loo&ps: a plan may go back and try again")
        self.loops.setChecked(True)
        self.best = QCheckBox("&Best: improve the plan until it is proved best")
        self.classic = QCheckBox("&Classic: the 1996 algorithm alone")
        self.classic.setToolTip("Plan-space search with no fail-safe decisions and no simplifying")
        self.allow_failure = QCheckBox("Allow &failure: give up where the goal cannot be reached")
        self.plans = _number("Number of plans", range(1, 1001), "")
        self.ranking = _choice("Ranking", {None: "The engine chooses"} | RANKINGS)
        self.flaw_order = _choice("Flaw order", {None: "The engine chooses"} | FLAW_ORDERS)
        self.lifted = QCheckBox("&Lifted: keep variables in steps")
        self.time_limit = _number("Time limit", TIME_LIMITS, " s")
        self.memory_limit = _number("Memory limit", MEMORY_LIMITS, " MB")
        self.time_limit.setValue(settings.time_limit)
        self.memory_limit.setValue(settings.memory_limit)
        self._lay_out()
        self.observability.setFocus()
        self.classic.toggled.connect(self._follow_classic)
        self.engine.currentIndexChanged.connect(self._follow_engine)
        for box in (self.engine, self.observability, self.ranking, self.flaw_order):
            box.currentIndexChanged.connect(self._update)
        for check in (self.classic, self.loops, self.allow_failure, self.best, self.lifted):
            check.toggled.connect(self._update)
        self.plans.valueChanged.connect(self._update)

    @property
    def options(self) -> Options:
        plan_space = self.ranking.isEnabled()
        return Options(
            engine=self.engine.currentData(),
            classic=self.classic.isChecked(),
            allow_failure=self.allow_failure.isChecked(),
            plans=self.plans.value(),
            time_limit=self.time_limit.value(),
            memory_limit=self.memory_limit.value(),
            ranking=self.ranking.currentData() if plan_space else None,
            flaw_order=self.flaw_order.currentData() if plan_space else None,
            lifted=self.lifted.isChecked() and plan_space,
            loops=self.loops.isChecked() and self.loops.isEnabled(),
            best=self.best.isChecked() and self.best.isEnabled(),
        )

    def assignment(self, sources: tuple[SourceText, ...], problem: str | None) -> Assignment:
        return Assignment(sources, problem, self.options, self.observability.currentData())

    @property
    def summary(self) -> str:
        """The options that are not as usual."""
        options, seeing = self.options, self.observability.currentData()
        named = {
            options.engine: options.engine != "auto" and not options.classic,
            "classic": options.classic,
            f"{seeing} observability": seeing,
            "no loops": not options.loops and not options.classic,
            "best": options.best,
            "allow failure": options.allow_failure,
            counted(options.plans, "plan"): options.plans > 1,
            options.ranking: options.ranking,
            options.flaw_order: options.flaw_order,
            "lifted": options.lifted,
        }
        return ", ".join(name for name, chosen in named.items() if name and chosen)

    def use_engine(self, engine: EngineName) -> None:
        self.engine.setCurrentIndex(self.engine.findData(engine))

    def assume(self, observability: Observability) -> None:
        self.observability.setCurrentIndex(self.observability.findData(observability))

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.addRow("The agent &sees", self.observability)
        for check in (self.loops, self.allow_failure, self.best):
            form.addRow(check)
        form.addRow("&Number of plans", self.plans)
        form.addRow("&Engine", self.engine)
        form.addRow(_heading("Plan-space search"))
        form.addRow(self.classic)
        form.addRow("&Ranking", self.ranking)
        form.addRow("Flaw &order", self.flaw_order)
        form.addRow(self.lifted)
        form.addRow(_heading("Limits"))
        form.addRow("&Time", self.time_limit)
        form.addRow("&Memory", self.memory_limit)
        buttons = button_box(_Button.Close | _Button.RestoreDefaults)
        buttons.rejected.connect(self.reject)
        buttons.button(_Button.RestoreDefaults).clicked.connect(self._restore)
        buttons.button(_Button.Close).setDefault(True)
        form.addRow(buttons)

    def _update(self) -> None:
        for control in (self.ranking, self.flaw_order, self.lifted):
            control.setEnabled(self.engine.currentData() != "belief")
        for check in (self.loops, self.best):
            check.setEnabled(not self.classic.isChecked())
            check.setToolTip("" if check.isEnabled() else "The 1996 algorithm has no loops and no costs")
        self.changed.emit()

    def _follow_classic(self, classic: bool) -> None:
        if classic:
            self.use_engine("plan-space")

    def _follow_engine(self) -> None:
        if self.engine.currentData() != "plan-space":
            self.classic.setChecked(False)

    def _restore(self) -> None:
        usual = Options()
        for check in (self.classic, self.loops, self.allow_failure, self.best, self.lifted):
            check.setChecked(check is self.loops)
        for box in (self.engine, self.observability, self.ranking, self.flaw_order):
            box.setCurrentIndex(0)
        self.plans.setValue(usual.plans)
        self.time_limit.setValue(int(usual.time_limit))
        self.memory_limit.setValue(usual.memory_limit)


def _choice(name: str, lines: dict[str | None, str]) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setToolTip(name)
    for place, (value, line) in enumerate(lines.items()):
        box.addItem(value or "automatic", value)
        box.setItemData(place, tip(line), Qt.ItemDataRole.ToolTipRole)
    return box


def _number(name: str, allowed: range, unit: str) -> QSpinBox:
    box = QSpinBox(minimum=allowed[0], maximum=allowed[-1], suffix=unit)
    box.setAccessibleName(name)
    return box


def _heading(text: str) -> PlainLabel:
    label = PlainLabel(text, muted=True)
    label.setContentsMargins(0, 10, 0, 0)
    return label
