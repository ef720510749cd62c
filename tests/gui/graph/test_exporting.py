from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QImageReader
from PySide6.QtWidgets import QApplication

from cassandra_gui.graph.exporting.dialog import ExportDialog
from cassandra_gui.graph.painting import to_image
from planner.diagram.artist import Artist
from planner.diagram.drawing import View
from planner.diagram.formats.painted import to_png
from tests.gui.graph.driving import PATIENCE
from tests.planner.diagram.plans import COIN

LEFT = Qt.MouseButton.LeftButton


def test_the_dialog_reports_trouble_asks_before_replacing_and_writes(graph, qtbot, tmp_path):
    graph.pane.export_folder = tmp_path
    graph.show(COIN)
    graph.pane.set_contingency({"toss": "t"})
    graph.settle()
    graph.pane.export_action.trigger()
    dialog = graph.pane.findChild(ExportDialog)

    def export_as(name):
        dialog.file.selectAll()
        qtbot.keyClicks(dialog.file, name)
        qtbot.mouseClick(dialog.save_button, LEFT)

    export_as("missing/coin.mmd")
    qtbot.waitUntil(lambda: "cannot write" in dialog.note.text(), timeout=PATIENCE)
    (tmp_path / "coin.svg").write_text("old")
    dialog.content.setCurrentText("Only the chosen contingency")
    export_as("coin.svg")
    assert (dialog.save_button.text(), (tmp_path / "coin.svg").read_text()) == ("&Replace", "old")
    with qtbot.waitSignal(graph.pane.said, timeout=PATIENCE):
        qtbot.mouseClick(dialog.save_button, LEFT)
    picture = (tmp_path / "coin.svg").read_text()
    assert ("turn-over" in picture, "tip-coin" in picture) == (True, False)


def test_copying(graph, qtbot):
    graph.show(COIN)
    graph.pane.copy_action.trigger()
    assert QApplication.clipboard().image().width() == round(2 * graph.pane.scene.drawing.box.width)
    graph.pane.export_action.trigger()
    dialog = graph.pane.findChild(ExportDialog)
    dialog.format.setCurrentText("Mermaid flowchart")
    with qtbot.waitSignal(graph.pane.said, timeout=PATIENCE):
        qtbot.mouseClick(dialog.copy_button, LEFT)
    assert QApplication.clipboard().text().startswith("flowchart")


def test_the_png_matches_what_the_window_paints():
    drawing = Artist(COIN).draw(View("conditions"))

    def coarse(image):
        small = image.scaled(120, 40, mode=Qt.TransformationMode.SmoothTransformation)
        return [small.pixelColor(x, y).lightness() for x in range(120) for y in range(40)]

    painted, saved = coarse(to_image(drawing, 2)), coarse(QImage.fromData(to_png(drawing, 2)))
    ink = sum(255 - value for value in painted)
    assert sum(abs(a - b) for a, b in zip(painted, saved, strict=True)) < 0.25 * ink


def test_a_picture_past_the_limit_of_qt_s_reader_reaches_the_clipboard(graph, qtbot):
    graph.show(COIN)
    QApplication.clipboard().clear()
    usual = QImageReader.allocationLimit()
    # In megabytes. The usual limit would take a picture of 67 megapixels to pass.
    QImageReader.setAllocationLimit(1)
    try:
        graph.pane.export_action.trigger()
        dialog = graph.pane.findChild(ExportDialog)
        dialog.format.setCurrentIndex(dialog.format.findData(".png"))
        with qtbot.waitSignal(graph.pane.said, timeout=PATIENCE):
            qtbot.mouseClick(dialog.copy_button, LEFT)
    finally:
        QImageReader.setAllocationLimit(usual)
    assert QApplication.clipboard().image().sizeInBytes() > 1 << 20
