import pytest

from planner.language.decoding import SourceText
from planner.language.syntax import MOST_DEPTH, parse
from tests.helpers import parse_task
from tests.planner.language.samples import CASSANDRA, PDDL, changed, fixed, reading_of


def test_words_comments_and_their_places():
    text = '; one\n(Clear? \'b #| two #| ) |# |# (at?x) "(\\"")'
    tree = parse(SourceText("f", text))
    form = tree.forms[0]
    assert [text[item.start : item.end] for item in form.items] == ["Clear?", "b", "(at?x)"]
    assert [word.text for word in form.items[2].items] == ["at", "?x"]
    assert [text[start:end] for start, end in tree.comments] == ["; one", "#| two #| ) |# |#", '"(\\""']
    assert form.head == "clear?"


@pytest.mark.parametrize(
    ("text", "whole", "broken", "culprit"),
    [
        (PDDL, "(at ?van ?from)\n", "(at ?van ?from\n", "(at"),
        (PDDL, "(= ?to depot))", "(= ?to depot)", "(or"),
        (PDDL, "(not (= ?from ?to)))", "(not (= ?from ?to))", "(and"),
        (PDDL, "(not (at ?van ?from))", "(not (at ?van ?from)", "(not"),
        (PDDL, "?to - place)", "?to - place", "(?van"),
        (PDDL, "?v - van)", "?v - van", "(inside"),
        (PDDL, "thing place)", "thing place", "(:types"),
        (PDDL, "(domain post)", "(domain post", "(domain"),
        (PDDL, "(road depot harbour))", "(road depot harbour)", "(:init"),
        (PDDL, "(at ?c ?to)))))))", "(at ?c ?to))))))", "(define"),
        (PDDL, "(at letter harbour)))", "(at letter harbour))", "(define"),
        (CASSANDRA, "((coin ?c))", "((coin ?c)", "("),
        (CASSANDRA, "(heads ?c))", "(heads ?c)", "(:when"),
        (CASSANDRA, "(holding penny))", "(holding penny)", "("),
    ],
)
def test_an_unclosed_bracket_is_blamed_on_the_form_that_lacks_it(text, whole, broken, culprit):
    faulty = changed(text, whole, broken)
    (found,) = reading_of(faulty).diagnostics
    assert faulty[found.position.start : found.position.end] == culprit
    assert fixed(faulty, found.fixes[0]) == text


@pytest.mark.parametrize(
    "place", ["thing place)", "(not (= ?from ?to)))", "(at letter depot)", "(at letter harbour)))"]
)
def test_an_extra_bracket_is_found_where_it_is(place):
    faulty = changed(PDDL, place, place + ")")
    (found,) = reading_of(faulty).diagnostics
    assert fixed(faulty, found.fixes[0]) == PDDL


def test_reading_goes_on_after_unclosed_brackets():
    faulty = changed(changed(PDDL, "thing place)", "thing place"), "(at letter depot)", "(at letter depot")
    assert [found.position.line for found in reading_of(faulty.replace("(road depot", "(raod depot")).diagnostics] == [
        3,
        17,
        17,
    ]


def test_a_cut_off_text_is_always_an_error():
    for length in range(0, len(PDDL) - 1, 7):
        if length not in (PDDL.index("(define (problem"), PDDL.index("(define (problem") - 1):
            assert any(found.severity == "error" for found in reading_of(PDDL[:length]).diagnostics)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("; only a remark", "no domain or problem"),
        ("<html>Not found</html>", "expected (define"),
        ("(" * 100_000, "limit of 200"),
        (")" * 100_000, "one too many"),
        ("word " * 100_000, "expected (define"),
        ('(define (domain d) "open', "string is never closed"),
        ("#| open", "comment is never closed"),
        ("(define (domain d\x07))", "control character"),
        ("(define (domain d) (:predicates " + "(p ?x) " * 400_000, "may be cut off"),
        ("(define (domain d) (:predicates " + "(p ?x) " * 400_000 + ")))", "one too many"),
        ("(define (domain d) (:predicates " + "(p ?x) " * 400_000 + "(" * 300, "limit of 200"),
    ],
    ids=range(12),
)
def test_text_that_is_no_task(text, message):
    errors = [found.message for found in reading_of(text).diagnostics if found.severity == "error"]
    assert message in errors[0]
    assert len(errors) < 3


@pytest.mark.parametrize("opening", ["(and (q) (or (q) ", "(not (imply (q) ", "(forall (?x) (exists (?y) "])
def test_the_deepest_nesting_allowed_can_be_ground(opening):
    pairs = (MOST_DEPTH - 3) // 2
    deep = opening * pairs + "(p)" + "))" * pairs
    domain = "(define (domain d) (:action a :effect (and (p) (q))))"
    assert parse_task(domain, f"(define (problem p) (:domain d) (:objects o) (:goal {deep}))").actions
