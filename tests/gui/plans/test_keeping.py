import json
import shutil
import subprocess
import sys
from dataclasses import replace

from planner import read_plan, solve, write_plan
from tests.helpers import DATA, EXAMPLES, ROOT, example

PLANNER = """
from PySide6.QtWidgets import QApplication
from cassandra_gui.folders import locate_settings
from cassandra_gui.window.main_window import MainWindow
from planner.diagram.parts import step_part
from tests.helpers import EXAMPLES

def edit():
    document = window.plans.current
    if document and document.maker == "found":
        dunk = next(step for step in document.plan.steps if step.title.startswith("dunk"))
        window.stage.graph.delete_requested.emit(step_part(dunk.id))
    elif document:
        document.rename("mine")

application = QApplication([])
locate_settings()
window = MainWindow()
window.workspace.open_example(EXAMPLES / "bomb.cas")
window.show()
window.stage.graph.drawn.connect(edit)
window.running.start()
application.exec()
"""


def names(user):
    return [document.name for document in user.window.plans.listed]


def test_a_named_plan_outlasts_runs_is_asked_about_and_is_saved_and_opened(user, tmp_path):
    window, file = user.window, tmp_path / "mine.json"
    user.window.files.open([EXAMPLES / "package.cas"])
    user.run()
    user.run()
    assert names(user) == ["Plan 1"], "a run replaces its own untouched plan"
    user.rename_plan("<b>mine & yours")
    assert window.plan_bar.chooser.text() == "<b>mine && yours *"
    user.run()
    assert names(user) == ["<b>mine & yours", "Plan 2"]
    user.pick(window.plan_bar.menu, "<b>mine")
    user.return_to_window()

    asked = user.will_answer("Cancel")
    assert not window.close()
    assert asked == ["Save the changes to <b>mine & yours for package?"]
    user.return_to_window()
    user.press("Alt+2")
    user.will_answer(file)
    user.press("Ctrl+S")
    user.return_to_window()
    assert read_plan(file) == user.stage.plan
    assert not window.isWindowModified()

    user.press("Ctrl+W")
    assert names(user) == ["Plan 2"]
    user.will_answer(file)
    user.press("Ctrl+O")
    user.until(lambda: names(user) == ["Plan 2", "<b>mine & yours"] and window.plan_bar.verdict.text() == "Verified")
    assert window.workspace.paths() == [EXAMPLES / "package.cas"]


def test_an_edited_plan_comes_back_after_a_kill(user, home, qtbot):
    def copies():
        return [json.loads(path.read_text()) for path in (home / "recovery").glob("*.json")]

    with subprocess.Popen([sys.executable, "-c", PLANNER], cwd=ROOT) as other:
        try:
            qtbot.waitUntil(lambda: "mine" in str(copies()), timeout=60_000)
        finally:
            other.kill()
    (left,) = copies()
    asked = user.will_answer("Restore")
    user.window.files.begin([], run=False)
    assert "mine for bomb" in asked[0]
    document = user.window.plans.current
    assert document.json == left["plans"][0]["plan"]
    assert sum(step.title.startswith("dunk") for step in document.plan.steps) == 1
    assert document.modified
    assert user.window.workspace.current.text == (EXAMPLES / "bomb.cas").read_text(), "an example is on no disk"
    user.until(lambda: user.window.plan_bar.verdict.text() == "Unfinished")


def test_the_second_recovery_format_still_opens(user, home):
    (home / "recovery").mkdir()
    shutil.copy(DATA / "recovery" / "version-2.json", home / "recovery")
    user.will_answer("Restore")
    user.window.files.begin([], run=False)
    assert names(user) == ["on foot"]
    user.until(lambda: user.window.plan_bar.verdict.text() == "Verified")


def test_a_plan_from_a_file_gets_its_figures_and_closes_no_example(user, tmp_path):
    write_plan(replace(solve(example("package")).plan, figures={"mean_cost": 99}), tmp_path / "old.json")
    user.open("package")
    user.window.files.open([tmp_path / "old.json"])
    user.until(lambda: "chance 100%" in user.window.plan_bar.figures.text())
    assert "99" not in user.window.plan_bar.figures.text()
    assert not user.window.plans.current.modified
    assert user.window.workspace.title == "package.cas"


ROOMS = """
(define (domain rooms) (:predicates (lit ?r) (fuse))
  (:action mend :effect (fuse))
  (:action light :parameters (?r) :precondition (fuse) :effect (lit ?r)))
(define (problem two) (:domain rooms) (:objects a b) (:goal (and (lit a) (lit b))))
"""


def test_a_plain_plan_opens_as_a_graph_or_says_what_is_wrong(user, tmp_path):
    file = tmp_path / "theirs.plan"

    def open_plan(text):
        file.write_text(text)
        user.window.files.open([file])

    open_plan("(mend)\n")
    assert "open its domain" in user.dismiss_message()
    user.window.workspace.open_text("rooms.pddl", ROOMS)
    open_plan("(mend)\n(light c)\n")
    assert "no object c (line 2, column 8)" in user.dismiss_message()
    open_plan("(light a)\n(mend)\n(light b)\n")
    user.until(lambda: "light a" in user.banner and "(fuse)" in user.banner)
    open_plan("; cost = 3\n0.0: (MEND) [1]\n1.0: (light a)\n2.0: (light b)\n")
    user.until(lambda: user.window.plan_bar.verdict.text() == "Verified")
    assert names(user) == ["theirs.plan"]
    lights = {step.id for step in user.stage.plan.steps if step.title.startswith("light")}
    assert not any(set(pair) == lights for pair in user.stage.plan.order)

    user.will_answer(tmp_path / "ours.json")
    user.press("Ctrl+S")
    assert read_plan(tmp_path / "ours.json").count("action") == 3
    assert file.read_text().startswith("; cost"), "the other planner's file is left alone"
