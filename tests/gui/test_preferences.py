from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

FIRST_FORMAT = "[view-1]\ndetail=conditions\ndirection=down\nlegend=true\noverview=false\ntext_size=1\nwrap=false\n"


def store(text):
    with open(QSettings().fileName(), "w", encoding="utf-8") as file:
        file.write(text)


def choices(user):
    user.open("bomb")
    view, controls = user.graph.settings, user.graph.controls
    ticked = {action.iconText() for action in menu_actions(controls) if action.isChecked()}
    wraps = user.editor.lineWrapMode() != user.editor.LineWrapMode.NoWrap
    larger = user.editor.font().pointSizeF() - user.window.font().pointSizeF()
    return (view.detail, view.direction, view.legend), controls.detail.currentText(), ticked, wraps, larger


def menu_actions(controls):
    return [action for menu in controls.findChildren(QMenu) for action in menu.actions()]


USUAL = ((None, None, False), "Auto detail", {"Whichever Fits", "Overview Map"}, True, 0)
CHOSEN = (("conditions", "down", True), "Conditions", {"Top to Bottom", "Legend"}, False, 1)


def test_choices_last_until_the_next_start(new_user):
    user = new_user()
    assert choices(user) == USUAL
    user.run()
    user.see_plan()
    user.choose(user.graph.controls.detail, "Conditions")
    wanted = {"Top to Bottom", "Legend", "Overview Map", "Wrap Lines"}
    for action in {*menu_actions(user.graph.controls), *user.window.workspace.commands.viewing}:
        if action and action.iconText() in wanted:
            action.trigger()
    user.editor.zoomed.emit(1)
    assert choices(new_user()) == CHOSEN
    user.choose(user.graph.controls.detail, "Auto detail")
    assert new_user().graph.settings.detail is None


def test_the_first_format_is_read(new_user, home):
    (home / "cassandra").mkdir()
    store(FIRST_FORMAT)
    assert choices(new_user()) == CHOSEN


def test_damaged_choices_are_ignored(new_user, home):
    (home / "cassandra").mkdir()
    store(FIRST_FORMAT.replace("=", "=9,9"))
    assert choices(new_user()) == USUAL
