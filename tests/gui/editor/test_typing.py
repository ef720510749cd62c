import pytest
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtGui import QHelpEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from cassandra_gui import theme
from tests.helpers import EXAMPLES, ROOT

BOMB = (EXAMPLES / "bomb.cas").read_text()
DELIVERY = (ROOT / "resources" / "templates" / "classical.pddl").read_text()


def offered(author):
    completer = author.editor.completer
    return [found.label for found in completer.offered] if completer.showing else []


def test_typed_text_is_indented_and_its_brackets_are_not_doubled(author):
    author.open("")
    author.type("(define (domain d)\n(:operator go\n:precondition (:and (a)\n(b))))")
    assert (
        author.text
        == "(define (domain d)\n  (:operator go\n    :precondition (:and (a)\n                        (b))))"
    )


def test_a_missing_bracket_can_be_typed_before_another(author):
    author.open("(a (b)", at="(b")
    author.type(")")
    assert author.text == "(a (b))"


def test_backspace_takes_back_both_brackets(author):
    author.open("")
    author.type("(")
    author.press("Backspace")
    assert author.text == ""


def test_a_predicate_completes_with_a_field_for_each_argument(author):
    author.open(DELIVERY, "task.pddl", at="(:goal (in book office)")
    author.type(" (carr")
    assert offered(author) == ["carrying"]
    author.press("Tab")
    author.type("bo")
    assert offered(author) == ["book"]
    author.press("Return")
    assert "(:goal (in book office) (carrying book))" in author.text


def test_variables_come_from_the_operator_around_the_cursor(author):
    author.open(BOMB, at="(:neq ?from")
    author.type(" ?")
    assert offered(author) == ["?from", "?to", "?p"]


@pytest.mark.parametrize(("name", "typed", "word"), [("a.cas", "(:op", ":operator"), ("a.pddl", "(:ac", ":action")])
def test_a_snippet_is_filled_in_with_tab(author, name, typed, word):
    author.open("(define (domain d)\n  )", name, at="\n  ")
    author.type(typed + "\ngo")
    author.press("Tab")
    author.type("?x")
    assert author.text.startswith(f"(define (domain d)\n  ({word} go\n    :parameters (?x)\n    :precondition (")


def test_comments_toggle_and_lines_shift(author):
    author.open("(a\n  b)\n")
    author.press("Ctrl+A", "Ctrl+/")
    assert author.text == "; (a\n;   b)\n"
    author.press("Ctrl+/", "Ctrl+A", "Tab")
    assert author.text == "  (a\n    b)\n"


def test_find_and_replace(author):
    author.open(BOMB)
    author.press("Ctrl+H")
    author.type("RUG")
    assert author.page.find_bar.count.text() == "1 of 3"
    author.press("Return")
    assert author.page.find_bar.count.text() == "2 of 3"
    author.press("Tab")
    author.type("mat\n")
    assert author.text == BOMB.replace("package-1 rug", "package-1 mat")
    author.click("Replace All")
    assert author.text == BOMB.replace("rug", "mat")
    author.press("Esc", "Ctrl+Z")
    assert author.text.count("rug") == 2


def test_formatting_is_one_step_and_keeps_the_cursor_on_its_word(author):
    author.open("(define (domain d) ; why\n(:operator   go\n:effect (there)))", at="the")
    before = author.text
    author.press("Ctrl+Shift+I")
    assert author.text == "(define (domain d) ; why\n  (:operator go\n    :effect (there)))\n"
    assert author.text[author.editor.offset :].startswith("re)")
    author.press("Ctrl+Z")
    assert author.text == before


def test_hovering_tells_what_a_name_is(author):
    author.open(DELIVERY, "task.pddl", at=":precondition (robot")
    point = author.editor.cursorRect().center()
    QApplication.sendEvent(author.editor.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, QPoint(50, 50)))
    assert "(robot-in ?r - room)" in QToolTip.text()
    QToolTip.hideText()


def test_the_matching_bracket_is_marked_after_wide_characters(author):
    author.open("; \U0001f600\n(a (b) c)", at="c)")
    marks = author.editor.extraSelections()
    marked = [mark.cursor for mark in marks if mark.cursor.hasSelection()]
    assert [(cursor.selectedText(), cursor.positionInBlock()) for cursor in marked[:2]] == [(")", 9), ("(", 1)]


def test_lines_are_coloured_as_they_come_into_view(author):
    document = author.open("\n" * 500 + "; note")
    author.press("Ctrl+End")
    colours = [span.format.foreground().color() for span in document.contents.lastBlock().layout().formats()]
    assert colours[-1] == theme.colour("muted")
    assert not document.modified
    assert not document.contents.isUndoAvailable()


def test_long_lines_wrap_between_names_and_keep_their_indent(author):
    line = "\t     " + " ".join(f"(heads-up-{'x' * (number % 7)} ?coin-side)" for number in range(20))
    author.open(line, at=line)
    for typed in ("", " one-more"):
        author.type(typed)
        author.activate()
        block = author.editor.document().firstBlock()
        rows = [block.layout().lineAt(number) for number in range(block.lineCount())]
        assert len(rows) > 3
        assert sum(row.textLength() for row in rows) == len(line + typed)
        assert author.editor.document().lineCount() == len(rows)
        for row in rows[1:]:
            assert author.text[row.textStart() - 1] == " "
            assert row.x() > rows[0].cursorToX(6)[0]
            assert row.x() + row.naturalTextWidth() <= author.editor.viewport().width()


def test_a_line_wraps_between_whole_forms(author):
    line = "(:when (:unknown ?toss heads) :effect (:and (flat-coin) (heads-up)))"
    author.open(line)
    author.workspace.resize(author.editor.fontMetrics().horizontalAdvance("x" * 60), 300)
    author.activate()
    assert line[author.editor.document().firstBlock().layout().lineAt(1).textStart() :].startswith(":effect")


def test_cut_and_paste_changes_no_character(author):
    text = "; no\u00a0break, line\u2028separator, paragraph\u2029separator 😀\n(a)\n"
    author.open(text)
    for keys in ("Ctrl+A", "Ctrl+X"):
        QTest.keySequence(author.editor, QKeySequence(keys))
    assert (author.text, QApplication.clipboard().text()) == ("", text)
    QTest.keySequence(author.editor, QKeySequence("Ctrl+V"))
    assert author.text == text
