import pytest
from PySide6.QtCore import QPoint, Qt

from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.rows import ADD, MORE
from cassandra_gui.designer.table import Table
from planner import parse_task, solve
from tests.gui.author import settle
from tests.helpers import EXAMPLES, ROOT

COIN = (EXAMPLES / "coin-heads.cas").read_text()
BOMB = (EXAMPLES / "bomb.cas").read_text()
DELIVERY = (ROOT / "resources" / "templates" / "classical.pddl").read_text()
DRAWERS = (ROOT / "resources" / "templates" / "contingent.pddl").read_text()


def sheet(author):
    return author.page.show_view("Design").sheet.name


def remark(author):
    return author.page.show_view("Design").remark.label.text()


def test_a_dragged_literal_moves_and_one_undo_brings_it_back(author):
    author.design(COIN, "toss-coin")
    author.drag("on-table", "Effects › toss › e")
    assert author.text == COIN.replace(" (on-table)", "").replace(
        ":effect (on-edge)", ":effect (:and (on-edge) (on-table))"
    )
    author.press("Ctrl+Z")
    assert author.text == COIN


def test_a_drag_with_control_copies(author):
    author.design(COIN, "toss-coin")
    author.drag("on-table", "Preconditions", Qt.KeyboardModifier.ControlModifier)
    assert author.text == COIN.replace(":precondition (holding-coin)", ":precondition (:and (holding-coin) (on-table))")


def test_an_effect_dragged_to_observes_becomes_a_know_if(author):
    author.design(COIN, "toss-coin")
    author.drag("on-table", "Observes")
    assert author.text == COIN.replace("(on-table)", "(know-if (on-table))")


def test_keys_negate_and_delete_and_the_focus_stays_near(author):
    author.design(COIN, "toss-coin")
    author.find("on-table").setFocus()
    author.press("N")
    assert author.text == COIN.replace("(on-table)", "(:not (on-table))")
    assert author.focus().accessibleName() == "not on-table"
    author.press("Del")
    assert author.text == COIN.replace(" (on-table)", "")
    assert isinstance(author.focus(), Chip)


def test_tab_reaches_every_chip(author):
    author.design(COIN, "tip-coin")
    chips = {chip for chip in author.page.findChildren(Chip) if chip.isVisible()}
    for _ in range(len(chips) + 5):
        author.focus().focusNextChild()
        chips.discard(author.focus())
    assert not chips


def test_a_literal_moves_by_menu(author):
    author.design(COIN, "toss-coin")
    author.click("on-table", "Move To", "Effects › toss › t")
    assert "(:and (flat-coin) (tails-up) (on-table))" in author.text


def test_completion_offers_only_what_fits(author):
    author.design(DELIVERY, "pick-up", "task.pddl")
    author.click("Add to Effects")
    assert author.offers[:4] == ["robot-in ?r", "in ?p ?r", "carrying ?p", "Uncertainty"]
    author.write("car")
    author.press("Tab")
    assert author.prompt.line.text() == "carrying ?p "
    author.enter("in ?r")
    assert "not of the type" in author.prompt.note.text()
    author.press("Esc")
    assert (author.prompt, author.text, author.focus().accessibleName()) == (None, DELIVERY, "Add to Effects")


def test_a_dropped_predicate_brings_the_parameters_that_it_needs(author):
    author.design(DELIVERY, "go\n", "task.pddl")
    author.drag("carrying parcel", "Preconditions")
    author.press("Return")
    expected = DELIVERY.replace("?to - room)", "?to - room ?p - parcel)")
    assert author.text == expected.replace(
        ":precondition (robot-in ?from)", ":precondition (and (robot-in ?from) (carrying ?p))"
    )


def test_a_problem_is_edited_in_its_tables(author):
    author.design(DRAWERS, "lost-key", "task.pddl")
    author.click("New Object")
    author.enter("middle")
    author.click(("Uncertain initial conditions", "Exactly One Of", ADD))
    author.enter("key-in middle")
    assert "(:objects top bottom middle - drawer)" in author.text
    assert "(oneof (key-in top) (key-in bottom) (key-in middle))" in author.text
    assert solve(parse_task(author.text)).plan.count("decision") >= 1
    author.click(("Objects", "top drawer", MORE), "Delete with Its Uses")
    assert "top" not in author.text


def test_a_row_is_dragged_into_an_outcome(author):
    author.design(BOMB, "(problem")
    author.drag(("Initial facts", "at package-1 rug", 0), ("Uncertain initial conditions", "o2", 0))
    assert "(:and (contains package-2 bomb) (at package-1 rug))" in author.text
    assert author.text.count("(at package-1 rug)") == 1


def test_operators_are_duplicated_renamed_and_deleted(author):
    author.design(COIN, "tip-coin")
    author.click("Rename, Duplicate or Delete", "Duplicate")
    assert sheet(author) == "tip-coin-2"
    author.click("Rename, Duplicate or Delete", "Rename…")
    author.enter("turn over")
    assert "already in use" in author.prompt.note.text()
    author.enter("nudge coin")
    assert sheet(author) == "nudge-coin"
    author.click("Rename, Duplicate or Delete", "Delete")
    assert author.text == COIN


@pytest.mark.parametrize(("text", "name"), [(BOMB, "task.cas"), (DELIVERY, "task.pddl")])
def test_types_and_predicates_are_made_renamed_duplicated_and_deleted(author, text, name):
    author.design(text, "(domain", name)
    for table, what, delete in (("Types", "Type", "Delete"), ("Predicates", "Predicate", "Delete with Its Uses")):
        author.click(f"New {what}")
        author.enter("crate")
        author.click((table, "crate", MORE), "Rename…")
        author.enter("box")
        author.click((table, "box", MORE), "Duplicate")
        assert [row.part.text for row in author.find(table, Table).rows][-2:] == ["box", "box-2"]
        assert author.workspace.problem_list.diagnostics == []
        for doomed in ("box", "box-2"):
            author.click((table, doomed, MORE), delete)
        assert "box" not in author.text
    assert solve(parse_task(author.text)).plan


def test_a_construct_without_a_picture_is_shown_and_edited_as_text(author):
    text = DELIVERY.replace(":precondition (robot-in ?from)", ":precondition (< (far ?from ?to) 1)")
    author.design(text, "go\n", "task.pddl")
    author.click("(< (far ?from ?to) 1)", "Edit as Text…")
    author.enter("(< (far ?from ?to) 2")
    assert "never closed" in author.prompt.note.text()
    author.enter("(< (far ?from ?to) 2)")
    assert author.text == text.replace("?to) 1", "?to) 2")


def test_the_designer_waits_while_the_text_has_a_syntax_error(author):
    author.design(COIN.replace("(holding-coin)\n", "(holding-coin\n"), "toss-coin")
    designer = author.page.show_view("Design")
    assert "syntax error" in designer.notice.label.text()
    assert not designer.body.isVisible()
    author.click("Show the Error")
    assert author.page.view == "Text"
    author.workspace.current.set_text(COIN)
    author.press("Ctrl+2")
    assert designer.body.isVisible()


def test_a_prompt_that_the_text_has_overtaken_changes_nothing(author):
    author.design(COIN, "toss-coin")
    author.click("Add to Effects")
    author.workspace.current.set_text("; new\n" + COIN)
    author.enter("on-edge")
    assert "changed" in author.prompt.note.text()
    assert author.text == "; new\n" + COIN


def test_a_refusal_says_why(author):
    author.design(COIN, "tip-coin")
    author.click("h", "Delete")
    assert "two outcomes" in remark(author)
    assert author.text == COIN


def test_a_fault_shows_on_its_chip_and_can_be_fixed_there(author):
    author.design(DELIVERY.replace(":precondition (robot-in", ":precondition (robot-inn"), "go\n", "task.pddl")
    assert "robot-in?" in author.find("robot-inn ?from").toolTip()
    author.click("Fix")
    assert author.text == DELIVERY


def test_undo_shows_the_sheet_that_it_changes(author):
    author.design(COIN, "toss-coin")
    author.click("on-table", "Delete")
    author.click("Next")
    author.press("Ctrl+Z")
    assert sheet(author) == "toss-coin"


@pytest.mark.parametrize("width", [400, 440, 1000])
def test_the_diagram_fits_narrow_and_wide_panes(author, width):
    author.workspace.resize(width, 500)
    author.design(COIN, "toss-coin")
    settle()
    area = author.page.show_view("Design").area
    assert author.workspace.width() == width
    assert area.horizontalScrollBar().maximum() == 0
    needs, centre, effects = (box.mapToGlobal(QPoint()).x() for box in area.widget().blocks)
    assert needs < centre < effects if width > 400 else needs < effects


def test_a_problem_uses_the_domain_in_another_tab(author):
    domain, problem = DELIVERY.split("(define (problem")
    author.open(domain, "domain.pddl")
    author.design("(define (problem" + problem, "one-parcel", "problem.pddl")
    author.drag("carrying parcel", ("Goal", "in book office", 0))
    author.press("Return")
    assert "(:goal (and (in book office) (carrying book)))" in author.text
    author.click("Add to Initial facts")
    author.enter("raining")
    assert "not in this file" in author.prompt.note.text()


def test_the_keys_that_a_menu_shows_work_while_it_is_open(author):
    author.design(COIN, "(:operator tip-coin")
    author.click("on-edge")
    author.press("N")
    assert ":precondition (:not (on-edge))" in author.text
    author.click("flat-coin")
    author.press("Del")
    assert author.text.count("(flat-coin)") == COIN.count("(flat-coin)") - 1


@pytest.mark.parametrize(("fact", "mended"), [("q ?x", "q"), ("r", "r ?x"), ("new ?x", "new ?x")])
def test_a_fact_that_does_not_fit_a_declaration_can_be_changed(author, fact, mended):
    action = f"(:action a :parameters (?x) :precondition ({fact}) :effect (s))"
    author.design(f"(define (domain d) (:predicates (q) (r ?y) (s)) {action})", "(:action", "d.pddl")
    author.click(author.find(fact, within=author.find("Preconditions")), "Change…")
    author.enter(mended.split()[0] if fact == "r" else mended)
    assert f":precondition ({mended})" in author.text
