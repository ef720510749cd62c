"""Uses a graph pane as a person would."""

from PySide6.QtCore import Qt

from cassandra_gui.graph.pane import GraphPane

PATIENCE = 60_000


class Driver:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.pane = GraphPane()
        qtbot.addWidget(self.pane)
        self.pane.resize(600, 400)
        self.pane.show()

    def settle(self):
        self.qtbot.waitUntil(lambda: not self.pane.busy, timeout=PATIENCE)

    def show(self, plan, **options):
        self.pane.show_plan(plan, **options)
        self.settle()

    def click(self, part):
        self.qtbot.mouseClick(self.pane.view.viewport(), Qt.MouseButton.LeftButton, pos=self.pane.view.place_of(part))
        self.settle()

    def click_at(self, place):
        self.qtbot.mouseClick(self.pane.view.viewport(), Qt.MouseButton.LeftButton, pos=place)
        self.settle()

    def drag(self, start, end, release=True):
        viewport = self.pane.view.viewport()
        self.qtbot.mousePress(viewport, Qt.MouseButton.LeftButton, pos=start)
        for place in ((start + end) / 2, end):
            self.qtbot.mouseMove(viewport, place)
        viewport.grab()
        if release:
            self.qtbot.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=end)
            self.settle()

    def press(self, *keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            self.qtbot.keyClick(self.pane.view, getattr(Qt.Key, f"Key_{key}"), modifier)
            self.settle()

    def steps(self, keep=lambda item: True):
        items = (item for item in self.pane.scene.figure_items if item.figure.parts and keep(item))
        return {item.figure.parts[0].step for item in items if item.figure.parts[0].kind == "step"}

    def in_sight(self, part):
        place = self.pane.view.place_of(part)
        return place is not None and self.pane.view.viewport().rect().contains(place)
