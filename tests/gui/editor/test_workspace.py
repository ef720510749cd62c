from pathlib import Path

import pytest
from PySide6.QtTest import QTest

from cassandra_gui.documents.project import SHORT
from cassandra_gui.editor.commands import TEMPLATES
from planner import solve
from planner.api import task_from
from tests.gui.author import LEFT, PLAIN
from tests.helpers import EXAMPLES, ROOT

DELIVERY = (ROOT / "resources" / "templates" / "classical.pddl").read_text()
DOMAIN, PROBLEM = DELIVERY.replace("(define (problem", "\0(define (problem").split("\0")


@pytest.fixture
def pair(tmp_path):
    (tmp_path / "domain.pddl").write_text(DOMAIN)
    (tmp_path / "problem.pddl").write_text(PROBLEM)
    return tmp_path / "domain.pddl", tmp_path / "problem.pddl"


def solved(workspace):
    workspace.refresh()
    problem = workspace.suggested_problem()
    return solve(task_from(workspace.sources(problem), problem.name)).status == "solved"


@pytest.mark.parametrize("template", [name for name in TEMPLATES if name[0] != "."])
def test_each_template_gives_a_plan(author, template):
    author.workspace.new_file(template)
    assert author.workspace.problem_list.diagnostics == []
    assert solved(author.workspace)


def test_a_fault_is_listed_as_it_is_typed_and_the_list_fixes_it(author, qtbot):
    author.open(DELIVERY, "task.pddl", at=":precondition (robot-in")
    with qtbot.waitSignal(author.workspace.diagnostics_changed, timeout=30_000) as changed:
        author.type("n")
    assert changed.args == [1, 0]
    author.press("Esc")
    listed = author.workspace.problem_list
    qtbot.addWidget(listed)
    listed.show()
    for column in (0, 1):
        QTest.mouseClick(listed.viewport(), LEFT, PLAIN, listed.visualRect(listed.model().index(0, column)).center())
        assert column or author.editor.textCursor().selectedText() == "robot-inn"
    assert (author.text, listed.diagnostics) == (DELIVERY, [])


def test_a_quick_fix_declares_a_name(author):
    author.open(DELIVERY.replace("(in book hall)", "(in book cellar)"), "task.pddl")
    author.press("F8", "Ctrl+.", "Return")
    assert "cellar" in author.text.split("(:init")[0]
    assert author.workspace.problem_list.diagnostics == []


def test_a_long_text_is_analysed_in_the_background(author, qtbot):
    with qtbot.waitSignal(author.workspace.diagnostics_changed, timeout=60_000):
        author.open(";\n" * SHORT + DELIVERY.replace("(in book hall)", "(in book)"), "task.pddl")
        assert author.workspace.problem_list.diagnostics == []
    assert author.workspace.problem_list.diagnostics[0].position.line > SHORT


def test_a_problem_finds_its_domain_beside_it_and_goes_to_definitions_there(author, pair):
    author.workspace.open_paths(pair[1:])
    author.activate()
    assert solved(author.workspace)
    author.put_cursor("(robot")
    author.press("F12")
    assert (author.workspace.title, author.editor.textCursor().selectedText()) == ("domain.pddl", "robot-in")
    assert author.workspace.suggested_problem().name == "one-parcel"


def test_a_run_takes_the_unsaved_domain(author, pair):
    author.workspace.open_paths(reversed(pair))
    author.workspace.current.set_text(DOMAIN.replace("(carrying ?p)))\n\n  (:action put", "))\n\n  (:action put"))
    assert not solved(author.workspace)


def test_renaming_reaches_both_files(author, pair):
    author.workspace.open_paths(pair[1:])
    author.activate()
    author.put_cursor("(robot")
    author.press("F2")
    author.answer("here")
    texts = [document.text for document in author.workspace.project.documents]
    assert texts == [PROBLEM.replace("robot-in", "here"), DOMAIN.replace("robot-in", "here")]


def test_renaming_a_variable_stays_in_its_operator(author):
    author.open(DELIVERY, "task.pddl", at="put-down\n    :parameters (?")
    author.press("F2")
    author.answer("?r")
    assert "already in use" in author.question.refusal.text()
    author.answer(Name="load")
    before, after = DELIVERY.split("put-down")
    assert author.text == before + "put-down" + after.replace("?p", "?load")


def test_the_outline_leads_to_an_operator(author):
    author.open((EXAMPLES / "bomb.cas").read_text())
    author.press("Ctrl+Shift+O", "Esc")
    assert author.focus() is author.editor
    author.press("Ctrl+Shift+O", "Down", "Down", "Return")
    assert author.editor.textCursor().selectedText() == "move"
    assert author.focus() is author.editor


def test_an_untouched_example_gives_way_and_an_edited_one_stays(author):
    for name in ("bomb", "ski"):
        author.workspace.open_example(EXAMPLES / f"{name}.cas")
    author.activate()
    author.type(";")
    author.workspace.open_example(EXAMPLES / "safe.cas")
    assert [problem.name for problem in author.workspace.problems()] == ["ski", "safe"]
    author.press("Ctrl+PgUp")
    assert author.workspace.suggested_problem().name == "ski"


def test_files_of_the_same_name_are_told_apart(author, tmp_path):
    paths = [tmp_path / name for name in ("a/x/p.pddl", "b/x/p.pddl", "b/y/p.pddl", "b/y/q.pddl")]
    for path in paths:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("(")
    workspace, bar = author.workspace, author.workspace.tabs.bar
    workspace.open_paths(paths[::-1])
    labels = [str(Path(name)) for name in ("q.pddl", "y/p.pddl", "b/x/p.pddl", "a/x/p.pddl")]
    assert [bar.tabText(tab) for tab in range(4)] == labels
    assert workspace.title == labels[-1]
    assert {workspace.problem_list.topLevelItem(row).text(2) for row in range(4)} == {f"{name}:1:1" for name in labels}
    for _ in range(2):
        author.click(bar.tabButton(bar.count() - 1, bar.ButtonPosition.RightSide))
    assert [bar.tabText(tab) for tab in range(bar.count())] == ["q.pddl", "p.pddl"]
