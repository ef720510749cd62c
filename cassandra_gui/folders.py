"""Where the window keeps its own files."""

import os
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QSettings, QStandardPaths

HOME_VARIABLE = "CASSANDRA_HOME"


def locate_settings() -> None:
    """Name the application, so that `QSettings()` is its ini file: under `CASSANDRA_HOME`, if that is set."""
    QCoreApplication.setOrganizationName("cassandra")
    QCoreApplication.setApplicationName("cassandra")
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    if home := os.environ.get(HOME_VARIABLE):
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)


def data_folder() -> Path:
    """It may not exist yet."""
    home = os.environ.get(HOME_VARIABLE)
    return Path(home or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))


def working_folder() -> Path:
    """If it has been deleted, as switching branches can do, the home folder takes its place."""
    try:
        return Path.cwd()
    except FileNotFoundError:
        os.chdir(Path.home())
        return Path.cwd()
