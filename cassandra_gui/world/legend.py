"""The key under the picture. Each predicate in it can be turned off, or drawn in another way."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPixmap, QResizeEvent
from PySide6.QtWidgets import QFrame, QMenu, QScrollArea, QToolButton

from cassandra_gui import theme
from cassandra_gui.designer.flow import Flow
from cassandra_gui.graph.painting import Sketch
from cassandra_gui.widgets import menu_text, tip
from planner.authoring.world.model import MEANINGS, Way, World, ways_for
from planner.diagram.shapes import Shape
from planner.diagram.world.key import SAMPLE, kind_sample, sample
from planner.diagram.world.styles import Styles

_MOST_ENTRIES, _MOST_LINES = 60, 2
_SHARP = 3
"""Pixels of a sample for each point."""


class Legend(QScrollArea):
    chosen = Signal(str, str)
    """With a predicate and its Way."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Legend")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.entries: dict[str, QToolButton] = {}
        self._flow = Flow()
        self._shown: object = None
        self.setWidget(self._flow)

    def show_world(self, world: World, styles: Styles) -> None:
        shown = (world.ways, world.arities, styles.colours, styles.kind_colours, theme.is_dark(), theme.scale())
        if shown == self._shown:
            return
        self._shown, self.entries = shown, {}
        for kind in [kind for kind in styles.marked if kind not in world.ways][:_MOST_ENTRIES]:
            self._add(kind, [kind_sample(kind, styles)], "a type").setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for name in [name for name, arity in world.arities.items() if arity][:_MOST_ENTRIES]:
            way = world.ways[name]
            button = self._add(name, sample(name, way, styles), f"{MEANINGS[way]}. Click to change that")
            choices = [(MEANINGS[each].capitalize(), each == way, name, each) for each in ways_for(world.arities[name])]
            button.clicked.connect(partial(self._offer, button, choices))
        if loose := {name: world.ways[name] != "off" for name, arity in world.arities.items() if not arity}:
            button = self._add("Facts…", (), "choose which facts without arguments are shown")
            button.clicked.connect(
                partial(self._offer, button, [(n, on, n, "off" if on else "badge") for n, on in loose.items()])
            )
        self._flow.set_widgets(list(self.entries.values()))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        line = self._flow.minimumSizeHint().height() + 3
        self.setFixedHeight(min(self._flow.heightForWidth(self.width()), _MOST_LINES * line))

    def _add(self, name: str, shapes: Iterable[Shape], meaning: str) -> QToolButton:
        self.entries[name] = button = QToolButton(autoRaise=True)
        button.setText(menu_text(name))
        button.setAccessibleName(f"How {name} is drawn")
        button.setToolTip(tip(f"{name}: {meaning}"))
        if shapes:
            picture = QPixmap(round(SAMPLE.width * _SHARP), round(SAMPLE.height * _SHARP))
            picture.fill(Qt.GlobalColor.transparent)
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.scale(_SHARP, _SHARP)
                painter.translate(-SAMPLE.left, -SAMPLE.top)
                Sketch(shapes).paint(painter)
            button.setIcon(QIcon(picture))
            button.setIconSize(theme.icon_size())
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        return button

    def _offer(self, button: QToolButton, choices: list[tuple[str, bool, str, Way]]) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for title, is_on, name, way in choices:
            action = menu.addAction(menu_text(title), partial(self.chosen.emit, name, way))
            action.setCheckable(True)
            action.setChecked(is_on)
        menu.popup(button.mapToGlobal(button.rect().bottomLeft()))
