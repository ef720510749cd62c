import pytest
from PySide6.QtWidgets import QToolBar


def share(user):
    view, window = user.graph.view, user.window
    return view.width() * view.height() / (window.width() * window.height())


def open_panes(user):
    return {switch.text() for pane, switch in user.window.docks.switches.items() if pane.isVisible()}


def test_a_plan_has_half_of_a_small_screen_and_panes_take_room_only_in_use(user):
    window = user.window
    user.open("bomb")
    assert window.workspace.width() > window.stage.width(), "with no plan, the room is for writing"
    user.run()
    user.see_plan()
    assert share(user) > 0.5
    assert user.editor.isVisible() and user.editor.width() > 350
    assert open_panes(user) <= {"Search"}

    place = user.stage.geometry()
    user.click_step("decide")
    assert open_panes(user) == {"Inspector"}
    assert user.stage.geometry() == place, "the graph must not move under the pointer"
    user.graph.select(None)
    assert open_panes(user) == set()

    user.press("F10")
    assert open_panes(user) == {"Simulate"}
    user.click_tab("Problems")
    assert open_panes(user) == {"Problems"}
    user.press("Alt+8")
    assert open_panes(user) == set()
    assert user.graph.view.hasFocus()

    window.resize(1920, 1050)
    user.until(lambda: share(user) > 0.59)
    assert window.workspace.width() == pytest.approx(0.3 * 1920, abs=8)


def test_larger_text_enlarges_everything_and_is_remembered(user, new_user):
    user.open("bomb")
    window = user.window

    def sizes():
        widgets = (user.editor, window.menuBar(), window.status.line, window.inspector.browser, window.picker)
        return [*(widget.font().pointSizeF() for widget in widgets), window.findChild(QToolBar).iconSize().width()]

    usual = sizes()
    for _ in range(3):
        user.press("Ctrl+=")
    user.until(lambda: sizes() == pytest.approx([1.5 * size for size in usual]))
    assert new_user().window.font().pointSizeF() == pytest.approx(1.5 * usual[1])
    user.return_to_window()
    user.press("Ctrl+0")
    user.until(lambda: sizes() == usual)
