import pytest

from planner.authoring.analysis import Analyst, OpenText
from planner.authoring.completion import completions
from planner.authoring.domain_map import UNOBSERVED, UNPROVIDED, domain_map
from planner.authoring.edits import Refused
from planner.authoring.hover import describe
from planner.authoring.lines import indent_at
from planner.authoring.names import checked
from planner.language.decoding import SourceText
from planner.language.reading import read
from tests.helpers import EXAMPLES, ROOT

DOMAIN = "(define (domain d) (:types room) (:constants hall - room) (:predicates (in ?r - room))\n"
NAMES = Analyst().analyse([OpenText("d", DOMAIN + ")")])["d"].names


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("(:a", ":action"),
        ("(:action go :pre", ":precondition"),
        ("(:action go :parameters (?r - r", "room"),
        ("(:action go :parameters (?r) :effect (i", "in"),
        ("(:action go :parameters (?r) :effect (one", "oneof"),
        ("(:action go :parameters (?r) :effect (in ?", "?r"),
        ("(:action go :effect (in h", "hall"),
        ("(:action go :effect (prob", "probabilistic"),
        ("(:action go :effect (incr", "increase"),
        ("(:durative-action go :du", ":duration"),
        ("(:der", ":derived"),
        ("(:requirements :ty", ":typing"),
        ("(:action g", None),
        ("; (i", None),
    ],
)
def test_completion_follows_the_place(typed, first):
    text = DOMAIN + typed
    assert next((found.label for found in completions(text, len(text), NAMES, pddl=False)), None) == first


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("(:action a :parameters (?r ?s - room) :effect (in ?|r))", "variable ?r - room"),
        ("(:operator a :parameters ((room ?r)) :effect (in ?|r))", "variable ?r - room"),
        ("(:operator a :parameters (?r) :effect (in ?|r))", "variable ?r"),
        ("(:action a :effect (forall (?r - room) (in ?|r)))", "variable ?r - room"),
        ("(i|n hall)", "predicate (in ?r - room)"),
        ("(:an|d)", "All of these."),
        ("; i|n", ""),
    ],
)
def test_hover(text, said):
    assert describe(text.replace("|", ""), text.index("|"), NAMES) == said


@pytest.mark.parametrize(("text", "margin"), [("(define (x)", 2), (" (and (a)", 6), ("((a) ; (((", 1), ("(a)", 0)])
def test_indenting(text, margin):
    assert indent_at(text, len(text)) == margin


@pytest.mark.parametrize("typed", ["", "a(b", "a;b", "-a", "and", "Taken", 'a"b', "<b>"])
def test_a_name_that_would_damage_the_text_is_refused(typed):
    with pytest.raises(Refused):
        checked(typed, ["taken"])


def mapped(text):
    entry = read([SourceText("", text)]).problems[0]
    shown = domain_map(entry.home, entry)
    uses = {row.name: {shown.columns[column].name: set(use) for column, use in row.uses.items()} for row in shown.rows}
    return uses, {row.name: row.gap for row in shown.rows if row.gap}


def test_the_map_tells_each_use():
    uses, gaps = mapped((EXAMPLES / "coin-heads.cas").read_text())
    assert uses["on-edge"] == {
        "toss-coin": {"provides", "observes", "makes uncertain"},
        "tip-coin": {"needs", "undoes"},
    }
    assert uses["holding-coin"] == {"(start)": {"provides"}, "toss-coin": {"needs", "undoes"}}
    assert gaps == {}


def test_the_map_marks_what_nothing_provides_and_what_cannot_be_seen():
    text = (ROOT / "resources" / "templates" / "contingent.pddl").read_text()
    damaged = text.replace(":observe (key-in ?d)", "").replace("(and (has-key)", "(and")
    assert mapped(damaged)[1] == {"key-in": UNOBSERVED, "has-key": UNPROVIDED}


def test_a_fully_observable_task_hides_nothing():
    assert mapped((ROOT / "resources" / "templates" / "nondeterministic.pddl").read_text())[1] == {}
