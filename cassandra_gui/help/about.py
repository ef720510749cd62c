"""The About box."""

import platform

import PySide6
from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from cassandra_gui import theme
from planner.version import __version__

_TEXT = """<h3>Cassandra {version}</h3>
<p>A workbench for planning under uncertainty.</p>
<p>After Louise Pryor and Gregg Collins, <i>Planning for Contingencies: A Decision-based Approach</i>,
Journal of Artificial Intelligence Research 4 (1996).</p>
<p>Python {python}, PySide6 {pyside}, Graphviz, NetworkX, OxiDD, PyQtGraph and Material Design Icons.</p>"""


def show_about(parent: QWidget) -> None:
    text = _TEXT.format(version=__version__, python=platform.python_version(), pyside=PySide6.__version__)
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About Cassandra", text, QMessageBox.StandardButton.Close, parent)
    box.setIconPixmap(theme.application_icon().pixmap(QSize(64, 64), parent.devicePixelRatioF()))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
