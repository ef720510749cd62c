import shutil
from pathlib import Path

from PySide6.QtCore import QSettings, Qt

from cassandra_gui import theme
from cassandra_gui.window.settings import Settings
from tests.helpers import DATA, EXAMPLES


def store(text):
    path = Path(QSettings().fileName())
    path.parent.mkdir(exist_ok=True)
    path.write_text(text)
    return path


def test_the_settings_of_format_1_still_load(new_user):
    shutil.copy(DATA / "settings-1.ini", store(""))
    settings = Settings.load()
    assert (settings.theme, settings.time_limit, settings.memory_limit) == ("dark", 120, 4096)
    assert [path.name for path in settings.recent] == ["coin, tossed.cas", "doors.pddl"]
    assert [path.name for path in settings.open_files] == ["doors.pddl"]
    window = new_user().window
    assert window.docks.holding(window.inspector).isHidden()
    assert window.workspace.isVisible() and window.outline.isVisible()
    assert window.dockWidgetArea(window.docks.holding(window.outline)) is Qt.DockWidgetArea.RightDockWidgetArea
    assert not window.search.isVisible(), "it is not in use"


def test_damaged_values_get_their_defaults():
    store("[General]\nversion=1\n[window]\ntheme=plaid\ndocks=xyz\n[limits]\nseconds=-4\nmegabytes=lots\n")
    assert Settings.load() == Settings()


def test_newer_settings_are_neither_read_nor_overwritten():
    text = "[General]\nversion=2\n\n[window]\ntheme=dark\n"
    path = store(text)
    assert Settings.load() == Settings()
    Settings().save()
    assert path.read_text() == text


def test_the_next_window_is_as_the_last_was_left_until_it_is_reset(new_user):
    first = new_user().window
    first.files.open([EXAMPLES / "soda.cas"])
    first.docks.go_to(first.outline)
    first.settings.theme = "dark"
    first.options.time_limit.setValue(7)
    assert first.close()

    second = new_user().window
    second.files.begin([], run=False)
    assert second.workspace.title == "soda.cas"
    assert theme.is_dark()
    assert second.options.options.time_limit == 7
    assert second.outline.isVisible()
    second.docks.reset.trigger()
    assert not second.outline.isVisible()
